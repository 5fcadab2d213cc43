// Package rare holds the estimators that run paths of their own, as many as the main ones: for
// ruin that is rare by the horizon, and for ruin and dividends without one. It does not know
// how their sums become estimates.
package rare

import (
	"fmt"
	"sync"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/fast"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// Estimators are those of one program.
type Estimators struct {
	UltimateRuin, UltimateDividends, RareRuin Estimator
	Rules                                     RuleEstimators
}

// An Estimator says how a quantity is estimated, or why it is not.
type Estimator struct {
	// Method names it. If it is empty there is none, and Reason may say why.
	Method, Reason string
	// NewRunner is nil where the value is known for certain, and is Unit.
	NewRunner func() Runner
	// Unit multiplies the runner's values, which keeps their squares from underflowing.
	Unit float64
	// Weighted is set for importance sampling, and Counting for values of 0 or 1.
	Weighted, Counting bool
	// Bounded is set if what is cut off is bounded, not just estimated.
	Bounded bool
}

// A Runner adds up the values of a block's paths, and returns what was cut off.
type Runner func(key kernel.Counter, paths int, values *tally.Powers) (cut float64)

// A Chooser picks the estimators of programs on one book. Any goroutine may use it.
type Chooser struct {
	Model      *claims.Model
	Engine     fast.Engine
	Refinement int
	// laws has a func() *tilted for each law made so far.
	laws sync.Map
}

// Choose picks the estimators that suit a program.
func (ch *Chooser) Choose(p *priced.Program) (e Estimators) {
	if twin, err := p.Compound(); err == nil && twin != p && !p.Pattern().Dependent {
		// A company that is one compound process. Its laws are known by no maps, so they are not shared.
		return (&Chooser{Model: ch.Model, Engine: ch.Engine, Refinement: ch.Refinement}).Choose(twin)
	}
	classical := p.NotClassical() == "" && p.Surplus.Interest == 0 && !p.Dividends.Active
	probability, certain := p.Fate()
	switch {
	case certain != "":
		e.UltimateRuin = Estimator{Method: "no paths needed: " + certain, Unit: probability}
	case classical && p.Pattern().Growth >= 0 && p.Claims() > 0 || classical && p.Homogeneous():
		e.UltimateRuin = ch.ladderRuin(p)
	default:
		if b := ch.towardsRuin(p); b != nil {
			e.UltimateRuin = b.ruinEver()
		} else {
			e.UltimateRuin = ch.longRuin(p)
		}
	}
	switch {
	case p.Dividends.Active && p.Injections.Active:
		e.UltimateDividends = ch.ownersValue(p, 1, 0)
	case p.Dividends.Active:
		e.UltimateDividends = ch.longDividends(p, certain != "" && probability == 1)
	}
	if classical {
		e.RareRuin = ch.tiltedRuin(p)
	} else {
		e.RareRuin = ch.dependentRareRuin(p)
	}
	e.Rules = ch.chooseForRules(p)
	return e
}

// shared lets the points of a sweep share a tilted law. The book is one, so a law is
// known by the maps that split its claims.
func (ch *Chooser) shared(kind string, p *priced.Program, tilt float64, build func() *tilted) *tilted {
	once, _ := ch.laws.LoadOrStore(fmt.Sprint(kind, p.Keep, tilt), sync.OnceValue(build))
	return once.(func() *tilted)()
}
