package sim_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

func slipResult(t *testing.T, paths int64, scenario string) *sim.Result {
	t.Helper()
	return testkit.Must(sim.Run(t.Context(), paths, sim.Options{Steps: 4, Workers: 1}, testkit.Models(t, scenario)...))(t)[0]
}

func slipBook(treaties string) string {
	return "claims: {arrivals: {type: poisson, rate: 12}, severity: {type: gamma, shape: 2, scale: 3}}\n" +
		"premium: {rate: 100, expenses: 0.25}\nsurplus: {initial: 9}\nprograms: [{name: net, treaties: [" + treaties + "]}]\n"
}

// The value is from a recursion on a lattice. Without the settlement at the horizon it would be under 0.01.
func TestASettlementCanRuin(t *testing.T) {
	got := slipResult(t, 40000, slipBook(`{type: quota_share, retained: 0.25, premium: {principle: proportional, commission: 0.35},
  sliding_commission: [{loss_ratio: 0.55, commission: 0.4}, {loss_ratio: 0.95, commission: 0.1}]}`)).Estimates[quantity.RuinProbability]
	testkit.Near(t, "ruin", got.Value, 0.2732887, 4*got.Stderr)
}

// The same paths are walked gross and net. What the insurer gains by the treaties, the reinsurer must lose.
func TestWhatTheInsurerGainsTheReinsurerLoses(t *testing.T) {
	const paths = 30
	for seed := range uint64(40) {
		scenario := slipBook(testkit.RandomSlips(seed)) + "simulation: {horizon: 2.5}"
		net := testkit.Models(t, scenario)[0]
		gross := testkit.Models(t, scenario, "programs.0.treaties=[]")[0]
		var gain, received [paths + 1]float64
		testkit.Check(t, testkit.Must(sim.NewBatch(sim.Options{}, gross))(t).Ledgers(0, paths,
			func(path int64, e sim.Event) error {
				gain[path] = -e.Surplus
				return nil
			}))
		testkit.Check(t, testkit.Must(sim.NewBatch(sim.Options{}, net))(t).Ledgers(0, paths,
			func(path int64, e sim.Event) error {
				received[path] += e.Reinstatement + e.Settlement
				for _, paid := range e.Ceded {
					received[path] -= paid
				}
				if e.Kind == sim.Date && e.Time == 2.5 {
					gain[path] += e.Surplus
					received[path] += priced.Of(net).Ceding.Total(0, 2.5)
				}
				return nil
			}))
		for path := range gain {
			testkit.Near(t, fmt.Sprint("path ", path, " of\n", scenario), gain[path], -received[path], 1e-8)
		}
	}
}

// Some of these terms are dropped when they are priced, and the others are followed to no effect.
func TestANeutralTermChangesNothing(t *testing.T) {
	const share = "{type: quota_share, retained: 0.4, period: 0.5, premium: {principle: proportional, commission: 0.2}"
	const layer = "{type: excess_of_loss, retention: 8, limit: 9, period: 0.5, premium: {of_premium: 0.1}"
	for plain, terms := range map[string][]string{
		share: {
			"sliding_commission: [{loss_ratio: 0.2, commission: 0.2}, {loss_ratio: 2, commission: 0.2}]",
			"sliding_commission: [{loss_ratio: 50, commission: 0.2}, {loss_ratio: 60, commission: 0}]",
			"loss_corridor: {from: 0.5, to: 0.5}", "loss_corridor: {from: 0.5, to: 1, retained: 0}",
			"loss_corridor: {from: 50, to: 60}",
			"loss_ratio_cap: 50", "profit_commission: {share: 0}",
			"profit_commission: {share: 0.5, margin: 0.8, carry_forward: true}",
		},
		layer:                              {"swing: {factor: 2, min: 0.1, max: 0.1}", "indexation: 0", "indexation: 1e-14"},
		layer + ", reinstatements: [0, 0]": {"pro_rata_time: true"},
	} {
		want := slipResult(t, 500, slipBook(plain+"}")).Estimates
		for _, term := range terms {
			got := slipResult(t, 500, slipBook(plain+", "+term+"}")).Estimates
			for _, name := range []quantity.Name{
				quantity.RuinProbability, quantity.DeficitMean, quantity.TerminalMean, quantity.TerminalSD, quantity.CededMean,
				quantity.JointSurvivalProbability,
			} {
				testkit.Near(t, fmt.Sprint(name, " with ", term), got[name].Value, want[name].Value,
					1e-8*math.Abs(want[name].Value))
			}
		}
	}
}
