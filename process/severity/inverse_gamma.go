package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// InverseGamma is the law of Scale / G, for a gamma variable G with that Shape.
type InverseGamma struct{ Shape, Scale float64 }

// Survival returns P(X > x).
func (g InverseGamma) Survival(x float64) float64 { return gammaBelow(g.Shape, math.Log(g.Scale/x)) }

// InverseSurvival returns the x with P(X > x) = q.
func (g InverseGamma) InverseSurvival(q float64) float64 {
	// G's quantile is near Wilson and Hilferty's cube, and above that of its first power.
	c := 1 / (9 * g.Shape)
	cube := g.Shape * math.Pow(1-c-num.NormalTailInverse(min(q, 1))*math.Sqrt(c), 3)
	power := math.Exp((math.Log(q) + num.LogGamma(g.Shape+1)) / g.Shape)
	return invert(g, q, g.Scale/min(max(cube, power, 1e-200), 1e20))
}

// Tail is heavy, with the moments below Shape.
func (g InverseGamma) Tail() Tail { return Heavy(g.Shape) }

func (g InverseGamma) String() string {
	return fmt.Sprintf("inverse gamma (shape %.6g, scale %.6g)", g.Shape, g.Scale)
}

func (g InverseGamma) validate() error { return positive(g, g.Shape, g.Scale) }

func (g InverseGamma) draw(source rand.Source) float64 {
	return g.Scale / num.NewGammaVariate(g.Shape).Draw(source)
}

func (g InverseGamma) momentBeyond(k, a float64) float64 {
	moment := InverseGamma{g.Shape - k, g.Scale}.Survival(a)
	for j := 1.0; j <= k; j++ {
		moment *= g.Scale / (g.Shape - j)
	}
	return moment
}

func (g InverseGamma) integral(n int, r, a, b float64) float64 { return byMoments(g, n, r, a, b) }
