package fast

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// steadyDiffusion is steadyCell for volatility. It takes the same steps as the walker
// would, and looks no further at one that keeps its clearance.
func (r *Runner) steadyDiffusion(p *Plan, w *path.Walker) bool {
	c := r.cell.Cell
	s := w.Enter(c)
	if !s.Steady(c) || r.motion.Force != 2*s.Interest {
		return false
	}
	outgos, keys := r.cellClaims(p, w)
	for i := 0; i < len(keys); i++ {
		steps := r.drawSteps(w, s, keys[i:])
		r.takeSteps(w, s, steps, outgos[i:])
		if i += len(steps) - 1; i < len(keys) { // a gap of several steps, or of none
			w.Advance(c.At(claims.Share(keys[i])))
			w.Pay(outgos[i])
		}
	}
	return true
}

// A diffusionStep ends at a time. The rest is discounted to the cell's start at the force of interest: a unit,
// a unit of income since that start, and the time on the motion's clock.
type diffusionStep struct{ time, discount, accrual, clock float64 }

// drawSteps returns the walker's time, and then those of the next claims that are one step apart. It leaves their motions with the cell in hand.
func (r *Runner) drawSteps(w *path.Walker, s *path.Segment, keys []int32) []diffusionStep {
	c, longest, interest := r.cell.Cell, w.Program.Substep, s.Interest
	span := (c.End - c.Start) * kernel.KeyUnit
	first := c.Start + span/2
	r.cell.steps = slices.Grow(r.cell.steps[:0], len(keys)+1)[:len(keys)+1]
	r.cell.motions = slices.Grow(r.cell.motions[:0], len(keys))[:len(keys)]
	steps, lengths := r.cell.steps, r.cell.motions
	steps[0] = stepAt(w.Time, num.Accrual(-interest, w.Time-c.Start), interest)
	before, clock := w.Time, steps[0].clock
	n := 0
	for ; n < len(keys); n++ {
		t := first + span*float64(keys[n])
		if t-before > longest || t <= before {
			break
		}
		accrual := t - c.Start
		if z := -interest * accrual; z*z > smallAccrual {
			accrual = num.Accrual(-interest, accrual)
		} else {
			accrual *= accrualSeries(z)
		}
		steps[n+1] = stepAt(t, accrual, interest)
		lengths[n] = steps[n+1].clock - clock
		before, clock = t, steps[n+1].clock
	}
	r.motion.Steps(lengths[:n])
	return steps[:n+1]
}

func stepAt(t, accrual, interest float64) diffusionStep {
	discount := 1 - interest*accrual
	return diffusionStep{t, discount, accrual, accrual * (1 + discount) / 2}
}

// takeSteps takes a walker through the steps just drawn, and pays the claim that ends each.
func (r *Runner) takeSteps(w *path.Walker, s *path.Segment, steps []diffusionStep, outgos []float64) {
	volatility, motions := w.Volatility, r.cell.motions[:len(steps)-1]
	reach, payReach := claims.Reach*volatility, w.Program.PayReach()*volatility
	outgos = outgos[:len(motions)]
	for i := 0; i < len(motions); i++ {
		lo, hi, rate := w.Clearance(r.cell.Cell)
		income, first := s.Income-rate, i
		lower, upper := reach*reach, payReach*payReach
		if rate > 0 && s.Interest == 0 && lo-w.Watch() > reach*math.Sqrt(w.Program.Substep) { // the threshold alone is near
			lower = upper
		}
		x := w.X * steps[i].discount
		above, below := x-lo*steps[i].discount, hi*steps[i].discount-x
		for ; i < len(motions); i++ {
			from, to := &steps[i], &steps[i+1]
			next := x + (income*(to.accrual-from.accrual) + volatility*motions[i])
			nextAbove, nextBelow := next-lo*to.discount, hi*to.discount-next
			clock, outgo := to.clock-from.clock, outgos[i]*to.discount
			if !(nextAbove > outgo && above*nextAbove > lower*clock && below*nextBelow > upper*clock) {
				break
			}
			x, above, below = next-outgo, nextAbove-outgo, nextBelow+outgo
		}
		if i > first {
			if rate > 0 {
				w.PayRate(rate, steps[i].time)
			}
			w.Time, w.X = steps[i].time, x/steps[i].discount
		}
		r.motion.Recall(min(i+1, len(motions)) - first)
		if i < len(motions) {
			w.Diffuse(s, steps[i+1].time, motions[i]/steps[i+1].discount)
			w.Pay(outgos[i])
		}
	}
}

// skipDiffusion takes a surplus with volatility to a cell's end in one exact step, if the
// path without the motion keeps its clearance by more than the motion can stray.
func (r *Runner) skipDiffusion(p *Plan, w *path.Walker) bool {
	c := r.cell.Cell
	s := w.Enter(c)
	if !s.Steady(c) || r.motion.Force != 2*s.Interest {
		return false
	}
	growth := 1 + s.Interest*num.Accrual(s.Interest, c.End-c.Start)
	margin := p.Program.Volatility * max(growth, 1) * r.motion.Stray()
	lo, hi, rate := w.Clearance(c)
	lo, hi = lo+margin, hi-margin
	if !(lo <= w.X && w.X <= hi) {
		return false
	}
	outgos, keys := r.cellClaims(p, w)
	taken, t, x := steadyClaims(w, c, s, lo, hi, rate, keys, outgos)
	if x = s.Move(x, t, c.End, rate); taken < len(keys) || !(lo <= x && x <= hi) {
		return false
	}
	if rate > 0 {
		w.PayRate(rate, c.End)
	}
	w.Time, w.X = c.End, x+p.Program.Volatility*growth*r.motion.Rest
	return true
}
