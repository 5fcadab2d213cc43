//go:build unix

package main

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

const (
	waves      = "claims.arrivals={type: sinusoidal, mean: 69.25, amplitude: 20, period: 12}"
	barrier    = "dividends={type: barrier, level: 100000, discount: 0.003}"
	threshold  = "dividends={type: threshold, level: 60000, rate: 4000, discount: 0.003}"
	interest   = "surplus.interest=0.003"
	volatility = "surplus.volatility=2000"
)

// only is the setting that leaves the motor book one program, with these treaties.
func only(treaties string) string { return "programs=[{name: one, treaties: [" + treaties + "]}]" }

// variants changes one thing at a time in the gross motor book, to show what
// leaving the fastest path costs.
func variants() {
	heading("The gross motor book, but with", "Time, as a multiple")
	for _, variant := range [][]string{
		{"365 reporting dates", "simulation.steps=365"},
		{"no capital, so that most paths are ruined", "surplus.initial=0"},
		{"sinusoidal arrivals", waves},
		{"sinusoidal arrivals and a flat premium", waves, "premium={rate: 83500}"},
		{"negative binomial counts", "claims.arrivals={type: negative_binomial, size: 100, prob: 0.59}"},
		{"spliced claims", "claims.severity={type: spliced, body: {type: lognormal, meanlog: 6.5, sdlog: 1}, " +
			"threshold: 4000, tail_probability: 0.04, tail: {type: generalized_pareto, xi: 0.2, scale: 2000}}"},
		{"discrete claims", "claims.severity={type: discrete, values: [300, 1000, 9000], probs: [0.5, 0.45, 0.05]}"},
		{"interest", interest},
		{"volatility", volatility},
		{"interest and volatility", interest, volatility},
		{"a dividend barrier", barrier},
		{"a dividend threshold", threshold},
		{"interest and a barrier", interest, barrier},
		{"interest and a threshold", interest, threshold},
		{"volatility and a barrier", volatility, barrier},
		{"volatility and a threshold", volatility, threshold},
		{"volatility and a threshold that no path reaches", volatility, "dividends={type: threshold, level: 1e6, rate: 4000, discount: 0.003}"},
		{"volatility, interest and a barrier", volatility, interest, barrier},
		{"volatility, interest and a barrier that no path reaches", volatility, interest, "dividends={type: barrier, level: 1e6, discount: 0.003}"},
		{"sinusoidal arrivals and interest", waves, interest},
		{"sinusoidal arrivals and a barrier", waves, barrier},
		{"sinusoidal arrivals and a threshold", waves, threshold},
		{"a sinusoid that touches zero, interest and a threshold",
			"claims.arrivals={type: sinusoidal, mean: 69.25, amplitude: 69.25, period: 12}", interest, threshold},
		{"a stop loss", only("{type: stop_loss, loss_ratio: 0.95, premium: {loading: 0.3}}")},
		{"a largest claims cover", only("{type: largest_claims, count: 3, premium: {loading: 0.2}}")},
		{"a surplus share", only("{type: surplus_share, line: 1, lines: 2, " +
			"profile: {sums_insured: [0.5, 1, 4], weights: [6, 3, 1]}, premium: {loading: 0.15}}")},
		{"a quota share with a sliding commission", only("{type: quota_share, retained: 0.5, " +
			"premium: {principle: proportional, commission: 0.1}, " +
			"sliding_commission: [{loss_ratio: 0.85, commission: 0.14}, {loss_ratio: 0.95, commission: 0.05}]}")},
		{"renewal arrivals", "claims.arrivals={type: renewal, waits: {type: gamma, shape: 2, rate: 138.5}}"},
		{"Markov-modulated arrivals", "claims.arrivals={type: markov_modulated, rates: [60, 78.5], generator: [[-1, 1], [1, -1]]}"},
		{"Hawkes arrivals", "claims.arrivals={type: hawkes, baseline: 48.475, jump: 30, decay: 100}"},
		{"zero-modified counts", "claims.arrivals={type: zero_modified, zero: 0.01, arrivals: {type: poisson, rate: 69.95}}"},
		{"a penalty", "penalty=exp(-0.003 * time) * deficit"},
		{"a time of grace", "surplus.grace=0.5"},
		{"injections", "injections={discount: 0.003}"},
		{"injections and a barrier", "injections={discount: 0.003}", barrier},
		{"random returns", interest, "surplus.return_volatility=0.03"},
	} {
		// A shared machine's speed drifts, so each row takes turns with a base of its own.
		base, seconds := math.Inf(1), math.Inf(1)
		for range 2 {
			base = min(base, simulate())
			seconds = min(seconds, simulate(variant[1:]...))
		}
		fmt.Printf("| %s | %.1f |\n", variant[0], seconds/base)
	}
}

// simulate returns the seconds of a run of the gross motor book with some settings. It runs in this
// process and without the formulas, which may take a second each and would hide the paths.
func simulate(settings ...string) float64 {
	settings = append([]string{only(""), "simulation.paths=200000"}, settings...)
	scenario := must(scenarios.Load(peer("motor.yaml"), settings...))
	ctx, began := context.Background(), time.Now()
	options := campaign.Options{Formulas: []quantity.Name{quantity.NetPremium}}
	must(must(campaign.Prepare(ctx, scenario, options)).Run(ctx))
	return time.Since(began).Seconds()
}
