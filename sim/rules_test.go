package sim

import (
	"math"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

// cramerBook has ruin ever of exp(-0.3 u / 1.3) / 1.3.
const cramerBook = `claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.3}
surplus: {initial: 3}
simulation: {horizon: 8}`

func cramerWith(t *testing.T, paths int64, settings ...string) *Result {
	t.Helper()
	return testkit.Must(Run(t.Context(), paths, Options{Seed: 5, Steps: 2, Ultimate: true}, testkit.Models(t, cramerBook, settings...)...))(t)[0]
}

// estimates fails the test unless a quantity is within four standard errors of its true value.
func estimates(t *testing.T, what string, r *Result, name quantity.Name, want float64) {
	t.Helper()
	e, ok := r.Estimates[name]
	if !ok {
		t.Errorf("%s: there is no %s: %s", what, name, r.Notes[name])
	}
	testkit.Near(t, what+": "+string(name), e.Value, want, 4*e.Stderr+e.Cutoff+1e-9)
}

func TestNeutralSettingsGiveTheClassicalModel(t *testing.T) {
	t.Parallel()
	for _, arrivals := range []string{
		"{type: renewal, waits: {type: exponential, mean: 1}}",
		"{type: markov_modulated, rates: [1, 1], generator: [[-2, 2], [0.5, -0.5]]}",
		"{type: hawkes, baseline: 1, jump: 0, decay: 3}",
	} {
		r := cramerWith(t, 30_000, "claims.arrivals="+arrivals)
		estimates(t, arrivals, r, quantity.RuinProbability, 0.2443039928)
		estimates(t, arrivals, r, quantity.TerminalSD, 4)
		estimates(t, arrivals, r, quantity.UltimateRuinProbability, math.Exp(-0.9/1.3)/1.3)
	}
	plain, r := cramerWith(t, 5000), cramerWith(t, 5000, "surplus.grace=0", "penalty=1", "surplus.return_volatility=0")
	for name, want := range plain.Estimates {
		testkit.Near(t, string(name), r.Estimates[name].Value, want.Value, 1e-6)
	}
	for ever, byHorizon := range map[quantity.Name]quantity.Name{
		quantity.UltimateParisianRuinProbability: quantity.ParisianRuinProbability,
		quantity.UltimateExpectedPenalty:         quantity.ExpectedPenalty,
	} {
		testkit.Near(t, string(byHorizon), r.Estimates[byHorizon].Value, plain.Estimates[quantity.RuinProbability].Value, 1e-12)
		estimates(t, "neutral", r, ever, math.Exp(-0.9/1.3)/1.3)
	}
}

// A trace of interest rules out tilting, and leaves the values as they are in the closed forms for exponential claims.
func TestTiltingAndTheLongRunBothMatchClosedForms(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name     quantity.Name
		want     float64
		settings []string
	}{
		{quantity.UltimateRuinProbability, 0.263300186, []string{
			"claims.arrivals={type: renewal, waits: {type: erlang, shape: 2, rate: 2}}", "premium.loading=0.2", "surplus.initial=5",
		}},
		{quantity.UltimateRuinProbability, 0.247561151, []string{
			"claims.arrivals={type: markov_modulated, rates: [1, 5], generator: [[-0.5, 0.5], [1.5, -1.5]]}", "premium.loading=0.4", "surplus.initial=6",
		}},
		{quantity.UltimateParisianRuinProbability, 0.2653805078, []string{"surplus.grace=1.5"}},
		{quantity.UltimateExpectedPenalty, 0.1947560655, []string{"penalty=exp(-0.05 * time)", "surplus.initial=4"}},
		{quantity.UltimateInjectionsValue, 0.847981719, []string{"injections.discount=0.05"}},
		{quantity.UltimateInjectionsValue, math.Exp(-0.9/1.3) / 0.3, []string{"injections.discount=0"}},
	} {
		estimates(t, c.settings[0], cramerWith(t, 10_000, c.settings...), c.name, c.want)
		estimates(t, c.settings[0]+", in the long run", cramerWith(t, 5000, append(c.settings, "surplus.interest=1e-9")...), c.name, c.want)
	}
}

func TestTiltedClustersAgreeWithPlainPaths(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name     quantity.Name
		settings []string
	}{
		{quantity.UltimateRuinProbability, []string{"claims.arrivals={type: hawkes, baseline: 1, jump: 1, decay: 3}", "premium.loading=0.8"}},
		{quantity.UltimateRuinProbability, []string{"claims.arrivals={type: hawkes, baseline: 1, jump: 1, decay: 2}", "premium.loading=3"}},
		{quantity.RuinProbability, []string{"claims.arrivals={type: hawkes, baseline: 1, jump: 1, decay: 5}", "surplus.initial=21", "simulation.horizon=10"}},
		{quantity.RuinProbability, []string{"claims.arrivals={type: renewal, waits: {type: uniform, min: 0.2, max: 1.8}}", "surplus.initial=11"}},
	} {
		tilted := cramerWith(t, 10_000, c.settings...).Estimates[c.name]
		paths, options := int64(10_000), Options{Steps: 1, Ultimate: c.name != quantity.RuinProbability}
		if !options.Ultimate {
			paths = 300_000
		}
		plain := testkit.Must(Run(t.Context(), paths, options, testkit.Models(t, cramerBook, append(c.settings, "surplus.interest=1e-9")...)...))(t)[0]
		if !strings.Contains(tilted.Method, "tilting") {
			t.Errorf("%s: the method is %q", c.settings, tilted.Method)
		}
		e := plain.Estimates[c.name]
		testkit.Near(t, c.settings[0], tilted.Value, e.Value, 4*math.Hypot(e.Stderr, tilted.Stderr))
	}
}

// With no claims and a premium of -1, the surplus falls through the ruin level at time 3.
func TestASurplusThatDriftsDown(t *testing.T) {
	t.Parallel()
	falling := func(settings ...string) *Result {
		return cramerWith(t, 100, append(settings, "claims.arrivals.rate=0", "premium={rate: -1}")...)
	}
	r := falling("injections={discount: 0.1, cost: 2}", "penalty=time + deficit + surplus_before", "simulation.level=0.9")
	estimates(t, "falling", r, quantity.InjectionsValue, 10*(math.Exp(-0.3)-math.Exp(-0.8)))
	estimates(t, "falling", r, quantity.UltimateInjectionsValue, 10*math.Exp(-0.3))
	estimates(t, "falling", r, quantity.UltimateShareholderValue, -20*math.Exp(-0.3))
	estimates(t, "falling", r, quantity.TerminalMean, 0)
	estimates(t, "falling", r, quantity.RequiredCapital, 8)
	estimates(t, "falling", r, quantity.ExpectedPenalty, 3)
	for grace, want := range map[string]float64{"4.99": 1, "5": 1, "5.01": 0} {
		testkit.Near(t, "a grace of "+grace, falling("surplus.grace=" + grace).Estimates[quantity.ParisianRuinProbability].Value, want, 0)
	}
}

func TestPenaltiesWithoutAValueSayWhy(t *testing.T) {
	t.Parallel()
	const pareto = "claims.severity={type: pareto, shape: 1.8, scale: 1}"
	for said, settings := range map[string][]string{
		"not a finite number": {"penalty=log(deficit - 1)"},
		"does not exist":      {"penalty=deficit^2", pareto},
		"infinite variance":   {"penalty=exp(0.7 * deficit)"},
	} {
		r := testkit.Must(Run(t.Context(), 1000, Options{}, testkit.Models(t, cramerBook, settings...)...))(t)[0]
		if _, judged := r.Score(quantity.ExpectedPenalty, Claimed{}); judged || !strings.Contains(r.Notes[quantity.ExpectedPenalty], said) {
			t.Errorf("%s: the note is %q", settings, r.Notes[quantity.ExpectedPenalty])
		}
	}
}

// Without claims or premium the surplus is a geometric Brownian motion, whose fall to a level has a closed form.
func TestTheBiasOfRandomReturnsShrinksWithTheStep(t *testing.T) {
	t.Parallel()
	const drift, height = 1.5, math.Ln2 // of the logarithm, whose volatility is 1
	want := num.NormalTail(height+drift) + math.Exp(-2*drift*height)*num.NormalTail(height-drift)
	model := testkit.Models(t, cramerBook, "claims.arrivals.rate=0", "simulation.horizon=1",
		"surplus={initial: 2, ruin_level: 1, interest: 2, return_volatility: 1}")[0]
	// bias takes the engine's own step for one of 0.
	bias := func(step float64, paths int64) (off, noise float64) {
		b := testkit.Must(NewBatch(Options{Steps: 1}, model))(t)
		if step > 0 {
			b.fast.Plans[0].Program.ReturnStep = step
		}
		tallies := b.NewTallies()
		b.Advance(t.Context(), tallies, 0, paths, nil)
		r := b.Result(0, tallies[0])
		if !strings.Contains(r.Scheme, "bias") {
			t.Error("the result does not state the scheme's bias")
		}
		estimates(t, "at any step", r, quantity.TerminalMean, 2*math.Exp(2))
		return math.Abs(r.Estimates[quantity.RuinProbability].Value - want), r.Estimates[quantity.RuinProbability].Stderr
	}
	coarse, noise := bias(1, 60_000)
	if fine, _ := bias(0.25, 60_000); !(coarse > 10*noise && fine < coarse/3) {
		t.Errorf("with a quarter of the step the bias goes from %.4f to %.4f, in noise of %.4f", coarse, fine, noise)
	}
	if own, noise := bias(0, 20_000); own > 4*noise {
		t.Errorf("at the engine's own step the bias is %.4f, in noise of %.4f", own, noise)
	}
}
