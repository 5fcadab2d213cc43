package fast

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// steadyDiffusion is steadyCell for volatility. It takes the same steps as the walker
// would, and looks no further at one that keeps its clearance.
func (r *Runner) steadyDiffusion(p *Plan, w *path.Walker) bool {
	c, steps := r.cell.Cell, &r.cell.steps
	s := w.Enter(c)
	if !s.Steady(c) || r.motion.Force != 2*s.Interest || math.Abs(s.Interest)*(c.End-c.Start) > kernel.MostDiscount {
		return false
	}
	outgos, keys := r.cellClaims(p, w)
	steps.Span = (c.End - c.Start) * kernel.KeyUnit
	steps.First, steps.Interest, steps.Longest = steps.Span/2, s.Interest, p.Program.Substep
	for len(keys) > 0 {
		steps.Begin(w.Time-c.Start, r.motion.Remains())
		n := steps.Lay(r.engine.Level, keys)
		if n > 0 {
			r.motion.Steps(steps, r.cell.motions[:n])
			r.takeSteps(w, s, outgos[:n])
		} else { // a gap of several steps, or of none
			w.Advance(c.At(claims.Share(keys[0])))
			w.Pay(outgos[0])
			n = 1
		}
		outgos, keys = outgos[n:], keys[n:]
	}
	return true
}

// takeSteps takes a walker through the steps just drawn, and pays the claim that ends each.
func (r *Runner) takeSteps(w *path.Walker, s *path.Segment, outgos []float64) {
	c, steps, motions := r.cell.Cell, &r.cell.steps, &r.cell.motions
	reach, payReach := claims.Reach*w.Volatility, w.Program.PayReach()*w.Volatility
	safe, low := w.Safe(c), w.Low
	for i := 0; i < len(outgos); i++ {
		if w.Low != low {
			safe, low = w.Safe(c), w.Low
		}
		lo, hi, rate := w.ClearanceAbove(safe)
		k := corridor{
			lo: lo, hi: hi, lower: reach * reach, upper: payReach * payReach,
			income: s.Income - rate, volatility: w.Volatility,
		}
		if room := lo - w.Watch(); rate > 0 && s.Interest == 0 && room > 0 && room*room > k.lower*w.Program.Substep {
			k.lower = k.upper // the threshold alone is near
		}
		first := i
		x := w.X * steps.Discounts[i]
		if i, x = k.follow(steps, motions, outgos, i, x); i > first {
			t := min(c.Start+steps.Times[i], c.End)
			if rate > 0 {
				w.PayRate(rate, t)
			}
			w.Time, w.X = t, x/steps.Discounts[i]
		}
		r.motion.Recall(min(i+1, len(outgos)) - first)
		if i < len(outgos) {
			w.Diffuse(s, min(c.Start+steps.Times[i+1], c.End), motions[i]/steps.Discounts[i+1])
			w.Pay(outgos[i])
		}
	}
}

// A corridor is a clearance for a diffusion. A step keeps to it if the product of its ends' distances
// from lo exceeds lower times its length on the clock; and the like for hi and upper.
type corridor struct{ lo, hi, lower, upper, income, volatility float64 }

// follow takes a discounted surplus through the steps, from one on, that keep to the corridor. It returns the next.
func (k *corridor) follow(s *kernel.Steps, motions *[kernel.Slots]float64, outgos []float64, from int, x float64) (int, float64) {
	i := uint(from)
	above, below := x-k.lo*s.Discounts[i], k.hi*s.Discounts[i]-x
	for ; i < uint(len(outgos)) && i < kernel.Slots; i++ {
		discount, clock := s.Discounts[i+1], s.Clocks[i+1]-s.Clocks[i]
		next := x + (k.income*(s.Accruals[i+1]-s.Accruals[i]) + k.volatility*motions[i])
		nextAbove, nextBelow, outgo := next-k.lo*discount, k.hi*discount-next, outgos[i]*discount
		if !(nextAbove > outgo && above*nextAbove > k.lower*clock && below*nextBelow > k.upper*clock) {
			break
		}
		x, above, below = next-outgo, nextAbove-outgo, nextBelow+outgo
	}
	return int(i), x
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
