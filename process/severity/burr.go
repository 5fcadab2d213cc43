package severity

import (
	"fmt"
	"math"
)

// Burr is the Burr type XII law, with survival (1 + (x / Scale)^Shape2)^-Shape1.
type Burr struct{ Shape1, Shape2, Scale float64 }

// Survival returns P(X > x).
func (b Burr) Survival(x float64) float64 {
	return math.Exp(-b.Shape1 * softplus(b.Shape2*math.Log(x/b.Scale)))
}

// InverseSurvival returns the x with P(X > x) = q.
func (b Burr) InverseSurvival(q float64) float64 {
	y := math.Abs(math.Log(q)) / b.Shape1
	return b.Scale * math.Exp((y+math.Log(-math.Expm1(-y)))/b.Shape2)
}

// Tail is heavy, with the moments below Shape1 Shape2.
func (b Burr) Tail() Tail { return Heavy(b.Shape1 * b.Shape2) }

func (b Burr) String() string {
	return fmt.Sprintf("Burr (shapes %.6g and %.6g, scale %.6g)", b.Shape1, b.Shape2, b.Scale)
}

func (b Burr) validate() error { return positive(b, b.Shape1, b.Shape2, b.Scale) }

func (b Burr) momentBeyond(k, a float64) float64 {
	return TransformedBeta{b.Shape1, b.Shape2, 1, b.Scale}.momentBeyond(k, a)
}

func (b Burr) integral(n int, r, from, to float64) float64 { return byMoments(b, n, r, from, to) }
