package fast

import (
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// abreast is the most paths that are taken side by side: two groups of columns.
const abreast = 2 * kernel.Width

// eightPaths takes paths with interest or dividends through each cell side by side, eight to a group, in a kernel.
// A walker takes the cell again by itself if it may be ruined there, or if its Brownian motion
// may reach any level that matters.
func (r *Runner) eightPaths(j *Job) {
	for len(j.walkers) < abreast {
		j.walkers = append(j.walkers, path.NewWalker(j.plan.Program))
	}
	paths := make([]int, 0, abreast)
	for i, slot := range r.chunk.SlotOf {
		switch {
		case slot >= 0:
			paths = append(paths, i)
		case j.walkers[0].Random():
			r.chunk.Choose(i)
			j.walk(1)
		}
		if len(paths) == abreast || len(paths) > 0 && i == len(r.chunk.SlotOf)-1 {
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
	groups, random := r.groups[:kernel.Pad(len(paths))/kernel.Width], walkers[0].Random()
	groups[len(groups)-1].Clear()
	var crossings [len(r.groups)]kernel.Crossing
	for c := range r.grid.Cells {
		cell, curves := &r.grid.Cells[c], &p.curves[c]
		for i := 0; i < len(walkers) && random; i++ {
			r.motions[i].Enter(c, cell.End-cell.Start, p.Program.Interest)
			walkers[i].Begin(cell)
		}
		settles := settlesWithin(walkers[0], cell)
		if curves.fitted != nil && !settles {
			for g := range groups {
				first, next := g*kernel.Width, min((g+1)*kernel.Width, len(paths))
				r.fillColumns(p, walkers[first:next], paths[first:next], c, &groups[g], &crossings[g])
			}
			curves.fitted.Cross(r.engine.Level, groups, crossings[:])
		}
		for i, w := range walkers {
			g, column := uint(i)/kernel.Width, uint(i)%kernel.Width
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
			case !r.acceptColumn(w, cell.End, curves, &crossings[g], column):
				r.hold(c, false)
				r.keys, r.mixed = groups[g].Column(int(column), r.keys, r.mixed)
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

// fillColumns puts some paths' outgos of a cell into the columns, and their surpluses into the crossing.
func (r *Runner) fillColumns(p *Plan, walkers []*path.Walker, paths []int, c int, q *kernel.Columns, crossing *kernel.Crossing) {
	k, level, from := r.chunk, r.engine.Level, p.curves[c].level
	for i, w := range walkers {
		first, next := k.Span(int(k.SlotOf[paths[i]]), c)
		q.Firsts[i], q.Counts[i] = int32(first), int32(next-first)
		crossing.Height[i], crossing.Paying[i] = w.X-from, float64(oneIf(w.Paying))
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
func (r *Runner) acceptColumn(w *path.Walker, end float64, curves *cellCurves, x *kernel.Crossing, i uint) bool {
	p, level := w.Program, curves.level
	i %= kernel.Width
	first, height, low := w.X-level, x.Height[i], x.Low[i]
	// high and deep bound the heights, with what the kernel paid under a barrier put back.
	high, deep := x.High[i]+x.Paid[i], x.Deep[i]
	if p.Volatility > 0 {
		margin := p.Volatility * r.motion.Stray()
		high, deep = max(high, first)+margin, min(deep, first)-margin
		low = min(low, first-curves.fitted.Ruin) - margin
		height += p.Volatility * r.motion.Rest
	}
	if p.FallsAlike && p.Dividends.Active && w.PaidOut == 0 && (p.Reflected || w.Dividends == 0) {
		top, bottom := max(high, first), min(deep, first)
		w.Peak = max(w.Peak, level+max(top, top*curves.growth)) // the heights are discounted
		w.Drawdown = max(w.Drawdown, w.Peak-(level+min(bottom, bottom*curves.growth)))
	}
	lowest := level + deep + curves.fitted.Restore*w.PaidOut
	if p.Compounds {
		lowest = p.RuinLevel + low*w.Discount()
	}
	if p.Volatility > 0 && (w.Paying && high >= 0 && deep <= 0 || lowest < w.Low || p.Interest != 0 && r.motion.Force == 0) {
		return false
	}
	if (!(low >= 0) || w.X < p.Danger()) && w.Guarded() {
		return false
	}
	w.JumpTo(end, level+height/curves.last, curves.last)
	if w.X > p.PayLevel-1e-3*p.Slack && w.Paying && p.Dividends.IsBarrier() {
		w.X = p.PayLevel // but for rounding
	}
	w.Low = min(w.Low, lowest)
	w.Dividends += curves.worth * x.Value[i]
	w.PaidOut += x.Paid[i]
	return true
}
