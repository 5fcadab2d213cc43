package path

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

func TestAimingFindsWhatHalvingDoesInFewerWalks(t *testing.T) {
	for i, settings := range [][]string{
		{"dividends={type: threshold, level: 8, rate: 4, discount: 0}"},
		{"dividends={type: threshold, level: 8, rate: 4, discount: 0}", "surplus.interest=0.05"},
		{"dividends={type: barrier, level: 30, discount: 0}", "surplus.interest=0.05"},
	} {
		p := priced.Of(testkit.Models(t, `claims: {arrivals: {type: poisson, rate: 40}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.15}
surplus: {initial: 3}
simulation: {horizon: 2}`, settings...)[0])
		source, w := claims.NewModel(p.Book, p.Horizon, 2).NewSource(kernel.Portable), NewWalker(NewProgram(p, 2, 1))
		var walks, aimed, halved int
		follow := func(w *Walker) {
			walks++
			w.Follow(source)
		}
		source.Start(kernel.Counter(i))
		for path := range 200 {
			const floor, scale = 5, 2
			source.Next()
			w.Reset(0, -floor)
			follow(w)
			plain := newSearch(w, follow, floor, scale)
			walks = 0
			got := w.Need(follow, floor, scale)
			aimed, walks = aimed+walks, 0
			want := math.Inf(1)
			if plain.survives(min(plain.most, 1e3)) {
				lo, hi := plain.bracket(plain.survives)
				want = (lo + hi) / 2
			}
			if halved += walks; got != want {
				t.Fatalf("%v, path %d: got %g, want %g", settings, path, got, want)
			}
		}
		if 3*aimed > 2*halved {
			t.Errorf("%v: %d walks, against %d", settings, aimed, halved)
		}
	}
}
