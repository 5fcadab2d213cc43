package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

const classical = "claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 1}}\npremium: {loading: 0.25}\n"

// A change here means that a seed gives other paths than it did: see StreamVersion.
func TestStreamsAreThoseOfThisVersion(t *testing.T) {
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
	for _, dividends := range []string{"{type: barrier, level: 5, discount: 0.1}", "{type: threshold, level: 4, rate: 1.1, discount: 0.1}"} {
		model := testkit.Models(t, classical+"surplus: {initial: 3, volatility: 1}\nsimulation: {horizon: 4}", "dividends="+dividends)[0]
		e := run(t, 2000, sim.Options{Seed: 1, Steps: 3}, model)[0].Estimates
		lines = fmt.Appendf(lines, "volatility and %s %.6f %.6g\n", dividends, e[quantity.RuinProbability].Value, e[quantity.DividendsValue].Value)
	}
	testkit.Golden(t, fmt.Sprintf("testdata/streams-%d.txt", sim.StreamVersion), lines)
}

// Without a premium the surplus only falls, so a path's lowest point is its last.
func TestWithoutPremiumTheCapitalIsTheValueAtRisk(t *testing.T) {
	for _, rate := range []string{"0.5", "30"} {
		model := testkit.Models(t, classical+"surplus: {initial: 500}", "premium={rate: 0}", "claims.arrivals.rate="+rate)[0]
		e := run(t, 5000, sim.Options{Steps: 4}, model)[0].Estimates
		testkit.Near(t, "the capital", e[quantity.RequiredCapital].Value, e[quantity.ValueAtRisk].Value, 0.02*e[quantity.ValueAtRisk].Stderr+0.01)
	}
}

// However rare, a claim comes as often as its season says.
func TestRareClaimsKeepTheirSeasons(t *testing.T) {
	for _, unit := range []float64{1e-5, 1e-3, 0.1} {
		model := testkit.Models(t, classical+"simulation: {horizon: 4}", "premium={rate: 0}", fmt.Sprintf("claims.arrivals={type: piecewise, rates: [%g, 0, %g, %[1]g]}", unit, 3*unit))[0]
		paths := 2000 / unit
		fan := run(t, int64(paths), sim.Options{Steps: 4}, model)[0].Fan
		for date, units := range []float64{0, 1, 1, 4, 5} {
			want := -math.Expm1(-units * unit)
			testkit.Near(t, fmt.Sprint("ruin by ", date, " at the rate ", unit), fan.RuinProbability[date], want, 4*math.Sqrt(want/paths))
		}
	}
}

// Each way of counting the dates must give the fan of the very paths in the ledgers.
func TestTheFanIsThatOfTheLedgers(t *testing.T) {
	t.Parallel()
	const paths, steps = 140000, 6 // the last book puts more on one value than a narrow count holds
	for _, setting := range []string{
		"claims.arrivals.rate=0.7", "claims.arrivals.rate=3.5", "claims.arrivals.rate=5", "surplus.interest=0.2",
		"claims={arrivals: {type: fixed, count: 8}, severity: {type: discrete, values: [1, 0.6], probs: [0.92, 0.08]}}",
	} {
		model := testkit.Models(t, classical+"programs: [{name: a, treaties: [{type: excess_of_loss, retention: 4, premium: {loading: 0.3}}]}]", setting)[0]
		options, dates := sim.Options{Steps: steps, Workers: 1}, make([][]float64, steps+1)
		testkit.Check(t, testkit.Must(sim.NewBatch(options, model))(t).Ledgers(0, paths, func(_ int64, e sim.Event) error {
			if date := int(math.Round(e.Time * steps)); e.Kind == sim.Date {
				dates[date] = append(dates[date], e.Surplus)
			}
			return nil
		}))
		fan := run(t, paths, options, model)[0].Fan
		for date := 1; date <= steps; date++ {
			slices.Sort(dates[date])
			spread := max(stat.StdDev(dates[date], nil), stat.StdDev(dates[steps], nil)) // a diary has the last date's grid
			testkit.Near(t, setting+": the mean", fan.Mean[date], stat.Mean(dates[date], nil), 1e-9)
			for name, values := range fan.Quantiles {
				want := dates[date][int(testkit.Must(strconv.ParseFloat(string(name), 64))(t)*paths)]
				bin := 0.02 * (spread + math.Abs(want-dates[date][paths/2]))
				testkit.Near(t, fmt.Sprint(setting, ": the quantile ", name, " on date ", date), values[date], want, bin)
			}
		}
	}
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
