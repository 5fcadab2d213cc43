package diffusion_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/ruinsim/ruinsim/analytic/diffusion"
	"github.com/ruinsim/ruinsim/internal/testkit"
)

func TestHittingTimeAgreesWithItsDensity(t *testing.T) {
	for _, drift := range []float64{-0.7, 0.4} {
		b := diffusion.Brownian{Distance: 2, Drift: drift, Variance: 1.5}
		over := func(end float64, f func(float64) float64) float64 {
			return quad.Fixed(func(s float64) float64 { return 2 * s * f(s*s) * b.Density(s*s) }, 0, math.Sqrt(end), 600, nil, 0)
		}
		one, mean := func(float64) float64 { return 1 }, b.MeanTime()
		testkit.Near(t, "the distribution", b.CDF(3), over(3, one), 1e-10)
		testkit.Near(t, "ruin ever", b.Ever(), over(900, one), 1e-10)
		testkit.Near(t, "the transform", b.Laplace(0.3), over(900, func(t float64) float64 { return math.Exp(-0.3 * t) }), 1e-10)
		testkit.Near(t, "the mean", mean, over(900, func(t float64) float64 { return t })/b.Ever(), 1e-8)
		testkit.Near(t, "the variance", b.TimeVariance(), over(900, func(t float64) float64 { return (t - mean) * (t - mean) })/b.Ever(), 1e-7)
	}
}
