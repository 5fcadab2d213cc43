package renewal_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/analytic/internal/renewal"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Each law's sums have a distribution in closed form, and P(count >= n) is that of the sum of n.
func TestCountsAreWithinTheirErrorOnPolesCornersAndAtoms(t *testing.T) {
	atom := testkit.Must(severity.NewDiscrete([]float64{0.5}, []float64{1}))(t)
	below := func(shape, x float64) float64 {
		switch {
		case x < 0:
			return 0
		case shape == 0:
			return 1
		}
		return 1 - num.GammaTail(shape, x)
	}
	for _, c := range []struct {
		waits severity.Law
		sum   func(n, x float64) float64
	}{
		{severity.Gamma{Shape: 0.3, Scale: 1}, func(n, x float64) float64 { return below(0.3*n, x) }},
		{severity.Map{{Value: 1, Slope: 1}}.Of(severity.Exponential{Mean: 1}),
			func(n, x float64) float64 { return below(n, x-n) }},
		{severity.Mixture{Weights: []float64{0.5, 0.5}, Components: []severity.Law{atom, severity.Exponential{Mean: 1}}},
			func(n, x float64) (p float64) {
				for k, share := 0.0, math.Pow(0.5, n); k <= n; k++ {
					p += share * below(n-k, x-k/2)
					share *= (n - k) / (k + 1)
				}
				return p
			}},
	} {
		for _, horizon := range []float64{0.4, 1, 2.003, 9.3} {
			mean, square := 0.0, 0.0
			for n := 1.0; n < 200; n++ {
				mean += c.sum(n, horizon)
				square += (2*n - 1) * c.sum(n, horizon)
			}
			got := testkit.Must(renewal.NewClock(c.waits, horizon, num.Inf))(t).Counts()
			testkit.Near(t, fmt.Sprint("the mean of ", c.waits, " by ", horizon), got[0].Value, mean, got[0].Error)
			testkit.Near(t, fmt.Sprint("the variance of ", c.waits, " by ", horizon), got[1].Value, square-mean*mean,
				got[1].Error)
		}
	}
}
