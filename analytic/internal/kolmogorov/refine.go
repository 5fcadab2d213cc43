package kolmogorov

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// An Effort says how far to refine.
type Effort struct {
	// Tolerance is the relative error at which to stop.
	Tolerance float64
	// Grids is the least number to solve on: 3 for an error that can be trusted, or 2.
	Grids int
	// Limit is the most work that those may take, and Work the most that finer ones
	// may bring it to. Work is judged from the grids' sizes, in units of about a nanosecond.
	Limit, Work float64
}

// mostEntries bounds the memory of a grid.
const mostEntries = 6e6

// A ladder is the ever finer grids of one problem.
type ladder struct {
	model  *Model
	scales scales
	law    claimLaw
	first  mesh
	// timed is set for a problem with a horizon, and backwards if it is solved from there.
	timed, backwards bool
	// focus, if above 0, is a surplus at which the next grid is to be most accurate.
	focus float64
}

// A rung is one of them.
type rung struct {
	mesh
	timeline []stretch
	mixing   num.Rule
}

func (l *ladder) rung(level int) rung {
	r := rung{mesh: l.first}
	for range level {
		r.mesh = r.halved()
	}
	r.mesh = r.focused(l.focus)
	if l.timed {
		r.timeline = l.model.timeline(l.scales, 1<<level, l.backwards)
		r.mixing = l.model.mixingRule(l.scales, level)
	}
	return r
}

// cost returns the size of a rung's work.
func (l *ladder) cost(r rung) float64 {
	pairs, size := 0.0, float64(modes*l.model.phases())
	for i, first := range l.law.firstReached(r.knots) {
		pairs += float64(i + 1 - first)
	}
	entries, rows := pairs*size*size, float64(r.elements())*size
	if entries > mostEntries {
		return num.Inf
	}
	solves, factorings := 1.0, 1.0
	for _, steps := range r.timeline {
		each := float64(len(steps) * stages * len(r.mixing.Nodes))
		solves += each
		if l.model.Stepwise {
			each = float64(len(r.mixing.Nodes))
		}
		factorings += each
	}
	pair := 1500 + 200*math.Log2(float64(len(l.law.survival.curve.Pieces)))
	if parts := float64(len(l.model.Counts)); parts > 0 {
		return pairs*pair + solves*parts*(0.3*entries+60*rows) + factorings*300*rows
	}
	return pairs*pair + solves*(0.3*entries+rows*(20+3*size)) + factorings*(entries*(1+0.3*size)+rows*(150+25*size))
}

// climb solves on finer and finer grids, until each of the answers has settled or
// the effort is spent. An answer has settled when its error is small beside its
// value, or beside its floor. The last grid is returned too.
func (l *ladder) climb(e Effort, floors []float64, solve func(*grid, rung) []float64) ([]Answer, *grid, error) {
	spent := 0.0
	for level := range e.Grids {
		spent += l.cost(l.rung(level))
	}
	if spent > e.Limit {
		return nil, nil, ErrTooLarge
	}
	var answers []Answer
	var moved []float64
	var g *grid
	rough := false
	for level := 0; ; level++ {
		r := l.rung(level)
		if level >= e.Grids {
			// Answers that are still too rough to be of use may take all that is allowed.
			if spent += l.cost(r); spent > e.Limit || spent > e.Work && !rough {
				return answers, g, nil
			}
		}
		g = newGrid(l.model, l.law, r.mesh)
		found := solve(g, r)
		if level == 0 {
			answers, moved = make([]Answer, len(found)), make([]float64, len(found))
		}
		settled := level+1 >= e.Grids
		rough = false
		for i, value := range found {
			if !num.Finite(value) {
				return nil, nil, errors.New("the integro-differential equation leaves the range of floating point")
			}
			// Two grids may agree by chance, so the move before counts too.
			move := 0.0
			if level > 0 {
				move = math.Abs(value - answers[i].Value)
			}
			answers[i] = Answer{value, max(move, moved[i]/chanceAgreement)}
			if level > 1 && move > moved[i]/2.5 { // beside a jump, the moves still to come add up to more than the last
				answers[i].Error = 3 * move
			}
			moved[i] = move
			if i < len(floors) {
				size := max(math.Abs(value), floors[i])
				settled = settled && answers[i].Error <= e.Tolerance*size
				rough = rough || i == 0 && answers[i].Error > roughness*size
				answers[i].Error += rounding * size
			}
		}
		if settled {
			return answers, g, nil
		}
	}
}

const (
	// chanceAgreement is the most by which an error is believed to fall from one grid to the next.
	chanceAgreement = 8
	// rounding is the relative error that no refinement removes, from the tabulated law and the resting element.
	rounding = 2e-8
	// roughness is the relative error of a first answer that is worth any work to lessen.
	roughness = 5e-3
)
