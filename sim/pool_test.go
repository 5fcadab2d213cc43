package sim_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

const largeBook = `claims:
  arrivals: {type: piecewise, rates: [6000, 2000]}
  severity: {type: lognormal, meanlog: 0, sdlog: 1.2}
premium: {loading: 0.05}
surplus: {initial: 250}
programs:
  - name: net
    treaties:
      - {type: quota_share, retained: 0.6, premium: {loading: 0.05}}
      - {type: excess_of_loss, retention: 60, premium: {loading: 0.2}}
simulation: {horizon: 2}
`

// Exponential claims that all flow are a Brownian motion, whose ruin is known.
func TestAWholeBookPooledIsItsDiffusion(t *testing.T) {
	t.Parallel()
	model := testkit.Models(t, classical+"surplus: {initial: 30, volatility: 10}", "claims.arrivals.rate=150", "premium.loading=0.1")[0]
	const u, drift, sd = 30, 15, 20
	tail := func(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }
	want := tail((u+drift)/float64(sd)) + math.Exp(-2.0*drift*u/(sd*sd))*tail((u-drift)/float64(sd))
	for _, engine := range []sim.Engine{sim.Fast, sim.Reference} {
		e := run(t, 60000, sim.Options{Steps: 2, PoolBelow: 1000, Engine: engine}, model)[0].Estimates[quantity.RuinProbability]
		testkit.Near(t, fmt.Sprint("ruin on ", engine), e.Value, want, 4*e.Stderr)
	}
}

func TestPoolingKeepsMeansAndVariances(t *testing.T) {
	t.Parallel()
	for _, settings := range [][]string{
		nil,
		{"surplus.interest=0.2"},
		{"claims.arrivals={type: sinusoidal, mean: 4000, amplitude: 3000, period: 1.5}", "surplus.volatility=100"},
		{"programs.0.treaties=[{type: surplus_share, line: 1, lines: 2, profile: {sums_insured: [0.5, 3], weights: [3, 1]}, premium: {loading: 0.1}}]"},
	} {
		model := testkit.Models(t, largeBook, settings...)[0]
		names := []quantity.Name{quantity.TerminalMean, quantity.TerminalSD, quantity.CededMean, quantity.CededSD}
		exact := analytic.Solve(analytic.Options{Only: names}, model)[0].Values
		got := run(t, 4000, sim.Options{Steps: 3, PoolBelow: 40}, model)[0].Estimates
		for _, name := range names {
			testkit.Near(t, fmt.Sprint(name, " with ", settings), got[name].Value, exact[name].Value, 4*got[name].Stderr)
		}
	}
}

// The bias of a coarse pool is plain to see, and the result must say about how large it is.
func TestPoolingEstimatesItsBias(t *testing.T) {
	t.Parallel()
	model := testkit.Models(t, classical+"surplus: {initial: 25}", "claims.arrivals.rate=100", "premium.loading=0.1")[0]
	names := []quantity.Name{quantity.RuinProbability, quantity.ValueAtRisk}
	exact := analytic.Solve(analytic.Options{Only: names}, model)[0].Values
	r := run(t, 400000, sim.Options{Steps: 1, PoolBelow: 6}, model)[0]
	for name, said := range map[quantity.Name]float64{names[0]: r.Pooling.RuinError, names[1]: r.Pooling.ValueAtRiskError} {
		e := r.Estimates[name]
		bias := math.Abs(e.Value - exact[name].Value)
		if bias < 4*e.Stderr || said < bias/1.5 || said > 2.5*bias {
			t.Errorf("%s is off by %g, with a standard error of %g; the result says %g", name, bias, e.Stderr, said)
		}
	}
	if _, scored := r.Score(quantity.TailValueAtRisk, sim.Claimed{}); scored || r.Pooling.Warning == "" {
		t.Error("a visible bias must be warned of, and leave the tail without a verdict")
	}
}

func TestAutoKeepsTheBiasUnderAQuarterOfTheError(t *testing.T) {
	t.Parallel()
	model := testkit.Models(t, largeBook)[0]
	below := sim.AutoPool(model, 5000)
	r := run(t, 5000, sim.Options{Steps: 4, PoolBelow: below}, model)[0]
	if r.Pooling == nil || r.Pooling.ClaimsDrawn > 800 {
		t.Fatalf("pooling below %g leaves %+v", below, r.Pooling)
	}
	ruin := r.Estimates[quantity.RuinProbability]
	if r.Pooling.RuinError > ruin.Stderr/4 || r.Pooling.ValueAtRiskError > r.Estimates[quantity.ValueAtRisk].Stderr/4 {
		t.Errorf("the biases are %+v, beside %+v and %+v", r.Pooling, ruin, r.Estimates[quantity.ValueAtRisk])
	}
	exact := analytic.Solve(analytic.Options{Only: []quantity.Name{quantity.RuinProbability}}, model)[0].Values
	testkit.Near(t, "ruin", ruin.Value, exact[quantity.RuinProbability].Value, 4*ruin.Stderr)
	if more := sim.AutoPool(model, 50000); more >= below {
		t.Errorf("ten times the paths take the amount from %g to %g", below, more)
	}
}

// Certain ruin hides no bias of its probability, and a flow leaves no deficit.
func TestAPooledDeficitIsDistrustedWhereItsBiasShows(t *testing.T) {
	model := testkit.Models(t, classical+"surplus: {initial: 20}", "claims.arrivals.rate=2000", "premium={rate: 1500}")[0]
	r := run(t, 2000, sim.Options{Steps: 1, PoolBelow: 4}, model)[0]
	if e := r.Estimates[quantity.DeficitMean]; !e.Unreliable || e.High >= 1 { // the true one is 1
		t.Errorf("got %+v", e)
	}
}

const largeCompany = `factors:
  period: 0.7
  variables: [{name: weather, law: {type: gamma, shape: 400, scale: 0.003}}, {name: prices, law: {type: lognormal, mean: 1, sd: 0.03}}]
  copula: {type: gaussian, correlation: 0.5}
lines:
  - name: motor
    claims:
      arrivals: {type: piecewise, rates: [900, 300], width: 0.5}
      severity: {type: lognormal, meanlog: 0, sdlog: 1}
      rate_factor: weather
      size_factor: prices
      inflation: 0.1
    premium: {loading: 0.04}
  - name: home
    claims: {arrivals: {type: poisson, rate: 300}, severity: {type: gamma, shape: 0.5, scale: 6}, deductible: 0.5, rate_factor: weather}
    premium: {loading: 0.05}
  - name: marine
    claims: {arrivals: {type: binomial, trials: 5, prob: 0.5}, severity: {type: exponential, mean: 10}}
    premium: {loading: 0.1}
events: [{name: hail, arrivals: {type: poisson, rate: 1}, losses: [{line: motor, severity: {type: exponential, mean: 20}}]}]
surplus: {initial: 100}
programs:
  - name: net
    treaties:
      - type: quota_share
        covers: [motor]
        retained: 0.5
        period: 0.9
        premium: {principle: proportional, commission: 0.03}
        sliding_commission: [{loss_ratio: 0.9, commission: 0.08}, {loss_ratio: 1, commission: 0}]
      - {type: excess_of_loss, covers: [home], retention: 20, limit: 10, reinstatements: [1], premium: {rate: 5}}
simulation: {horizon: 2}
`

func TestAPooledCompanyIsTheCompany(t *testing.T) {
	t.Parallel()
	model := testkit.Models(t, largeCompany)[0]
	options := sim.Options{Steps: 3, Exhibits: &sim.ExhibitOptions{}}
	whole := run(t, 6000, options, model)[0]
	options.PoolBelow, options.Seed = 8, 1
	pooled := run(t, 6000, options, model)[0]
	compare := func(part string, a, b *sim.Result, names ...quantity.Name) {
		for _, name := range names {
			x, y := a.Estimates[name], b.Estimates[name]
			if y.Stderr == 0 {
				t.Errorf("%s has no %s", part, name)
			}
			testkit.Near(t, fmt.Sprint(name, " of ", part), x.Value, y.Value, 4*math.Hypot(x.Stderr, y.Stderr))
		}
	}
	compare("the company", pooled, whole, quantity.RuinProbability, quantity.TerminalMean, quantity.TerminalSD, quantity.CededSD)
	for i, line := range whole.Exhibits.Lines {
		compare("a line", pooled.Exhibits.Lines[i], line, quantity.GrossClaimsMean, quantity.NetClaimsMean, quantity.NetClaimsSD)
	}
	for i, treaty := range whole.Exhibits.Treaties {
		compare("a treaty", pooled.Exhibits.Treaties[i], treaty, quantity.PaymentsMean, quantity.PremiumMean)
	}
}

func TestPooledRunsKeepTheirBits(t *testing.T) {
	t.Parallel()
	for _, scenario := range []string{largeBook, largeCompany} {
		model := testkit.Models(t, scenario)[0]
		want := run(t, 600, sim.Options{Steps: 4, PoolBelow: 20, Workers: 1}, model)[0]
		same(t, "other workers and kernels", run(t, 600, sim.Options{Steps: 4, PoolBelow: 20, Workers: 3, Engine: sim.Portable}, model)[0], want)
	}
}

func TestWhatCannotBePooledIsRefused(t *testing.T) {
	for _, c := range []struct {
		below            float64
		setting, mention string
	}{
		{101, "name=retention", "needs each claim above 100;"},
		{-1, "name=negative", "above 0"},
		{5, "programs.0.treaties=[{type: stop_loss, loss_ratio: 1, premium: {rate: 9}}]", "running total"},
		{5, "programs.0.treaties=[{type: largest_claims, count: 2, premium: {rate: 9}}]", "one by one"},
		{5, "claims.arrivals={type: negative_binomial, size: 100, prob: 0.1}", "not Poisson"},
		{5, "surplus.grace=0.1", "grace"},
	} {
		model := testkit.Models(t, largeBook, c.setting)[0]
		_, err := sim.Run(t.Context(), 10, sim.Options{PoolBelow: c.below}, model)
		testkit.Mentions(t, err, c.mention)
		if below := sim.AutoPool(model, 1000); c.below == 5 && below != 0 {
			t.Errorf("with %s, auto pools below %g", c.setting, below)
		}
	}
}
