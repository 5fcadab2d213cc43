package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Pareto1 is the Pareto type I law, with survival (Min / x)^Shape from Min.
type Pareto1 struct{ Shape, Min float64 }

// Survival returns P(X > x).
func (p Pareto1) Survival(x float64) float64 { return math.Pow(p.Min/max(x, p.Min), p.Shape) }

// InverseSurvival returns the x with P(X > x) = q.
func (p Pareto1) InverseSurvival(q float64) float64 { return p.Min * math.Pow(q, -1/p.Shape) }

// Breaks returns the corner at Min.
func (p Pareto1) Breaks(lo, hi float64) []float64 { return within(lo, hi, p.Min) }

// Tail is heavy, with the moments below Shape.
func (p Pareto1) Tail() Tail { return Heavy(p.Shape) }

func (p Pareto1) String() string {
	return fmt.Sprintf("Pareto type I (shape %.6g, min %.6g)", p.Shape, p.Min)
}

func (p Pareto1) validate() error { return positive(p, p.Shape, p.Min) }

func (p Pareto1) draw(source rand.Source) float64 {
	return distuv.Pareto{Xm: p.Min, Alpha: p.Shape, Src: source}.Rand()
}

func (p Pareto1) integral(n int, r, a, b float64) float64 {
	return Integral(shift(Pareto{p.Shape, p.Min}, p.Min), n, r, a, b)
}
