package treaty

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// A slice is the recovery Share * min(max(Y - from, 0), Cap) on a period's total Y.
type slice struct {
	cover     *priced.Cover
	claims    lattice.Sum
	from, cap float64
	// below is nil where the slice is out of reach.
	below *lattice.Distribution
	// open is set where the cap is out of reach. The moments then come from
	// those of Y and its distribution below the deductible, with no tail to cut off.
	open    bool
	moments priced.Outlook
}

func newSlice(c *priced.Cover, period int, claims lattice.Sum) *slice {
	s := &slice{cover: c, claims: claims, from: c.Deductible[period], cap: c.Cap[period]}
	far := 4 * claims.Reach(1e-18)
	if claims.Nil() || s.cap == 0 || c.Share == 0 {
		s.claims = lattice.Sum{Claim: claims.Claim}
	}
	if s.claims.Nil() || s.from > far {
		return s
	}
	top := s.from + s.cap
	if s.open = top > far || !num.Finite(top); s.open {
		top = min(s.from+float64(len(c.Reinstatements))*min(c.Limit*c.IndexAt((float64(period)+0.5)*c.Period), far),
			max(far, s.from))
	}
	s.below = claims.UpTo(top)
	y := claims.Cumulants(2)
	gap := y[0] - s.from
	short := s.expect(func(y float64) float64 { return max(s.from-y, 0) })
	var first, second, over priced.Figure // E[Z], E[Z²] and Cap E[(Y - from - Cap)+]
	if s.open {
		first = priced.Figure{Value: gap}.Plus(1, short)
		second = priced.Figure{Value: y[1] + gap*gap}.Plus(-1,
			s.expect(func(y float64) float64 { return math.Pow(max(s.from-y, 0), 2) }))
	} else {
		first = s.expect(func(y float64) float64 { return c.Used(y, period) })
		second = s.expect(func(y float64) float64 { return math.Pow(c.Used(y, period), 2) })
		over = over.Plus(s.cap, priced.Figure{Value: gap}.Plus(1, short).Plus(-1, first))
	}
	first.Value = max(first.Value, 0)
	s.moments = priced.Outlook{
		Mean:       priced.Figure{}.Plus(c.Share, first),
		Variance:   priced.Figure{}.Plus(c.Share*c.Share, varianceOf(first, second)),
		Covariance: priced.Figure{}.Plus(c.Share, second.Plus(-gap, first).Plus(1, over)),
	}
	if len(c.Reinstatements) > 0 {
		s.moments.Reinstatement = s.expect(func(y float64) float64 { return c.Reinstated(c.Used(y, period), period) })
		s.moments.Reinstatement.Value = max(s.moments.Reinstatement.Value, 0)
	}
	return s
}

func (s *slice) expect(f func(float64) float64) priced.Figure {
	value, err := s.below.Expect(f)
	return priced.Figure{Value: value, Error: err}
}

func (s *slice) outlook() priced.Outlook { return s.moments }

func (s *slice) mean() float64 { return s.moments.Mean.Value }

func (s *slice) variance() float64 { return s.moments.Variance.Value }

func (s *slice) logMGF(a float64) (float64, error) {
	if s.claims.Nil() {
		return 0, nil
	}
	a *= s.cover.Share
	width := s.tiltedWidth(a)
	if !num.Finite(width) {
		return num.Inf, nil
	}
	trusted := func(f priced.Figure) bool { return f.Error <= 1e-3*f.Value+1e-8 }
	var excess priced.Figure // E[exp(a Z)] - 1
	switch whole := s.claims.LogMGF(a) - a*s.from; {
	case width < s.cap && whole > 30:
		return whole, nil
	case s.below == nil || s.open && width == s.cap:
		excess.Error = num.Inf
	case s.open:
		excess = priced.Figure{Value: math.Expm1(whole)}.Plus(-1,
			s.expect(func(y float64) float64 { return math.Expm1(a * min(y-s.from, 0)) }))
	default:
		excess = s.expect(func(y float64) float64 { return math.Expm1(a * min(max(y-s.from, 0), s.cap)) })
	}
	if trusted(excess) && num.Finite(excess.Value) {
		return math.Log1p(max(excess.Value, 0)), nil
	}
	value, err := s.claims.LayerLogMGF(a, s.from, width)
	return value, demand(trusted(priced.Figure{Value: value, Error: err}),
		"its exponential premium, about %.3g, has a numerical error above 0.1%%; lower the loading or the limit, "+
			"or give a rate", value*s.cover.Share/a)
}

// tiltedWidth returns the cap, or a lower one that leaves E[exp(a Z)] as it is. By
// Chernoff's bound, totals beyond t bring at most exp(K(r) - (r - a) t) to E[exp(a Y)].
func (s *slice) tiltedWidth(a float64) float64 {
	width, tail := s.cap, s.claims.Claim.Tail()
	if !tail.HasMGF(a) {
		return width
	}
	least := max(s.claims.LogMGF(a), a*s.from) // the logarithm of E[exp(a max(Y, from))] is above this
	for gap := min(1e6*a, (tail.Rate-a)/2); gap > 1e-6*min(a, tail.Rate-a); gap /= 2 {
		if end := (s.claims.LogMGF(a+gap) - least + 30) / gap; num.Finite(end) {
			width = min(width, max(end-s.from, 1/gap))
		}
	}
	return width
}

func (s *slice) hazard(exponent float64) (float64, error) {
	if s.below == nil {
		return 0, nil
	}
	v, err := hazardOf(s.claims, exponent, s.from, s.from+s.cap)
	return s.cover.Share * v, err
}
