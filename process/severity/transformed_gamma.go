package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// TransformedGamma is the law of Scale G^(1 / Shape2), for a gamma variable G with the shape Shape1.
type TransformedGamma struct{ Shape1, Shape2, Scale float64 }

// Survival returns P(X > x).
func (t TransformedGamma) Survival(x float64) float64 {
	return gammaAbove(t.Shape1, t.Shape2*math.Log(x/t.Scale))
}

func (t TransformedGamma) logSurvival(x float64) float64 {
	if g := math.Pow(x/t.Scale, t.Shape2); g > 1 {
		return num.LogGammaTail(t.Shape1, g)
	}
	return math.Log(t.Survival(x))
}

// InverseSurvival returns the x with P(X > x) = q.
func (t TransformedGamma) InverseSurvival(q float64) float64 {
	logG := (math.Log1p(-min(q, 1)) + num.LogGamma(t.Shape1+1)) / t.Shape1 // exact where G is tiny
	if logG >= -40 {
		logG = math.Log(Gamma{t.Shape1, 1}.InverseSurvival(q))
	}
	return t.Scale * math.Exp(logG/t.Shape2)
}

// Tail is a Weibull law's: heavy for a Shape2 below 1.
func (t TransformedGamma) Tail() Tail { return Weibull{t.Shape2, t.Scale}.Tail() }

func (t TransformedGamma) String() string {
	return fmt.Sprintf("transformed gamma (shapes %.6g and %.6g, scale %.6g)", t.Shape1, t.Shape2, t.Scale)
}

func (t TransformedGamma) validate() error { return positive(t, t.Shape1, t.Shape2, t.Scale) }

func (t TransformedGamma) chains() []chain {
	if t.Shape2 != 1 {
		return nil
	}
	return Gamma{t.Shape1, t.Scale}.chains()
}

func (t TransformedGamma) draw(source rand.Source) float64 {
	return t.Scale * math.Exp(num.NewGammaVariate(t.Shape1).DrawLog(source)/t.Shape2)
}

func (t TransformedGamma) momentBeyond(k, a float64) float64 {
	by := k / t.Shape2
	whole := math.Exp(k*math.Log(t.Scale) + num.LogGamma(t.Shape1+by) - num.LogGamma(t.Shape1))
	return whole * TransformedGamma{t.Shape1 + by, t.Shape2, t.Scale}.Survival(a)
}

func (t TransformedGamma) integral(n int, r, a, b float64) float64 {
	if t.Shape2 == 1 {
		return Gamma{t.Shape1, t.Scale}.integral(n, r, a, b)
	}
	return byMoments(t, n, r, a, b)
}
