package rare

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/fast"
)

func cycleOf(t *testing.T, scenario string, settings ...string) (*Chooser, *fast.Batch, *outlook) {
	t.Helper()
	p := priced.Of(testkit.Models(t, scenario, settings...)[0])
	ch := &Chooser{Model: claims.NewModel(p.Book, p.Horizon, 1), Refinement: 1}
	cycle := testkit.Must(ch.newCycle(p))(t)
	return ch, cycle, newOutlook(cycle.Plans[0].Program.Priced)
}

// At the ends of units of time this surplus steps up or down by 1, and it is ruined once such an end
// finds it at -1, if not before. That is the gambler's ruin, which the outlook must never understate.
func TestTheOutlookOfCountedClaimsIsSafeButNotFarOff(t *testing.T) {
	_, _, risk := cycleOf(t, `claims: {arrivals: {type: binomial, trials: 1, prob: 0.25}, severity: {type: discrete, values: [2], probs: [1]}}
premium: {rate: 1}`)
	for x := range 30 {
		if truth := math.Pow(1.0/3, float64(x+1)); risk.at(float64(x)) < truth {
			t.Errorf("from %d it gives %g, and ruin has a chance of at least %g", x, risk.at(float64(x)), truth)
		}
	}
	if enough := math.Log(negligible) / math.Log(1.0/3); risk.safe > 1.5*enough {
		t.Errorf("a path is followed up to %g, where %g would nearly do", risk.safe, enough)
	}
}

func TestALargeBookIsFollowedForLongOnlyIfThatSettlesIt(t *testing.T) {
	const book = `claims: {arrivals: {type: piecewise, rates: [400, 200], width: 0.5}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.1}
surplus: {initial: 400, interest: 0.03}
dividends: {type: threshold, level: 400, rate: 100, discount: 0}`
	for rate, long := range map[string]bool{"100": false, "10": true} {
		ch, cycle, risk := cycleOf(t, book, "dividends.rate="+rate)
		if most := ch.worthwhileCycles(cycle, risk); (most == leastCycles) != long {
			t.Errorf("with dividends of %s a path is followed for %d cycles", rate, most)
		}
	}
}
