package fit

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/search"
)

// A likelihood is that of a family for the claims that could be seen: those from
// one amount to another.
type likelihood struct {
	*family
	*sample
	from, to float64
}

// at returns the log-likelihood as a function of b. It is -∞ where it cannot be computed.
func (l likelihood) at(a float64) func(b float64) float64 {
	density := l.logDensity(l.sample, a)
	return func(b float64) float64 {
		value := density(b)
		if num.Finite(value) && (l.from > 0 || num.Finite(l.to)) {
			law := l.law(l.parameters(l.sample, a, b))
			above := law.Survival(l.from)
			seen := above
			if num.Finite(l.to) {
				seen -= law.Survival(l.to)
			}
			if value -= l.n * math.Log(seen); !(seen > 1e-5*above && above > 1e-90) {
				value = math.NaN() // what is left would be rounding
			}
		}
		if !num.Finite(value) {
			return math.Inf(-1)
		}
		return value
	}
}

// peak returns where a function is greatest.
func peak(r search.Range, workers int, f func(float64) float64) (at, value float64) {
	if r == (search.Range{}) {
		return 0, f(0)
	}
	found := search.Minimize([]search.Range{r}, workers, func(x []float64) search.Score {
		if value := f(x[0]); num.Finite(value) {
			return search.Score{Value: -value}
		}
		return search.Undefined
	})
	if !found.Feasible() {
		return found.At[0], math.Inf(-1)
	}
	return found.At[0], -found.Value
}

var errNoMaximum = errors.New("its likelihood has no maximum: it keeps rising towards a limiting law")

// maximize returns the fit of the family's own law, whatever part of it was seen.
func (l likelihood) maximize() (Fit, error) {
	a, _ := peak(l.a, 0, func(a float64) float64 {
		_, value := peak(l.b, 1, l.at(a))
		return value
	})
	b, value := peak(l.b, 1, l.at(a))
	inside := func(r search.Range, x float64) bool { return r.Low == r.High || x > r.Low && x < r.High }
	variances, ok := l.variances(a, b, value)
	if !ok || !inside(l.a, a) || !inside(l.b, b) {
		return Fit{}, errNoMaximum
	}
	f := Fit{Severity: Form{kind: l.name}, LogLikelihood: value - l.n*math.Log(l.unit)}
	values := l.parameters(l.sample, a, b)
	for i, key := range l.keys {
		stderr := math.Sqrt(variances[i])
		if key == "min" { // the least of n claims exceeds it by about this much
			stderr = values[i] / (l.n * values[0])
		} else {
			values[i] = rounded(values[i])
		}
		f.Severity.terms, f.Parameters = append(f.Severity.terms, number(key, values[i])), append(f.Parameters, Parameter{key, values[i], stderr})
	}
	f.Law = l.law(values)
	return f, nil
}

// variances returns those of the parameters, from the observed information and
// the delta method. It reports false unless the point is a proper peak.
func (l likelihood) variances(a, b, top float64) ([]float64, bool) {
	f := func(da, db float64) float64 { return l.at(a+da)(b+db) - top }
	// Each step is set to a small part of the peak's width, which may be of any size.
	curvature := func(along func(h float64) float64) (h, c float64) {
		h = 1e-4
		for range 2 {
			h = min(0.03*h/math.Sqrt(math.Abs(along(h)+along(-h))), 0.03)
		}
		return h, -(along(h) + along(-h)) / (h * h)
	}
	hb, bb := curvature(func(h float64) float64 { return f(0, h) })
	aa, ab := 1.0, 0.0
	if l.a != (search.Range{}) {
		ha, along := curvature(func(h float64) float64 { return f(h, 0) })
		aa, ab = along, (f(ha, -hb)+f(-ha, hb)-f(ha, hb)-f(-ha, -hb))/(4*ha*hb)
	}
	det := aa*bb - ab*ab
	if !(bb > 0 && det > 0 && num.Finite(det) && max(aa, bb)/det < 400) {
		return nil, false
	}
	const h = 1e-6
	here, byA, byB := l.parameters(l.sample, a, b), l.parameters(l.sample, a+h, b), l.parameters(l.sample, a, b+h)
	variances := make([]float64, len(here))
	for i, x := range here {
		da, db := (byA[i]-x)/h, (byB[i]-x)/h
		variances[i] = (da*da*bb - 2*da*db*ab + db*db*aa) / det
	}
	return variances, true
}
