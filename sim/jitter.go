package sim

import (
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// jitter is run for volatility under a steady income and no interest. It takes the
// same steps as advance would, and looks no further at one that keeps its clearance.
func (w *walker) jitter(c *cell, s *segment, keys []int32, outgos []float64) {
	span, volatility := (c.end-c.start)*vec.KeyUnit, w.Surplus.Volatility
	first, bound := c.start+span/2, reach*reach*volatility*volatility
	for i := 0; i < len(keys); i++ {
		lo, hi, drain := w.clearance(c)
		t, x, income := w.t, w.x, s.income-drain
		var at, motion float64
		for ; i < len(keys); i++ {
			if at = first + span*float64(keys[i]); at-t > w.substep || at <= t {
				break
			}
			motion = w.noise.step(at-t, 0)
			next, margin := x+income*(at-t)+volatility*motion, bound*(at-t)
			if !(next-outgos[i] > lo && (x-lo)*(next-lo) > margin && (hi-x)*(hi-next) > margin) {
				break
			}
			t, x = at, next-outgos[i]
		}
		if drain > 0 {
			w.stream(drain, t)
		}
		switch w.t, w.x = t, x; {
		case i == len(keys):
			return
		case at-t > w.substep || at <= t:
			w.advance(at)
		default:
			w.wander(s, at, motion)
		}
		w.pay(outgos[i])
	}
}

// coast takes a surplus with volatility to a cell's end in one exact step. It does
// nothing, and reports false, unless the path without the motion keeps its
// clearance by more than the motion can stray.
func (w *walker) coast(c *cell, motion *bridge, keys []int32, outgos []float64) bool {
	w.segment = w.segmentOf(c, w.segment)
	s, t, x := &w.segments[w.segment], w.t, w.x
	if !s.steady(c) || motion.force != 2*s.interest {
		return false
	}
	growth := 1 + s.interest*num.Accrual(s.interest, c.end-c.start)
	margin := w.Surplus.Volatility * max(growth, 1) * motion.stray()
	lo, hi, drain := w.clearance(c)
	if lo, hi = lo+margin, hi-margin; drain == 0 && lo <= x && x <= hi && w.glide(c, s, lo, hi, 0, keys, outgos) == len(keys) {
		if end := s.move(w.x, w.t, c.end, 0); lo <= end && end <= hi {
			w.t, w.x = c.end, end+w.Surplus.Volatility*growth*motion.rest
			return true
		}
	}
	w.t, w.x = t, x
	return false
}
