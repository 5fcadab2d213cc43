package moments_test

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/analytic/internal/moments"
	"github.com/ruinsim/ruinsim/internal/testkit"
)

func TestRandomReturnsAloneAreLognormal(t *testing.T) {
	s := moments.Surplus{Driver: moments.Poisson(), Claim: []float64{1, 2, 6}, Initial: 5, Interest: 0.1, ReturnVolatility: 0.3}
	got, _ := s.Cumulants([]moments.Stretch{{Length: 1.5}, {Length: 0.5}}, 5)
	mean, growth := 5*math.Exp(0.2), math.Expm1(0.18)
	testkit.Near(t, "the mean", got[0], mean, 1e-11)
	testkit.Near(t, "the variance", got[1], mean*mean*growth, 1e-10)
	testkit.Near(t, "the skewness", got[2]/math.Pow(got[1], 1.5), (growth+3)*math.Sqrt(growth), 1e-10)
}

// In the long run a Hawkes count is a Poisson sum of clusters, whose sizes have Borel's law.
func TestHawkesCumulantsGrowAsThoseOfItsClusters(t *testing.T) {
	const baseline, branching = 2, 0.4
	by := func(horizon float64) []float64 {
		s := moments.Surplus{Driver: moments.Hawkes(baseline, 3*branching, 3), Claim: []float64{1, 1, 1}}
		cumulants, _ := s.Cumulants([]moments.Stretch{{Length: horizon, Premium: baseline / (1 - branching), Speed: 1}}, 10)
		return cumulants
	}
	early, late := by(30), by(31)
	testkit.Near(t, "the variance", late[1]-early[1], baseline/math.Pow(1-branching, 3), 1e-8)
	testkit.Near(t, "the third", early[2]-late[2], baseline*(1+2*branching)/math.Pow(1-branching, 5), 1e-7)
}
