package fast_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/estimate"
	"github.com/ruinsim/ruinsim/sim/internal/fast"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

func newBatch(t *testing.T, steps int, scenario string, settings ...string) *fast.Batch {
	t.Helper()
	p := priced.Of(testkit.Models(t, scenario, settings...)[0])
	newModel := claims.NewModel
	if !p.Book.Plain() {
		newModel = claims.NewCompanyModel
	}
	return fast.NewBatch(newModel(p.Book, p.Horizon, steps), []*path.Program{path.NewProgram(p, steps, 1)}, 1)
}

var engine = fast.Engine{Level: kernel.Best()}

func pilot(b *fast.Batch) tally.Frame {
	const paths = 64
	runner := b.NewRunner(engine)
	pilot := tally.NewPilot(b.Plans[0].Program, runner.Follower(b.Plans[0]), paths)
	runner.Source.Start(1)
	for range paths {
		runner.Next()
		pilot.Walk()
	}
	return b.Plans[0].Fit(pilot.Frame())
}

func simulate(b *fast.Batch, frame tally.Frame, paths int) *tally.Sums {
	plan, runner := b.Plans[0], b.NewRunner(engine)
	recorder := tally.NewRecorder(plan.Program, frame, engine.Level, new(tally.Scratch))
	runner.Run(2, paths, []*fast.Job{runner.NewJob(plan, recorder)})
	recorder.CloseBlock()
	recorder.Close()
	return &recorder.Sums
}

func run(b *fast.Batch, frame tally.Frame) estimate.Result {
	return estimate.Read(b.Plans[0].Program, b.Model.Grid.Dates, simulate(b, frame, 107), nil)
}

// Few random scenarios have layers that few claims reach.
const tower = `claims: {arrivals: {type: piecewise, rates: [90, 40]}, severity: {type: lognormal, meanlog: 0, sdlog: 1}}
premium: {loading: 0.2}
surplus: {initial: 12}
programs:
  - name: tower
    treaties:
      - {type: quota_share, retained: 0.8, premium: {loading: 0.2}}
      - {type: excess_of_loss, retention: 5, limit: 4, reinstatements: [1], period: 1, premium: {loading: 0.1}}
simulation: {horizon: 2, level: 0.9}`

// pooledBatch pools the claims below an amount.
func pooledBatch(t *testing.T, steps int, below float64, scenario string, settings ...string) *fast.Batch {
	t.Helper()
	p := priced.Of(testkit.Models(t, scenario, settings...)[0])
	large, pools, err := claims.Split(p.Book, p.Sources, p.Horizon, below)
	testkit.Check(t, err)
	model := claims.NewModel(large, p.Horizon, steps).WithPools(pools)
	return fast.NewBatch(model, []*path.Program{path.NewPooledProgram(p, pools, steps, 1)}, 1)
}

// randomBatch returns one of each family of models in turn, and what describes it.
func randomBatch(t *testing.T, seed uint64) (b *fast.Batch, scenario string, settings []string) {
	t.Helper()
	steps, turn := 1+int(seed%7), seed/10
	scenario = testkit.RandomScenario(seed)
	settings = []string{"simulation.level=0.9"}
	if seed >= 180 {
		return newBatch(t, 4, slips(seed-180)), slips(seed - 180), nil
	}
	switch seed % 10 {
	case 0, 1, 2:
		settings = append(settings, fmt.Sprint("surplus.interest=", []float64{0, 0.1, 0, -0.05}[turn%4]))
	case 3:
		settings = append(settings, "claims.arrivals={type: poisson, rate: 0.4}", "surplus={initial: 1}")
	case 4, 5, 6:
		scenario = testkit.RandomScenarioWithRules(seed)
	case 7:
		scenario = testkit.RandomCompany(seed)
	case 8:
		scenario, settings = tower, []string{fmt.Sprint("programs.0.treaties.1.period=", 1+turn%2)}
	case 9:
		scenario = tower
		settings = []string{fmt.Sprint("programs.0.treaties.1.period=", 0.7+float64(turn%2)), []string{
			"surplus.volatility=3", "premium={rate: 140}", "claims.arrivals={type: sinusoidal, mean: 70, amplitude: 50, period: 1}",
			"programs.0.treaties.1={type: excess_of_loss, retention: 5, premium: {loading: 0.1}}", "surplus.initial=25",
		}[turn%5]}
		return pooledBatch(t, steps, 3, scenario, settings...), scenario, settings
	}
	return newBatch(t, steps, scenario, settings...), scenario, settings
}

func TestEveryShortcutGivesWhatThePlainRulesDo(t *testing.T) {
	served := map[string]int{}
	for seed := range uint64(240) {
		b, scenario, settings := randomBatch(t, seed)
		frame := pilot(b)
		b.Plans[0].Use(fast.ClaimByClaim)
		plain := run(b, frame)
		for _, shortcut := range fast.Shortcuts() {
			if !b.Plans[0].Use(shortcut) {
				continue
			}
			served[shortcut]++
			got := run(b, frame)
			for name, want := range plain.Estimates {
				if value := got.Estimates[name].Value; !(math.Abs(value-want.Value) <= 1e-6*max(1, math.Abs(want.Value))) {
					t.Errorf("%s: %s is %v, and claim by claim %v\n%v\n%s", shortcut, name, value, want.Value, settings, scenario)
				}
			}
			for date, want := range plain.Fan.Mean {
				testkit.Near(t, shortcut+": the mean on a date", got.Fan.Mean[date], want, 1e-6*max(1, math.Abs(want)))
				testkit.Near(t, shortcut+": ruin by a date", got.Fan.Ruin[date], plain.Fan.Ruin[date], 0)
			}
		}
	}
	for _, shortcut := range fast.Shortcuts() {
		if served[shortcut] < 3 {
			t.Errorf("%s served only %d scenarios; add some that it does", shortcut, served[shortcut])
		}
	}
}

func TestARuleThatNoShortcutKnowsIsWalkedClaimByClaim(t *testing.T) {
	b := newBatch(t, 4, "claims: {arrivals: {type: poisson, rate: 30}, severity: {type: exponential, mean: 1}}\npremium: {loading: 0.2}")
	if name := b.Plans[0].Shortcut(); name != "running totals" {
		t.Errorf("a plain book is taken by %s", name)
	}
	program := b.Plans[0].Program
	program.Rules = append(program.Rules, "tax")
	if name := fast.NewBatch(b.Model, []*path.Program{program}, 1).Plans[0].Shortcut(); name != fast.ClaimByClaim {
		t.Errorf("a book with a new rule is taken by %s", name)
	}
}
