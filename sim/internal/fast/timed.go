package fast

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// steadyIncome reports whether all claims are split alike, and the income never changes.
func (p *Plan) steadyIncome() bool {
	return p.uniform && len(p.Program.Segments) == 1 && p.Program.Priced.Net.Steady()
}

// steadyTimes is steadyCell for a whole path whose claims come with their times.
func (r *Runner) steadyTimes(p *Plan, w *path.Walker) {
	source := r.Source.(*claims.Timed)
	times, outgos := source.Times, source.Sizes
	if len(p.Program.Priced.Covers) > 0 && len(times) > 0 {
		if room := len(times) + kernel.Slots; len(r.outgos) < room {
			r.outgos = make([]float64, room+room/8)
		}
		outgos = r.outgos[:len(times)]
		kernel.Keep(r.engine.Level, outgos, source.Sizes, p.cede.terms)
		w.Ceded += floats.Sum(outgos)
		kernel.Keep(r.engine.Level, outgos, source.Sizes, p.keep.terms)
	}
	i := 0
	for c := range r.grid.Cells {
		cell := &r.grid.Cells[c]
		for i < len(times) && times[i] <= cell.End {
			i += timedStretch(w, cell, times[i:], outgos[i:])
			if i < len(times) && times[i] <= cell.End {
				w.Advance(times[i])
				w.Pay(outgos[i])
				i++
			}
		}
		w.Finish(cell)
		if w.Decided() {
			return
		}
	}
}

// timedStretch takes a cell's claims while the surplus keeps its clearance. It returns how many it took.
func timedStretch(w *path.Walker, c *claims.Cell, times, outgos []float64) (taken int) {
	lo, hi, rate := w.Clearance(c)
	s := &w.Program.Segments[0]
	income, interest, end := s.Income-rate, s.Interest, c.End
	t, x := w.Time, w.X
	for outgos = outgos[:len(times)]; taken < len(times); taken++ {
		// Eight claims go by at once if they are safe in any order.
		for interest == 0 && income >= 0 && taken%8 == 0 && taken+8 < len(times) {
			o, at := outgos[taken:taken+8], times[taken+7]
			gain, total := income*(at-t), ((o[0]+o[1])+(o[2]+o[3]))+((o[4]+o[5])+(o[6]+o[7]))
			if at > end || x+gain > hi || x-total < lo {
				break
			}
			t, x = at, x+(gain-total)
			taken += 8
		}
		at := times[taken]
		gain := income * (at - t)
		if interest != 0 {
			gain = (income + interest*x) * num.Accrual(interest, at-t)
		}
		next := x + (gain - outgos[taken])
		if at > end || x+gain > hi || next < lo {
			break
		}
		t, x = at, next
	}
	if rate > 0 {
		w.PayRate(rate, t)
	}
	w.Time, w.X = t, x
	return taken
}
