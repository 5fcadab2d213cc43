package process

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/copula"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Factors are random multipliers of intensities and sizes. They are drawn
// together at the start of each period, and independently between periods.
type Factors struct {
	// Period is 0 for one draw in a path, however long.
	Period    float64
	Variables []Factor
	// Copula joins the variables, in their order. Nil means independent.
	Copula copula.Copula
}

// A Factor is a named variable. Its mean need not be 1.
type Factor struct {
	Name string
	Law  severity.Law
}

// Index returns the place of a name among the variables, or -1.
func (f *Factors) Index(name string) int {
	if f == nil {
		return -1
	}
	return slices.IndexFunc(f.Variables, func(v Factor) bool { return v.Name == name })
}

// Weighted returns the law of variable i when each draw is weighted by variable
// j. It is the size factor that a typical claim meets, where j multiplies the
// intensity. Also E[X_i X_j] is its mean times that of X_j.
func (f *Factors) Weighted(i, j int) severity.Law {
	law, weight := f.Variables[i].Law, f.Variables[j].Law
	_, independent := f.Copula.(copula.Independent)
	if i != j && (f.Copula == nil || independent) || weight.Tail().Max == 0 {
		return law
	}
	together := i == j || f.Copula.Tau(i, j) == 1
	w := weighted{law: law, tail: law.Tail(), above: sync.OnceValue(func() *num.Curve {
		if together {
			return weightAbove(func(z float64) float64 { return severity.InverseSurvival(weight, num.NormalTail(z)) }, weight)
		}
		return weightAbove(f.conditionalMean(i, j), nil)
	})}
	// Weights that rise with the variable make its tail heavier: by Hölder's inequality, at most this much.
	if index := weight.Tail().Index; num.Finite(index) && (together || f.Copula.Tau(i, j) >= 0) {
		w.tail.Index *= 1 - 1/index
	}
	if d, ok := law.(*severity.Discrete); ok {
		return w.onAtoms(d)
	}
	return w
}

// conditionalMean returns the mean of variable j, as a function of the normal score of variable i.
func (f *Factors) conditionalMean(i, j int) func(score float64) float64 {
	law := f.Variables[j].Law
	if d, ok := law.(*severity.Discrete); ok && len(severity.Breaks(d, 0, num.Inf)) <= 1000 {
		values, _ := d.Atoms()
		return func(score float64) float64 {
			u, mean := num.NormalTail(-score), values[0]
			for k, v := range values[1:] {
				mean += (v - values[k]) * (1 - f.Copula.Conditional(i, j, u, 1-d.Survival(values[k])))
			}
			return mean
		}
	}
	quantile := num.Fit(func(z float64) float64 { return severity.InverseSurvival(law, num.NormalTail(z)) },
		scoreCuts(law, -6, 8.3), 1e-9, 1e-7*severity.Typical(law))
	return func(score float64) float64 {
		u := num.NormalTail(-score)
		return num.IntegrateTo(func(z float64) float64 {
			v := f.Copula.Given(i, j, u, num.NormalTail(-z))
			return quantile.At(max(-num.NormalTailInverse(v), -6)) * normalDensity(z)
		}, 1e-7, 0, -7, -2, 2, 7)
	}
}

func normalDensity(z float64) float64 { return math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) }

// scoreCuts returns normal scores from lo to hi, among them those at which a law, if there is one, has breaks.
func scoreCuts(law severity.Law, lo, hi float64) []float64 {
	scores := []float64{-4, -2, 0, 2, 4, 6}
	if law != nil {
		breaks := severity.Breaks(law, 0, num.Inf)
		for _, x := range breaks[:min(len(breaks), 2000)] {
			scores = append(scores, num.NormalTailInverse(law.Survival(x)), num.NormalTailInverse(law.Survival(x*(1-1e-12))))
		}
	}
	return num.Cuts(lo, hi, scores...)
}

// weightAbove returns the weight that lies above each normal score. If the
// weight is a law's quantile, that law is given; otherwise it is costly, and known only so far out.
func weightAbove(weight func(score float64) float64, quantileOf severity.Law) *num.Curve {
	if quantileOf == nil {
		const far = 6 // a uniform's distance from 1 has few digits left beyond this score
		// The fit is damped, so that it is held loosely where the weight is noisy and counts for little.
		damping := func(z float64) float64 { return math.Exp(-z * z / 4) }
		exact := weight
		damped := num.Fit(func(z float64) float64 { return exact(z) * damping(z) },
			scoreCuts(nil, -far, far), 0, 1e-6*(exact(-2)+exact(2)))
		weight = func(z float64) float64 {
			z = min(max(z, -far), far)
			return max(damped.At(z)/damping(z), 0)
		}
	}
	floor := 1e-13 * (weight(-3) + weight(3))
	density := func(z float64) float64 { return (min(weight(z), 1e100) + floor) * normalDensity(z) }
	// The lower half needs no relative accuracy, and has none to give: a quantile there is found from 1 less its probability.
	curve := num.Fit(density, scoreCuts(quantileOf, -8, 0), 1e-9, 100*floor)
	upper := num.Fit(density, scoreCuts(quantileOf, 0, 30), 1e-7, 0)
	curve.Knots, curve.Pieces = append(curve.Knots, upper.Knots[1:]...), append(curve.Pieces, upper.Pieces...)
	return curve.Remainder(0)
}

// weighted is a law whose draws are weighted by a function of their normal score.
type weighted struct {
	law   severity.Law
	tail  severity.Tail
	above func() *num.Curve
}

func (w weighted) Survival(x float64) float64 {
	above := w.above()
	z := num.NormalTailInverse(w.law.Survival(x))
	if z >= above.End() {
		return 0
	}
	return min(max(above.At(max(z, above.Knots[0]))/above.At(above.Knots[0]), 0), 1)
}

func (w weighted) InverseSurvival(q float64) float64 {
	above := w.above()
	return severity.InverseSurvival(w.law, num.NormalTail(above.Descend(q*above.At(above.Knots[0]))))
}

func (w weighted) Breaks(lo, hi float64) []float64 { return severity.Breaks(w.law, lo, hi) }

func (w weighted) Tail() severity.Tail { return w.tail }

func (w weighted) String() string { return fmt.Sprintf("%v, weighted by the claim rate", w.law) }

// onAtoms returns the same law as a *severity.Discrete, which formulas sum exactly.
func (w weighted) onAtoms(d *severity.Discrete) severity.Law {
	values, _ := d.Atoms()
	probs, before := make([]float64, len(values)), 1.0
	for k, v := range values {
		after := min(w.Survival(v), before)
		probs[k], before = before-after, after
	}
	if law, err := severity.NewDiscrete(values, probs); err == nil {
		return law
	}
	return w
}
