package testkit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// panjerArrivals is how many of the format's arrivals, from the first, have Poisson or binomial counts.
const panjerArrivals = 6

var examples = sync.OnceValue(func() map[string][]string {
	return map[string][]string{"arrivals": Examples("arrivals")[:panjerArrivals], "severity": Examples("severity"), "treaty": Examples("treaty"), "dividends": Examples("dividends")}
})

// Laws returns the example of each severity, and some that are harder.
func Laws() (laws []severity.Law) {
	for _, law := range append(Examples("severity"),
		"{type: gamma, shape: 0.05, scale: 40}", "{type: gamma, shape: 400, scale: 0.01}", "{type: pareto, shape: 0.8, scale: 1}",
		"{type: lognormal, meanlog: 12, sdlog: 2.5}", "{type: weibull, shape: 6, scale: 2}", "{type: generalized_pareto, xi: 0, scale: 3}",
		"{type: burr, shape1: 0.6, shape2: 1.5, scale: 2}", "{type: inverse_gaussian, mean: 5, shape: 0.01}", "{type: inverse_gaussian, mean: 5, shape: 900}",
		"{type: transformed_gamma, shape1: 0.02, shape2: 30, scale: 3}", "{type: inverse_gamma, shape: 0.7, scale: 1e4}", "{type: mbbefd, b: 1, g: 30}",
		"{type: phase_type, initial: [1, 0, 0, 0], generator: [[-90, 90, 0, 0], [0, -2, 2, 0], [0, 0, -2, 0], [0, 0, 1e-3, -1e-3]]}",
		"{type: piecewise_pareto, thresholds: [1, 2, 5], shapes: [0.5, 0, 1.5]}", "{type: shifted, by: -1, law: {type: loggamma, shapelog: 0.5, ratelog: 3.5}}",
		"{type: truncated, above: 1, below: 30, law: {type: pareto, shape: 0.9, scale: 2}}",
	) {
		s, err := scenarios.Read("law", strings.NewReader("claims: {arrivals: {type: poisson, rate: 1}, severity: "+law+"}\npremium: {rate: 1}"), "")
		if err != nil {
			panic(err)
		}
		model, err := s.Cases[0].Model()
		if err != nil {
			panic(err)
		}
		laws = append(laws, model.Plan.Book.Severity)
	}
	return laws
}

// RandomScenario returns, for a seed, a small scenario with one program. It mixes
// the format's examples, so that over some seeds every feature meets every other.
func RandomScenario(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 99))
	pick := func(from ...string) string { return from[r.IntN(len(from))] }
	periodic := func(treaty string) bool {
		return strings.Contains(treaty, `"period"`) || strings.Contains(treaty, "aggregate")
	}
	var treaties []string
	for _, treaty := range slices.Concat([]string{"{type: excess_of_loss, retention: 2.5, limit: 6, premium: {loading: 0.3}}"}, examples()["treaty"]) {
		if r.IntN(5) == 0 {
			treaties = append(treaties, treaty)
		}
	}
	// One treaty with a period is enough, and it comes last.
	if i := slices.IndexFunc(treaties, periodic); i >= 0 {
		treaties = append(slices.DeleteFunc(slices.Clone(treaties), periodic), treaties[i])
	}
	arrivals := pick(append(examples()["arrivals"], "{type: poisson, rate: 0.4}", "{type: poisson, rate: 45}", "{type: sinusoidal, mean: 30, amplitude: 10, period: 2}")...)
	return fmt.Sprintf(`claims: {arrivals: %s, severity: %s}
premium: %s
surplus: {initial: %s, interest: %s, volatility: %s, ruin_level: %s}
programs: [{name: own, treaties: [%s], dividends: %s}]
simulation: {horizon: %s, steps: %s}
`, arrivals, pick(examples()["severity"]...), pick("{loading: 0.2}", "{loading: 0.1, expenses: 0.05}", "{principle: standard_deviation, loading: 0.5}", "{rate: 19}"),
		pick("0", "4", "9", "16"), pick("0", "0", "0.1"), pick("0", "0", "0", "1.5"), pick("0", "0", "-2"),
		strings.Join(treaties, ", "), pick(append(examples()["dividends"], "{type: none}", "{type: none}")...), pick("1", "2", "2.5"), pick("1", "3", "10"))
}
