package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// escort follows and tallies some paths of the chunk abreast. A convoy takes them
// through each cell. A walker takes the cell again by itself if it may be ruined
// there, or if its Brownian motion may reach any level that matters.
func (f *fast) escort(l *lane, paths []int) {
	team, legs := l.team[:len(paths)], l.legs()
	for i, w := range team {
		f.choose(paths[i], i)
		w.reset(0, -l.frame.Floor)
		f.begin(w)
		w.fall, w.peak = 0, w.x
	}
	f.squad.Firsts, f.squad.Counts = [vec.Abreast]int32{}, [vec.Abreast]int32{}
	var p vec.Passage
	for c := range f.cells {
		cell, leg := &f.cells[c], &legs[c]
		for i := 0; i < len(team) && l.Surplus.Volatility > 0; i++ {
			f.motions[i].enter(c, cell.end-cell.start, l.Surplus.Interest)
		}
		within := team[0].settlesWithin(cell)
		if leg.Convoy != nil && !within {
			f.muster(team, paths, c, leg, &p)
			leg.Pass(f.level, &f.squad, &p)
		}
		for i, w := range team {
			switch {
			case within:
				f.choose(paths[i], i)
				f.walk(w, c)
				w.fall = num.Inf
			case leg.Convoy == nil:
				f.choose(paths[i], i)
				f.cross(w, c)
				w.fall = num.Inf
			case !w.arrive(cell, leg, &f.motions[i], &p, i):
				f.keys, f.column = f.squad.Column(i, f.keys[:0], f.column[:0])
				w.run(cell, c, f.keys, f.column)
			}
			w.leave(cell)
		}
	}
	for i, w := range team {
		f.choose(paths[i], i)
		l.takeWalked(w, f, 1)
	}
}

// muster puts the team's outgos of a cell into the squad, and their surpluses into the passage.
func (f *fast) muster(team []*walker, paths []int, c int, leg *leg, p *vec.Passage) {
	q, k := &f.squad, team[0].course
	for i, w := range team {
		first, next := f.span(int(f.slotOf[paths[i]]), c)
		q.Firsts[i], q.Counts[i], p.Height[i], p.Paying[i] = int32(first), int32(next-first), w.x-leg.level, 0
		if w.paying {
			p.Paying[i] = 1
		}
	}
	if q.Order(f.level, f.placings.clock); k.uniform && k.PerClaim() {
		if q.Gather(f.level, f.sizes); len(k.Covers) > 0 {
			q.Keep(f.level, k.keep.terms)
		}
		return
	}
	for i, w := range team {
		f.choose(paths[i], i)
		f.net(w, c)
	}
	q.Gather(f.level, f.outgos)
}

// arrive takes the walker to a cell's end as a column of the passage did. It does
// nothing, and reports false, if the walker must take the cell itself.
func (w *walker) arrive(c *cell, leg *leg, motion *bridge, p *vec.Passage, i int) bool {
	interest, height, low := w.Surplus.Interest, p.Height[i], p.Low[i]
	if interest != 0 {
		w.deflate()
	}
	lowest := leg.level + p.Deep[i] + leg.Restore*w.paidOut
	if interest != 0 {
		lowest = w.ruinLevel + low*w.deflator
	}
	first, margin := w.x-leg.level, 0.0
	if w.Surplus.Volatility > 0 {
		margin = w.Surplus.Volatility * motion.stray()
	}
	if w.reflected && w.paidOut == 0 {
		w.peak = max(w.peak, leg.level+max(p.High[i]+p.Paid[i], first)+margin)
		w.fall = max(w.fall, w.peak-(leg.level+min(p.Deep[i], first)-margin))
	}
	if volatility := w.Surplus.Volatility; volatility > 0 {
		under, over := max(p.High[i], first)+margin < 0, min(p.Deep[i], first)-margin > 0
		if low = min(low, first-leg.Ruin) - margin; interest != 0 {
			lowest = w.ruinLevel + low*w.deflator
		} else {
			lowest = min(lowest, w.x+leg.Restore*w.paidOut) - margin
		}
		if w.paying && !under && !over || lowest < w.low || interest != 0 && motion.force == 0 {
			return false
		}
		height += volatility * motion.rest
	}
	if !(low >= 0) && !w.ruined {
		return false
	}
	if w.t, w.x = c.end, leg.level+height/leg.last; w.paying && math.IsInf(w.Dividends.Rate, 1) && w.x > w.payLevel-1e-3*w.slack {
		w.x = w.payLevel // but for rounding
	}
	if lowest < w.low {
		w.low = lowest
	}
	w.dividends, w.paidOut = w.dividends+leg.worth*p.Value[i], w.paidOut+p.Paid[i]
	w.deflator, w.deflatedAt = w.deflator*leg.last, c.end
	return true
}
