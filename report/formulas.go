package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// A formulaKey tells a user's formula from the others.
type formulaKey struct {
	name     string
	quantity quantity.Name
	kind     scenarios.FormulaKind
}

func keyOf(c campaign.FormulaCheck) formulaKey { return formulaKey{c.Name, c.Quantity, c.Kind} }

// A sighting is a formula's check at an entry.
type sighting struct {
	campaign.FormulaCheck
	entry *campaign.Entry
}

// severity orders checks by how wrong they are. One against a true value of 0 has no
// relative error, and comes last.
func (s sighting) severity() float64 {
	if s.entry == nil {
		return -1
	}
	return math.Abs(*cmp.Or(s.RelativeError, new(0.0)))
}

// A formulaRecord is how a user's formula did over all entries.
type formulaRecord struct {
	formulaKey
	checks, holds, fails, valueless int
	// worst is among the checks that fail or, for an approximation, among all.
	// unsettled is the first that has no value or no verdict.
	worst, unsettled sighting
	// finest and coarsest are the least and the greatest error that a check could detect.
	finest, coarsest float64
	// subtle is set if it differs from an exact value by less than the run can detect.
	subtle bool
}

func (v *view) addFormulas(e *campaign.Entry) {
	for _, c := range e.Formulas {
		i := slices.IndexFunc(v.formulas, func(r *formulaRecord) bool { return r.formulaKey == keyOf(c) })
		if i < 0 {
			i = len(v.formulas)
			v.formulas = append(v.formulas, &formulaRecord{formulaKey: keyOf(c), finest: math.Inf(1)})
		}
		v.formulas[i].add(sighting{c, e})
	}
}

func (r *formulaRecord) add(s sighting) {
	r.checks++
	measured := r.kind == scenarios.Approximation && s.Value != nil && s.Reference != nil
	switch {
	case s.Verdict == campaign.Agrees:
		r.holds++
		r.subtle = r.subtle || s.Note != ""
	case s.Verdict == campaign.Disagrees:
		r.fails++
	case s.Value == nil:
		if r.valueless++; r.valueless == 1 {
			r.unsettled = s
		}
	case !measured && r.unsettled.entry == nil:
		r.unsettled = s
	}
	if (s.Verdict == campaign.Disagrees || measured) && s.severity() > r.worst.severity() {
		r.worst = s
	}
	if s.Detectable != nil && *s.Detectable > 0 {
		r.finest = min(r.finest, *s.Detectable)
		r.coarsest = max(r.coarsest, *s.Detectable)
	}
}

// relativeError writes the size of an error as a share of the true value.
func relativeError(x float64) string { return text.Number(100*math.Abs(x), 2) + "%" }

// at says where a check was made, if there is more than one.
func (v *view) at(r *formulaRecord, s sighting) string {
	switch {
	case r.checks == 1:
		return ""
	case len(v.Swept) == 0:
		return " for " + quoted(s.entry.Program)
	case len(v.programs) > 1:
		return " for " + v.where(s.entry)
	}
	return " at " + v.where(s.entry)
}

// miss says how far off a check is.
func (s sighting) miss() string {
	switch {
	case s.Value == nil || s.Reference == nil:
		return "has no value"
	case s.RelativeError == nil:
		return "gives " + text.Number(*s.Value, 3) + " for " + text.Number(*s.Reference, 3)
	case *s.RelativeError < 0:
		return "is " + relativeError(*s.RelativeError) + " too low"
	}
	return "is " + relativeError(*s.RelativeError) + " too high"
}

// formulaLine says whether a user's formula holds, where it fails worst, and how
// small an error would have been caught.
func (v *view) formulaLine(r *formulaRecord) string {
	noun := "point"
	if len(v.Swept) == 0 {
		noun = "program"
	} else if len(v.programs) > 1 {
		noun = "result"
	}
	some := func(count int) string {
		switch {
		case r.checks == 1:
			return ""
		case count == r.checks:
			return " at all " + text.Count(count, noun)
		}
		return fmt.Sprintf(" at %s of %s", text.Fixed(float64(count), 0), text.Count(r.checks, noun))
	}
	s := quoted(r.name)
	if slices.ContainsFunc(v.formulas, func(other *formulaRecord) bool { return other != r && other.name == r.name }) {
		s += " (" + inText(r.quantity) + ")"
	}
	as := map[scenarios.FormulaKind]string{
		scenarios.UpperBound: " as an upper bound", scenarios.LowerBound: " as a lower bound",
	}[r.kind]
	switch {
	case r.fails > 0 && r.checks == 1:
		s += " FAILS" + as + ": it " + r.worst.miss()
	case r.fails > 0:
		s += " FAILS" + as + some(r.fails) + ", worst" + v.at(r, r.worst) + ", where it " + r.worst.miss()
	case r.holds > 0:
		s += " holds" + as + some(r.holds)
	case r.worst.entry != nil && r.checks == 1:
		s += ", an approximation, " + r.worst.miss()
	case r.worst.entry != nil:
		s += ", an approximation, is furthest off" + v.at(r, r.worst) + ", where it " + r.worst.miss()
	default:
		s += " is not checked"
	}
	return s + r.power() + v.gaps(r) + "."
}

// power says how small an error the checks would have caught.
func (r *formulaRecord) power() string {
	if r.coarsest == 0 {
		return ""
	}
	s := "; an error of " + relativeError(r.finest) + " would be caught"
	if r.kind == scenarios.Approximation {
		s = "; errors are resolved to " + relativeError(r.finest)
	}
	if r.coarsest > 1.5*r.finest {
		s += " at best, " + relativeError(r.coarsest) + " at worst"
	}
	if r.subtle && r.fails == 0 {
		s += "; it is off ruinsim's exact value by less, which `ruinsim solve` shows"
	}
	return s
}

// gaps says where a formula has no value or no verdict, and why.
func (v *view) gaps(r *formulaRecord) string {
	s := r.unsettled
	switch {
	case s.entry == nil:
		return ""
	case r.valueless > 1:
		return fmt.Sprintf("; it has no value %d times, first%s: %s", r.valueless, v.at(r, s), s.Note)
	case r.valueless == 1:
		return "; it has no value" + v.at(r, s) + ": " + s.Note
	case r.holds+r.fails == 0 && r.worst.entry == nil:
		return ": " + strings.TrimPrefix(s.Note, "no verdict: ")
	}
	return "; it has no verdict" + v.at(r, s) + ": " + strings.TrimPrefix(s.Note, "no verdict: ")
}

// formulaLines has a line for each of the user's formulas, those that fail first.
func (v *view) formulaLines() (lines []string) {
	for _, r := range v.formulasByOutcome() {
		lines = append(lines, v.formulaLine(r))
	}
	return lines
}

func (v *view) formulasByOutcome() []*formulaRecord {
	return slices.SortedStableFunc(slices.Values(v.formulas),
		func(a, b *formulaRecord) int { return min(b.fails, 1) - min(a.fails, 1) })
}

// formulasTable has a row for each program, point and formula of the user's.
func (v *view) formulasTable() table {
	header := []string{"formula", "quantity", "kind", "value", "reference", "source", "relative_error", "detectable", "z",
		"verdict", "note"}
	return v.entryTable("formulas", header, func(e *campaign.Entry) (rows [][]cell) {
		for _, c := range e.Formulas {
			rows = append(rows, []cell{
				word(c.Name), word(string(c.Quantity)), word(string(c.Kind)), optionalAmount(c.Value), optionalAmount(c.Reference),
				word(string(c.Source)), optionalAmount(c.RelativeError), optionalAmount(c.Detectable), optionalAmount(c.Z),
				word(string(c.Verdict)), word(c.Note),
			})
		}
		return rows
	})
}
