package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Beta has a density proportional to x^(Shape1-1) (Max-x)^(Shape2-1) from 0 to Max.
type Beta struct{ Shape1, Shape2, Max float64 }

// Survival returns P(X > x).
func (b Beta) Survival(x float64) float64 {
	switch {
	case x <= 0:
		return 1
	case x >= b.Max:
		return 0
	case x/b.Max < min(1e-3, 0.1/b.Shape2): // 1 - x / Max would lose the digits of x
		return 1 - mathext.RegIncBeta(b.Shape1, b.Shape2, x/b.Max)
	}
	return mathext.RegIncBeta(b.Shape2, b.Shape1, (b.Max-x)/b.Max)
}

// InverseSurvival returns the x with P(X > x) = q.
func (b Beta) InverseSurvival(q float64) float64 {
	return min(invert(b, q, b.Max*b.Shape1/(b.Shape1+b.Shape2)), b.Max)
}

// Tail is bounded.
func (b Beta) Tail() Tail { return Bounded(b.Max) }

func (b Beta) String() string {
	return fmt.Sprintf("beta (shapes %.6g and %.6g, from 0 to %.6g)", b.Shape1, b.Shape2, b.Max)
}

func (b Beta) validate() error { return positive(b, b.Shape1, b.Shape2, b.Max) }

func (b Beta) draw(source rand.Source) float64 {
	first, second := num.NewGammaVariate(b.Shape1), num.NewGammaVariate(b.Shape2)
	if min(b.Shape1, b.Shape2) < 0.1 { // both variates could underflow
		return b.Max / (1 + math.Exp(second.DrawLog(source)-first.DrawLog(source)))
	}
	x := first.Draw(source)
	return b.Max * (x / (x + second.Draw(source)))
}

func (b Beta) integral(n int, r, from, to float64) float64 {
	if from > 0 || to < b.Max || r != 0 {
		return quadrature(b, n, r, from, to)
	}
	moment := 1.0
	for k := range n + 1 {
		moment *= b.Max * (b.Shape1 + float64(k)) / (b.Shape1 + b.Shape2 + float64(k))
	}
	return moment / float64(n+1)
}
