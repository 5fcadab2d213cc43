package severity

import (
	"fmt"
)

// Loglogistic (Fisk's law) has survival 1 / (1 + (x / Scale)^Shape).
type Loglogistic struct{ Shape, Scale float64 }

func (l Loglogistic) burr() Burr { return Burr{1, l.Shape, l.Scale} }

// Survival returns P(X > x).
func (l Loglogistic) Survival(x float64) float64 { return l.burr().Survival(x) }

// InverseSurvival returns the x with P(X > x) = q.
func (l Loglogistic) InverseSurvival(q float64) float64 { return l.burr().InverseSurvival(q) }

// Tail is heavy, with the moments below Shape.
func (l Loglogistic) Tail() Tail { return Heavy(l.Shape) }

func (l Loglogistic) String() string {
	return fmt.Sprintf("loglogistic (shape %.6g, scale %.6g)", l.Shape, l.Scale)
}

func (l Loglogistic) validate() error { return positive(l, l.Shape, l.Scale) }

func (l Loglogistic) integral(n int, r, a, b float64) float64 { return l.burr().integral(n, r, a, b) }
