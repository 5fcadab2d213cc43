package fast

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// onePool reports whether one pool flows beside a chunk, and no cover with a period takes any of it.
func (p *Plan) onePool() bool {
	program := p.Program
	if !p.model.Chunked() || len(program.Pools) != 1 || !p.uniform {
		return false
	}
	return !slices.ContainsFunc(program.Pools[0].Takes[program.Priced.Leading:], func(take float64) bool { return take > 0 })
}

// poolReach makes the chance that a cleared bridge dips 1e-12, which is nothing beside the bias of a pool.
const poolReach = 13.8

// clears reports whether a bridge with so much noise and variance keeps above the walker's watch through
// a cell, even if all of an outgo comes first. An income that is not even is taken at its lowest.
func (p *Plan) clears(w *path.Walker, c int, outgo, noise, variance float64) bool {
	first := w.X - outgo - w.Watch()
	last := first + p.gains[c] + noise
	if !p.even[c] {
		first += p.lowest[c] - p.income[c]
		last = first + noise
	}
	return first > 0 && first*last > poolReach*variance
}

// poolAndTotals skips each cell that clears on the totals of its large claims, and leaves the others to the walker.
func (r *Runner) poolAndTotals(p *Plan, w *path.Walker) {
	source, cells := r.Source.(*claims.Pooled), r.grid.Cells
	w.Motion = source.Motion()
	r.motion = &w.Motion.(*claims.PooledMotion).Bridge
	r.addCeded(p, w)
	perClaim := p.Program.Priced.PerClaim()
	if perClaim {
		r.sumCells(p)
	}
	keep := p.Program.Pools[0].Keep
	for c := range cells {
		cell, flow := &cells[c], &source.Flows[c]
		r.hold(c, false)
		settles := settlesWithin(w, cell)
		var outgo float64
		if perClaim {
			outgo = r.spent[c]
		} else if !settles {
			outgo = floats.Sum(r.cellOutgos(p, w))
		}
		if noise := -keep * flow.Excess; !settles && p.clears(w, c, outgo, noise, keep*keep*flow.Variance) {
			w.Time, w.X = cell.End, w.X+p.gains[c]-outgo+noise
			w.Ceded += (1 - keep) * flow.Amount
			w.Finish(cell)
			continue
		}
		w.Motion.Enter(c, cell.End-cell.Start, 0)
		w.Begin(cell)
		if settles {
			r.claimByClaim(p, w, c)
		} else if !r.steadyDiffusion(p, w) {
			r.cross(p, w)
		}
		w.Finish(cell)
		if w.Decided() {
			return
		}
	}
}

// poolsByCell is the like for any source and any number of pools. It passes every occurrence through the ledger.
func (r *Runner) poolsByCell(p *Plan, w *path.Walker) {
	motion := r.Source.Motion().(*claims.PooledMotion)
	w.Motion = motion
	cells := r.grid.Cells
	for c := range cells {
		cell := &cells[c]
		w.Motion.Enter(c, cell.End-cell.Start, 0)
		w.Begin(cell)
		occurrences := r.Source.Occurrences(c)
		if settlesWithin(w, cell) {
			for i := range occurrences {
				w.Occur(&occurrences[i])
			}
		} else {
			r.spent = r.spent[:0]
			for i := range occurrences {
				r.spent = append(r.spent, w.Pass(&occurrences[i]))
			}
			outgo := floats.Sum(r.spent)
			noise := w.Volatility * motion.Rest
			if p.clears(w, c, outgo, noise, w.Volatility*w.Volatility*(cell.End-cell.Start)) {
				w.Time, w.X = cell.End, w.X+p.gains[c]-outgo+noise
				occurrences = nil
			}
			for i := range occurrences {
				w.Advance(occurrences[i].Time)
				w.Pay(r.spent[i])
			}
		}
		w.Finish(cell)
		if w.Decided() {
			return
		}
	}
}
