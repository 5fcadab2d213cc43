package lattice

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
)

// factorialCumulant returns a law's k-th, by the recursion from moments to cumulants.
func factorialCumulant(law *process.CountLaw, k int) float64 {
	cumulant, choose := law.FactorialMoment(k), 1.0
	for j := 1; j < k; j++ {
		cumulant -= choose * factorialCumulant(law, j) * law.FactorialMoment(k-j)
		choose *= float64(k-j) / float64(j)
	}
	return cumulant
}

// lawProbabilities returns P(N = k) for k below n, for a Term with a Law.
func (t Term) lawProbabilities(n int) []float64 {
	unit := make([]float64, n)
	for count, p := range t.Law.Probs() {
		switch {
		case p == 0:
		case t.Prob < 1:
			addBinomial(unit, p, float64(count), t.Prob)
		case count < n:
			unit[count] = p
		}
	}
	sum := make([]float64, n)
	sum[0] = 1
	for units := int(t.Trials); units > 0; units /= 2 {
		if units%2 == 1 {
			sum = product(sum, unit)
		}
		if units > 1 {
			unit = product(unit, unit)
		}
	}
	return sum
}

// addBinomial adds a multiple of a binomial law, as far as it is not negligible.
func addBinomial(to []float64, weight, trials, prob float64) {
	if prob == 0 {
		to[0] += weight
		return
	}
	mean, reach := trials*prob, 40+12*math.Sqrt(trials*prob*(1-prob))
	for k := max(math.Floor(mean-reach), 0); k <= min(mean+reach, trials, float64(len(to)-1)); k++ {
		logChoose := num.LogGamma(trials+1) - num.LogGamma(k+1) - num.LogGamma(trials-k+1)
		to[int(k)] += weight * math.Exp(logChoose+k*math.Log(prob)+(trials-k)*math.Log1p(-prob))
	}
}

// product convolves two laws of one length, as far as that length.
func product(a, b []float64) []float64 {
	sum := make([]float64, len(a))
	for k, p := range a {
		if p != 0 {
			floats.AddScaled(sum[k:], p, b[:len(b)-k])
		}
	}
	return sum
}
