package sim

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

// Under a threshold the drift jumps, which no step follows exactly. For a Brownian
// motion the truth is known: on each side of the level it is made of exponentials.
func TestBiasShrinksWithTheStep(t *testing.T) {
	t.Parallel()
	root := func(drift, sign float64) float64 { return -drift + sign*math.Sqrt(drift*drift+2) }
	up, down, above := root(1, 1), root(1, -1), root(1-3, -1)
	scale, slope := math.Exp(up)-math.Exp(down), up*math.Exp(up)-down*math.Exp(down)
	want := -3 * above * scale / (slope - above*scale)
	model := testkit.Models(t, `claims: {arrivals: {type: poisson, rate: 0}, severity: {type: exponential, mean: 1}}
premium: {rate: 1}
surplus: {initial: 1, volatility: 1}
dividends: {type: threshold, level: 1, rate: 3, discount: 1}
simulation: {horizon: 8}`)[0]
	// bias returns it in units of 0.01; a step of 0 leaves the engine's own.
	bias := func(step float64, paths int64) (off, noise float64) {
		b := testkit.Must(NewBatch(Options{Steps: 1}, model))(t)
		if step > 0 {
			b.stage.courses[0].substep = step
		}
		tallies := b.NewTallies()
		b.Advance(t.Context(), tallies, 0, paths, nil)
		r := b.Result(0, tallies[0])
		if r.Scheme == "" {
			t.Error("the result does not state the scheme's bias")
		}
		return 100 * math.Abs(r.Estimates[quantity.DividendsValue].Value-want), 100 * r.Estimates[quantity.DividendsValue].Stderr
	}
	coarse, noise := bias(0.125, 60000)
	if fine, _ := bias(0.03125, 60000); !(coarse > 10*noise && fine < coarse/2) {
		t.Errorf("with a quarter of the step the bias goes from %.2f to %.2f, in noise of %.2f", coarse, fine, noise)
	}
	if own, noise := bias(0, 1500); own > 4*noise {
		t.Errorf("at the engine's own step the bias is %.2f, in noise of %.2f", own, noise)
	}
	if once, finer := substep(priced.Of(model), 1), substep(priced.Of(model), 4); finer != once/4 {
		t.Errorf("a refinement of 4 takes the step from %g to %g", once, finer)
	}
}
