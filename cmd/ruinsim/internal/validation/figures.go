package validation

import (
	"fmt"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// The figures that a paper prints and that follow from ruinsim's quantities.
const (
	insurerSurvival    = "insurer_survival_probability"
	lagrangeMultiplier = "lagrange_multiplier"
)

// source returns the quantity that a printed figure is, or follows from.
func source(name string) (quantity.Info, bool) {
	if name == insurerSurvival {
		return quantity.Describe(quantity.TerminalNegativeProbability)
	}
	return quantity.Describe(quantity.Name(name))
}

// value returns an entry's analytic value of a printed figure.
func value(e *campaign.Entry, name string) *float64 {
	q, _ := source(name)
	switch v, ok := e.Analytic[q.Name]; {
	case ok && name == insurerSurvival:
		return new(1 - v.Value)
	case ok:
		return &v.Value
	case name == lagrangeMultiplier:
		return multiplier(e)
	}
	for i, t := range e.Treaties {
		for key, term := range map[string]*scenarios.Number{"retained": t.Retained, "retention": t.Retention, "limit": t.Limit} {
			if name == fmt.Sprintf("treaties.%d.%s", i, key) {
				return (*float64)(term)
			}
		}
	}
	return nil
}

// estimate returns an entry's simulated value of a printed figure, or of the true
// quantity that it stands for, and which of the two it is.
func estimate(e *campaign.Entry, name string) (*sim.Estimate, quantity.Name) {
	q, _ := source(name)
	if s, ok := e.Simulated[q.Name]; ok {
		if name == insurerSurvival {
			s.Value, s.Low, s.High = 1-s.Value, 1-s.High, 1-s.Low
		}
		return &s, quantity.Name(name)
	}
	if s, ok := e.Simulated[q.Proxy]; ok {
		if truth, _ := quantity.Describe(q.Proxy); truth.Unit == q.Unit {
			return &s, q.Proxy
		}
	}
	return nil, ""
}

// multiplier returns the variance that a unit more of expected profit costs, when
// the one treaty of a compound Poisson book is moved: Tverdostup's γ.
func multiplier(e *campaign.Entry) *float64 {
	sd, ok := e.Analytic[quantity.TerminalSD]
	if !ok || len(e.Treaties) != 1 || e.Treaties[0].ExpectedPayments == nil {
		return nil
	}
	t, m := e.Treaties[0], e.Model
	loading := t.Premium*m.Horizon / *t.ExpectedPayments - 1
	if t.Retention != nil {
		return new(2 * float64(*t.Retention) / loading)
	}
	kept := m.ExpectedClaims*float64(m.MeanClaim) - *t.ExpectedPayments
	return new(2 * sd.Value * sd.Value / (loading * kept))
}
