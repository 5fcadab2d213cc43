package campaign

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
)

// By this horizon the discount has ended the dividends, so the best barrier is that
// without one, which exponential claims give in closed form.
func TestTheGeneralSolverGivesOptimaByFormula(t *testing.T) {
	t.Parallel()
	o := solve(t, `claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 1}}
premium: {rate: 2}
simulation: {horizon: 200}
programs: [{name: best, dividends: {type: barrier, level: {between: [0, 12]}, discount: 0.1}, optimize: {maximize: dividends_value}}]
`).Results[0].Optimum
	if o.Goal.By != scenarios.ByFormula {
		t.Fatalf("the optimum is by %s", o.Goal.By)
	}
	// The roots of Lundberg's fundamental equation, 2 x² + 0.9 x - 0.1 = 0.
	r, s := (-0.9+math.Sqrt(1.61))/4, (-0.9-math.Sqrt(1.61))/4
	testkit.Near(t, "the barrier", o.Values[0], math.Log(s*s*(1+s)/(r*r*(1+r)))/(r-s), 2e-3)
}
