package fast_test

import (
	"testing"

	"github.com/ruinsim/ruinsim/sim/internal/fast"
)

// The shortcut bounds each path's drawdown, which spares the search for its capital. Here
// most paths are ruined and pay no dividends, so that bound decides for many of them.
func TestABoundOnTheDrawdownHidesNoNeedForCapital(t *testing.T) {
	const book = `claims: {arrivals: {type: poisson, rate: 40}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.05}
surplus: {initial: 1}
simulation: {horizon: 1}`
	const threshold, barrier = "dividends={type: threshold, level: 14, rate: 30, discount: 0}", "dividends={type: barrier, level: 14, discount: 0}"
	for _, settings := range [][]string{
		{threshold},
		{threshold, "surplus.interest=0.3"},
		{threshold, "surplus.volatility=1"},
		{barrier, "surplus.interest=0.3"},
		{barrier, "surplus.interest=0.05", "surplus.volatility=1"},
	} {
		b := newBatch(t, 8, book, settings...)
		frame := pilot(b)
		for _, frame.Floor = range []float64{4, 8, 12, 16} {
			needy := func(shortcut string) float64 {
				if !b.Plans[0].Use(shortcut) && shortcut != fast.ClaimByClaim {
					t.Fatalf("%s does not serve %v", shortcut, settings)
				}
				sums := simulate(b, frame, 1000)
				return sums.Need.Count() + float64(sums.Beyond)
			}
			if got, want := needy("eight paths"), needy(fast.ClaimByClaim); got != want || want == 0 {
				t.Errorf("%v: %g paths need more than %g, and claim by claim %g", settings, got, frame.Floor, want)
			}
		}
	}
}
