package fast

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// eightPaths takes paths with interest or dividends through each cell side by side, in a kernel.
// A walker takes the cell again by itself if it may be ruined there, or if its Brownian motion
// may reach any level that matters.
func (r *Runner) eightPaths(j *Job) {
	for len(j.walkers) < kernel.Width {
		j.walkers = append(j.walkers, path.NewWalker(j.plan.Program))
	}
	paths := make([]int, 0, kernel.Width)
	for i, slot := range r.chunk.SlotOf {
		switch {
		case slot >= 0:
			paths = append(paths, i)
		case j.walkers[0].Random():
			r.chunk.Choose(i)
			j.walk(1)
		}
		if len(paths) == kernel.Width || len(paths) > 0 && i == len(r.chunk.SlotOf)-1 {
			r.sideBySide(j, paths)
			paths = paths[:0]
		}
	}
}

func (r *Runner) sideBySide(j *Job, paths []int) {
	p, k, walkers := j.plan, r.chunk, j.walkers[:len(paths)]
	for i, w := range walkers {
		k.Choose(paths[i])
		w.Reset(0, j.recorder.Watch())
		r.begin(p, w, i)
		w.Drawdown, w.Peak = 0, w.X
	}
	r.columns.Clear()
	var crossing kernel.Crossing
	for c := range r.grid.Cells {
		cell, curves := &r.grid.Cells[c], &p.curves[c]
		for i := 0; i < len(walkers) && walkers[0].Random(); i++ {
			r.motions[i].Enter(c, cell.End-cell.Start, p.Program.Interest)
			walkers[i].Begin(cell)
		}
		settles := settlesWithin(walkers[0], cell)
		if curves.fitted != nil && !settles {
			r.fillColumns(j, paths, c, &crossing)
			curves.fitted.Cross(r.engine.Level, &r.columns, &crossing)
		}
		for i, w := range walkers {
			r.motion = &r.motions[i]
			switch {
			case settles:
				k.Choose(paths[i])
				r.claimByClaim(p, w, c)
				w.Drawdown = num.Inf
			case curves.fitted == nil:
				k.Choose(paths[i])
				r.hold(c, false)
				r.skipOrCross(p, w)
				w.Drawdown = num.Inf
			case !r.acceptColumn(w, cell.End, curves, &crossing, i):
				r.hold(c, false)
				r.keys, r.mixed = r.columns.Column(i, r.keys[:0], r.mixed[:0])
				r.cell.keys, r.cell.hasKeys = r.keys, true
				r.cell.outgos, r.cell.hasOutgos = r.mixed, true
				r.cross(p, w)
			}
			w.Finish(cell)
		}
	}
	for i, w := range walkers {
		k.Choose(paths[i])
		j.recorder.Path(w, j.follow, 1)
	}
}

// fillColumns puts the paths' outgos of a cell into the columns, and their surpluses into the crossing.
func (r *Runner) fillColumns(j *Job, paths []int, c int, crossing *kernel.Crossing) {
	p, k, q := j.plan, r.chunk, &r.columns
	level, walkers := r.engine.Level, j.walkers[:len(paths)]
	for i, w := range walkers {
		first, next := k.Span(int(k.SlotOf[paths[i]]), c)
		q.Firsts[i], q.Counts[i] = int32(first), int32(next-first)
		crossing.Height[i] = w.X - p.curves[c].level
		crossing.Paying[i] = 0
		if w.Paying {
			crossing.Paying[i] = 1
		}
	}
	q.Order(level, k.Clock())
	if priced := p.Program.Priced; p.uniform && priced.PerClaim() {
		q.Gather(level, k.Sizes)
		if len(priced.Covers) > 0 {
			q.Keep(level, p.keep.terms)
		}
		return
	}
	for i, w := range walkers {
		k.Choose(paths[i])
		r.netClaims(p, w, c)
	}
	q.Gather(level, r.outgos)
}

// acceptColumn takes the walker to a cell's end as column i of the crossing did. It does
// nothing, and reports false, if the walker must take the cell itself.
func (r *Runner) acceptColumn(w *path.Walker, end float64, curves *cellCurves, x *kernel.Crossing, i int) bool {
	p, level := w.Program, curves.level
	height, low := x.Height[i], x.Low[i]
	restored := curves.fitted.Restore * w.PaidOut
	lowest := level + x.Deep[i] + restored
	if p.Compounds {
		lowest = p.RuinLevel + low*w.Discount()
	}
	first := w.X - level
	margin := 0.0
	if p.Volatility > 0 {
		margin = p.Volatility * r.motion.Stray()
	}
	if p.Reflected && w.PaidOut == 0 {
		w.Peak = max(w.Peak, level+max(x.High[i]+x.Paid[i], first)+margin)
		w.Drawdown = max(w.Drawdown, w.Peak-(level+min(x.Deep[i], first)-margin))
	}
	if p.Volatility > 0 {
		under, over := max(x.High[i], first)+margin < 0, min(x.Deep[i], first)-margin > 0
		low = min(low, first-curves.fitted.Ruin) - margin
		if p.Compounds {
			lowest = p.RuinLevel + low*w.Discount()
		} else {
			lowest = min(lowest, w.X+restored) - margin
		}
		if w.Paying && !under && !over || lowest < w.Low || p.Interest != 0 && r.motion.Force == 0 {
			return false
		}
		height += p.Volatility * r.motion.Rest
	}
	if (!(low >= 0) || first+level < p.Danger()) && w.Guarded() {
		return false
	}
	w.JumpTo(end, level+height/curves.last, curves.last)
	if w.Paying && math.IsInf(p.Dividends.Rate, 1) && w.X > p.PayLevel-1e-3*p.Slack {
		w.X = p.PayLevel // but for rounding
	}
	if lowest < w.Low {
		w.Low = lowest
	}
	w.Dividends += curves.worth * x.Value[i]
	w.PaidOut += x.Paid[i]
	return true
}
