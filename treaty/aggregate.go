package treaty

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// aggregate adds a cover with a deductible and a cap on each period's total.
func (b *builder) aggregate(c priced.Cover, period float64, deductible func(from, to float64) float64, premium Principle) (err error) {
	if c.Period, err = b.period(period); err != nil {
		return err
	}
	for k := range priced.Periods(c.Period, b.Horizon) {
		c.Deductible = append(c.Deductible, deductible(float64(k)*c.Period, float64(k+1)*c.Period))
	}
	return b.byPeriod(c, premium, func(k int) float64 { return c.Deductible[k] },
		func(k int, claims lattice.Sum) recovery { return newSlice(&c, k, claims) })
}

// A slice is the recovery Share * min(max(Y - from, 0), Cap) on a period's total Y.
type slice struct {
	cover  *priced.Cover
	claims lattice.Sum
	from   float64
	below  *lattice.Distribution
	// open is set where the cap is out of reach. The moments then come from
	// those of Y and its distribution below the deductible, with no tail to cut off.
	open    bool
	moments priced.Outlook
}

func newSlice(c *priced.Cover, period int, claims lattice.Sum) *slice {
	s := &slice{cover: c, claims: claims, from: c.Deductible[period]}
	far := 4 * claims.Reach(1e-18)
	if claims.Nil() || c.Cap == 0 || c.Share == 0 || s.from > far {
		s.claims = lattice.Sum{Claim: claims.Claim}
		return s
	}
	top := s.from + c.Cap
	if s.open = top > far || !num.Finite(top); s.open {
		top = min(s.from+float64(len(c.Reinstatements))*min(c.Limit, far), max(far, s.from))
	}
	s.below = claims.UpTo(top)
	y := claims.Cumulants(2)
	gap := y[0] - s.from
	short := s.expect(func(y float64) float64 { return max(s.from-y, 0) })
	var first, second, over priced.Figure // E[Z], E[Z²] and Cap E[(Y - from - Cap)+]
	if s.open {
		first = priced.Figure{Value: gap}.Plus(1, short)
		second = priced.Figure{Value: y[1] + gap*gap}.Plus(-1, s.expect(func(y float64) float64 { return math.Pow(max(s.from-y, 0), 2) }))
	} else {
		first = s.expect(func(y float64) float64 { return c.Used(y, period) })
		second = s.expect(func(y float64) float64 { return math.Pow(c.Used(y, period), 2) })
		over = over.Plus(c.Cap, priced.Figure{Value: gap}.Plus(1, short).Plus(-1, first))
	}
	first.Value = max(first.Value, 0)
	variance := second.Plus(-first.Value, priced.Figure{Value: first.Value, Error: 2 * first.Error})
	if variance.Value = max(variance.Value, 0); !num.Finite(second.Value) {
		variance.Value = num.Inf
	}
	s.moments = priced.Outlook{
		Mean:       priced.Figure{}.Plus(c.Share, first),
		Variance:   priced.Figure{}.Plus(c.Share*c.Share, variance),
		Covariance: priced.Figure{}.Plus(c.Share, second.Plus(-gap, first).Plus(1, over)),
	}
	if len(c.Reinstatements) > 0 {
		s.moments.Reinstatement = s.expect(func(y float64) float64 { return c.Reinstated(c.Used(y, period)) })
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
	var excess priced.Figure // E[exp(a Z)] - 1
	if s.open && (s.claims.Claim.Tail().HasMGF(a) || !num.Finite(s.cover.Cap)) {
		whole := s.claims.LogMGF(a) - a*s.from
		if whole > 30 {
			return whole, nil
		}
		excess = priced.Figure{Value: math.Expm1(whole)}.Plus(-1, s.expect(func(y float64) float64 { return math.Expm1(a * min(y-s.from, 0)) }))
	} else {
		excess = s.expect(func(y float64) float64 { return math.Expm1(a * min(max(y-s.from, 0), s.cover.Cap)) })
	}
	trusted := excess.Error <= 1e-3*excess.Value+1e-8 && (!s.open || s.claims.Claim.Tail().HasMGF(a) && a*s.cover.Cap > s.claims.LogMGF(a)+30)
	return math.Log1p(max(excess.Value, 0)), demand(trusted,
		"its exponential premium rests on the remote tail and cannot be computed to 0.1%%; lower the loading or the limit, or give a rate")
}

func (s *slice) hazard(exponent float64) (float64, error) {
	v, err := hazardOf(s.claims, exponent, s.from, s.from+s.cover.Cap)
	return s.cover.Share * v, err
}
