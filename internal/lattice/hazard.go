package lattice

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Hazard returns the integral of P(S > x)^exponent from one point to another,
// which may be infinite, and its error.
//
// The power magnifies the far tail, where a grid holds only rounding. So the
// grid is used down to a survival probability of 1e-7, and beyond that the tail
// is continued: like one claim's if that is heavy, else by Chernoff's bound
// with the saddle-point factor. Either is scaled to meet the grid.
func (s Sum) Hazard(exponent, from, to float64) (value, err float64) {
	if s.Nil() {
		return 0, 0
	}
	const trusted = 1e-7
	level := trusted
	if s.Claim.Tail().Rate == 0 { // a wide grid would lose the body, and the asymptote sets in early
		level = max(trusted, s.Count.Mean()*s.Claim.Survival(2000*s.Reach(0.1)))
	}
	d := s.UpTo(min(to, s.Reach(level)))
	edge := d.Top
	if x, _, ok := d.Quantile(1 - level); ok {
		edge = min(edge, x)
	}
	value, err = d.each(func(g *grid) float64 {
		sum, left := max(min(float64(g.first)*g.step, edge)-from, 0), 1.0
		for k, p := range g.mass {
			left -= p
			x := float64(g.first+k) * g.step
			sum += max(min(x+g.step, edge)-max(x, from), 0) * math.Pow(max(left, 0), exponent)
		}
		return sum
	})
	below, _ := d.CDF(edge)
	if edge >= to || 1-below < 2*rounding {
		return value, err
	}
	shape := s.tailShape()
	scale := (1 - below) / shape(edge)
	if !num.Finite(scale) {
		return value, err
	}
	rest := num.IntegrateTail(func(x float64) float64 { return math.Pow(scale*shape(x), exponent) }, max(edge, from), to, edge/16, 1e6*value)
	return value + rest, err + 0.01*rest
}

// tailShape returns a function proportional to P(S > x) far out.
func (s Sum) tailShape() func(float64) float64 {
	c, tail := s.Cumulants(2), s.Claim.Tail()
	if tail.Rate == 0 {
		return func(x float64) float64 { return s.Claim.Survival(max(x-c[0], 0)) }
	}
	return func(x float64) float64 {
		slope := func(r float64) float64 {
			h := 1e-5 * min(r, tail.Rate-r)
			return (s.LogMGF(r+h) - s.LogMGF(r-h)) / (2 * h)
		}
		r, ok := num.RootAbove(func(r float64) float64 { return slope(r) - x }, 1/math.Sqrt(c[1]), min(tail.Rate, 600/severity.Typical(s.Claim)))
		h := 1e-2 * min(r, tail.Rate-r)
		p := math.Exp(s.LogMGF(r)-r*x) / (r * math.Sqrt((slope(r+h)-slope(r-h))/(2*h)))
		if !ok || !num.Finite(p) {
			return 0
		}
		return p
	}
}
