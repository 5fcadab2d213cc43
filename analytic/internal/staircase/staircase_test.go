package staircase_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/analytic/internal/staircase"
	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
)

// From no capital, Takács's ballot theorem gives survival as E[(1 - claims / premium)+].
func TestTheBallotTheorem(t *testing.T) {
	const rate, premium = 7, 19.3
	for _, claim := range []severity.Law{severity.DiscreteUniform(5), severity.Geometric(0.3),
		severity.DiscretePareto(1.2, 2)} {
		for _, proportional := range []bool{true, false} {
			p := staircase.Process{
				Claim: claim, Span: 1, Proportional: proportional, Negligible: 1e-22,
				Income: func(t float64) float64 { return premium * t }, Claims: func(t float64) float64 { return rate * t },
			}
			times := []float64{0.01, 1 / premium, 0.7, 4}
			curve, bound := p.Ruin(0, times)
			for i, date := range times {
				want, _ := lattice.Sum{Count: lattice.Count{Poisson: rate * date},
					Claim: claim}.UpTo(premium * date).Expect(func(total float64) float64 {
					return math.Max(1-total/(premium*date), 0)
				})
				testkit.Near(t, fmt.Sprint(claim, " by ", date), curve[i], 1-want, min(bound, 1e-10))
			}
		}
	}
}
