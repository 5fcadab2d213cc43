package fast

import (
	"math"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// cellPolynomials describe a cell with interest or a smoothly changing claim rate, in
// the share of its expected claims. They stand for the cell's clock and its segment's curves.
type cellPolynomials struct {
	// discount is the factor back to the cell's start at the force of interest, and
	// gained the income since then, so discounted; kept is the same less a threshold's
	// rate. paid is the income discounted to time 0 at the dividends' rate.
	discount, gained, kept, paid kernel.Polynomial
	// last is the discount at the cell's end, and gain the income gained by then.
	last, gain float64
}

// fitPolynomials returns, for each cell, what fits its polynomials when they are first needed.
func fitPolynomials(p *path.Program, cells []claims.Cell) (fits []func() *cellPolynomials) {
	if len(cells) > mostFits || p.Interest == 0 && (cells[0].Steady() || p.Volatility > 0) {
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
	tolerance := 1e-12
	if !c.Steady() { // the clock is itself a fit
		tolerance = 1e-8
	}
	fit := func(f func(t float64) float64) (fitted kernel.Polynomial) {
		if ok {
			var powers []float64
			powers, ok = num.Polynomial(func(share float64) float64 { return f(c.At(share)) }, tolerance*math.Abs(f(c.End)))
			copy(fitted[:], powers)
		}
		return fitted
	}
	discount := func(t float64) float64 { return math.Exp(-s.Interest * (t - c.Start)) }
	gained := func(t float64) float64 { return s.Move(0, c.Start, t, 0) * discount(t) }
	fitted := &cellPolynomials{discount: fit(discount), gained: fit(gained), last: discount(c.End), gain: gained(c.End)}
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

// skipByPresentValue skips a cell with interest on the present value of its claims, if it is
// safe for any order of them. A height above the ruin level, discounted to the cell's start,
// moves one way only between claims, so its ends bound it.
func (r *Runner) skipByPresentValue(plan *Plan, w *path.Walker) bool {
	p, s := plan.Program, plan.polynomials[r.cell.index]()
	if s == nil || p.Volatility > 0 && r.motion.Force == 0 {
		return false
	}
	motion, margin := 0.0, 0.0
	if p.Volatility > 0 {
		motion, margin = p.Volatility*r.motion.Rest, p.Volatility*r.motion.Stray()
	}
	first, last := w.X-p.RuinLevel, w.X+s.gain-p.RuinLevel*s.last
	if w.Paying && max(first, last)+margin > (p.PayLevel-p.RuinLevel)*min(s.last, 1) {
		return false
	}
	discount := w.Discount()
	outgos, keys := r.cellClaims(plan, w)
	spent := s.discount.Weigh(r.engine.Level, outgos, keys)
	worst := min(first, last) - spent - margin
	if worst < 0 && w.Guarded() || worst*discount < w.Low-p.RuinLevel {
		return false
	}
	w.JumpTo(r.cell.End, (w.X+s.gain-spent+motion)/s.last, s.last)
	return true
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
