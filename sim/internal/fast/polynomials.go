package fast

import (
	"math"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// cellPolynomials describe a cell with a smoothly changing claim rate, in
// the share of its expected claims. They stand for the cell's clock and its segment's curves.
type cellPolynomials struct {
	// discount is the factor back to the cell's start at the force of interest, and
	// gained the income since then, so discounted; kept is the same less a threshold's
	// rate. paid is the income discounted to time 0 at the dividends' rate.
	discount, gained, kept, paid polynomial
	// gain is the income gained by the cell's end.
	gain float64
}

// A polynomial is a function of the share of a cell, as powers of 2 share - 1.
type polynomial [10]float64

func (p *polynomial) At(share float64) float64 {
	s := 2*share - 1
	s2 := s * s
	s4 := s2 * s2
	return p[0] + s*p[1] + s2*(p[2]+s*p[3]) + s4*(p[4]+s*p[5]+s2*(p[6]+s*p[7])+s4*(p[8]+s*p[9]))
}

// fitPolynomials returns, for each cell, what fits its polynomials when they are first needed.
func fitPolynomials(p *path.Program, cells []claims.Cell) (fits []func() *cellPolynomials) {
	if len(cells) > mostFits || cells[0].Steady() || p.Volatility > 0 {
		return nil
	}
	at := 0
	for i := range cells {
		c := &cells[i]
		at = p.SegmentOf(c, at)
		s := &p.Segments[at]
		fits = append(fits, sync.OnceValue(func() *cellPolynomials { return newCellPolynomials(p, s, c) }))
	}
	return fits
}

// newCellPolynomials returns nil where one polynomial will not do, as near a claim rate of 0.
func newCellPolynomials(p *path.Program, s *path.Segment, c *claims.Cell) *cellPolynomials {
	ok := s.Holds(c)
	const tolerance = 1e-8 // the clock is itself a fit
	fit := func(f func(t float64) float64) (fitted polynomial) {
		if ok {
			var powers []float64
			powers, ok = num.Polynomial(func(share float64) float64 { return f(c.At(share)) }, tolerance*math.Abs(f(c.End)))
			copy(fitted[:], powers)
		}
		return fitted
	}
	discount := func(t float64) float64 { return math.Exp(-s.Interest * (t - c.Start)) }
	gained := func(t float64) float64 { return s.Move(0, c.Start, t, 0) * discount(t) }
	fitted := &cellPolynomials{discount: fit(discount), gained: fit(gained), gain: gained(c.End)}
	if p.Dividends.Active && !p.Dividends.IsBarrier() {
		for i, elapsed := range fit(func(t float64) float64 { return num.Accrual(-s.Interest, t-c.Start) }) {
			fitted.kept[i] = fitted.gained[i] - p.Dividends.Rate*elapsed
		}
	} else if s.Paid != nil {
		fitted.paid = fit(func(t float64) float64 {
			return math.Exp(-p.Dividends.Discount*s.Start) * (s.Paid.At(t) - s.Paid.At(c.Start))
		})
	}
	if !ok {
		return nil
	}
	return fitted
}

// seasonalCell is steadyCell for a cell with polynomials.
func (r *Runner) seasonalCell(p *Plan, w *path.Walker) bool {
	s := p.polynomials[r.cell.index]()
	if s == nil {
		return false
	}
	outgos, keys := r.cellClaims(p, w)
	for i, reached := 0, 0.0; i < len(keys); i++ {
		i += s.stretch(w, r.cell.Cell, reached, keys[i:], outgos[i:])
		if i < len(keys) {
			reached = claims.Share(keys[i])
			w.Advance(r.cell.At(reached))
			w.Pay(outgos[i])
		}
	}
	return true
}

// stretch takes claims while the surplus keeps its clearance, from the share of the cell that the walker has reached.
func (s *cellPolynomials) stretch(w *path.Walker, c *claims.Cell, from float64, keys []int32, outgos []float64) (taken int) {
	lo, hi, rate := w.Clearance(c)
	gained := &s.gained
	if rate > 0 {
		gained = &s.kept
	}
	// Income in step with the claims gives a barrier's payments as a stretch of shares.
	reflects := w.Program.Reflected && w.Program.Priced.Net.FollowsClaims() && s.gain > 0
	x := w.X
	base := x*s.discount.At(from) - gained.At(from)
	for ; taken < len(keys); taken++ {
		at := claims.Share(keys[taken])
		discount := s.discount.At(at)
		next, over := (base+gained.At(at))/discount, 0.0
		if next > hi {
			next, over = hi, next-hi
		}
		if over > 0 && !reflects || next-outgos[taken] < lo {
			break
		}
		if over > 0 {
			w.Dividends = w.Dividends + s.paid.At(at) - s.paid.At(at-over/s.gain)
			w.PaidOut += over
		}
		x = next - outgos[taken]
		base = base - over - outgos[taken]*discount
	}
	if taken > 0 {
		t := c.At(claims.Share(keys[taken-1]))
		if rate > 0 {
			w.PayRate(rate, t)
		}
		w.Time, w.X = t, x
	}
	return taken
}
