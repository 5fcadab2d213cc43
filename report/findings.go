package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// headline are the quantities on which programs are compared first.
var headline = []quantity.Name{
	quantity.RuinProbability, quantity.UltimateRuinProbability, quantity.TerminalMean, quantity.TerminalSD,
	quantity.RequiredCapital, quantity.DividendsValue, quantity.UltimateDividendsValue, quantity.CertaintyEquivalent,
}

func describe(name quantity.Name) quantity.Info {
	q, _ := quantity.Describe(name)
	return q
}

// A figure is an entry's best value of a quantity: the formula's if there is one.
type figure struct {
	*campaign.Entry
	value, stderr float64
	text          string
}

func figureOf(e *campaign.Entry, name quantity.Name) (figure, bool) {
	s, simulated := e.Simulated[name]
	if a, ok := e.Analytic[name]; ok && (a.Kind == analytic.Exact || !simulated) {
		return figure{e, a.Value, a.Error, formula(a)}, true
	}
	return figure{e, s.Value, s.Stderr, text.WithError(s.Value, s.Stderr)}, simulated
}

// formula writes an analytic value to the digits that its error supports.
func formula(a analytic.Value) string {
	if a.Error > 1e-6*math.Abs(a.Value) {
		return text.Supported(a.Value, 10*a.Error)
	}
	return number(a.Value)
}

func checkOf(e *campaign.Entry, name quantity.Name) *campaign.Check {
	if i := slices.IndexFunc(e.Checks, func(c campaign.Check) bool { return c.Quantity == name }); i >= 0 {
		return &e.Checks[i]
	}
	return nil
}

// present returns the quantities that some of the entries have.
func present(entries []*campaign.Entry) []quantity.Info {
	return slices.DeleteFunc(quantity.All(), func(q quantity.Info) bool {
		return !slices.ContainsFunc(entries, func(e *campaign.Entry) bool {
			_, simulated := e.Simulated[q.Name]
			_, solved := e.Analytic[q.Name]
			return simulated || solved
		})
	})
}

// findings says which program is best on what. For a sweep it gives each range.
func (v view) findings() (facts []fact) {
	for _, name := range headline {
		q := describe(name)
		var figures []figure
		for _, e := range v.Results {
			if f, ok := figureOf(e, name); ok {
				figures = append(figures, f)
			}
		}
		if figures == nil {
			continue
		}
		slices.SortStableFunc(figures, func(a, b figure) int { return int(q.Better) * cmp.Compare(b.value, a.value) })
		best, worst := figures[0], figures[len(figures)-1]
		say := func(f figure) string { return fmt.Sprintf("%s (%s)", v.label(f.Entry, ""), f.text) }
		near := func(f figure) bool {
			return math.Abs(f.value-best.value) <= 2*math.Hypot(f.stderr, best.stderr)+1e-9*math.Abs(best.value)
		}
		way := map[quantity.Direction]string{quantity.Lower: "lowest", quantity.Higher: "highest"}
		s := fmt.Sprintf("%s for %s; %s for %s", way[q.Better], say(best), way[-q.Better], say(worst))
		switch {
		case len(v.Results) == 1:
			s = best.text
		case len(figures) == 1:
			s = "there is a value only for " + say(best)
		case near(worst):
			s = "no difference beyond noise: " + say(best)
		case near(figures[1]):
			s += "; " + v.label(figures[1].Entry, "") + " is within noise of the best"
		}
		if len(figures) < len(v.Results) && len(figures) > 1 {
			s = fmt.Sprintf("of the %d that have a value, %s", len(figures), s)
		}
		facts = append(facts, fact{v.titled(q.Label, q.Unit), s})
	}
	return facts
}

// verdict says whether the cross-checks agree, and lists the first that do not.
func (v view) verdict() (summary string, faults []string) {
	agree, disagree := v.Verdicts()
	switch {
	case v.Run.Paths == 0:
		return "Nothing was simulated, so nothing is cross-checked.", nil
	case agree+disagree == 0:
		return "No simulated figure could be cross-checked against a formula.", nil
	case disagree == 0:
		return fmt.Sprintf("Formulas and simulation agree in %s (one would fail beyond %.2f standard errors).", text.Count(agree, "cross-check"), v.Run.Threshold), nil
	}
	for _, e := range v.Results {
		for _, c := range e.Checks {
			if s := e.Simulated[cmp.Or(c.Against, c.Quantity)]; c.Verdict == campaign.Disagrees {
				faults = append(faults, fmt.Sprintf("%s: %s is %s by formula, against %s simulated (z = %.1f)",
					v.label(e, ""), c.Quantity, formula(e.Analytic[c.Quantity]), text.WithError(s.Value, s.Stderr), c.Z))
			}
		}
		if o := e.Optimum; o != nil && o.Confirmation != nil && o.Confirmation.Verdict == campaign.Disagrees {
			faults = append(faults, v.label(e, "")+": "+e.Notes[campaign.OptimumTopic])
		}
	}
	return fmt.Sprintf("DISAGREEMENT: %d of %d cross-checks failed. Do not rely on these figures.", disagree, agree+disagree), faults[:min(len(faults), 20)]
}

// A note is one text, with all that it is said of.
type note struct {
	Text, About string
	// Routine is set where it only says that a formula is lacking or was skipped.
	Routine bool
}

// mostNotes is how many different notes are shown; the result holds them all.
const mostNotes = 40

// notes gathers the entries' notes, warnings first.
func (v view) notes() (notes []note) {
	type subjects struct {
		topics  []string
		entries []*campaign.Entry
	}
	var order []string
	about := map[string]*subjects{}
	for _, e := range v.Results {
		for _, topic := range slices.Sorted(maps.Keys(e.Notes)) {
			said := e.Notes[topic]
			if about[said] == nil {
				about[said], order = &subjects{}, append(order, said)
			}
			s := about[said]
			if _, named := quantity.Describe(quantity.Name(topic)); named && !slices.Contains(s.topics, string(topic)) {
				s.topics = append(s.topics, string(topic))
			}
			if len(s.entries) == 0 || s.entries[len(s.entries)-1] != e {
				s.entries = append(s.entries, e)
			}
		}
	}
	for _, remark := range v.Remarks {
		notes = append(notes, note{Text: remark})
	}
	slices.SortStableFunc(order, func(a, b string) int { return min(len(about[a].topics), 1) - min(len(about[b].topics), 1) })
	shown := map[bool]int{}
	for _, said := range order {
		s, n := about[said], note{Text: said}
		for _, cause := range []analytic.Cause{analytic.NoFormula, analytic.Inapplicable, analytic.Skipped} {
			n.Routine = n.Routine || strings.HasPrefix(said, string(cause)+":") && !strings.Contains(said, "cannot be trusted")
		}
		if shown[n.Routine]++; shown[n.Routine] == mostNotes+1 {
			notes = append(notes, note{Text: "result.json holds more notes", Routine: n.Routine})
		}
		if shown[n.Routine] > mostNotes {
			continue
		}
		var who []string
		for _, e := range s.entries[:min(len(s.entries), 3)] {
			who = append(who, v.label(e, ""))
		}
		if more := len(s.entries) - len(who); more > 0 {
			who = append(who, fmt.Sprintf("%d more", more))
		}
		switch n.About = text.List(s.topics); {
		case len(s.entries) == len(v.Results):
		case n.About == "":
			n.About = strings.Join(who, "; ")
		default:
			n.About += " (" + strings.Join(who, "; ") + ")"
		}
		notes = append(notes, n)
	}
	return notes
}
