package company

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/copula"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A scored function takes the normal score of a variable, which reaches far into both its tails.
type scored func(score float64) float64

func (f scored) times(weight float64) scored { return func(z float64) float64 { return weight * f(z) } }

func sum(terms []scored) scored {
	return func(z float64) (total float64) {
		for _, f := range terms {
			total += f(z)
		}
		return total
	}
}

// tableAccuracy is the relative error of a function that byScore returns.
const tableAccuracy = 1e-8

// byScore tabulates a function of a variable, which must not fall as that rises.
func byScore(law severity.Law, f func(x float64) float64) scored {
	known := map[float64]float64{} // an atom recurs
	at := func(z float64) float64 {
		x := quantileAt(law, z)
		if _, ok := known[x]; !ok {
			known[x] = f(x)
		}
		return known[x]
	}
	if _, atoms := law.(*severity.Discrete); atoms {
		return at
	}
	// A uniform has few digits left far down, where the variable counts for little.
	const lowest = -5.5
	curve := num.Fit(at, num.Cuts(lowest, farthest, append(breakScores(law), -3, 0, 3)...), tableAccuracy, tableAccuracy*at(2)+1e-14*at(farthest))
	return func(z float64) float64 { return curve.At(min(max(z, lowest), farthest)) }
}

func quantileAt(law severity.Law, score float64) float64 {
	return severity.InverseSurvival(law, num.NormalTail(score))
}

// breakScores returns the scores at which a law's quantile jumps or has a corner, if they are few.
func breakScores(law severity.Law) (scores []float64) {
	const most = 24
	breaks := severity.Breaks(law, 0, quantileAt(law, farthest))
	for i := 0; i < len(breaks) && len(breaks) <= most; i++ {
		for _, x := range []float64{breaks[i], breaks[i] * (1 - 1e-13)} {
			if z := num.NormalTailInverse(law.Survival(x)); math.Abs(z) < farthest {
				scores = append(scores, z)
			}
		}
	}
	slices.Sort(scores)
	return slices.CompactFunc(scores, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 })
}

// A term is a function of one variable. For the variable -1 it is a constant.
type term struct {
	variable int
	f        scored
}

// A joint is the law of some variables. A nil copula makes them independent.
type joint struct {
	copula copula.Copula
	law    func(variable int) severity.Law
}

func (j joint) independent() bool {
	_, is := j.copula.(copula.Independent)
	return is || j.copula == nil
}

// expect returns the mean of a product of terms.
func (j joint) expect(r rule, terms ...term) (float64, error) {
	product := 1.0
	var merged []term
	for _, t := range terms {
		switch i := slices.IndexFunc(merged, func(other term) bool { return j.together(other.variable, t.variable) }); {
		case t.variable < 0:
			product *= t.f(0)
		case i >= 0:
			before := merged[i].f
			merged[i].f = func(z float64) float64 { return before(z) * t.f(z) }
		default:
			merged = append(merged, t)
		}
	}
	_, gaussian := j.copula.(copula.Gaussian)
	switch {
	case len(merged) < 2 || j.independent():
		for _, t := range merged {
			product *= r.mean(j.breaks(t.variable, terms), t.f)
		}
		return product, nil
	case len(merged) == 2:
		return product * j.expectPair(r, merged[0], merged[1]), nil
	case gaussian && !slices.ContainsFunc(merged, func(t term) bool { return len(breakScores(j.law(t.variable))) > 0 }):
		return product * j.expectGaussian(r, merged), nil
	}
	return 0, errors.New("two lines or events depend on more than two factors, and these are not smooth with a Gaussian copula")
}

// together reports whether two variables have the same score.
func (j joint) together(a, b int) bool {
	return a == b || min(a, b) >= 0 && !j.independent() && j.copula.Tau(a, b) == 1
}

// breaks returns those of every term's variable that has the score of one variable.
func (j joint) breaks(variable int, terms []term) (scores []float64) {
	for _, t := range terms {
		if j.together(variable, t.variable) {
			scores = append(scores, breakScores(j.law(t.variable))...)
		}
	}
	return scores
}

func (j joint) expectPair(r rule, a, b term) (mean float64) {
	for _, outer := range j.pairNodes(r, a.variable, b.variable) {
		inner := 0.0
		for _, n := range outer.given {
			inner += n.weight * b.f(n.score)
		}
		mean += outer.weight * a.f(outer.score) * inner
	}
	return mean
}

// expectGaussian is the product rule of Gauss and Hermite, on the principal components of the scores.
func (j joint) expectGaussian(r rule, terms []term) float64 {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.variable, b.variable) })
	n := len(terms)
	correlation := mat.NewSymDense(n, nil)
	for a := range n {
		correlation.SetSym(a, a, 1)
		for b := range a {
			correlation.SetSym(a, b, math.Sin(math.Pi/2*j.copula.Tau(terms[a].variable, terms[b].variable)))
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	if !eigen.Factorize(correlation, true) {
		return math.NaN()
	}
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	points, weights := make([]float64, 2*r.points), make([]float64, 2*r.points)
	quad.Hermite{}.FixedLocations(points, weights, math.Inf(-1), math.Inf(1))

	var along func(component int, scores [4]float64) float64
	along = func(component int, scores [4]float64) (mean float64) {
		if component == n {
			mean = 1
			for a, t := range terms {
				mean *= t.f(scores[a])
			}
			return mean
		}
		for k, x := range points {
			moved := scores
			for a := range n {
				moved[a] += x * math.Sqrt(2*max(values[component], 0)) * vectors.At(a, component)
			}
			mean += weights[k] / math.SqrtPi * along(component+1, moved)
		}
		return mean
	}
	return along(0, [4]float64{})
}
