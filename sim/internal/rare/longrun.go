package rare

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/fast"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// Where no change of measure applies, a path is run cycle after cycle by the
// ordinary engine.
const (
	cycleClaims = 32
	// negligible is the chance of later ruin at which a path is let go.
	negligible = 1e-6
	// A path is also let go after so many claims, but not before leastCycles.
	ruinClaims, dividendClaims = 2e4, 2e6
	leastCycles                = 200
	// killingWeight is the discount factor from which paths are killed at the
	// discount rate rather than discounted.
	killingWeight = 0.03
)

// newCycle lays out one cycle of a program.
func (ch *Chooser) newCycle(p *priced.Program) (*fast.Batch, error) {
	cycle, err := p.Cycle(cycleClaims)
	if err != nil {
		return nil, err
	}
	dates := cycle.PeriodDates()
	model := ch.Model.Over(cycle.Horizon, dates)
	return fast.NewBatch(model, []*path.Program{path.NewProgram(cycle, dates, ch.Refinement)}, 1), nil
}

// cycles walks one cycle after another.
type cycles struct {
	runner *fast.Runner
	walker *path.Walker
	follow func(*path.Walker)
}

func (ch *Chooser) newCycles(cycle *fast.Batch) cycles {
	runner := cycle.NewRunner(ch.Engine)
	return cycles{runner, path.NewWalker(cycle.Plans[0].Program), runner.Follower(cycle.Plans[0])}
}

// survivesCycle walks a path's n-th cycle, from 0, stopping at ruin.
func (c cycles) survivesCycle(n int) bool {
	if n == 0 {
		c.runner.Next()
		return c.walker.Survives(0, c.follow)
	}
	c.runner.Continue()
	return c.walker.Survives(c.walker.X, c.follow)
}

func mostCycles(cycle *priced.Program, work float64) int {
	if steps := cycle.Horizon / path.ReturnStep(cycle, 1); steps > 0 { // each costs about two claims
		return int(max(work/(cycle.Claims()+2*steps), leastCycles/4))
	}
	return int(max(work/max(cycle.Claims(), cycleClaims), leastCycles))
}

// settle walks a path until it is ruined or safe, or for the most cycles allowed.
func (c cycles) settle(risk *outlook, most int) {
	w := c.walker
	c.survivesCycle(0)
	for n := 1; !w.Ruined && n < most && w.X < risk.safe; n++ {
		c.survivesCycle(n)
	}
}

// A trial of trialPaths finds a long run in vain if the chances that it leaves open add up to trialOpen.
const trialPaths, trialOpen = 16, 4

// worthwhileCycles returns the most cycles to follow a path for its ruin. A large book is given
// leastCycles, whatever they cost, only if they settle most paths. Where a surplus is held far from
// both ruin and safety, as at a dividend threshold, they would leave the same wide bounds as a few.
func (ch *Chooser) worthwhileCycles(cycle *fast.Batch, risk *outlook) int {
	one := cycle.Plans[0].Program.Priced
	most, few := mostCycles(one, ruinClaims), max(int(ruinClaims/max(one.Claims(), cycleClaims)), 1)
	if few >= most {
		return most
	}
	c := ch.newCycles(cycle)
	c.runner.Source.Start(0)
	open := 0.0
	for range trialPaths {
		if c.settle(risk, most); !c.walker.Ruined {
			open += risk.at(c.walker.X)
		}
		if open >= trialOpen {
			return few
		}
	}
	return most
}

// longRuin estimates ruin ever by running each path until ruin is out of reach.
func (ch *Chooser) longRuin(p *priced.Program) Estimator {
	if p.Surplus.Interest < 0 {
		return Estimator{Reason: "not supported with negative interest, under which no surplus is ever safe"}
	}
	cycle, err := ch.newCycle(p)
	if err != nil {
		return Estimator{Reason: "not supported: " + err.Error()}
	}
	one := cycle.Plans[0].Program.Priced
	risk := newOutlook(one)
	most := ch.worthwhileCycles(cycle, risk)
	newRunner := func() Runner {
		c := ch.newCycles(cycle)
		w := c.walker
		return func(key kernel.Counter, paths int, values *tally.Powers) (cut float64) {
			c.runner.Source.Start(key)
			for range paths {
				if c.settle(risk, most); w.Ruined {
					values.Add(1, 1)
				} else {
					cut += risk.at(w.X)
				}
			}
			return cut
		}
	}
	return Estimator{
		Method: "each path run until later ruin is negligible",
		Unit:   1, Counting: true, Bounded: risk.bounded, NewRunner: newRunner,
	}
}

// longDividends estimates the dividends until ruin. Late in a path, discounting
// gives way to killing at the discount rate, which has the same expectation.
func (ch *Chooser) longDividends(p *priced.Program, ruinCertain bool) Estimator {
	d := p.Dividends
	switch {
	case d.Rate == 0:
		return Estimator{Method: "no paths needed: the dividend rate is 0"}
	case d.Discount == 0 && !ruinCertain:
		return Estimator{Reason: "it is infinite: dividends are not discounted, and some paths are never ruined"}
	}
	cycle, err := ch.newCycle(p)
	if err != nil {
		return Estimator{Reason: "not supported: " + err.Error()}
	}
	one := cycle.Plans[0].Program.Priced
	decay := math.Exp(-d.Discount * one.Horizon)
	most := mostCycles(one, dividendClaims)
	if d.Discount == 0 {
		most = mostCycles(one, ruinClaims)
	}
	income := one.Gross.Size(one.Horizon)/one.Horizon + math.Abs(one.Surplus.Interest*d.Level) + one.Surplus.Volatility*math.Sqrt(d.Discount)
	ever := income/d.Discount + d.Level - one.Surplus.RuinLevel // about the most that a live path can bring
	if !d.IsBarrier() {
		ever = d.Rate / d.Discount
	}
	unit := tally.NewAxis(0, income*one.Horizon+math.Abs(d.Level-one.Surplus.Initial)+1e-300).Scale
	newRunner := func() Runner {
		c := ch.newCycles(cycle)
		w := c.walker
		return func(key kernel.Counter, paths int, values *tally.Powers) (cut float64) {
			c.runner.Source.Start(key.Child(0))
			killer := key.Child(1)
			for ; paths > 0 && num.Finite(cut); paths-- {
				weight, value := 1.0, 0.0
				for n := 1; ; n++ {
					c.survivesCycle(n - 1)
					value += weight * w.Dividends
					weight *= decay
					if w.Ruined || weight < killingWeight && killer.Float()*killingWeight >= weight {
						break
					}
					weight = max(weight, killingWeight)
					if n == most {
						cut += weight * ever
						break
					}
				}
				values.Add(value/unit, 1)
			}
			return cut
		}
	}
	return Estimator{Method: "each path run until ruin, or until killed at the discount rate", Unit: unit, NewRunner: newRunner}
}
