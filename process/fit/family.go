package fit

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/search"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A family is a type of law, in working coordinates that have no unit. The last is
// called b, and a change of it alone needs no pass over the claims.
type family struct {
	name string
	keys []string
	// ranges bound the coordinates.
	ranges []search.Range
	// start, if not nil, gives a point from which to climb, in place of a search of the ranges.
	start func(s *sample) []float64
	// logDensity returns the sum over the sample as a function of b, given the other coordinates.
	logDensity func(s *sample, a []float64) func(b float64) float64
	// parameters go with keys, and are in money.
	parameters func(s *sample, at []float64) []float64
	law        func(p []float64) severity.Law
}

var (
	anyScale = search.Range{Low: -40, High: 40}
	anyShape = search.Range{Low: math.Log(1.1e-3), High: math.Log(1e7)}
	// usualShape and anyPower lie within what a scenario accepts of the laws that use them.
	usualShape = search.Range{Low: math.Log(0.011), High: math.Log(9e5)}
	anyPower   = search.Range{Low: -2.99, High: 9.2}
)

func shapeAndScale(s *sample, at []float64) []float64 {
	return []float64{math.Exp(at[0]), s.unit * math.Exp(at[1])}
}

// logisticShape returns the logarithm of the shape of the loglogistic law with the sample's spread.
func logisticShape(s *sample) float64 { return math.Log(math.Pi / math.Sqrt(3*s.squares/s.n)) }

var families = []*family{
	{
		name: "exponential", keys: []string{"mean"}, ranges: []search.Range{anyScale},
		logDensity: func(s *sample, _ []float64) func(float64) float64 {
			return func(b float64) float64 { return -s.n*b - s.sum*math.Exp(-b) }
		},
		parameters: func(s *sample, at []float64) []float64 { return []float64{s.unit * math.Exp(at[0])} },
		law:        func(p []float64) severity.Law { return severity.Exponential{Mean: p[0]} },
	},
	{ // b is the logarithm of the mean, which is nearly independent of the shape
		name: "gamma", keys: []string{"shape", "scale"}, ranges: []search.Range{anyShape, anyScale},
		logDensity: func(s *sample, a []float64) func(float64) float64 { return gammaDensity(s.n, s.sum, a[0]) },
		parameters: func(s *sample, at []float64) []float64 { return shapeAndScale(s, []float64{at[0], at[1] - at[0]}) },
		law:        func(p []float64) severity.Law { return severity.Gamma{Shape: p[0], Scale: p[1]} },
	},
	{
		name: "lognormal", keys: []string{"meanlog", "sdlog"}, ranges: []search.Range{{Low: -13, High: 2.3}, anyScale},
		logDensity: func(s *sample, a []float64) func(float64) float64 {
			return func(b float64) float64 {
				return -s.n*(a[0]+math.Log(2*math.Pi)/2) - (s.squares+s.n*b*b)*math.Exp(-2*a[0])/2
			}
		},
		parameters: func(s *sample, at []float64) []float64 { return []float64{at[1] + math.Log(s.unit), math.Exp(at[0])} },
		law:        func(p []float64) severity.Law { return severity.Lognormal{MeanLog: p[0], SDLog: p[1]} },
	},
	{
		name: "weibull", keys: []string{"shape", "scale"}, ranges: []search.Range{anyPower, anyScale},
		logDensity: func(s *sample, a []float64) func(float64) float64 {
			shape, top, sum := math.Exp(a[0]), s.logs[len(s.logs)-1], 0.0
			for i, l := range s.logs {
				sum += s.weights[i] * math.Exp(shape*(l-top))
			}
			return func(b float64) float64 { return s.n*(a[0]-shape*b) - sum*math.Exp(shape*(top-b)) }
		},
		parameters: shapeAndScale,
		law:        func(p []float64) severity.Law { return severity.Weibull{Shape: p[0], Scale: p[1]} },
	},
	{ // a is the logarithm of the scale, and b that of the scale over the shape
		name: "pareto", keys: []string{"shape", "scale"}, ranges: []search.Range{{Low: -12, High: 12}, {Low: -20, High: 18}},
		logDensity: func(s *sample, a []float64) func(float64) float64 {
			sum := s.logOnePlus(math.Exp(-a[0]))
			return func(b float64) float64 { return -s.n*b - (math.Exp(a[0]-b)+1)*sum }
		},
		parameters: func(s *sample, at []float64) []float64 { return shapeAndScale(s, []float64{at[0] - at[1], at[0]}) },
		law:        func(p []float64) severity.Law { return severity.Pareto{Shape: p[0], Scale: p[1]} },
	},
	{ // the likelihood grows with the minimum, so that is the least claim
		name: "pareto1", keys: []string{"shape", "min"}, ranges: []search.Range{anyShape},
		logDensity: func(s *sample, _ []float64) func(float64) float64 {
			return func(b float64) float64 { return s.n * (b + math.Exp(b)*s.logs[0]) }
		},
		parameters: func(s *sample, at []float64) []float64 { return []float64{math.Exp(at[0]), s.least} },
		law:        func(p []float64) severity.Law { return severity.Pareto1{Shape: p[0], Min: p[1]} },
	},
	{
		name: "loglogistic", keys: []string{"shape", "scale"}, ranges: []search.Range{anyPower, anyScale},
		start: func(s *sample) []float64 { return []float64{logisticShape(s), 0} },
		logDensity: func(s *sample, a []float64) func(float64) float64 {
			shape := math.Exp(a[0])
			return func(b float64) float64 { return s.n*(a[0]-shape*b) - 2*s.logOnePlusPower(shape, b) }
		},
		parameters: shapeAndScale,
		law:        func(p []float64) severity.Law { return severity.Loglogistic{Shape: p[0], Scale: p[1]} },
	},
	{ // the coordinates are the logarithms of shape2, the scale and shape1
		name: "burr", keys: []string{"shape1", "shape2", "scale"}, ranges: []search.Range{anyPower, anyScale, usualShape},
		start: func(s *sample) []float64 { return []float64{logisticShape(s), 0, 0} },
		logDensity: func(s *sample, a []float64) func(float64) float64 {
			power := math.Exp(a[0])
			sum := s.logOnePlusPower(power, a[1])
			return func(b float64) float64 { return s.n*(b+a[0]-power*a[1]) - (math.Exp(b)+1)*sum }
		},
		parameters: func(s *sample, at []float64) []float64 {
			return append([]float64{math.Exp(at[2])}, shapeAndScale(s, at)...)
		},
		law: func(p []float64) severity.Law { return severity.Burr{Shape1: p[0], Shape2: p[1], Scale: p[2]} },
	},
	{ // the reciprocals are gamma, and b is the logarithm of their mean
		name: "inverse_gamma", keys: []string{"shape", "scale"}, ranges: []search.Range{usualShape, anyScale},
		logDensity: func(s *sample, a []float64) func(float64) float64 { return gammaDensity(s.n, s.reciprocals, a[0]) },
		parameters: func(s *sample, at []float64) []float64 { return shapeAndScale(s, []float64{at[0], at[0] - at[1]}) },
		law:        func(p []float64) severity.Law { return severity.InverseGamma{Shape: p[0], Scale: p[1]} },
	},
	{ // a is the logarithm of the shape, and b that of the mean
		name: "inverse_gaussian", keys: []string{"mean", "shape"}, ranges: []search.Range{{Low: -25, High: 16}, {Low: -15, High: 25}},
		logDensity: func(s *sample, a []float64) func(float64) float64 {
			return func(b float64) float64 {
				// The squares are completed, so that nothing cancels when the claims are close together.
				away := math.Exp(-b) - s.n/s.sum
				return (s.n*(a[0]-math.Log(2*math.Pi)) - math.Exp(a[0])*(s.sum*away*away+s.reciprocals-s.n*s.n/s.sum)) / 2
			}
		},
		parameters: func(s *sample, at []float64) []float64 {
			return []float64{s.unit * math.Exp(at[1]), s.unit * math.Exp(at[0])}
		},
		law: func(p []float64) severity.Law { return severity.InverseGaussian{Mean: p[0], Shape: p[1]} },
	},
}

// gammaDensity is the log-density of n amounts whose logarithms add up to 0, as a function of the logarithm of the mean.
func gammaDensity(n, sum, logShape float64) func(float64) float64 {
	shape := math.Exp(logShape)
	return func(b float64) float64 { return -sum*math.Exp(logShape-b) - n*(shape*(b-logShape)+num.LogGamma(shape)) }
}

// excesses is the generalised Pareto family, in which a is log(1 + largest xi / scale).
// Below a xi of -1 its likelihood has no bound, so the search stays above that.
var excesses = &family{
	name: "generalized_pareto", keys: []string{"xi", "scale"}, ranges: []search.Range{{Low: -15.1, High: 45}, anyScale},
	logDensity: func(s *sample, a []float64) func(float64) float64 {
		rate := math.Expm1(a[0]) * s.unit / s.largest
		sum := s.logOnePlus(rate)
		return func(b float64) float64 {
			if scale := math.Exp(b); rate*scale > -1 {
				return -s.n*b - sum/(rate*scale) - sum
			}
			return math.Inf(-1)
		}
	},
	parameters: func(s *sample, at []float64) []float64 {
		scale := s.unit * math.Exp(at[1])
		return []float64{math.Expm1(at[0]) / s.largest * scale, scale}
	},
	law: func(p []float64) severity.Law { return severity.GeneralizedPareto{Xi: p[0], Scale: p[1]} },
}
