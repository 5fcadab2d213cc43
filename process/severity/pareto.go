package severity

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Pareto is the Lomax law, or Pareto type II, with survival
// (Scale / (Scale + x))^Shape from 0.
type Pareto struct{ Shape, Scale float64 }

// Survival returns P(X > x).
func (p Pareto) Survival(x float64) float64 { return math.Exp(-p.Shape * math.Log1p(x/p.Scale)) }

// InverseSurvival returns the x with P(X > x) = q.
func (p Pareto) InverseSurvival(q float64) float64 {
	return p.Scale * math.Expm1(math.Abs(math.Log(q))/p.Shape)
}

// Tail is heavy, with the moments below Shape.
func (p Pareto) Tail() Tail { return Heavy(p.Shape) }

func (p Pareto) String() string {
	return fmt.Sprintf("Pareto type II, or Lomax (shape %.6g, scale %.6g)", p.Shape, p.Scale)
}

func (p Pareto) validate() error { return positive(p, p.Shape, p.Scale) }

func (p Pareto) integral(n int, r, a, b float64) float64 {
	// The excess over a is again Pareto, with its scale raised by a.
	scale := p.Scale + a
	switch {
	case r == 0 && n == 0:
		return p.Survival(a) * scale * num.Accrual(1-p.Shape, math.Log1p((b-a)/scale))
	case r != 0 || num.Finite(b):
		return quadrature(p, n, r, a, b)
	}
	v := p.Survival(a) / float64(n+1)
	for k := 1.0; k <= float64(n+1); k++ {
		v *= k * scale / (p.Shape - k)
	}
	return v
}
