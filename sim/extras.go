package sim

import (
	"fmt"
	"sync"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// extras are the estimators that run paths of their own, as many as the main ones.
type extras struct{ ultimateRuin, ultimateDividends, rareRuin estimator }

// An estimator says how a quantity is estimated, or why it is not.
type estimator struct {
	// method names it. If it is empty there is none, and reason may say why.
	method, reason string
	// newRunner is nil where the value is known for certain, and is unit.
	newRunner func() runner
	// unit multiplies the runner's values, which keeps their squares from underflowing.
	unit float64
	// weighted is set for importance sampling, and counting for values of 0 or 1.
	weighted, counting bool
	// bounded is set if what is cut off is bounded, not just estimated.
	bounded bool
}

// A runner adds up the values of a block's paths, and returns what was cut off.
type runner func(key vec.Counter, paths int, values *powers) (cut float64)

// chooseExtras picks the estimators that suit a program.
func (b *Batch) chooseExtras(p *priced.Program, shared *tables) (e extras) {
	level := b.options.Engine.level()
	classical := p.NotClassical() == "" && p.Surplus.Interest == 0 && !p.Dividends.Active
	probability, certain := p.Fate()
	switch {
	case certain != "":
		e.ultimateRuin = estimator{method: "no paths needed: " + certain, unit: probability}
	case classical && p.Pattern().Growth >= 0 && p.Claims() > 0 || classical && p.Homogeneous():
		e.ultimateRuin = ladderEstimator(p, level, shared)
	default:
		e.ultimateRuin = b.longRuin(p)
	}
	if p.Dividends.Active {
		e.ultimateDividends = b.longDividends(p, certain != "" && probability == 1)
	}
	if classical {
		e.rareRuin = tiltedEstimator(p, level, shared)
	}
	return e
}

func (l *lane) runExtras(b *Batch, block int64, paths int) {
	if !b.options.Ultimate {
		return
	}
	s := &l.tally.s
	for i, job := range [3]struct {
		purpose uint64
		*estimator
		*weights
	}{
		{forUltimateRuin, &l.extras.ultimateRuin, &s.UltimateRuin},
		{forUltimateDividends, &l.extras.ultimateDividends, &s.UltimateDividends},
		{forRareRuin, &l.extras.rareRuin, &s.RareRuin},
	} {
		if job.newRunner == nil {
			continue
		}
		if l.runners[i] == nil {
			l.runners[i] = job.newRunner()
		}
		var values powers
		job.Cut.Add(l.runners[i](b.key(job.purpose, block), paths, &values))
		job.Values.absorb(&values)
	}
}

// tables lets the points of a sweep share a tilted law. Within a batch the book
// is one, so a law is known by the maps that split its claims.
type tables struct {
	mu   sync.Mutex
	made map[string]func() *tilted
}

func (t *tables) get(kind string, p *priced.Program, tilt float64, build func() *tilted) *tilted {
	key := fmt.Sprint(kind, p.Keep, tilt)
	t.mu.Lock()
	if t.made[key] == nil {
		t.made[key] = sync.OnceValue(build)
	}
	once := t.made[key]
	t.mu.Unlock()
	return once()
}
