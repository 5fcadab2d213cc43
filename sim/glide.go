package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// run takes the walker through a cell's claims, given their keys and outgos, and
// leaves it at or after the last. Stretches in which nothing happens go by in a
// tight loop; whatever does happen is left to advance and pay.
func (w *walker) run(c *cell, index int, keys []int32, outgos []float64) {
	w.segment = w.segmentOf(c, w.segment)
	s := &w.segments[w.segment]
	steady := s.steady(c) && w.Surplus.Volatility == 0
	if s.steady(c) && w.Surplus.Volatility > 0 && s.interest == 0 {
		w.jitter(c, s, keys, outgos)
		return
	}
	var smooth *swell
	if w.swells != nil && !steady && w.Surplus.Volatility == 0 {
		smooth = w.swells[index]()
	}
	for i, reached := 0, 0.0; i < len(keys); i++ {
		if steady {
			lo, hi, drain := w.clearance(c)
			i += w.glide(c, s, lo, hi, drain, keys[i:], outgos[i:])
		} else if smooth != nil {
			i += w.sway(c, smooth, reached, keys[i:], outgos[i:])
		}
		if i < len(keys) {
			reached = share(keys[i])
			w.advance(c.at(reached))
			w.pay(outgos[i])
		}
	}
}

// clearance returns the surpluses between which, for the rest of a cell, there is no
// ruin, no new lowest point and no change in the rate of dividends; and that rate.
func (w *walker) clearance(c *cell) (lo, hi, drain float64) {
	lo = w.watch()
	if interest := w.Surplus.Interest; interest != 0 && w.low > math.Inf(-1) { // the lowest point is a discounted height
		w.deflate()
		height := (w.low - w.ruinLevel) / w.deflator
		lo = max(w.danger, w.ruinLevel+max(height, height*(1+interest*num.Accrual(interest, c.end-w.t))))
	}
	switch {
	case !w.paying:
		return lo, num.Inf, 0
	case w.x > w.payLevel:
		return max(lo, w.payLevel), num.Inf, w.Dividends.Rate
	}
	return lo, w.payLevel, 0
}

// glide takes claims under a steady income while the surplus keeps its clearance.
// It returns how many it took.
func (w *walker) glide(c *cell, s *segment, lo, hi, drain float64, keys []int32, outgos []float64) (taken int) {
	span, income, interest := (c.end-c.start)*vec.KeyUnit, s.income-drain, s.interest
	first, t, x := c.start+span/2, w.t, w.x
	for ; taken < len(keys); taken++ {
		at := first + span*float64(keys[taken])
		gap := at - t
		if z := interest * gap; z*z > 1e-5 {
			gap = num.Accrual(interest, gap)
		} else if z != 0 { // its series, without a call
			gap *= 1 + z*(1.0/2) + z*z*(1.0/6+z*(1.0/24+z*(1.0/120)))
		}
		next := x*(1+interest*gap) + income*gap
		if next > hi || next-outgos[taken] < lo {
			break
		}
		t, x = at, next-outgos[taken]
	}
	if drain > 0 {
		w.stream(drain, t)
	}
	w.t, w.x = t, x
	return taken
}
