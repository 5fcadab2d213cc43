package path

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
)

// A factor is a discount factor, as of a time.
type factor struct{ value, time float64 }

// at brings it on to t under a force.
func (f *factor) at(t, force float64) float64 {
	if f.time != t {
		f.value -= f.value * force * num.Accrual(-force, t-f.time)
		f.time = t
	}
	return f.value
}

// Discount returns the discount factor from now to time 0 at the force of interest.
func (w *Walker) Discount() float64 { return w.interestFactor.at(w.Time, w.Program.Interest) }

// JumpTo puts the walker at a later time and surplus, for a shortcut that knows the discount
// over that stretch and has called Discount at its start.
func (w *Walker) JumpTo(t, x, discount float64) {
	w.Time, w.X = t, x
	w.interestFactor = factor{w.interestFactor.value * discount, t}
}

// noteLow records a surplus at the present time as a candidate for the lowest point.
func (w *Walker) noteLow(x float64) {
	if p := w.Program; p.Compounds {
		if w.Low == math.Inf(-1) {
			return
		}
		x = p.RuinLevel + (x-p.RuinLevel)*w.Discount()
	} else if p.Reflected {
		x += w.PaidOut
	}
	if x < w.Low {
		w.Low = x
	}
}

// Watch returns the level above which there is neither ruin nor a new lowest point, without interest.
func (w *Walker) Watch() float64 {
	low := w.Low
	if w.Program.Reflected {
		low -= w.PaidOut
	}
	if w.guard > low {
		low = w.guard
	}
	if w.danger > low {
		return w.danger
	}
	return low
}

// Guarded reports whether it still matters if the surplus is below the ruin level.
func (w *Walker) Guarded() bool { return !w.Ruined || w.guard > math.Inf(-1) }

// Clearance returns the surpluses between which, for the rest of a cell, there is no
// ruin, no new lowest point and no change in the rate of dividends; and that rate.
func (w *Walker) Clearance(c *claims.Cell) (lo, hi, rate float64) {
	p := w.Program
	lo = w.Watch()
	if p.Compounds && w.Low > math.Inf(-1) { // the lowest point is a discounted height
		height := (w.Low - p.RuinLevel) / w.Discount()
		lo = max(w.danger, w.guard, p.RuinLevel+max(height, height*(1+p.Interest*num.Accrual(p.Interest, c.End-w.Time))))
	}
	switch {
	case w.X < w.guard: // the walker must see it come back
		return num.Inf, num.Inf, 0
	case !w.Paying:
		return lo, num.Inf, 0
	case w.X > p.PayLevel:
		return max(lo, p.PayLevel), num.Inf, p.Dividends.Rate
	}
	return lo, p.PayLevel, 0
}
