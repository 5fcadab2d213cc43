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
		f.move(t, force)
	}
	return f.value
}

func (f *factor) move(t, force float64) {
	if span := t - f.time; force*span < 1 {
		f.value -= f.value * force * num.Accrual(-force, span)
	} else { // the difference would lose its digits
		f.value *= math.Exp(-force * span)
	}
	f.time = t
}

// Discount returns the discount factor from now to time 0 at the force of interest.
func (w *Walker) Discount() float64 { return w.interestFactor.at(w.Time, w.Program.Interest) }

// JumpTo puts the walker at a later time and surplus, for a shortcut that knows the discount over that stretch.
func (w *Walker) JumpTo(t, x, discount float64) {
	if w.Program.Interest != 0 {
		w.interestFactor = factor{w.Discount() * discount, t}
	}
	w.Time, w.X = t, x
}

// lowBound returns a surplus from which on there is no new lowest point at any time, in a program that
// Compounds. It spares most steps the discount factor.
func (w *Walker) lowBound() float64 {
	p := w.Program
	switch height := w.Low - p.RuinLevel; {
	case w.Low == math.Inf(-1):
		return w.Low
	case height > 0:
		return p.RuinLevel + height*p.mostGrowth
	default:
		return p.RuinLevel + height*p.leastGrowth
	}
}

// noteLow records a surplus at the present time as a candidate for the lowest point.
func (w *Walker) noteLow(x float64) {
	if p := w.Program; p.Compounds {
		if x >= w.lowBound() {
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

// Safe returns a surplus above which, for the rest of a cell, there is no ruin and no new lowest point.
func (w *Walker) Safe(c *claims.Cell) float64 {
	p := w.Program
	if !p.Compounds || w.Low == math.Inf(-1) {
		return w.Watch()
	}
	height := (w.Low - p.RuinLevel) / w.Discount() // the lowest point is a discounted height
	return max(w.danger, w.guard, p.RuinLevel+max(height, height*(1+p.Interest*num.Accrual(p.Interest, c.End-w.Time))))
}

// Clearance returns the surpluses between which, for the rest of a cell, there is no
// ruin, no new lowest point and no change in the rate of dividends; and that rate.
func (w *Walker) Clearance(c *claims.Cell) (lo, hi, rate float64) { return w.ClearanceAbove(w.Safe(c)) }

// ClearanceAbove is Clearance, given a surplus that is Safe. One stays so as the walker goes on through the cell.
func (w *Walker) ClearanceAbove(lo float64) (_, hi, rate float64) {
	p := w.Program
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
