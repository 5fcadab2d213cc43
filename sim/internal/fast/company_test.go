package fast_test

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/sim/internal/fast"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// observed returns all that the tallies read off a walker.
func observed(w *path.Walker) []float64 {
	values := []float64{w.X, w.Low, w.RuinTime, w.Deficit, w.Dividends, w.LargestNet, w.Ledger.Ceded, w.Ledger.Reinstated}
	for _, totals := range w.Ledger.Totals {
		values = append(values, totals.Payments, totals.Premiums)
		if totals.Exhausted {
			values[len(values)-1]++
		}
	}
	return append(append(values, w.Ledger.Recovered...), w.Dates...)
}

func TestTotalsByLineGiveEachPathWhatThePlainRulesDo(t *testing.T) {
	for seed := range uint64(60) {
		scenario := testkit.RandomCompany(seed)
		b := newBatch(t, 1+int(seed%7), scenario)
		if name := b.Plans[0].Shortcut(); name == fast.ClaimByClaim {
			t.Fatalf("no shortcut serves\n%s", scenario)
		}
		runner, w := b.NewRunner(engine), path.NewWalker(b.Plans[0].Program)
		follow := runner.Follower(b.Plans[0])
		runner.Source.Start(3)
		for range 100 {
			runner.Next()
			w.Reset(0, -15)
			follow(w)
			got := observed(w)
			w.Reset(0, -15)
			w.Follow(runner.Source)
			for i, want := range observed(w) {
				if !(math.Abs(got[i]-want) <= 1e-7*max(1, math.Abs(want))) {
					t.Fatalf("value %d is %v, and claim by claim %v, in\n%s", i, got[i], want, scenario)
				}
			}
		}
	}
}
