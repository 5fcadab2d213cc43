package campaign

import (
	"cmp"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// A FormulaCheck holds a user's formula against ruinsim, at one point.
type FormulaCheck struct {
	Name     string                `json:"name"`
	Quantity quantity.Name         `json:"quantity"`
	Kind     scenarios.FormulaKind `json:"kind"`
	// Value is nil where the formula has no finite one. Tolerance is its own error.
	Value     *float64 `json:"value,omitempty"`
	Tolerance float64  `json:"tolerance,omitempty"`
	// Reference is the best value that ruinsim has, and Source says which that is.
	Reference *float64 `json:"reference,omitempty"`
	Source    Source   `json:"source,omitempty"`
	// Z is as in a Check. It is nil where the formula was not held against a simulation.
	Z *float64 `json:"z,omitempty"`
	// Verdict is empty for an approximation, and where Note says why there is none.
	Verdict Verdict `json:"verdict,omitempty"`
	// RelativeError is (Value - Reference) / |Reference|. Any error larger than
	// Detectable would have been caught. Both are nil where Reference is 0.
	RelativeError *float64 `json:"relative_error,omitempty"`
	Detectable    *float64 `json:"detectable,omitempty"`
	Note          string   `json:"note,omitempty"`
}

// A Source is where a value comes from.
type Source string

// The sources.
const (
	FromFormula    Source = "exact"
	FromSimulation Source = "simulated"
)

// formulaAlarms is the chance that any right formula of a run disagrees. With
// falseAlarms it stays below the one in a thousand that is promised.
const formulaAlarms = 2e-4

// formulaThreshold returns the size of z above which a user's formula disagrees,
// or 0 without formulas. It is Bonferroni's, and known before any work.
func formulaThreshold(s *scenarios.Scenario) float64 {
	count := 0
	for _, c := range s.Cases {
		count += c.FormulaCount()
	}
	if count == 0 {
		return 0
	}
	return math.Ceil(num.NormalTailInverse(formulaAlarms/2/float64(count))*100) / 100
}

// A formulaPlan is what the jobs of a campaign with formulas share.
type formulaPlan struct {
	threshold float64
	// cases has those that each job stands for, in order. They have one model, but
	// a formula may differ among them.
	cases map[*scenarios.Case][]*scenarios.Case
}

func planFormulas(s *scenarios.Scenario) formulaPlan {
	plan := formulaPlan{threshold: formulaThreshold(s), cases: map[*scenarios.Case][]*scenarios.Case{}}
	for _, one := range s.Cases {
		if one.FormulaCount() > 0 {
			first := cmp.Or(one.Same, one)
			plan.cases[first] = append(plan.cases[first], one)
		}
	}
	return plan
}

// hold checks the formulas of a solved job. simulated is nil if nothing is simulated.
func (p formulaPlan) hold(j *job, simulated *sim.Result) {
	v := evidence{entry: j.entry, simulated: simulated, threshold: p.threshold}
	if simulated != nil {
		v.spreads = j.solved.Spreads
	}
	j.formulas = nil
	for _, one := range p.cases[j.Case] {
		for _, f := range one.Formulas(j.chosen()...) {
			j.formulas = append(j.formulas, v.check(f))
		}
	}
}

// at returns the checks of one of the cases that a job stands for.
func (p formulaPlan) at(j *job, one *scenarios.Case) []FormulaCheck {
	if len(j.formulas) == 0 {
		return nil
	}
	first := slices.Index(p.cases[j.Case], one) * one.FormulaCount()
	return slices.Clip(j.formulas[first : first+one.FormulaCount()])
}

// FailedFormulas returns the names of the user's formulas that disagree anywhere.
func (r *Result) FailedFormulas() []string { return slices.Clone(r.counts().failed) }

// addFailed adds to some names those of the formulas that disagree.
func addFailed(names []string, checks []FormulaCheck) []string {
	for _, f := range checks {
		if f.Verdict == Disagrees && !slices.Contains(names, f.Name) {
			names = append(names, f.Name)
		}
	}
	return names
}
