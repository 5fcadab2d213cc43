package path

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// given is a source of one path, in one cell, whose claims are written down.
type given struct {
	horizon float64
	claims  []claims.Occurrence
}

func (given) Start(kernel.Counter)                  {}
func (given) Next()                                 {}
func (g given) Cells() []claims.Cell                { return []claims.Cell{{End: g.horizon}} }
func (g given) Occurrences(int) []claims.Occurrence { return g.claims }
func (given) Motion() claims.Motion                 { return nil }

// walk follows claims of 4 at time 1 and of 9 at time 3, from a surplus of 5 with a premium of 2, until time 4.
func walk(t *testing.T, settings ...string) (w *Walker, follow func(*Walker)) {
	t.Helper()
	model := testkit.Models(t, `claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 1}}
premium: {rate: 2}
surplus: {initial: 5}
simulation: {horizon: 4}`, settings...)[0]
	source := given{4, []claims.Occurrence{{Time: 1, Gross: 4}, {Time: 3, Gross: 9}}}
	follow = func(w *Walker) { w.Follow(source) }
	w = NewWalker(NewProgram(priced.Of(model), 1, 1))
	w.Reset(0, 0)
	follow(w)
	return w, follow
}

func TestPathsWorkedByHand(t *testing.T) {
	grown := func(x, t float64) float64 { return (x+20)*math.Exp(0.1*t) - 20 }
	third := grown(grown(5, 1)-4, 2) - 9
	for _, c := range []struct {
		setting                             string
		final, ruinTime, deficit, dividends float64
	}{
		{"name=plain", 0, 3, 2, 0},
		{"premium={rate: -1}", -12, 1, 0, 0},
		{"surplus.interest=0.1", grown(third, 1), 3, -third, 0},
		// At the barrier from 0.5 to 1, and again just as the second claim comes.
		{"dividends={type: barrier, level: 6, discount: 0.1}", -1, 3, 3, 20 * (math.Exp(-0.05) - math.Exp(-0.1))},
		// Above the threshold from 0.5 to 1, and from 2.75 to 3.
		{"dividends={type: threshold, level: 6, rate: 1, discount: 0}", -0.75, 3, 2.75, 0.75},
		{"programs=[{name: a, treaties: [{type: excess_of_loss, retention: 3, premium: {rate: 0.5}}]}]", 5, 0, 0, 0},
	} {
		w, _ := walk(t, c.setting)
		testkit.Near(t, c.setting+": the final surplus", 5+w.Dates[0], c.final, 1e-9)
		testkit.Near(t, c.setting+": the time of ruin", w.RuinTime, c.ruinTime, 1e-9)
		testkit.Near(t, c.setting+": the deficit", w.Deficit, c.deficit, 1e-9)
		testkit.Near(t, c.setting+": the dividends", w.Dividends, c.dividends, 1e-9)
	}
}

func TestTheNeedIsTheLeastHeadroomThatSurvives(t *testing.T) {
	for setting, want := range map[string]float64{
		"name=plain":           7,
		"surplus.interest=0.1": 4*math.Exp(-0.1) + 9*math.Exp(-0.3) - 20*(1-math.Exp(-0.3)),
		"dividends={type: barrier, level: 10, discount: 0}":           7,
		"dividends={type: barrier, level: 8, discount: 0}":            math.Inf(1),
		"dividends={type: threshold, level: 0, rate: 1, discount: 0}": 10,
	} {
		w, follow := walk(t, setting)
		if got := w.Need(follow, 0, 4); got != want && !(math.Abs(got-want) < 0.01) {
			t.Errorf("%s: got %g, want %g", setting, got, want)
		}
	}
}
