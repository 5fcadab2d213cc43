package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
	"github.com/ruinsim/ruinsim/treaty"
)

func run(t *testing.T, paths int64, options sim.Options, models ...*treaty.Model) []*sim.Result {
	t.Helper()
	return testkit.Must(sim.Run(t.Context(), paths, options, models...))(t)
}

// eachRandom runs a property on so many random scenarios. A failure names its seed and scenario.
func eachRandom(t *testing.T, count uint64, property func(t *testing.T, scenario string, options sim.Options)) {
	t.Parallel()
	for seed := range count + count/2 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			scenario := testkit.RandomScenario(seed)
			if seed >= count {
				scenario = testkit.RandomScenarioWithRules(seed)
			}
			if property(t, scenario, sim.Options{Seed: seed, Steps: testkit.Scenario(t, scenario).Simulation.Steps}); t.Failed() {
				t.Log(scenario)
			}
		})
	}
}

func same(t *testing.T, what string, a, b *sim.Result) {
	t.Helper()
	if difference := cmp.Diff(a.Estimates, b.Estimates) + cmp.Diff(a.Fan, b.Fan); difference != "" {
		t.Errorf("%s changes the result:\n%.2000s", what, difference)
	}
}

func TestWorkersEnginesAndCompanyChangeNoBit(t *testing.T) {
	eachRandom(t, 30, func(t *testing.T, scenario string, options sim.Options) {
		options.Workers = 1
		model := testkit.Models(t, scenario)[0]
		want := run(t, 1500, options, model)[0]
		for _, options.Workers = range []int{2, 7} {
			same(t, fmt.Sprint(options.Workers, " workers"), run(t, 1500, options, model)[0], want)
		}
		company := testkit.Models(t, strings.Replace(scenario, "programs: [", `programs: [{name: gross},
  {name: low, treaties: [{type: excess_of_loss, retention: 1, premium: {rate: 3}}]}, {name: high, treaties: [{type: excess_of_loss, retention: 8, premium: {rate: 0}}]}, `, 1))
		same(t, "other programs", run(t, 1500, options, company...)[3], want)
		options.Engine = sim.Portable
		same(t, "the portable engine", run(t, 1500, options, model)[0], want)
	})
}

func TestFastAgreesWithReference(t *testing.T) {
	eachRandom(t, 70, func(t *testing.T, scenario string, options sim.Options) {
		model := testkit.Models(t, scenario)[0]
		fast := run(t, 8000, options, model)[0]
		options.Engine = sim.Reference
		reference := run(t, 4000, options, model)[0]
		for _, name := range []quantity.Name{
			quantity.RuinProbability, quantity.RuinProbabilityAtSteps, quantity.TerminalMean, quantity.TerminalNegativeProbability,
			quantity.CededMean, quantity.DividendsValue, quantity.JointSurvivalProbability,
			quantity.ExpectedPenalty, quantity.ParisianRuinProbability, quantity.InjectionsValue,
		} {
			a, b := fast.Estimates[name], reference.Estimates[name]
			testkit.Near(t, string(name), a.Value, b.Value, 4.8*math.Hypot(a.Stderr, b.Stderr)+1e-7)
		}
	})
}

// The tallies come from the kernels and the shortcuts, and the ledgers from a walk
// through every claim and treaty. On the same paths they must agree to rounding.
func TestLedgersAddUpToTheTallies(t *testing.T) {
	eachRandom(t, 150, func(t *testing.T, scenario string, options sim.Options) {
		const paths = 150
		model := testkit.Models(t, scenario)[0]
		var final, ceded, owed, ruined [paths + 1]float64
		testkit.Check(t, testkit.Must(sim.NewBatch(options, model))(t).Ledgers(0, paths, func(path int64, e sim.Event) error {
			paid := 0.0
			for _, amount := range e.Ceded {
				if paid += amount; amount < 0 {
					t.Errorf("path %d cedes %g", path, amount)
				}
			}
			if e.Kind == sim.Start {
				final[path] = model.Plan.Surplus.Initial
			}
			final[path] += e.Income - (e.Gross - paid) - e.Reinstatement - e.Dividends + e.Injection
			ceded[path], owed[path] = ceded[path]+paid, owed[path]+e.Gross-paid
			if e.Kind == sim.Claim && paid > e.Gross*(1+1e-12) || owed[path] < -1e-9 || math.Abs(final[path]-e.Surplus) > 1e-8 {
				t.Errorf("path %d does not add up at %+v", path, e)
			}
			if e.Ruined {
				ruined[path] = 1
			}
			return nil
		}))
		estimates := run(t, paths, options, model)[0].Estimates
		for name, values := range map[quantity.Name][]float64{quantity.TerminalMean: final[:], quantity.CededMean: ceded[:], quantity.RuinProbability: ruined[:]} {
			sum := 0.0
			for _, x := range values {
				sum += x
			}
			testkit.Near(t, string(name), estimates[name].Value, sum/paths, 1e-6)
		}
	})
}

func TestRuinNeverRisesWithCapitalOnTheSameClaims(t *testing.T) {
	eachRandom(t, 30, func(t *testing.T, scenario string, options sim.Options) {
		var ruin []float64
		// With volatility, programs share the motion at the ends of cells only.
		for _, r := range run(t, 1000, options, testkit.Models(t, scenario, "surplus.initial={from: 20, to: 0, step: -1}", "surplus.volatility=0")...) {
			ruin = append(ruin, r.Estimates[quantity.RuinProbability].Value)
		}
		if !slices.IsSorted(ruin) {
			t.Errorf("as capital falls, ruin goes %v", ruin)
		}
	})
}

// Required capital comes from each path's lowest point, or a search; with that
// capital, the same paths must be ruined about as rarely as the level allows.
func TestRequiredCapitalLeavesRuinAtItsLevel(t *testing.T) {
	eachRandom(t, 30, func(t *testing.T, scenario string, options sim.Options) {
		settings := []string{"simulation.level=0.95", "surplus.volatility=0"}
		r := run(t, 2000, options, testkit.Models(t, scenario, settings...)...)[0]
		capital, ok := r.Estimates[quantity.RequiredCapital]
		if !ok {
			if !strings.Contains(r.Notes[quantity.RequiredCapital], "barrier") {
				t.Errorf("there is no required capital: %s", r.Notes[quantity.RequiredCapital])
			}
			return
		}
		ruin := func(initial float64) float64 {
			return run(t, 2000, options, testkit.Models(t, scenario, append(settings, fmt.Sprint("surplus.initial=", initial))...)...)[0].Estimates[quantity.RuinProbability].Value
		}
		if enough, short := ruin(capital.High+1e-6), ruin(capital.Low-1e-6); enough > 0.05 || short < 0.05 {
			t.Errorf("ruin is %g above the interval of %+v, and %g below it", enough, capital, short)
		}
	})
}

func TestScalingAllAmountsChangesNoProbability(t *testing.T) {
	t.Parallel()
	scenario := func(unit float64) string {
		return fmt.Sprintf(`claims: {arrivals: {type: piecewise, rates: [30, 5]}, severity: {type: gamma, shape: 0.7, scale: %[1]g}}
premium: {loading: 0.3}
surplus: {initial: %[2]g, volatility: {each: [0, %[1]g]}, interest: {each: [0, 0.1]}}
programs:
  - {name: layer, treaties: [{type: quota_share, retained: 0.9, premium: {loading: 0.3}}, {type: excess_of_loss, retention: %[1]g, premium: {loading: 0.4}}]}
  - {name: reinstated, treaties: [{type: excess_of_loss, retention: %[1]g, limit: %[1]g, reinstatements: [1], premium: {rate: %[1]g}}]}
  - {name: paying, dividends: {type: barrier, level: %[2]g, discount: 0.02}}
simulation: {horizon: 2}`, unit, 6*unit)
	}
	want := run(t, 2000, sim.Options{Steps: 4}, testkit.Models(t, scenario(1))...)
	for _, unit := range []float64{1e-6, 37, 1e9} {
		for i, got := range run(t, 2000, sim.Options{Steps: 4}, testkit.Models(t, scenario(unit))...) {
			for name, factor := range map[quantity.Name]float64{quantity.RuinProbability: 1, quantity.JointSurvivalProbability: 1, quantity.TerminalMean: unit} {
				testkit.Near(t, fmt.Sprint(name, " of ", i, " in units of ", unit), got.Estimates[name].Value/factor, want[i].Estimates[name].Value, 1e-6)
			}
		}
	}
}

// The points of a sweep share their totals, their survey of the cells, and the cells that they open.
func TestAPointOfASweepIsWhatItIsAlone(t *testing.T) {
	models := testkit.Models(t, `claims: {arrivals: {type: piecewise, rates: [150, 300]}, severity: {type: lognormal, meanlog: 0, sdlog: 1}}
premium: {loading: 0.1}
surplus: {initial: {each: [0, 25]}}
programs: [{name: layer, treaties: [{type: excess_of_loss, retention: {from: 1, to: 25, step: 2}, premium: {loading: 0.15}}]}]
simulation: {horizon: 2, level: 0.95}`)
	options := sim.Options{Steps: 4}
	for i, together := range run(t, 700, options, models...) {
		same(t, fmt.Sprint("point ", i), together, run(t, 700, options, models[i])[0])
	}
}
