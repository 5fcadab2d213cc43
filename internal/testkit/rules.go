package testkit

import (
	"fmt"
	"math/rand/v2"
)

// RandomScenarioWithRules is RandomScenario for the arrivals that are not in Panjer's class, and
// for the rules of the surplus: penalties, grace, injections and random returns.
func RandomScenarioWithRules(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 101))
	pick := func(from ...string) string { return from[r.IntN(len(from))] }
	arrivals := pick(append(Examples("arrivals")[panjerArrivals:],
		"{type: poisson, rate: 7}", "{type: poisson, rate: 0.4}", "{type: sinusoidal, mean: 8, amplitude: 7, period: 1}",
		"{type: poisson, rate: 400}", "{type: renewal, waits: {type: discrete, values: [0, 0.25], probs: [0.4, 0.6]}}")...)
	returns := "return_volatility: " + pick("0.02", "0.3")
	rules := [][2]string{
		{"", ""},
		{"grace: " + pick("0", "0.1", "0.5"), ""},
		{"", "injections: {discount: 0.2, cost: 1.5}"},
		{returns + ", ruin_level: " + pick("0", "-2", "3"), ""},
		{returns + ", grace: 0.2", ""},
		{returns, "injections: {discount: 0.1}"},
		{"volatility: 1.5, " + pick(returns, "ruin_level: -2"), ""},
		{"ruin_level: 3, grace: 0.2", ""},
		{"ruin_level: -2", "injections: {}"},
	}[r.IntN(9)]
	return fmt.Sprintf(`claims: {arrivals: %s, severity: %s}
premium: %s
surplus: {initial: %s, interest: %s, %s}
%s
%s
programs: [{name: own, treaties: [%s], dividends: %s}]
simulation: {horizon: %s, steps: %s}
`, arrivals, pick(examples()["severity"]...), pick("{loading: 0.2}", "{loading: 0.1, expenses: 0.05}", "{loading: 0.5}", "{rate: -1}"),
		pick("0", "4", "9", "16"), pick("0", "0", "0.1"), rules[0], rules[1],
		pick("", "penalty: exp(-time) * min(deficit, 5) + min(surplus_before, 3)"),
		pick("", "", "{type: excess_of_loss, retention: 2.5, limit: 6, premium: {loading: 0.3}}",
			"{type: quota_share, retained: 0.6, premium: {principle: proportional}}",
			"{type: excess_of_loss, retention: 2, limit: 3, reinstatements: [1], period: 1, premium: {rate: 1}}",
			"{type: largest_claims, count: 1, period: 0.5, premium: {rate: 5}}"),
		pick(append(examples()["dividends"], "{type: none}", "{type: none}")...), pick("1", "2", "2.5"), pick("1", "3", "10"))
}
