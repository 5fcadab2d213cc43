package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruinsim/ruinsim/internal/num"
)

// TransformedBeta is the law of Scale (G3 / G1)^(1 / Shape2), for independent gamma
// variables with the shapes Shape3 and Shape1. It is also called the generalised beta of the second kind.
type TransformedBeta struct{ Shape1, Shape2, Shape3, Scale float64 }

// Survival returns P(X > x).
func (t TransformedBeta) Survival(x float64) float64 {
	return oddsAbove(t.Shape3, t.Shape1, t.Shape2*math.Log(x/t.Scale))
}

// oddsAbove returns the probability that the odds B / (1 - B) of a beta variable exceed exp(logOdds).
func oddsAbove(a, b, logOdds float64) float64 {
	switch {
	case logOdds > 50:
		return math.Exp(-b*logOdds-mathext.Lbeta(a, b)) / b
	case logOdds < -50:
		return 1 - oddsAbove(b, a, -logOdds)
	case logOdds < min(-7, math.Log(0.1/b)): // 1 - B would lose the digits of B
		return 1 - mathext.RegIncBeta(a, b, math.Exp(-softplus(-logOdds)))
	}
	return mathext.RegIncBeta(b, a, math.Exp(-softplus(logOdds)))
}

// InverseSurvival returns the x with P(X > x) = q.
func (t TransformedBeta) InverseSurvival(q float64) float64 {
	guess := Burr{t.Shape1, t.Shape2, t.Scale * math.Pow(t.Shape3, 1/t.Shape2)}.InverseSurvival(q)
	return invert(t, q, min(max(guess, 1e-100), 1e100))
}

// Tail is heavy, with the moments below Shape1 Shape2.
func (t TransformedBeta) Tail() Tail { return Heavy(t.Shape1 * t.Shape2) }

func (t TransformedBeta) String() string {
	return fmt.Sprintf("transformed beta (shapes %.6g, %.6g and %.6g, scale %.6g)", t.Shape1, t.Shape2, t.Shape3, t.Scale)
}

func (t TransformedBeta) validate() error { return positive(t, t.Shape1, t.Shape2, t.Shape3, t.Scale) }

func (t TransformedBeta) draw(source rand.Source) float64 {
	logOdds := num.NewGammaVariate(t.Shape3).DrawLog(source) - num.NewGammaVariate(t.Shape1).DrawLog(source)
	return t.Scale * math.Exp(logOdds/t.Shape2)
}

func (t TransformedBeta) momentBeyond(k, a float64) float64 {
	by := k / t.Shape2
	if by >= t.Shape1 { // the moment exists only by rounding
		return num.Inf
	}
	weighted := TransformedBeta{t.Shape1 - by, t.Shape2, t.Shape3 + by, t.Scale}
	return math.Pow(t.Scale, k) * math.Exp(mathext.Lbeta(weighted.Shape1, weighted.Shape3)-mathext.Lbeta(t.Shape1, t.Shape3)) * weighted.Survival(a)
}

func (t TransformedBeta) integral(n int, r, a, b float64) float64 { return byMoments(t, n, r, a, b) }
