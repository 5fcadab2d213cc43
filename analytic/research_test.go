package analytic_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

// The values with ten digits were computed without ruinsim, from the formulas of the papers named.

func renewal(waits string) string { return "{type: renewal, waits: " + waits + "}" }

const erlangs = "{type: erlang, shape: 2, rate: 1}"

// Asmussen and Rolski 1991; the transform of the time of ruin, and the renewal function, inverted.
func TestRenewalArrivals(t *testing.T) {
	t.Parallel()
	erlang := book(renewal("{type: erlang, shape: 2, rate: 2}"), exponentials, "premium: {rate: 1.2}",
		"surplus: {initial: 5}", "simulation: {horizon: 20}")
	half := book(renewal("{type: gamma, shape: 0.5, scale: 0.5}"), "{type: exponential, mean: 2}", "premium: {rate: 11}",
		"surplus: {initial: 9, ruin_level: 2}", "simulation: {horizon: 3}")
	lognormal := book(renewal("{type: lognormal, meanlog: -1, sdlog: 0.8}"), "{type: erlang, shape: 3, rate: 1}",
		"premium: {loading: 0.3}",
		"surplus: {initial: 8}", "simulation: {horizon: 4}")
	constant := book(renewal("{type: discrete, values: [0.5], probs: [1]}"), "{type: exponential, mean: 1.5}",
		"premium: {rate: 3.6}",
		"surplus: {initial: 3}", "simulation: {horizon: 10}") // the twentieth claim comes at the horizon
	holdKnown(t,
		known{erlang, quantity.RuinProbability, 0.1627857406, 1e-5},
		known{erlang, quantity.UltimateRuinProbability, 0.263300186, 1e-7},
		known{erlang, quantity.TerminalSD, 5.460082417, 1e-9},
		known{erlang, quantity.VarianceRate, 1.5, 0},
		known{half, quantity.RuinProbability, 0.3260519891, 1e-5},
		known{half, quantity.TerminalMean, 17.00006492, 1e-5},
		known{half, quantity.TerminalSD, 12.04173685, 1e-5},
		known{lognormal, quantity.UltimateRuinProbability, 0.2395872406, 1e-7},
		known{lognormal, quantity.TerminalSD, 8.903282072, 1e-5},
		known{constant, quantity.RuinProbability, 0.2991083543, 1e-8},
		known{constant, quantity.TerminalSkewness, -2 / math.Sqrt(20), 1e-6},
	)
}

// Asmussen 1989; linear equations for the moments.
func TestModulatedAndHawkesArrivals(t *testing.T) {
	t.Parallel()
	chain := book("{type: markov_modulated, rates: [0.5, 2, 9], generator: [[-0.6, 0.5, 0.1], [0.2, -1, 0.8], [1.5, 0.5, -2]], start: 2}",
		"{type: exponential, mean: 2}", "premium: {loading: 0.5}", "surplus: {initial: 10}", "simulation: {horizon: 2.5}")
	hawkes := book("{type: hawkes, baseline: 0.6, jump: 2.55, decay: 3}", "{type: gamma, shape: 2, scale: 2}",
		"premium: {loading: 0.2}",
		"surplus: {initial: 20}", "simulation: {horizon: 6}")
	holdKnown(t,
		known{chain, quantity.RuinProbability, 0.3276896615, 1e-5},
		known{chain, quantity.UltimateRuinProbability, 0.4776446517, 1e-5},
		known{chain, quantity.TerminalMean, 10.92158838, 1e-9},
		known{chain, quantity.TerminalSD, 12.19946966, 1e-9},
		known{hawkes, quantity.TerminalMean, 67.39112228, 1e-9},
		known{hawkes, quantity.TerminalSD, 76.512675, 1e-9},
	)
	if bound := valueOf(t, chain, quantity.LundbergBound); bound.Value < 0.4776446517 ||
		bound.Value <= math.Exp(-0.6310315386) {
		t.Errorf("Lundberg's bound is %+v", bound)
	}
}

func TestTheVarianceRateIsTheLongRunOne(t *testing.T) {
	for _, arrivals := range []string{
		"{type: markov_modulated, rates: [1, 5], generator: [[-0.5, 0.5], [1.5, -1.5]], start: 1}",
		"{type: hawkes, baseline: 1, jump: 1, decay: 2}", renewal("{type: hypoexponential, means: [0.1, 0.7]}"),
	} {
		variance := func(horizon int) float64 {
			return math.Pow(valueOf(t, book(arrivals, erlangs, "premium: {rate: 9}",
				fmt.Sprintf("simulation: {horizon: %d}", horizon)), quantity.TerminalSD).Value, 2)
		}
		rate := valueOf(t, book(arrivals, erlangs, "premium: {rate: 9}"), quantity.VarianceRate).Value
		testkit.Near(t, arrivals, rate, (variance(200)-variance(100))/100, 1e-7*rate)
	}
}

func TestNeutralSettingsGiveTheClassicalModel(t *testing.T) {
	t.Parallel()
	names := []quantity.Name{
		quantity.RuinProbability, quantity.UltimateRuinProbability, quantity.UltimateRequiredCapital, quantity.LundbergBound,
		quantity.TerminalMean, quantity.TerminalSD, quantity.TerminalSkewness, quantity.CededMean, quantity.CededSD, quantity.VarianceRate,
	}
	solved := func(arrivals string) *analytic.Result {
		return solveOnly(t, book(arrivals, exponentials, "premium: {loading: 0.3}", "surplus: {initial: 2}",
			"programs: [{name: net, treaties: [{type: quota_share, retained: 0.7, premium: {loading: 0.3}}]}]"), names...)
	}
	classical := solved(poisson(2))
	for _, arrivals := range []string{
		renewal("{type: exponential, rate: 2}"), renewal("{type: weibull, shape: 1, scale: 0.5}"),
		"{type: markov_modulated, rates: [2, 2], generator: [[-1, 1], [3, -3]]}", "{type: hawkes, baseline: 2, jump: 0, decay: 1}",
	} {
		r := solved(arrivals)
		for _, name := range names {
			got, want := r.Values[name], classical.Values[name]
			testkit.Near(t, fmt.Sprintf("%s of %s", name, arrivals), got.Value, want.Value,
				min(got.Error+want.Error+1e-8, 1e-4))
		}
	}
}

// Avram, Palmowski and Pistorius 2007; Loeffen, Czarna and Palmowski 2013; Paulsen and Gjessing 1997.
func TestRulesOfTheSurplus(t *testing.T) {
	t.Parallel()
	owned := book(poisson(1), exponentials, "premium: {loading: 0.4}", "surplus: {initial: 7}",
		"injections: {discount: 0.06, cost: 1.3}",
		"dividends: {type: barrier, level: 4, discount: 0.06}")
	returns := book(poisson(1), exponentials, "premium: {loading: 0.2}",
		"surplus: {initial: 3, interest: 0.12, return_volatility: 0.2}", "simulation: {horizon: 5}")
	plain := func(rest ...string) string {
		return book(poisson(1), exponentials, append(rest, "premium: {loading: 0.25}")...)
	}
	holdKnown(t,
		known{owned, quantity.UltimateInjectionsValue, 1.838727797, 1e-5},
		known{owned, quantity.UltimateShareholderValue, 10.06606139, 1e-5},
		known{owned + "simulation: {horizon: 400}", quantity.ShareholderValue, 10.06606139, 1e-5},
		// The injections add up to the mean of the deepest fall, which is 1 / loading.
		known{plain("surplus: {initial: -2}", "injections: {discount: 0}"), quantity.UltimateInjectionsValue, 6, 1e-5},
		known{book(poisson(3), erlangs, "premium: {loading: 0.25}", "surplus: {initial: 9, grace: 0.4, ruin_level: 4}"),
			quantity.UltimateParisianRuinProbability, 0.2934191202, 1e-5},
		known{returns, quantity.UltimateRuinProbability, 0.2306171725, 1e-5},
		known{returns, quantity.TerminalSD, 5.509946324, 1e-9},
		known{plain("surplus: {initial: 20, interest: 0.03, return_volatility: 0.4}"), quantity.UltimateRuinProbability, 1, 0},
		known{plain("surplus: {ruin_level: -1}"), quantity.UltimateRequiredCapital, 5*math.Log(0.8/0.005) - 1, 1e-9},
	)
}

func TestGerberAndShiusFunction(t *testing.T) {
	t.Parallel()
	penalised := func(penalty string) string {
		return book(poisson(1), exponentials, "premium: {rate: 1.3}", "surplus: {initial: 4}", "simulation: {horizon: 6}",
			"penalty: '"+penalty+"'")
	}
	// For exponential claims the deficit is exponential, and independent of the time of ruin.
	root := (0.25 + math.Sqrt(0.25*0.25+4*1.3*0.05)) / 2.6 // of Lundberg's fundamental equation
	transform := (1 - root) * math.Exp(-4*root)
	finite := valueOf(t, penalised("1"), quantity.RuinProbability).Value
	holdKnown(t,
		known{penalised("exp(-0.05 * time)"), quantity.UltimateExpectedPenalty, transform, 1e-5},
		known{penalised("exp(-0.05 * time) * deficit^2"), quantity.UltimateExpectedPenalty, 2 * transform, 1e-5},
		known{penalised("deficit > 1 ? 1 : 0"), quantity.ExpectedPenalty, finite / math.E, 2e-5},
	)
	for penalty, reason := range map[string]string{"time * deficit": "depends on time",
		"time < 3 ? 1 : 0": "depends on time", "exp(deficit)": "penalty"} {
		testkit.Mentions(t, solveOnly(t, penalised(penalty), quantity.ExpectedPenalty).Absent[quantity.ExpectedPenalty],
			"no formula", reason)
	}
}
