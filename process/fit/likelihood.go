package fit

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A window says which claims could be seen: those from one amount to another.
type window struct {
	from, to float64
	// beyond is the chance that a claim passes the window, as a capped one may have done.
	beyond float64
}

// evidence is what the likelihoods of some claims are worked from.
type evidence struct {
	window
	// exact is the claims that are known, and capped, if not nil, the limits that the others reached.
	exact, capped *sample
}

// newEvidence returns that of some claims in full, and condensed for a search.
func newEvidence(c *claims, w window) (full, condensed evidence) {
	full = evidence{window: w, exact: newSample(c.exact)}
	condensed = evidence{window: w, exact: full.exact.condensed(500)}
	if len(c.capped) > 0 {
		full.capped = newSample(c.capped)
		condensed.capped = full.capped.condensed(12)
	}
	return full, condensed
}

// A likelihood is that of one family.
type likelihood struct {
	*family
	evidence
}

// given returns the log-likelihood as a function of b. It is -∞ where it cannot be computed.
func (l likelihood) given(a []float64) func(b float64) float64 {
	density := l.logDensity(l.exact, a)
	return func(b float64) float64 {
		value := density(b)
		if num.Finite(value) && (l.from > 0 || num.Finite(l.to) || l.capped != nil) {
			value += l.unseen(l.law(l.parameters(l.exact, append(slices.Clone(a), b))))
		}
		if !num.Finite(value) {
			return math.Inf(-1)
		}
		return value
	}
}

// unseen returns what the window and the capped claims add to the log-likelihood.
func (l likelihood) unseen(law severity.Law) float64 {
	above, past := law.Survival(l.from), 0.0
	if num.Finite(l.to) {
		past = law.Survival(l.to)
	}
	seen := above - past
	if !(seen > 1e-5*above && above > 1e-90) {
		return math.NaN() // what is left would be rounding
	}
	value := -l.exact.n * math.Log(seen)
	if l.capped != nil {
		for i, x := range l.capped.x {
			within := max(law.Survival(x*l.capped.unit)-past, 0) / seen
			value += l.capped.weights[i] * math.Log(l.beyond+(1-l.beyond)*within)
		}
	}
	return value
}

func (l likelihood) at(point []float64) float64 {
	last := len(point) - 1
	return l.given(point[:last])(point[last])
}

func (l likelihood) contains(point []float64) bool {
	for i, r := range l.ranges {
		if !(point[i] > r.Low+1e-6 && point[i] < r.High-1e-6) {
			return false
		}
	}
	return true
}

// summit returns the point with the greatest likelihood.
func (l likelihood) summit() []float64 {
	if l.start != nil {
		return climb(l.start(l.exact), func(point []float64) float64 {
			if !l.contains(point) {
				return math.Inf(-1)
			}
			return l.at(point)
		})
	}
	var a []float64
	last := l.ranges[len(l.ranges)-1]
	if len(l.ranges) > 1 {
		first, _ := peak(l.ranges[0], func(a float64) float64 {
			_, value := peak(last, l.given([]float64{a}))
			return value
		})
		a = []float64{first}
	}
	b, _ := peak(last, l.given(a))
	return append(a, b)
}

var errNoMaximum = errors.New("its likelihood has no maximum: it keeps rising towards a limiting law")

// maximize returns the fit of a family's own law, whatever part of it was seen.
func maximize(family *family, full, condensed evidence) (Fit, error) {
	l := likelihood{family, condensed}
	point := l.summit()
	variances, ok := l.variances(point)
	if !ok || !l.contains(point) {
		return Fit{}, errNoMaximum
	}
	s := full.exact
	f := Fit{Name: l.name, Severity: Form{kind: l.name}, LogLikelihood: likelihood{family, full}.at(point) - s.n*math.Log(s.unit)}
	values := l.parameters(s, point)
	for i, key := range l.keys {
		stderr := math.Sqrt(variances[i])
		if key == "min" { // the least of n claims exceeds it by about this much
			stderr = values[i] / (s.n * values[0])
		} else {
			values[i] = rounded(values[i])
		}
		f.Severity.terms = append(f.Severity.terms, number(key, values[i]))
		f.Parameters = append(f.Parameters, Parameter{key, values[i], stderr})
	}
	if f.Law = l.law(values); !num.Finite(f.LogLikelihood) {
		return Fit{}, errNoMaximum
	}
	return f, nil
}

// variances returns those of the parameters, from the observed information and
// the delta method. It reports false unless the point is a proper peak.
func (l likelihood) variances(point []float64) ([]float64, bool) {
	d := len(point)
	slope, information := differences(l.at, point, widths(l.at, point, 0.03))
	var factors mat.Cholesky
	var covariance mat.SymDense
	if !num.Finite(mat.Sum(information)) || !factors.Factorize(information) || factors.InverseTo(&covariance) != nil {
		return nil, false
	}
	for i := range d {
		if !(covariance.At(i, i) < 400) {
			return nil, false
		}
	}
	if l.start != nil && mat.Inner(slope, &covariance, slope) > 1e-3 { // the climb was cut short
		return nil, false
	}
	const h = 1e-6
	here := l.parameters(l.exact, point)
	variances := make([]float64, len(here))
	for k, x := range here {
		gradient := mat.NewVecDense(d, nil)
		for i := range d {
			gradient.SetVec(i, (l.parameters(l.exact, moved(point, i, h))[k]-x)/h)
		}
		variances[k] = mat.Inner(gradient, &covariance, gradient)
	}
	return variances, true
}
