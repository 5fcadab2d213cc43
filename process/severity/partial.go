package severity

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A momentLaw has its moments beyond any point in closed form.
type momentLaw interface {
	Law
	// momentBeyond returns E[X^k; X > a], for a k whose moment exists.
	momentBeyond(k, a float64) float64
}

// byMoments is Integral by the binomial theorem, which reaches the end of a tail
// however slowly that falls. Where the terms cancel, it turns to quadrature.
func byMoments(law momentLaw, n int, r, a, b float64) float64 {
	if r != 0 || num.Finite(b) {
		return quadrature(law, n, r, a, b)
	}
	size := 0.0
	sum := num.Shifted(n+1, -a, 1, func(k int) float64 {
		moment := law.momentBeyond(float64(k), a)
		size = max(size, moment*math.Pow(a, float64(n+1-k)))
		return moment
	})
	if !(size <= 100*sum) {
		return quadrature(law, n, r, a, b)
	}
	return sum / float64(n+1)
}

// gammaBelow returns P(G <= exp(logX)) for a gamma variable G with a scale of 1.
func gammaBelow(shape, logX float64) float64 {
	switch {
	case logX < -40: // the first term of the series, which does not underflow with exp(logX)
		return math.Exp(shape*logX - num.LogGamma(shape+1))
	case logX > 600:
		return 1
	}
	return mathext.GammaIncReg(shape, math.Exp(logX))
}

// gammaAbove returns P(G > exp(logX)).
func gammaAbove(shape, logX float64) float64 {
	if logX < -40 {
		return 1 - gammaBelow(shape, logX)
	}
	return num.GammaTail(shape, math.Exp(logX))
}

// softplus returns log(1 + exp(x)).
func softplus(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }
