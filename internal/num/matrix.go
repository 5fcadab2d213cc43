package num

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Exp returns the exponential of a small square matrix, by scaling, a Taylor
// series and squaring. The diagonal is first shifted to be non-negative, so for
// the generator of a Markov chain nothing is subtracted and tiny entries keep
// their relative accuracy, which gonum's Padé approximant does not promise.
func Exp(a *mat.Dense) *mat.Dense {
	n, _ := a.Dims()
	shift := 0.0
	for i := range n {
		shift = max(shift, -a.At(i, i))
	}
	_, squarings := math.Frexp(mat.Norm(a, Inf) + shift)
	squarings = max(squarings, 0)
	scale := math.Ldexp(1, -squarings)
	small, sum, next := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	small.Scale(scale, a)
	for i := range n {
		small.Set(i, i, small.At(i, i)+shift*scale)
	}
	for k := n + 17; k >= 1; k-- {
		next.Mul(small, sum)
		sum.Scale(1/float64(k), next)
		for i := range n {
			sum.Set(i, i, sum.At(i, i)+1)
		}
	}
	sum.Scale(math.Exp(-shift*scale), sum)
	for range squarings {
		next.Mul(sum, sum)
		sum, next = next, sum
	}
	return sum
}
