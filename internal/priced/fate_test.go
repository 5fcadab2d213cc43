package priced_test

import (
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
)

func TestRuinIsCertainOnlyWhereClaimsCanReachTheRuinLevel(t *testing.T) {
	const (
		poisson  = "claims: {arrivals: {type: poisson, rate: 5}, severity: {type: exponential, mean: 1}}\n"
		binomial = "claims: {arrivals: {type: binomial, trials: 4, prob: 0.5}, severity: {type: exponential, mean: 1}}\n"
	)
	book := func(claims, premium, treaty, rest string) string {
		return claims + "premium: " + premium + "\nprograms: [{name: net, treaties: [" + treaty + "]}]\n" + rest
	}
	stopLoss := func(terms string) string { return "{type: stop_loss, period: 1, premium: {rate: 1}, " + terms + "}" }
	barrier := func(level string) string {
		return "surplus: {initial: 10}\ndividends: {type: barrier, discount: 0.05, level: " + level + "}"
	}
	const capped = "{type: excess_of_loss, retention: 1, premium: {rate: 1}}"
	for name, c := range map[string]struct {
		scenario string
		certain  bool
	}{
		"a period can end in a loss":   {book(poisson, "{rate: 8}", stopLoss("retention: 8"), barrier("40")), true},
		"every period ends in a gain":  {book(poisson, "{rate: 10}", stopLoss("retention: 8"), barrier("40")), false},
		"the worst period breaks even": {book(poisson, "{rate: 9}", stopLoss("retention: 8"), barrier("40")), false},
		"two retentions back to back":  {book(poisson, "{rate: 10}", stopLoss("retention: 8"), barrier("15")), true},
		"the barrier outlasts two":     {book(poisson, "{rate: 10}", stopLoss("retention: 8"), barrier("17")), false},
		"the stop loss has a limit": {book(poisson, "{rate: 10}", stopLoss("retention: 8, limit: 1e4"),
			barrier("40")), true},
		"the largest claims are ceded": {book(poisson, "{rate: 10}",
			"{type: largest_claims, count: 2, premium: {rate: 1}}", barrier("40")), true},
		"capped counts can lose":    {book(binomial, "{rate: 4.5}", capped, barrier("40")), true},
		"capped counts cannot lose": {book(binomial, "{rate: 5.5}", capped, barrier("40")), false},
		"counts with a limited stop": {book(binomial, "{rate: 9}", stopLoss("retention: 2, limit: 5"), barrier("40")),
			true},
		"no drift under a stop loss": {book(poisson, "{loading: 0}",
			"{type: stop_loss, retention: 8, period: 1, premium: {loading: 0}}", ""), true},
		"no drift, and no risk at all": {book(poisson, "{loading: 0}",
			"{type: stop_loss, retention: 0, period: 1, premium: {loading: 0}}", ""), false},
		"a positive drift":  {book(poisson, "{rate: 8}", stopLoss("retention: 8"), ""), false},
		"negative interest": {book(poisson, "{rate: 8}", "", "surplus: {initial: 10, interest: -0.01}"), true},
		"interest outweighs the worst": {book(poisson, "{rate: 8}", stopLoss("retention: 8"),
			"surplus: {initial: 40, interest: 0.1}\ndividends: {type: barrier, discount: 0.2, level: 40}"), false},
		"a threshold that takes all": {book(poisson, "{rate: 8}", "",
			"surplus: {initial: 5, interest: 0.1}\ndividends: {type: threshold, level: 9, rate: 9, discount: 0.2}"), true},
		"a threshold that interest wins": {book(poisson, "{rate: 8}", "",
			"surplus: {initial: 50, interest: 0.1}\ndividends: {type: threshold, level: 9, rate: 9, discount: 0.2}"), false},
	} {
		probability, reason := priced.Of(testkit.Models(t, c.scenario)[0]).Fate()
		if (probability == 1) != c.certain {
			t.Errorf("%s: got %g, as %q", name, probability, reason)
		}
	}
}
