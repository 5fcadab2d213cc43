package sim

import (
	"math"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A swell is a cell whose claim rate changes smoothly, as polynomials in the share
// of its expected claims. They stand for the cell's clock and its segment's curves.
type swell struct {
	// discount is the factor back to the cell's start at the force of interest, and
	// gained the income since then, so discounted; kept is the same less a threshold's
	// rate. paid is the income discounted to time 0 at the dividends' rate.
	discount, gained, kept, paid polynomial
}

// A polynomial is in 2 share - 1.
type polynomial [10]float64

func (p *polynomial) at(share float64) float64 {
	s := 2*share - 1
	s2 := s * s
	s4 := s2 * s2
	return p[0] + s*p[1] + s2*(p[2]+s*p[3]) + s4*(p[4]+s*p[5]+s2*(p[6]+s*p[7])+s4*(p[8]+s*p[9]))
}

// mostSwells bounds the work of fitting them.
const mostSwells = 2048

// newSwells returns, for each cell, what fits its swell when it is first needed.
// That is nil where one polynomial will not do, as near a claim rate of 0.
func newSwells(k *course, cells []cell) (swells []func() *swell) {
	if len(cells) > mostSwells || cells[0].clock == nil || k.Surplus.Volatility > 0 {
		return nil
	}
	at := 0
	for i := range cells {
		c := &cells[i]
		at = k.segmentOf(c, at)
		s := &k.segments[at]
		swells = append(swells, sync.OnceValue(func() *swell {
			ok := s.holds(c)
			fit := func(f func(t float64) float64) (p polynomial) {
				if ok {
					curve := num.Fit(func(share float64) float64 { return f(c.at(share)) }, []float64{0, 1}, 0, 1e-8*math.Abs(f(c.end)))
					ok = len(curve.Pieces) == 1
					copy(p[:], curve.Pieces[0].Coef)
				}
				return p
			}
			discount := func(t float64) float64 { return math.Exp(-s.interest * (t - c.start)) }
			fitted := &swell{discount: fit(discount), gained: fit(func(t float64) float64 { return s.move(0, c.start, t, 0) * discount(t) })}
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

// sway is glide for a cell with a swell, from the share that the walker has reached.
func (w *walker) sway(c *cell, s *swell, from float64, keys []int32, outgos []float64) (taken int) {
	lo, hi, drain := w.clearance(c)
	gained := &s.gained
	if drain > 0 {
		gained = &s.kept
	}
	// Income in step with the claims gives a barrier's payments as a stretch of shares.
	gain := s.gained.at(1)
	reflects := w.Dividends.IsBarrier() && w.Surplus.Interest == 0 && w.Net.FollowsClaims() && gain > 0
	x, base := w.x, w.x*s.discount.at(from)-gained.at(from)
	for ; taken < len(keys); taken++ {
		at := share(keys[taken])
		discount := s.discount.at(at)
		next, over := (base+gained.at(at))/discount, 0.0
		if next > hi {
			next, over = hi, next-hi
		}
		if over > 0 && !reflects || next-outgos[taken] < lo {
			break
		}
		if over > 0 {
			w.dividends += s.paid.at(at) - s.paid.at(at-over/gain)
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
