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
	if claims := s.Count.Mean() * s.Claim.Survival(0); claims < 1e-4 && from == 0 { // a second claim hardly matters
		one := func(x float64) float64 { return math.Pow(s.Count.Mean()*s.Claim.Survival(x), exponent) }
		value = num.IntegrateTail(one, 0, min(to, s.Claim.Tail().Max), severity.Typical(s.Claim), 0)
		if err = 2 * math.Pow(claims, exponent) * value; err < 0.002*value {
			return value, err
		}
	}
	if body := 16 * s.Reach(0.1); s.Claim.Tail().Rate == 0 && from < body &&
		body < to { // the tail's grid is too coarse for it
		value, err = s.Hazard(exponent, from, body)
		rest, doubt := s.Hazard(exponent, body, to)
		return value + rest, err + doubt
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
	if d.rough { // the integrand's corners fall anywhere within a cell
		err += 5e-6 * value
	}
	below, _ := d.CDF(edge)
	if edge >= to || 1-below < 2*rounding {
		return value, err
	}
	tail := s.lightTail
	if s.Claim.Tail().Rate == 0 {
		tail = s.heavyTail
	}
	rest, doubt := tail(exponent, edge, 1-below, max(edge, from), to)
	if !num.Finite(rest) {
		return value, err
	}
	return value + rest, err + doubt
}

// heavyTail is Hazard beyond an edge with P(S > edge) = above. Far out P(S > x) is
// the mean count times the chance that one claim passes x less the others' mean.
// What the edge has in excess of that dies away with the next term of the expansion.
func (s Sum) heavyTail(exponent, edge, above, from, to float64) (value, err float64) {
	others := s.Cumulants(1)[0]
	if !num.Finite(others) {
		others = s.capped(1, edge)[0]
	}
	limit := func(x float64) float64 { return s.Count.Mean() * s.Claim.Survival(max(x-others, 0)) }
	excess, order := above/limit(edge)-1, min(s.Claim.Tail().Index, 2)
	integral := func(order float64) float64 {
		return num.IntegrateTail(func(x float64) float64 {
			return math.Pow(limit(x)*(1+excess*math.Pow(edge/x, order)), exponent)
		}, from, to, edge/16, edge*math.Pow(above, exponent))
	}
	value = integral(order)
	return value, math.Abs(integral(order/2)-value) + 1e-4*value
}

// lightTail is heavyTail by the saddle-point approximation, scaled to meet the
// edge. It steps through the tilts, each of which gives a point of the tail, and
// takes the tail as exponential between two.
func (s Sum) lightTail(exponent, edge, above, from, to float64) (value, err float64) {
	rate := s.Claim.Tail().Rate
	point := func(r float64) (x, logP, variance float64) {
		h := 1e-3 * min(r, rate-r)
		left, middle, right := s.LogMGF(r-h), s.LogMGF(r), s.LogMGF(r+h)
		x, variance = (right-left)/(2*h), (right-2*middle+left)/(h*h)
		return x, middle - r*x - math.Log(r*math.Sqrt(variance)), variance
	}
	most := min(rate, 600/severity.Typical(s.Claim))
	r, ok := num.RootAbove(func(r float64) float64 {
		x, _, _ := point(r)
		return x - edge
	}, 1/math.Sqrt(s.Cumulants(2)[1]), most)
	if !ok {
		return 0, 0
	}
	x, logP, variance := point(r)
	shift := math.Log(above) - logP
	for i := 0; i < 400 && x < to; i++ {
		r += min(0.5/(exponent*r*variance), r/4, (most-r)/4)
		next, logNext, nextVariance := point(r)
		fall := exponent * (logP - logNext) / (next - x)
		if !(next > x && fall > 0 && num.Finite(fall)) {
			break
		}
		if a, b := max(x, from), min(next, to); b > a {
			part := math.Exp(exponent*(logP+shift)-fall*(a-x)) * num.Accrual(-fall, b-a)
			if value += part; part < 1e-6*value {
				break
			}
		}
		x, logP, variance = next, logNext, nextVariance
	}
	return value, 0.01 * value
}
