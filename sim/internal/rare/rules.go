package rare

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim/internal/fast"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// RuleEstimators are those of a penalty, a grace and injections, without a horizon.
type RuleEstimators struct{ Penalty, Parisian, Injections, Shareholder Estimator }

func (ch *Chooser) chooseForRules(p *priced.Program) (e RuleEstimators) {
	if p.Penalty != nil {
		e.Penalty = ch.penaltyEver(p)
	}
	if p.Surplus.Grace != nil {
		e.Parisian = ch.parisianEver(p)
	}
	if p.Injections.Active {
		e.Injections = ch.ownersValue(p, 0, 1)
	}
	if p.Injections.Active && p.Dividends.Active { // without, it is a multiple of the injections
		e.Shareholder = ch.ownersValue(p, 1, -p.Injections.Cost)
	}
	return e
}

// A longRun follows each path of a program cycle after cycle.
type longRun struct {
	chooser *Chooser
	cycle   *fast.Batch
	// one is the program over a cycle.
	one *priced.Program
}

// newLongRun returns nil, with an estimator that says why, if there can be none.
func (ch *Chooser) newLongRun(p *priced.Program) (*longRun, Estimator) {
	cycle, err := ch.newCycle(p)
	if err != nil {
		return nil, Estimator{Reason: "not supported: " + err.Error()}
	}
	return &longRun{ch, cycle, cycle.Plans[0].Program.Priced}, Estimator{}
}

// estimator averages the values of paths. A path may stop at random by the counter, and says what that cut off.
func (l *longRun) estimator(method string, follow func(c cycles, random *kernel.Counter) (value, cut float64)) Estimator {
	newRunner := func() Runner {
		c := l.chooser.newCycles(l.cycle)
		return func(key kernel.Counter, paths int, values *tally.Powers) (cut float64) {
			c.runner.Source.Start(key.Child(0))
			random := key.Child(1)
			for range paths {
				value, left := follow(c, &random)
				if !tally.Summable(value) {
					return math.NaN()
				}
				values.Add(value, 1)
				cut += left
			}
			return cut
		}
	}
	return Estimator{Method: method, Unit: 1, NewRunner: newRunner}
}

// walk takes the whole of a path's n-th cycle, from 0, whatever happens in it.
func (c cycles) walk(n int) {
	if n == 0 {
		c.runner.Next()
		c.walker.Reset(0, math.Inf(-1))
	} else {
		c.runner.Continue()
		c.walker.Resume()
	}
	c.follow(c.walker)
}

// afterRuin returns the program as it goes on from a ruin: with no dividends, and no lower than the ruin level.
func afterRuin(p *priced.Program) *priced.Program {
	later := *p
	later.Dividends = process.Dividends{}
	later.Surplus.Initial = max(p.Surplus.Initial, p.Surplus.RuinLevel)
	return &later
}

func (ch *Chooser) parisianEver(p *priced.Program) Estimator {
	if probability, certain := p.Fate(); certain != "" && probability == 0 {
		return Estimator{Method: "no paths needed: " + certain}
	}
	if probability, certain := afterRuin(p).Fate(); certain != "" && probability == 1 && p.Surplus.Interest >= 0 {
		return Estimator{Method: "no paths needed: " + certain, Unit: 1}
	}
	if b := ch.towardsRuin(p); b != nil {
		return b.parisianEver(*p.Surplus.Grace)
	}
	l, none := ch.newLongRun(p)
	if l == nil {
		return none
	}
	unpaid := *l.one
	unpaid.Dividends = process.Dividends{}
	risks := map[bool]*outlook{false: newOutlook(l.one), true: newOutlook(&unpaid)} // by whether it is ruined
	most := mostCycles(l.one, ruinClaims)
	e := l.estimator("each path run until later ruin is negligible", func(c cycles, _ *kernel.Counter) (value, cut float64) {
		w := c.walker
		for n := 0; n == 0 || n < most && w.X < risks[w.Ruined].safe; n++ {
			if c.walk(n); w.Parisian {
				return 1, 0
			}
		}
		return 0, risks[w.Ruined].at(w.X)
	})
	e.Counting, e.Bounded = true, risks[true].bounded
	return e
}

func (ch *Chooser) penaltyEver(p *priced.Program) Estimator {
	if probability, certain := p.Fate(); certain != "" && probability == 0 {
		return Estimator{Method: "no paths needed: " + certain}
	}
	if b := ch.towardsRuin(p); b != nil {
		return b.penaltyEver(p.Penalty)
	}
	l, none := ch.newLongRun(p)
	if l == nil {
		return none
	}
	risk, most := newOutlook(l.one), mostCycles(l.one, ruinClaims)
	sizes, fades := penaltySizes(l.one, most)
	return l.estimator("each path run until a later penalty is negligible", func(c cycles, _ *kernel.Counter) (value, cut float64) {
		w := c.walker
		for n := 0; ; n++ {
			if !c.survivesCycle(n) {
				return p.Penalty(float64(n)*l.one.Horizon+w.RuinTime, w.Deficit, w.Before), 0
			}
			if chance := risk.at(w.X); n+1 == most || chance*fades[n] <= negligible {
				return 0, chance * sizes[n]
			}
		}
	})
}

// penaltySizes looks at a penalty for ruins of a few typical sizes. For each of so many cycles it
// returns about how large one after that cycle would be, and the share of the penalty's greatest size
// that is still possible then: discounting brings that to 0.
func penaltySizes(one *priced.Program, cycles int) (sizes, fades []float64) {
	claim := one.Gross.Size(one.Horizon)/max(one.Claims(), 1) + one.Surplus.Volatility*math.Sqrt(one.Horizon)
	sizeAt := func(t float64) (size float64) {
		for _, deficit := range []float64{0, 0.1, 1, 4} {
			for _, before := range []float64{0, 1, 4} {
				if x := math.Abs(one.Penalty(t, deficit*claim, before*claim)); tally.Summable(x) {
					size = max(size, x)
				}
			}
		}
		return size
	}
	sizes, fades = make([]float64, cycles), make([]float64, cycles)
	greatest := 0.0
	for t := float64(cycles); t < 1e4*float64(cycles); t *= 1.1 {
		greatest = max(greatest, sizeAt(t*one.Horizon))
	}
	for n := cycles - 1; n >= 0; n-- {
		end := float64(n+1) * one.Horizon
		sizes[n] = max(sizeAt(end), sizeAt(2*end))
		greatest = max(greatest, sizes[n])
		fades[n] = greatest
	}
	greatest = max(greatest, sizeAt(0))
	for n := range fades {
		if fades[n] /= greatest; !num.Finite(fades[n]) { // no look found any penalty
			sizes[n], fades[n] = 1, 1
		}
	}
	return sizes, fades
}
