package sim

import (
	"math"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// A swell is a cell with interest or a smoothly changing claim rate, as polynomials in
// the share of its expected claims. They stand for the cell's clock and its segment's curves.
type swell struct {
	// discount is the factor back to the cell's start at the force of interest, and
	// gained the income since then, so discounted; kept is the same less a threshold's
	// rate. paid is the income discounted to time 0 at the dividends' rate.
	discount, gained, kept, paid vec.Polynomial
	// last is the discount at the cell's end, and gain the income gained by then.
	last, gain float64
}

// mostSwells bounds the work of fitting them.
const mostSwells = 2048

// newSwells returns, for each cell, what fits its swell when it is first needed.
// That is nil where one polynomial will not do, as near a claim rate of 0.
func newSwells(k *course, cells []cell) (swells []func() *swell) {
	if len(cells) > mostSwells || k.Surplus.Interest == 0 && (cells[0].clock == nil || k.Surplus.Volatility > 0) {
		return nil
	}
	at := 0
	for i := range cells {
		c := &cells[i]
		at = k.segmentOf(c, at)
		s := &k.segments[at]
		swells = append(swells, sync.OnceValue(func() *swell {
			ok, tolerance := s.holds(c), 1e-12
			if c.clock != nil { // which is itself a fit
				tolerance = 1e-8
			}
			fit := func(f func(t float64) float64) (p vec.Polynomial) {
				if ok {
					var powers []float64
					powers, ok = num.Polynomial(func(share float64) float64 { return f(c.at(share)) }, tolerance*math.Abs(f(c.end)))
					copy(p[:], powers)
				}
				return p
			}
			discount := func(t float64) float64 { return math.Exp(-s.interest * (t - c.start)) }
			gained := func(t float64) float64 { return s.move(0, c.start, t, 0) * discount(t) }
			fitted := &swell{discount: fit(discount), gained: fit(gained), last: discount(c.end), gain: gained(c.end)}
			if rate := k.Dividends.Rate; k.Dividends.Active && !k.Dividends.IsBarrier() {
				for i, elapsed := range fit(func(t float64) float64 { return num.Accrual(-s.interest, t-c.start) }) {
					fitted.kept[i] = fitted.gained[i] - rate*elapsed
				}
			} else if s.paid != nil {
				fitted.paid = fit(func(t float64) float64 {
					return math.Exp(-k.Dividends.Discount*s.start) * (s.paid.At(t) - s.paid.At(c.start))
				})
			}
			if !ok {
				return nil
			}
			return fitted
		}))
	}
	return swells
}

// carry takes a surplus that earns interest to a cell's end on the present value of
// the cell's claims. It does nothing, and reports false, unless the cell is safe for
// any order of them. A height above the ruin level, discounted to the cell's start,
// moves one way only between claims, so its ends bound it.
func (w *walker) carry(level vec.Level, c *cell, s *swell, motion *bridge, keys []int32, outgos []float64) bool {
	wander, margin := 0.0, 0.0
	if volatility := w.Surplus.Volatility; volatility > 0 {
		if motion.force == 0 {
			return false
		}
		wander, margin = volatility*motion.rest, volatility*motion.stray()
	}
	first, last := w.x-w.ruinLevel, w.x+s.gain-w.ruinLevel*s.last
	if w.paying && max(first, last)+margin > (w.payLevel-w.ruinLevel)*min(s.last, 1) {
		return false
	}
	w.deflate()
	spent := s.discount.Weigh(level, outgos, keys)
	worst := min(first, last) - spent - margin
	if worst < 0 && !w.ruined || worst*w.deflator < w.low-w.ruinLevel {
		return false
	}
	w.t, w.x, w.deflator, w.deflatedAt = c.end, (w.x+s.gain-spent+wander)/s.last, w.deflator*s.last, c.end
	return true
}

// sway is glide for a cell with a swell, from the share that the walker has reached.
func (w *walker) sway(c *cell, s *swell, from float64, keys []int32, outgos []float64) (taken int) {
	lo, hi, drain := w.clearance(c)
	gained := &s.gained
	if drain > 0 {
		gained = &s.kept
	}
	// Income in step with the claims gives a barrier's payments as a stretch of shares.
	reflects := w.reflected && w.Net.FollowsClaims() && s.gain > 0
	x, base := w.x, w.x*s.discount.At(from)-gained.At(from)
	for ; taken < len(keys); taken++ {
		at := share(keys[taken])
		discount := s.discount.At(at)
		next, over := (base+gained.At(at))/discount, 0.0
		if next > hi {
			next, over = hi, next-hi
		}
		if over > 0 && !reflects || next-outgos[taken] < lo {
			break
		}
		if over > 0 {
			w.dividends, w.paidOut = w.dividends+s.paid.At(at)-s.paid.At(at-over/s.gain), w.paidOut+over
		}
		x, base = next-outgos[taken], base-over-outgos[taken]*discount
	}
	if taken > 0 {
		t := c.at(share(keys[taken-1]))
		if drain > 0 {
			w.stream(drain, t)
		}
		w.t, w.x = t, x
	}
	return taken
}
