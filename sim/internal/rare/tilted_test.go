package rare

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// Each of these derived laws is a known one.
func TestDerivedLawsAndTheirDrawsAreTheKnownOnes(t *testing.T) {
	for _, c := range []struct {
		got  *tilted
		want severity.Law
	}{
		{newEsscherLaw(severity.Gamma{Shape: 2.5, Scale: 1}, 0.3), severity.Gamma{Shape: 2.5, Scale: 1 / 0.7}},
		{newLadderLaw(severity.Exponential{Mean: 2}, 0.1), severity.Exponential{Mean: 2.5}},
		{newLadderLaw(severity.Pareto{Shape: 1.5, Scale: 1}, 0), severity.Pareto{Shape: 0.5, Scale: 1}},
	} {
		const n = 1 << 20
		draws := c.got.sampler.NewDraws(kernel.Best())
		draws.Start(7)
		sample := draws.Take(n)
		for _, q := range []float64{0.999, 0.5, 0.01, 1e-4} {
			x := severity.InverseSurvival(c.want, q)
			testkit.Near(t, c.got.String()+": the survival function", c.got.Survival(x), q, 1e-7*q)
			above := 0.0
			for _, draw := range sample {
				if draw > x {
					above++
				}
			}
			testkit.Near(t, c.got.String()+": the draws", above/n, q, 4*math.Sqrt(q*(1-q)/n))
		}
	}
}
