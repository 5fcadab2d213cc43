package fit

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/search"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A sample is some claims in units of their geometric mean, so that a fit is the
// same in any unit of money. Their logarithms add up to 0.
type sample struct {
	x, logs []float64
	n, unit float64
	// sum is that of the claims, and squares that of their squared logarithms.
	sum, squares float64
	// least and largest are in money.
	least, largest float64
}

func newSample(ascending []float64) *sample {
	s := &sample{n: float64(len(ascending)), least: ascending[0], largest: ascending[len(ascending)-1]}
	middle := ascending[len(ascending)/2]
	for _, x := range ascending {
		s.unit += math.Log(x / middle)
	}
	s.unit = middle * math.Exp(s.unit/s.n)
	s.x, s.logs = make([]float64, len(ascending)), make([]float64, len(ascending))
	for i, x := range ascending {
		s.x[i], s.logs[i] = x/s.unit, math.Log(x/s.unit)
		s.sum, s.squares = s.sum+s.x[i], s.squares+s.logs[i]*s.logs[i]
	}
	return s
}

// logOnePlus returns the sum of log(1 + rate x).
func (s *sample) logOnePlus(rate float64) (sum float64) {
	for _, x := range s.x {
		sum += math.Log1p(rate * x)
	}
	return sum
}

// A family is a type of law, in working coordinates a and b that have no unit.
// Only a change of a needs a pass over the claims.
type family struct {
	name string
	keys []string
	// a is the zero range for a family that needs only b.
	a, b search.Range
	// logDensity returns the sum over the sample, as a function of b.
	logDensity func(s *sample, a float64) func(b float64) float64
	// parameters go with keys, and are in money.
	parameters func(s *sample, a, b float64) []float64
	law        func(p []float64) severity.Law
}

var (
	anyScale = search.Range{Low: -40, High: 40}
	anyShape = search.Range{Low: math.Log(1.1e-3), High: math.Log(1e7)}
)

func shapeAndScale(s *sample, a, b float64) []float64 {
	return []float64{math.Exp(a), s.unit * math.Exp(b)}
}

var families = []*family{
	{
		name: "exponential", keys: []string{"mean"}, b: anyScale,
		logDensity: func(s *sample, _ float64) func(float64) float64 {
			return func(b float64) float64 { return -s.n*b - s.sum*math.Exp(-b) }
		},
		parameters: func(s *sample, _, b float64) []float64 { return []float64{s.unit * math.Exp(b)} },
		law:        func(p []float64) severity.Law { return severity.Exponential{Mean: p[0]} },
	},
	{ // b is the logarithm of the mean, which is nearly independent of the shape
		name: "gamma", keys: []string{"shape", "scale"}, a: anyShape, b: anyScale,
		logDensity: func(s *sample, a float64) func(float64) float64 {
			shape := math.Exp(a)
			return func(b float64) float64 { return -s.sum*math.Exp(a-b) - s.n*(shape*(b-a)+num.LogGamma(shape)) }
		},
		parameters: func(s *sample, a, b float64) []float64 { return shapeAndScale(s, a, b-a) },
		law:        func(p []float64) severity.Law { return severity.Gamma{Shape: p[0], Scale: p[1]} },
	},
	{
		name: "lognormal", keys: []string{"meanlog", "sdlog"}, a: search.Range{Low: -13, High: 2.3}, b: anyScale,
		logDensity: func(s *sample, a float64) func(float64) float64 {
			return func(b float64) float64 { return -s.n*(a+math.Log(2*math.Pi)/2) - (s.squares+s.n*b*b)*math.Exp(-2*a)/2 }
		},
		parameters: func(s *sample, a, b float64) []float64 { return []float64{b + math.Log(s.unit), math.Exp(a)} },
		law:        func(p []float64) severity.Law { return severity.Lognormal{MeanLog: p[0], SDLog: p[1]} },
	},
	{
		name: "weibull", keys: []string{"shape", "scale"}, a: search.Range{Low: -2.99, High: 9.2}, b: anyScale,
		logDensity: func(s *sample, a float64) func(float64) float64 {
			shape, top, sum := math.Exp(a), s.logs[len(s.logs)-1], 0.0
			for _, l := range s.logs {
				sum += math.Exp(shape * (l - top))
			}
			return func(b float64) float64 { return s.n*(a-shape*b) - sum*math.Exp(shape*(top-b)) }
		},
		parameters: shapeAndScale,
		law:        func(p []float64) severity.Law { return severity.Weibull{Shape: p[0], Scale: p[1]} },
	},
	{ // a is the logarithm of the scale, and b that of the scale over the shape
		name: "pareto", keys: []string{"shape", "scale"}, a: search.Range{Low: -12, High: 12}, b: search.Range{Low: -20, High: 18},
		logDensity: func(s *sample, a float64) func(float64) float64 {
			sum := s.logOnePlus(math.Exp(-a))
			return func(b float64) float64 { return -s.n*b - (math.Exp(a-b)+1)*sum }
		},
		parameters: func(s *sample, a, b float64) []float64 { return shapeAndScale(s, a-b, a) },
		law:        func(p []float64) severity.Law { return severity.Pareto{Shape: p[0], Scale: p[1]} },
	},
	{ // the likelihood grows with the minimum, so that is the least claim
		name: "pareto1", keys: []string{"shape", "min"}, b: anyShape,
		logDensity: func(s *sample, _ float64) func(float64) float64 {
			return func(b float64) float64 { return s.n * (b + math.Exp(b)*s.logs[0]) }
		},
		parameters: func(s *sample, _, b float64) []float64 { return []float64{math.Exp(b), s.least} },
		law:        func(p []float64) severity.Law { return severity.Pareto1{Shape: p[0], Min: p[1]} },
	},
}

// excesses is the generalised Pareto family, in which a is log(1 + largest xi / scale).
// Below a xi of -1 its likelihood has no bound, so the search stays above that.
var excesses = &family{
	name: "generalized_pareto", keys: []string{"xi", "scale"}, a: search.Range{Low: -15.1, High: 45}, b: anyScale,
	logDensity: func(s *sample, a float64) func(float64) float64 {
		rate := math.Expm1(a) * s.unit / s.largest
		sum := s.logOnePlus(rate)
		return func(b float64) float64 {
			if scale := math.Exp(b); rate*scale > -1 {
				return -s.n*b - sum/(rate*scale) - sum
			}
			return math.Inf(-1)
		}
	},
	parameters: func(s *sample, a, b float64) []float64 {
		scale := s.unit * math.Exp(b)
		return []float64{math.Expm1(a) / s.largest * scale, scale}
	},
	law: func(p []float64) severity.Law { return severity.GeneralizedPareto{Xi: p[0], Scale: p[1]} },
}
