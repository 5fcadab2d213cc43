package severity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Sum returns the law of the sum of two independent claims. It reports false
// where they have too many atoms and kinks between them for that to be computed.
func Sum(a, b Law) (Law, bool) {
	const mostAtoms, mostBreaks = 1e5, 400
	x, xFinite := a.(*Discrete)
	y, yFinite := b.(*Discrete)
	if xFinite && yFinite && len(x.values)*len(y.values) <= mostAtoms {
		var values, probs []float64
		for i := range x.values {
			for j := range y.values {
				values = append(values, x.values[i]+y.values[j])
				probs = append(probs, x.probs[i]*y.probs[j])
			}
		}
		return tabulate(values, probs), true
	}
	s := &sumOfTwo{a: a, b: b, end: sumReach(a) + sumReach(b)}
	ofA, ofB := distinctBreaks(a, s.end), distinctBreaks(b, s.end)
	if len(ofA)*len(ofB) > mostBreaks || !num.Finite(s.end) {
		return nil, false
	}
	for _, x := range ofA {
		for _, y := range ofB {
			s.breaks = append(s.breaks, x+y)
		}
	}
	s.table = sync.OnceValue(s.tabulate)
	return s, true
}

// sumReach returns the point beyond which a term's tail is not tabulated.
func sumReach(law Law) float64 {
	if top := law.Tail().Max; num.Finite(top) {
		return top
	}
	return InverseSurvival(law, 1e-20*law.Survival(0))
}

// distinctBreaks returns 0 and a law's breaks up to end, each once.
func distinctBreaks(law Law, end float64) []float64 {
	return slices.Compact(slices.Sorted(slices.Values(append(Breaks(law, 0, end), 0))))
}

type sumOfTwo struct {
	a, b   Law
	breaks []float64
	// table is the survival function up to end. Moments do without it.
	table func() *num.Curve
	end   float64
}

func (s *sumOfTwo) Survival(x float64) float64 {
	switch tail := s.Tail(); {
	case x >= tail.Max:
		return 0
	case x < s.end:
		return min(max(s.table().At(x), 0), 1)
	case tail.Rate == 0:
		return s.a.Survival(x) + s.b.Survival(x)
	default:
		return max(s.table().At(s.end), 0) * math.Exp(-min(tail.Rate, 1e3/s.end)*(x-s.end))
	}
}

func (s *sumOfTwo) Breaks(lo, hi float64) []float64 { return within(lo, hi, s.breaks...) }

func (s *sumOfTwo) Tail() Tail {
	a, b := s.a.Tail(), s.b.Tail()
	return Tail{a.Max + b.Max, min(a.Rate, b.Rate), min(a.Index, b.Index)}
}

func (s *sumOfTwo) String() string { return fmt.Sprintf("%v plus %v", s.a, s.b) }

func (s *sumOfTwo) validate() error { return nil }

func (s *sumOfTwo) span() float64 {
	return Mixture{Weights: []float64{1, 1}, Components: []Law{s.a, s.b}}.span()
}

func (s *sumOfTwo) draw(source rand.Source) float64 { return Draw(s.a, source) + Draw(s.b, source) }

func (s *sumOfTwo) integral(n int, r, a, b float64) float64 {
	if b < s.Tail().Max || a > 0 && r <= 0 {
		return quadrature(s, n, r, a, b)
	}
	whole := s.wholeIntegral(n, r)
	if a == 0 {
		return whole
	}
	// A weight that grows may rest on the tail beyond the table, so take away the part below a instead.
	rest := 0.0
	for j := range n + 1 {
		rest += float64(combin.Binomial(n, j)) * math.Pow(-a,
			float64(n-j)) * (s.wholeIntegral(j, r) - quadrature(s, j, r, 0, a))
	}
	if rest > 1e-3*whole {
		return rest * math.Exp(-r*a)
	}
	return quadrature(s, n, r, a, b)
}

// wholeIntegral is Integral from 0 without end. For n = 0 that is (M(r) - 1) / r for
// the moment generating function M, which multiplies; higher n are its derivatives.
func (s *sumOfTwo) wholeIntegral(n int, r float64) float64 {
	a, b := make([]float64, n+1), make([]float64, n+1)
	for j := range a {
		a[j], b[j] = Integral(s.a, j, r, 0, num.Inf), Integral(s.b, j, r, 0, num.Inf)
	}
	sum := a[n] + b[n]
	for j := 0; j <= n && num.Finite(sum); j++ {
		sum += r * float64(combin.Binomial(n, j)) * a[j] * b[n-j]
		if j < n {
			sum += float64(n*combin.Binomial(n-1, j)) * a[j] * b[n-1-j]
		}
	}
	return sum
}

// tabulate convolves the two laws. If the sum is above x, then one term is at most
// x / 2 and the other makes up the rest, or both are above x / 2. All three chances
// are sums of positive parts, so the tail keeps its digits.
func (s *sumOfTwo) tabulate() *num.Curve {
	fit := func(survival func(float64) float64, breaks []float64, tail Tail, rel float64) *num.Curve {
		for x := max(min(Typical(s.a), Typical(s.b)), 1e-100*s.end); x < s.end; x *= 2 {
			breaks = append(breaks, x)
		}
		floor := 1e-30
		if num.Finite(tail.Max) { // survival near a finite end has few digits
			floor = 1e-14
		}
		return num.Fit(survival, num.Cuts(0, s.end, breaks...), rel, floor*survival(0))
	}
	a := fit(s.a.Survival, Breaks(s.a, 0, s.end), s.a.Tail(), 1e-10)
	b := fit(s.b.Survival, Breaks(s.b, 0, s.end), s.b.Tail(), 1e-10)
	return fit(func(x float64) float64 {
		return a.At(x/2)*b.At(x/2) + halfConvolution(a, b, x) + halfConvolution(b, a, x)
	}, slices.Clone(s.breaks), s.Tail(), 1e-8)
}

var pieceNodes, pieceWeights = func() (x, w [8]float64) {
	quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
	return x, w
}()

// halfConvolution returns P(B <= x / 2, A + B > x), given the two survival functions.
func halfConvolution(a, b *num.Curve, x float64) (sum float64) {
	before := 1.0
	k := a.Find(x)
	for i := 0; i < len(b.Pieces) && b.Knots[i] <= x/2; i++ {
		piece, from, to := &b.Pieces[i], b.Knots[i], min(b.Knots[i+1], x/2)
		sum += (before - piece.At(from)) * a.At(x-from)
		before = piece.At(b.Knots[i+1])
		for from < to && len(piece.Coef) > 1 {
			for k > 0 && x-a.Knots[k] <= from {
				k--
			}
			end := min(to, x-a.Knots[k])
			for j, node := range pieceNodes {
				y := from + node*(end-from)
				sum -= pieceWeights[j] * (end - from) * derivative(piece, y) * a.Pieces[k].At(x-y)
			}
			from = end
		}
	}
	return sum
}

func derivative(p *num.Piece, x float64) (slope float64) {
	s := (x - p.Mid) * p.Scale
	for i := len(p.Coef) - 1; i > 0; i-- {
		slope = slope*s + float64(i)*p.Coef[i]
	}
	return slope * p.Scale
}
