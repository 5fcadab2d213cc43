package fast

import (
	"math"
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

// clears reports whether a bridge with so much noise and variance keeps a height above 0 through
// a cell, even if all of an outgo comes first. An income that is not even is taken at its lowest.
func (p *Plan) clears(height float64, c int, outgo, noise, variance float64) bool {
	first := height - outgo
	last := first + p.gains[c] + noise
	if !p.even[c] {
		first += p.lowest[c] - p.income[c]
		last = first + noise
	}
	return bridgeClears(first, last, variance)
}

func bridgeClears(first, last, variance float64) bool {
	return first > 0 && first*last > claims.Reach*claims.Reach*variance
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
	for c := 0; c < len(cells); c++ {
		if perClaim {
			if c = r.skipClearCells(p, w, source.Flows, c); c == len(cells) {
				return
			}
		}
		cell, flow := &cells[c], &source.Flows[c]
		r.hold(c, false)
		settles := settlesWithin(w, cell)
		if !settles {
			var outgo float64
			if perClaim {
				outgo = r.spent[c]
			} else {
				outgo = floats.Sum(r.cellOutgos(p, w))
			}
			noise, variance := -keep*flow.Excess, keep*keep*flow.Variance
			if p.clears(w.X-w.Watch(), c, outgo, noise, variance) || r.clearsInOrder(p, w, noise, variance) {
				w.Time, w.X = cell.End, w.X+p.gains[c]-outgo+noise
				w.Ceded += (1 - keep) * flow.Amount
				w.Finish(cell)
				continue
			}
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

// skipClearCells takes a walker through the cells from one on that clear on the totals in spent,
// and returns the first that does not.
func (r *Runner) skipClearCells(p *Plan, w *path.Walker, flows []claims.Flow, c int) int {
	cells, keep := r.grid.Cells, p.Program.Pools[0].Keep
	x, watch := w.X, w.Watch()
	flows, spent, gains, even := flows[:len(cells)], r.spent[:len(cells)], p.gains[:len(cells)], p.even[:len(cells)]
	pooled, dates := 0.0, w.Dates
	for ; c < len(cells); c++ {
		flow, outgo := &flows[c], spent[c]
		noise, variance := -keep*flow.Excess, keep*keep*flow.Variance
		first := x - watch - outgo
		if !(even[c] && bridgeClears(first, first+gains[c]+noise, variance)) && !p.clears(x-watch, c, outgo, noise, variance) {
			break
		}
		x += gains[c] - outgo + noise
		pooled += flow.Amount
		if date := cells[c].Date; date >= 0 {
			dates[date] = x
		}
	}
	if c > 0 {
		w.Time, w.X = cells[c-1].End, x
	}
	w.Ceded += (1 - keep) * pooled
	return c
}

// clearsInOrder is clears for the cell in hand with its claims at their times: the surplus along the
// bridge's chord must keep further above the watch than the bridge can stray.
func (r *Runner) clearsInOrder(p *Plan, w *path.Walker, noise, variance float64) bool {
	c := r.cell.index
	height := w.X - w.Watch() - math.Sqrt(variance)*claims.Reach
	if !p.even[c] || height <= 0 {
		return false
	}
	outgos, keys := r.cellClaims(p, w)
	gain := p.gains[c] + noise
	for i, key := range keys {
		if height -= outgos[i]; height+gain*claims.Share(key) <= 0 {
			return false
		}
	}
	return height+gain > 0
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
			if p.clears(w.X-w.Watch(), c, outgo, noise, w.Volatility*w.Volatility*(cell.End-cell.Start)) {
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
