package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// A view reads a result for people.
type view struct{ *campaign.Result }

// A fact is a line of a description.
type fact struct{ Label, Text string }

func number(x float64) string { return text.Number(x, 6) }

func (v view) money(x float64) string { return strings.TrimSpace(number(x) + " " + v.Currency) }

// unit returns the words for a quantity's unit, which may be none.
func (v view) unit(u quantity.Unit) string {
	per := " per " + cmp.Or(v.TimeUnit, "unit of time")
	switch {
	case u == quantity.Money:
		return v.Currency
	case u == quantity.Time:
		return v.TimeUnit
	case v.Currency == "":
		return ""
	}
	return map[quantity.Unit]string{quantity.MoneyRate: v.Currency + per, quantity.MoneySquared: v.Currency + "²" + per, quantity.PerMoney: "per " + v.Currency}[u]
}

// titled returns a label with a unit in brackets, if there is one.
func (v view) titled(label string, u quantity.Unit) string {
	if unit := v.unit(u); unit != "" {
		return label + " (" + unit + ")"
	}
	return label
}

// shortPath returns as much of the end of a swept number's path as tells it from the others.
func (v view) shortPath(path string) string {
	last := path[strings.LastIndex(path, ".")+1:]
	if strings.Trim(last, "0123456789") == "" || slices.ContainsFunc(v.Swept, func(other string) bool { return other != path && strings.HasSuffix(other, "."+last) }) {
		return path
	}
	return last
}

// term names a number of the scenario in words, given its path, and gives its unit.
func (v view) term(path string) (label string, unit quantity.Unit) {
	steps := strings.Split(path, ".")
	var owners []string
	for i := len(steps) - 3; i >= 0; i-- {
		if n, err := strconv.Atoi(steps[i+1]); err == nil && steps[i] != "programs" {
			owners = append(owners, fmt.Sprintf("%s %d", strings.NewReplacer("ies", "y", "ers", "er", "nts", "nt").Replace(steps[i]), n+1))
		}
	}
	key := steps[len(steps)-1]
	if _, err := strconv.Atoi(key); err == nil || v.shortPath(path) == path && slices.Contains(v.Swept, path) && len(steps) > 1 {
		return path, quantity.Number // words would not tell it from another
	}
	if unit = quantity.Number; slices.Contains([]string{"initial", "ruin_level", "retention", "limit", "aggregate_deductible", "aggregate_limit", "line"}, key) {
		unit = quantity.Money
	}
	switch label = strings.ReplaceAll(key, "_", " "); {
	case path == "surplus.initial":
		label = "initial surplus"
	case strings.HasSuffix(path, "dividends.level"):
		label, unit = "dividend level", quantity.Money
	case key == "retained":
		label = "retained share"
	case owners == nil && len(steps) > 1 && steps[0] != "surplus" && steps[0] != "simulation":
		label = strings.TrimSuffix(steps[len(steps)-2], "s") + " " + label
	}
	return strings.Join(append([]string{label}, owners...), " of "), unit
}

// termAxis returns the label of an axis along a number of the scenario.
func (v view) termAxis(path string) string {
	label, unit := v.term(path)
	if label == path {
		return path
	}
	return v.titled(strings.ToUpper(label[:1])+label[1:], unit)
}

// against returns the title of a chart of something along such a number.
func (v view) against(what, path string) string {
	label, _ := v.term(path)
	return what + " against " + label
}

// label names an entry by its program and its point, but for one swept path.
func (v view) label(e *campaign.Entry, without string) string {
	parts := []string{e.Program}
	for _, path := range v.Swept {
		if path != without {
			parts = append(parts, v.shortPath(path)+" "+number(float64(e.Point[path])))
		}
	}
	return text.Printable(strings.Join(parts, ", "))
}

// provenance says where the simulated figures come from.
func (v view) provenance() string {
	if v.Run.Paths == 0 {
		return "formulas alone, no simulation"
	}
	paths := text.Count(v.Run.Paths, "path")
	if slices.ContainsFunc(v.Results, func(e *campaign.Entry) bool { return e.Model != nil && e.Paths != v.Run.Paths }) {
		most := slices.MaxFunc(v.Results, func(a, b *campaign.Entry) int { return cmp.Compare(a.Paths, b.Paths) })
		if paths = text.Count(most.Paths, "path"); len(v.Results) > 1 {
			paths = "up to " + paths
		}
	}
	return fmt.Sprintf("%s, seed %d", paths, v.Run.Seed)
}

// facts describes the model. What a sweep changes is given for its first few values.
func (v view) facts() (facts []fact) {
	for _, line := range []struct {
		label string
		say   func(m *campaign.Model) string
	}{
		{"Arrivals", func(m *campaign.Model) string {
			return fmt.Sprintf("%s; %s expected by time %s", m.Arrivals, number(m.ExpectedClaims), number(m.Horizon))
		}},
		{"Claim size", func(m *campaign.Model) string {
			mean := "mean " + v.money(float64(m.MeanClaim))
			if m.MeanClaim > 1e308 {
				mean = "no finite mean"
			}
			return fmt.Sprintf("%s; from %s to %s; %s", m.Severity, number(float64(m.Support[0])), number(float64(m.Support[1])), mean)
		}},
		{"Premium", func(m *campaign.Model) string {
			return fmt.Sprintf("%s; on average %s per %s", m.Pricing, v.money(m.GrossPremium), cmp.Or(v.TimeUnit, "unit of time"))
		}},
		{"Surplus", func(m *campaign.Model) string {
			s := "starts at " + v.money(m.Initial) + "; ruin below " + number(m.RuinLevel)
			for i, x := range []float64{m.Interest, m.Volatility, m.ReinsurerInitial, m.RiskAversion} {
				if x != 0 {
					s += "; " + [...]string{"force of interest", "volatility", "the reinsurer starts at", "risk aversion"}[i] + " " + number(x)
				}
			}
			return s + "; risk measures at " + number(100*m.Level) + "%"
		}},
	} {
		var said []string
		for _, e := range v.Results {
			if e.Model != nil && len(said) <= 3 && !slices.Contains(said, line.say(e.Model)) {
				said = append(said, line.say(e.Model))
			}
		}
		if len(said) > 3 {
			said = []string{said[0] + " (at the sweep's first point)"}
		}
		for _, s := range said {
			facts, line.label = append(facts, fact{line.label, s}), ""
		}
	}
	for _, path := range v.Swept {
		values := v.sweptValues(path)
		facts = append(facts, fact{"Sweep", fmt.Sprintf("%s: %s from %s to %s", path, text.Count(len(values), "value"), number(values[0]), number(values[len(values)-1]))})
	}
	return facts
}

func (v view) sweptValues(path string) []float64 {
	values := map[float64]bool{}
	for _, e := range v.Results {
		values[float64(e.Point[path])] = true
	}
	return slices.Sorted(maps.Keys(values))
}

// terms writes a treaty, a layer or a dividend rule in words.
func terms(t scenarios.Terms) string {
	parts := []string{strings.ReplaceAll(cmp.Or(t.Type, "layer"), "_", " ")}
	for _, term := range []struct {
		name  string
		value *scenarios.Number
	}{
		{"retained", t.Retained}, {"retention", t.Retention}, {"loss ratio", t.LossRatio}, {"limit", t.Limit},
		{"aggregate deductible", t.AggregateDeductible}, {"aggregate limit", t.AggregateLimit}, {"share", t.Share}, {"line", t.Line},
		{"lines", t.Lines}, {"count", t.Count}, {"period", t.Period}, {"level", t.Level}, {"rate", t.Rate}, {"discount", t.Discount},
	} {
		if term.value != nil {
			parts = append(parts, term.name+" "+number(float64(*term.value)))
		}
	}
	var rates []string
	for _, rate := range t.Reinstatements {
		rates = append(rates, number(100*float64(rate))+"%")
	}
	if rates != nil {
		parts = append(parts, "reinstatements at "+text.List(rates))
	} else if t.Reinstatements != nil {
		parts = append(parts, "no reinstatement")
	}
	return strings.Join(parts, ", ")
}

func (v view) treaty(t campaign.Treaty) string {
	s := fmt.Sprintf("%s; premium %s per %s", terms(t.Terms), v.money(t.Premium), cmp.Or(v.TimeUnit, "unit of time"))
	if t.Pricing != "" {
		s += " (" + t.Pricing + ")"
	}
	if t.ExpectedPayments != nil {
		s += "; expected to pay " + v.money(*t.ExpectedPayments)
	}
	if t.ExpectedReinstatementPremium != 0 {
		s += " and to charge " + v.money(t.ExpectedReinstatementPremium) + " for reinstatements"
	}
	return s
}

// program describes an entry's treaties, dividends and optimum, a line each.
func (v view) program(e *campaign.Entry) (lines []string) {
	for _, t := range e.Treaties {
		lines = append(lines, v.treaty(t))
		for _, layer := range t.Layers {
			lines = append(lines, v.treaty(layer))
		}
	}
	if lines == nil && e.Model != nil {
		lines = []string{"no reinsurance"}
	}
	if e.Dividends != nil {
		lines = append(lines, "dividends: "+terms(*e.Dividends))
	}
	if e.Optimum != nil {
		lines = append(lines, optimum(e.Optimum))
	}
	return lines
}

// inText returns a quantity's label for use within a sentence.
func inText(name quantity.Name) string {
	label := describe(name).Label
	if label == "" || strings.HasPrefix(label, "SD") || strings.HasPrefix(label, "De ") || strings.HasPrefix(label, "Lundberg") {
		return label
	}
	if rest, ok := strings.CutPrefix(label, "Both survive"); ok {
		return "joint survival" + rest
	}
	return strings.ToLower(label[:1]) + label[1:]
}

func goal(g scenarios.Goal) string {
	s := "the least " + inText(g.Quantity)
	if g.Maximize {
		s = "the greatest " + inText(g.Quantity)
	}
	var limits []string
	for _, c := range g.SubjectTo {
		if c.Min != nil {
			limits = append(limits, fmt.Sprintf("%s at least %s", inText(c.Quantity), number(*c.Min)))
		}
		if c.Max != nil {
			limits = append(limits, fmt.Sprintf("%s at most %s", inText(c.Quantity), number(*c.Max)))
		}
	}
	if limits != nil {
		s += " with " + text.List(limits)
	}
	return s
}

func optimum(o *campaign.Optimum) string {
	if !o.Found {
		return "no optimum for " + goal(o.Goal) + ": " + o.Reason
	}
	var values []string
	for i, f := range o.Free {
		values = append(values, f.Path+" = "+number(o.Values[i]))
	}
	s := fmt.Sprintf("%s, by %s, is at %s", goal(o.Goal), o.Goal.By, text.List(values))
	if c := o.Confirmation; c != nil && c.Verdict == campaign.Agrees {
		s += fmt.Sprintf("; no simulated neighbour has a better %s beyond noise", inText(o.Truth))
	}
	return s
}
