package fast

import (
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// steadyDiffusion is steadyCell for volatility without interest. It takes the same steps
// as the walker would, and looks no further at one that keeps its clearance.
func (r *Runner) steadyDiffusion(p *Plan, w *path.Walker) bool {
	c := r.cell.Cell
	s := w.Enter(c)
	if !s.Steady(c) {
		return false
	}
	outgos, keys := r.cellClaims(p, w)
	span := (c.End - c.Start) * kernel.KeyUnit
	first := c.Start + span/2
	volatility, substep := p.Program.Volatility, p.Program.Substep
	bound := claims.Reach * claims.Reach * volatility * volatility
	for i := 0; i < len(keys); i++ {
		lo, hi, rate := w.Clearance(c)
		income := s.Income - rate
		t, x := w.Time, w.X
		var at, motion float64
		for ; i < len(keys); i++ {
			at = first + span*float64(keys[i])
			if at-t > substep || at <= t {
				break
			}
			motion = r.motion.Step(at-t, 0)
			next := x + income*(at-t) + volatility*motion
			margin := bound * (at - t)
			if !(next-outgos[i] > lo && (x-lo)*(next-lo) > margin && (hi-x)*(hi-next) > margin) {
				break
			}
			t, x = at, next-outgos[i]
		}
		if rate > 0 {
			w.PayRate(rate, t)
		}
		w.Time, w.X = t, x
		switch {
		case i == len(keys):
			return true
		case at-t > substep || at <= t:
			w.Advance(at)
		default:
			w.Diffuse(s, at, motion)
		}
		w.Pay(outgos[i])
	}
	return true
}

// skipDiffusion takes a surplus with volatility to a cell's end in one exact step, if the
// path without the motion keeps its clearance by more than the motion can stray.
func (r *Runner) skipDiffusion(p *Plan, w *path.Walker) bool {
	c := r.cell.Cell
	s := w.Enter(c)
	if !s.Steady(c) || r.motion.Force != 2*s.Interest {
		return false
	}
	outgos, keys := r.cellClaims(p, w)
	t, x := w.Time, w.X
	growth := 1 + s.Interest*num.Accrual(s.Interest, c.End-c.Start)
	margin := p.Program.Volatility * max(growth, 1) * r.motion.Stray()
	lo, hi, rate := w.Clearance(c)
	lo, hi = lo+margin, hi-margin
	if rate == 0 && lo <= x && x <= hi && steadyStretch(w, c, s, lo, hi, 0, keys, outgos) == len(keys) {
		if end := s.Move(w.X, w.Time, c.End, 0); lo <= end && end <= hi {
			w.Time, w.X = c.End, end+p.Program.Volatility*growth*r.motion.Rest
			return true
		}
	}
	w.Time, w.X = t, x
	return false
}
