package sim_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

const classical = "claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 1}}\npremium: {loading: 0.25}\n"

// A change here means that stored shards and checkpoints no longer fit: see StreamVersion.
func TestStreamsAreThoseOfVersion1(t *testing.T) {
	var lines []byte
	for _, setting := range []string{
		"name=plain", "claims.arrivals.rate=0.2", "claims.arrivals={type: sinusoidal, mean: 30, amplitude: 9, period: 1}", "claims.arrivals={type: binomial, trials: 9, prob: 0.5}",
		"claims.severity={type: mixture, weights: [0.5, 0.5], components: [{type: pareto, shape: 3, scale: 2}, {type: discrete, values: [1, 2], probs: [0.5, 0.5]}]}",
		"surplus.volatility=1", "surplus.interest=0.1", "dividends={type: barrier, level: 5, discount: 0.1}",
		"programs=[{name: a, treaties: [{type: surplus_share, line: 1, lines: 1, profile: {sums_insured: [1, 3], weights: [1, 1]}, premium: {loading: 0.3}}]}]",
	} {
		model := testkit.Models(t, classical+"surplus: {initial: 3}\nsimulation: {horizon: 4}", setting)[0]
		for _, engine := range []sim.Engine{sim.Fast, sim.Reference} {
			e := run(t, 5000, sim.Options{Seed: 1, Steps: 3, Engine: engine, Ultimate: setting == "name=plain"}, model)[0].Estimates
			lines = fmt.Appendf(lines, "%.30s %s %.6f %.6g %.6g\n", setting, engine, e[quantity.RuinProbability].Value, e[quantity.TerminalMean].Value, e[quantity.UltimateRuinProbability].Value)
		}
	}
	testkit.Golden(t, fmt.Sprintf("testdata/streams-%d.txt", sim.StreamVersion), lines)
}

func TestNoRuinedPathStillHasAnUpperLimit(t *testing.T) {
	e := run(t, 1000, sim.Options{}, testkit.Models(t, classical+"surplus: {initial: 500}")...)[0].Estimates[quantity.RuinProbability]
	if e.Value != 0 || e.Low != 0 || e.High < 0.003 || e.High > 0.004 {
		t.Errorf("got %+v, want Wilson's interval from 0 to 0.0038", e)
	}
}

func TestLargeSurplusDoesNotSwampTheMoments(t *testing.T) {
	e := run(t, 100000, sim.Options{}, testkit.Models(t, classical+"surplus: {initial: 1e14}")...)[0].Estimates[quantity.TerminalSD]
	testkit.Near(t, "the standard deviation", e.Value, math.Sqrt2, 4*e.Stderr)
}

// A claim many orders above a remote limit must not cost the others their digits.
func TestHugeClaimsUnderARemoteLimit(t *testing.T) {
	model := testkit.Models(t, `claims: {arrivals: {type: poisson, rate: 60}, severity: {type: mixture, weights: [0.99, 0.01], components: [{type: uniform, min: 0, max: 1}, {type: discrete, values: [1e25], probs: [1]}]}}
premium: {rate: 0}
programs: [{name: capped, treaties: [{type: excess_of_loss, retention: 2, premium: {rate: 0}}]}]`)[0]
	e := run(t, 20000, sim.Options{Steps: 2}, model)[0].Estimates[quantity.TerminalMean]
	testkit.Near(t, "the mean", e.Value, -60*(0.99*0.5+0.01*2), 4*e.Stderr)
}

func TestDiffusionFromZeroIsRuinedAtOnce(t *testing.T) {
	if e := run(t, 500, sim.Options{}, testkit.Models(t, classical+"surplus: {volatility: 0.01}")...)[0].Estimates; e[quantity.RuinProbability].Value != 1 {
		t.Errorf("got %+v", e[quantity.RuinProbability])
	}
}

func TestBadOptionsAreErrors(t *testing.T) {
	model := testkit.Models(t, classical)[0]
	_, err := sim.Run(t.Context(), 10, sim.Options{Engine: "quick"}, model)
	testkit.Mentions(t, err, "no engine")
	_, err = sim.Run(t.Context(), 10, sim.Options{}, model, testkit.Models(t, classical)[0])
	testkit.Mentions(t, err, "share one")
}
