package severity

import (
	"fmt"
	"math"
)

// InverseWeibull (Fréchet's law) has the distribution function exp(-(Scale / x)^Shape).
type InverseWeibull struct{ Shape, Scale float64 }

// Survival returns P(X > x).
func (w InverseWeibull) Survival(x float64) float64 {
	return -math.Expm1(-math.Pow(w.Scale/x, w.Shape))
}

// InverseSurvival returns the x with P(X > x) = q.
func (w InverseWeibull) InverseSurvival(q float64) float64 {
	return w.Scale * math.Pow(-math.Log1p(-min(q, 1)), -1/w.Shape)
}

// Tail is heavy, with the moments below Shape.
func (w InverseWeibull) Tail() Tail { return Heavy(w.Shape) }

func (w InverseWeibull) String() string {
	return fmt.Sprintf("inverse Weibull (shape %.6g, scale %.6g)", w.Shape, w.Scale)
}

func (w InverseWeibull) validate() error { return positive(w, w.Shape, w.Scale) }

func (w InverseWeibull) momentBeyond(k, a float64) float64 {
	shape := (w.Shape - k) / w.Shape
	return math.Pow(w.Scale, k) * math.Gamma(shape) * gammaBelow(shape, w.Shape*math.Log(w.Scale/a))
}

func (w InverseWeibull) integral(n int, r, a, b float64) float64 { return byMoments(w, n, r, a, b) }
