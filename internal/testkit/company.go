package testkit

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// RandomCompany returns a small scenario with three lines, and a seeded choice of
// factors, policy terms, events, treaties and rules of the surplus. Every treaty
// has a premium rate, so that none needs a pilot.
func RandomCompany(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 16))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	poisson := func(rate float64) string {
		return pick(
			fmt.Sprintf("{type: poisson, rate: %g}", rate), fmt.Sprintf("{type: poisson, rate: %g, growth: 0.3}", rate),
			fmt.Sprintf("{type: piecewise, rates: [%g, 0, %g], width: 0.35}", rate, 2*rate),
			fmt.Sprintf("{type: sinusoidal, mean: %g, amplitude: %g, period: 0.9}", rate, rate/2),
		)
	}
	sizes := func() string {
		return pick("{type: exponential, mean: 1}", "{type: lognormal, meanlog: -0.3, sdlog: 0.7}", "{type: pareto, shape: 5, scale: 4}",
			"{type: discrete, values: [0.5, 1, 4], probs: [0.5, 0.4, 0.1]}")
	}
	terms := func() string {
		return pick("", "", ", deductible: 0.5, limit: 3", ", deductible: 0.5, franchise: true", ", inflation: {rate: 0.1, period: 0.6}", ", size_factor: b")
	}
	var b strings.Builder
	fmt.Fprintf(&b, "factors: {%s variables: [{name: a, law: {type: gamma, shape: 20, scale: 0.05}}, {name: b, law: %s}], copula: %s}\n",
		pick("", "period: 0.7,", "period: 1,"),
		pick("{type: lognormal, mean: 1, sd: 0.1}", "{type: discrete, values: [0.8, 1.3], probs: [0.6, 0.4]}"),
		pick("{type: independent}", "{type: gaussian, correlation: 0.5}", "{type: clayton, tau: 0.4, survival: true}"))
	fmt.Fprintf(&b, "lines:\n  - {name: many, claims: {arrivals: %s, severity: %s, rate_factor: a%s}, premium: %s}\n",
		poisson(40), sizes(), pick("", ", deductible: 0.3, limit: 5"), pick("{loading: 0.3}", "{rate: 55}"))
	fmt.Fprintf(&b, "  - {name: some, claims: {arrivals: %s, severity: %s%s%s}, premium: {rate: 25}}\n",
		pick(poisson(15), poisson(1), "{type: negative_binomial, size: 4, prob: 0.15}", "{type: fixed, count: 33}",
			"{type: hawkes, baseline: 5, jump: 1, decay: 2}"),
		sizes(), terms(), pick("", "", ", profile: {sums_insured: [0.5, 2], weights: [2, 1]}"))
	fmt.Fprintf(&b, "  - {name: none, premium: {rate: %s}}\n", pick("12", "12", "-30"))
	fmt.Fprintf(&b, "events:\n  - {name: storm, size_factor: b, %s}\n", pick(
		"table: {rows: [{rate: 0.7, mean: 6, sd: 4, exposure: 40}, {rate: 0.3, mean: 15}], seasons: [1, 3]}, "+
			"losses: [{line: none, share: 0.7}, {line: many, share: 0.4}]",
		"arrivals: "+poisson(1)+", copula: {type: gumbel, tau: 0.5}, losses: [{line: none, severity: {type: gamma, shape: 2, scale: 3}}, "+
			"{line: some, severity: {type: exponential, mean: 4}, probability: 0.6}]"))
	var treaties []string
	for _, terms := range []string{
		pick("", "type: quota_share, retained: 0.7, covers: [many]", "type: quota_share, retained: 0.6, event_limit: 3"),
		pick("", "type: excess_of_loss, retention: 2, excludes: [storm]", "type: excess_of_loss, retention: 2, limit: 2, reinstatements: [1], period: 0.8",
			"type: excess_of_loss, retention: 2, limit: 2, reinstatements: [1], pro_rata_time: true, indexation: 0.1, period: 1",
			"type: excess_of_loss, retention: 0, limit: 1, aggregate_deductible: 20, aggregate_limit: 15, covers: [many]"),
		pick("", "type: excess_of_loss, per: event, retention: 5, limit: 6, reinstatements: [1]"),
		pick("", "", "type: stop_loss, retention: 35, limit: 15, period: 1", "type: stop_loss, retention: 10, covers: [some, none]",
			"type: largest_claims, count: 2, period: 1"),
	} {
		if terms != "" {
			treaties = append(treaties, "{"+terms+", premium: {rate: 5}}")
		}
	}
	fmt.Fprintf(&b, "programs: [{name: net, treaties: [%s]}]\n", strings.Join(treaties, ", "))
	fmt.Fprintf(&b, "surplus: {initial: 25%s}\n", pick("", "", ", interest: 0.08", ", interest: -0.05", ", volatility: 3", ", grace: 0.1"))
	b.WriteString(pick("", "", "", "dividends: {type: barrier, level: 45, discount: 0.05}\n", "dividends: {type: threshold, level: 35, rate: 8}\n"))
	fmt.Fprintf(&b, "simulation: {horizon: %s, level: 0.9}\n", pick("1", "2", "2.5"))
	return b.String()
}
