package campaign

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// The formulas get one model and the simulation another.
func TestCrossCheckCatchesAnErrorOfOnePerCent(t *testing.T) {
	t.Parallel()
	const scenario = "claims: {arrivals: {type: poisson, rate: 10}, severity: {type: gamma, shape: 2, scale: 1}}\npremium: {rate: 24}\nsurplus: {initial: 10}\nsimulation: {horizon: 5, steps: 5}"
	for setting, caught := range map[string]bool{"premium.rate=24": false, "premium.rate=24.24": true, "claims.severity.scale=1.01": true} {
		c := testkit.Must(Prepare(t.Context(), testkit.Scenario(t, scenario), Options{}))(t)
		j := c.jobs[0]
		j.solved = analytic.Solve(analytic.Options{Spreads: true}, testkit.Models(t, scenario, setting)...)[0]
		testkit.Check(t, c.read(testkit.Must(c.simulate(t.Context(), c.allSpans()[0], nil, new(meter)))(t)))
		r := c.result(true)
		if agree, disagree := r.Verdicts(); agree == 0 || (disagree > 0) != caught || strings.Contains(j.entry.Notes["ruin_probability"], "disagree") != caught {
			t.Errorf("with %s, %d checks agree and %d disagree: %+v", setting, agree, disagree, j.entry.Checks)
		}
	}
}

func TestFormulasAgreeWithSimulationOnRandomScenarios(t *testing.T) {
	t.Parallel()
	checks := 0
	for seed := range uint64(40) {
		scenario := testkit.RandomScenario(1000 + seed)
		r := run(t, testkit.Scenario(t, scenario, "simulation.paths=10000"), Options{})
		agree, disagree := r.Verdicts()
		if checks += agree; disagree > 0 {
			t.Errorf("%+v in\n%s", r.Results[0].Checks, scenario)
		}
	}
	if checks < 150 {
		t.Errorf("only %d checks were made", checks)
	}
}

func TestEveryBundledScenarioAgreesWithItself(t *testing.T) {
	t.Parallel()
	for _, name := range scenarios.Names() {
		settings := []string{"simulation.paths=5000"}
		if name == "property" {
			settings = append(settings, "programs.3.optimize.paths=1000")
		}
		r := run(t, testkit.Must(scenarios.Load(name, settings...))(t), Options{})
		if agree, disagree := r.Verdicts(); agree == 0 || disagree > 0 {
			t.Errorf("%s: %d checks agree and %d disagree", name, agree, disagree)
		}
	}
}

// coverage returns the share of seeds for which each quantity's interval holds its exact value.
func coverage(t *testing.T, scenario string, seeds uint64, paths int64, names ...quantity.Name) map[quantity.Name]float64 {
	t.Helper()
	model, shares := testkit.Models(t, scenario)[0], map[quantity.Name]float64{}
	exact := analytic.Solve(analytic.Options{Only: names}, model)[0].Values
	// One batch serves, its blocks being independent: making tables for each seed would take far longer.
	batch := testkit.Must(sim.NewBatch(sim.Options{Steps: 1, Workers: 1, Ultimate: testkit.Scenario(t, scenario).Simulation.Ultimate}, model))(t)
	for seed := range int64(seeds) {
		tallies, from := batch.NewTallies(), seed*(paths/batch.BlockPaths()+1)*batch.BlockPaths()
		batch.Advance(t.Context(), tallies, from, from+paths, nil)
		estimates := batch.Result(0, tallies[0]).Estimates
		for _, name := range names {
			if e, v := estimates[name], exact[name]; v.Kind == analytic.Exact && e.Low <= v.Value && v.Value <= e.High {
				shares[name] += 1 / float64(seeds)
			}
		}
	}
	return shares
}

func TestIntervalsCoverAtTheirNominalRate(t *testing.T) {
	t.Parallel()
	for scenario, names := range map[string][]quantity.Name{
		classical + "simulation: {horizon: 10, level: 0.9}": {
			quantity.RuinProbability, quantity.TerminalMean, quantity.TerminalSD, quantity.TerminalNegativeProbability, quantity.RuinTimeMean,
			quantity.DeficitMean, quantity.ValueAtRisk, quantity.TailValueAtRisk, quantity.RequiredCapital,
		},
		strings.Replace(classical, "initial: 4", "initial: 40", 1) + "simulation: {horizon: 10, ultimate: true}":                                                                     {quantity.RuinProbability, quantity.UltimateRuinProbability},
		"claims: {arrivals: {type: poisson, rate: 1}, severity: {type: pareto, shape: 1.5, scale: 1}}\npremium: {loading: 1}\nsurplus: {initial: 1e6}\nsimulation: {ultimate: true}": {quantity.UltimateRuinProbability},
	} {
		shares := coverage(t, scenario, 1000, 2000, names...)
		for _, name := range names {
			testkit.Near(t, fmt.Sprintf("coverage of %s in\n%s", name, scenario), shares[name], 0.95, 0.02)
		}
	}
}

func TestSeedsAreIndependentRuns(t *testing.T) {
	t.Parallel()
	model, covered := testkit.Models(t, "claims: {arrivals: {type: poisson, rate: 3}, severity: {type: discrete, values: [1, 3], probs: [0.5, 0.5]}}\npremium: {rate: 7}")[0], 0.0
	for seed := range uint64(1000) {
		e := testkit.Must(sim.Run(t.Context(), 1000, sim.Options{Seed: seed, Steps: 1, Workers: 1}, model))(t)[0].Estimates[quantity.TerminalMean]
		if e.Low <= 1 && 1 <= e.High {
			covered++
		}
	}
	testkit.Near(t, "coverage over 1000 seeds", covered/1000, 0.95, 0.02)
}

func TestPrecisionStopsWhereverTheWorkersAre(t *testing.T) {
	t.Parallel()
	s := testkit.Scenario(t, classical+"simulation: {horizon: 10, paths: 1e7, precision: {quantity: ruin_probability, relative_error: 0.01}}")
	r := run(t, s, Options{Workers: 1})
	e := r.Results[0]
	if got := e.Simulated[quantity.RuinProbability]; got.Stderr > 0.01*got.Value || got.Stderr < 0.008*got.Value || entries(t, run(t, s, Options{Workers: 7})) != entries(t, r) {
		t.Errorf("it stopped after %d paths at %+v, or elsewhere with 7 workers", e.Paths, got)
	}
	capped := run(t, testkit.Scenario(t, string(s.JSON()), "simulation.paths=5000"), Options{}).Results[0]
	if note := capped.Notes[PrecisionTopic]; capped.Paths != 5000 || !strings.HasPrefix(note, "not reached") {
		t.Errorf("at the cap it has %d paths and says %q", capped.Paths, note)
	}
}
