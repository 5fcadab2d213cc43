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

func run(b *fast.Batch, frame tally.Frame) estimate.Result {
	plan, runner := b.Plans[0], b.NewRunner(engine)
	recorder := tally.NewRecorder(plan.Program, frame)
	runner.Run(2, 203, []*fast.Job{runner.NewJob(plan, recorder)})
	recorder.CloseBlock()
	recorder.Close()
	return estimate.Read(plan.Program, b.Model.Grid.Dates, &recorder.Sums, nil)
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

func TestEveryShortcutGivesWhatThePlainRulesDo(t *testing.T) {
	served := map[string]int{}
	for seed := range uint64(340) {
		scenario := testkit.RandomScenario(seed)
		settings := []string{"simulation.level=0.9", fmt.Sprint("surplus.interest=", []float64{0, 0.1, 0, -0.05, 0}[seed%5])}
		if seed%5 == 4 {
			settings = append(settings, "claims.arrivals={type: poisson, rate: 0.4}", "surplus.volatility=0", "surplus.initial=1")
		}
		if seed >= 160 {
			scenario, settings = testkit.RandomScenarioWithRules(seed), settings[:1]
		}
		if seed >= 320 {
			scenario = testkit.RandomCompany(seed)
		}
		if seed%20 == 0 && seed < 160 {
			scenario, settings = tower, []string{fmt.Sprint("programs.0.treaties.1.period=", 1+seed/20%2)}
		}
		b := newBatch(t, 1+int(seed%7), scenario, settings...)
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
