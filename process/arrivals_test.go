package process_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

func TestExpectedClaimsAreTheIntegralOfTheIntensity(t *testing.T) {
	for _, form := range append(testkit.Examples("arrivals"), "{type: piecewise, rates: [3, 0, 8], width: 0.3, growth: -0.2}", "{type: poisson, rate: 2, growth: 0.5}") {
		arrivals := testkit.Models(t, "claims: {arrivals: "+form+", severity: {type: exponential, mean: 1}}\npremium: {rate: 1}")[0].Plan.Book.Arrivals
		cuts, want := slices.Concat([]float64{0.37}, arrivals.Pattern().Breaks(0.37, 4.1), []float64{4.1}), 0.0
		for i := 1; i < len(cuts); i++ {
			want += quad.Fixed(arrivals.Intensity, cuts[i-1], cuts[i], 30, nil, 0)
		}
		testkit.Near(t, form, arrivals.Expected(0.37, 4.1), want, 1e-11*want)
	}
}
