package sim

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim/internal/path"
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
			p := b.fast.Plans[0].Program
			p.Substep, p.FineStep = 4*step, step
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
	once := path.NewProgram(priced.Of(model), 1, 1).FineStep
	if finer := path.NewProgram(priced.Of(model), 1, 4).FineStep; finer != once/4 {
		t.Errorf("a refinement of 4 takes the step from %g to %g", once, finer)
	}
}

// What a walk watches for must not change its motion, also in the short steps across a threshold.
func TestAWalkAcrossAThresholdIgnoresWhatItWatches(t *testing.T) {
	model := testkit.Models(t, `claims: {arrivals: {type: poisson, rate: 2}, severity: {type: exponential, mean: 0.3}}
premium: {rate: 1}
surplus: {initial: 20, volatility: 1}
dividends: {type: threshold, level: 20, rate: 2, discount: 0.1}`)[0]
	for _, engine := range []Engine{Fast, Reference} {
		b := testkit.Must(NewBatch(Options{Steps: 1, Engine: engine}, model))(t)
		runner, w := b.fast.NewRunner(b.engine()), path.NewWalker(b.fast.Plans[0].Program)
		runner.Source.Start(1)
		for path := range 100 {
			var ends [2]float64
			runner.Next()
			for i, low := range []float64{0, math.Inf(-1)} {
				w.Reset(0, low)
				runner.Follower(b.fast.Plans[0])(w)
				ends[i] = w.X
			}
			testkit.Near(t, fmt.Sprint(engine, ", path ", path), ends[0], ends[1], 1e-12)
		}
	}
}

// Far from ruin and from the dividend level the tallies take a cell in one step, and
// the ledgers take it claim by claim. Both must follow one path, with the known variance.
func TestOneStepThroughACellIsExact(t *testing.T) {
	t.Parallel()
	const paths, horizon = 4000, 3
	for _, model := range testkit.Models(t, `claims: {arrivals: {type: poisson, rate: 8}, severity: {type: exponential, mean: 0.1}}
premium: {loading: 0.2}
surplus: {initial: 100, volatility: 1, interest: {each: [-0.3, 0, 0.6]}}
dividends: {type: barrier, level: 1000, discount: 0.01}
simulation: {horizon: 3}`) {
		b, ledgers := testkit.Must(NewBatch(Options{Steps: 2}, model))(t), make([]float64, paths+1)
		tallies, mean := b.NewTallies(), 0.0
		b.Advance(t.Context(), tallies, 0, paths, nil)
		testkit.Check(t, b.Ledgers(0, paths, func(path int64, e Event) error {
			ledgers[path] = e.Surplus
			return nil
		}))
		for _, x := range ledgers {
			mean += x / paths
		}
		estimates, interest, growth := b.Result(0, tallies[0]).Estimates, model.Plan.Surplus.Interest, float64(horizon)
		if interest != 0 {
			growth = math.Expm1(2*interest*horizon) / (2 * interest)
		}
		sd := estimates[quantity.TerminalSD]
		testkit.Near(t, "the mean against the ledgers'", estimates[quantity.TerminalMean].Value, mean, 1e-9)
		testkit.Near(t, "the standard deviation", sd.Value, math.Sqrt((1+8*0.02)*growth), 4*sd.Stderr)
	}
}
