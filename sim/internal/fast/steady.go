package fast

import (
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// steadyCell crosses a cell with a steady income and claim rate. Stretches in which nothing
// happens go by in a tight loop; whatever does happen is left to the walker.
func (r *Runner) steadyCell(p *Plan, w *path.Walker) bool {
	c := r.cell.Cell
	s := w.Enter(c)
	if !s.Steady(c) {
		return false
	}
	outgos, keys := r.cellClaims(p, w)
	for i := 0; i < len(keys); i++ {
		lo, hi, rate := w.Clearance(c)
		taken, t, x := steadyClaims(w, c, s, lo, hi, rate, keys[i:], outgos[i:])
		if rate > 0 {
			w.PayRate(rate, t)
		}
		w.Time, w.X = t, x
		if i += taken; i < len(keys) {
			w.Advance(c.At(claims.Share(keys[i])))
			w.Pay(outgos[i])
		}
	}
	return true
}

// steadyClaims returns how many claims keep a walker's clearance, and the time and surplus after the last of them.
func steadyClaims(w *path.Walker, c *claims.Cell, s *path.Segment, lo, hi, rate float64,
	keys []int32, outgos []float64,
) (taken int, t, x float64) {
	span := (c.End - c.Start) * kernel.KeyUnit
	first := c.Start + span/2
	income, interest := s.Income-rate, s.Interest
	t, x = w.Time, w.X
	for ; taken < len(keys); taken++ {
		at := first + span*float64(keys[taken])
		gap := at - t
		if z := interest * gap; z*z > smallAccrual {
			gap = num.Accrual(interest, gap)
		} else if z != 0 {
			gap *= accrualSeries(z)
		}
		next := x*(1+interest*gap) + income*gap
		if next > hi || next-outgos[taken] < lo {
			break
		}
		t, x = at, next-outgos[taken]
	}
	return taken, t, x
}

// accrualSeries is num.Accrual(z, 1) for a z whose square is at most smallAccrual. Unlike that, it is inlined.
func accrualSeries(z float64) float64 { return 1 + z*(1.0/2) + z*z*(1.0/6+z*(1.0/24+z*(1.0/120))) }

const smallAccrual = 1e-5
