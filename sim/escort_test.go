package sim

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/treaty"
)

// escortedAndWalked runs a model with convoys and, on the same paths, with walkers alone.
// It reports false if the model has no use for convoys.
func escortedAndWalked(t *testing.T, model *treaty.Model, options Options) (results [2]*Result, ok bool) {
	t.Helper()
	b := testkit.Must(NewBatch(options, model))(t)
	if b.entries[0].legs() == nil {
		return results, false
	}
	for i := range results {
		tallies := b.NewTallies()
		b.Advance(t.Context(), tallies, 0, 403, nil)
		results[i], b.entries[0].legs = b.Result(0, tallies[0]), func() []leg { return nil }
	}
	return results, true
}

// A convoy states the rules of interest and dividends in other terms than a walker does.
func TestConvoysAndWalkersTakeTheSamePaths(t *testing.T) {
	t.Parallel()
	escorted := 0
	for seed := range uint64(150) {
		scenario := testkit.RandomScenario(seed)
		model := testkit.Models(t, scenario, "simulation.level=0.9", fmt.Sprint("surplus.interest=", []float64{0, 0.1, 0, -0.05}[seed%4]))[0]
		results, ok := escortedAndWalked(t, model, Options{Seed: seed, Steps: 1 + int(seed%7)})
		if !ok {
			continue
		}
		escorted++
		for _, q := range quantity.All() {
			got, want := results[0].Estimates[q.Name], results[1].Estimates[q.Name]
			if !(math.Abs(got.Value-want.Value) <= 1e-6*max(1, math.Abs(want.Value))) {
				t.Errorf("seed %d: %s is %v, and by walkers %v\n%s", seed, q.Name, got.Value, want.Value, scenario)
			}
		}
	}
	if escorted < 50 {
		t.Errorf("only %d scenarios had convoys", escorted)
	}
}
