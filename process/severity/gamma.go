package severity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Gamma has a density proportional to x^(Shape-1) exp(-x / Scale). With a whole
// Shape it is the Erlang law.
type Gamma struct{ Shape, Scale float64 }

// Survival returns P(X > x).
func (g Gamma) Survival(x float64) float64 { return num.GammaTail(g.Shape, x/g.Scale) }

// InverseSurvival returns the x with P(X > x) = q.
func (g Gamma) InverseSurvival(q float64) float64 {
	// Near 0 the distribution function is all but a power. Elsewhere Wilson and Hilferty's cube is the first guess.
	if x := math.Pow((1-q)*math.Gamma(g.Shape+1), 1/g.Shape); x > 1e-290 && x < 0.3 {
		return invert(g, q, g.Scale*x*(1+x/(g.Shape+1)))
	}
	c := 1 / (9 * g.Shape)
	return invert(g, q, g.Shape*g.Scale*math.Pow(min(max(1-c+num.NormalTailInverse(min(q, 1))*math.Sqrt(c), 0.1), 100), 3))
}

// Tail is light.
func (g Gamma) Tail() Tail { return Light(1 / g.Scale) }

func (g Gamma) String() string {
	return fmt.Sprintf("gamma (shape %.6g, scale %.6g, so rate %.6g)", g.Shape, g.Scale, 1/g.Scale)
}

func (g Gamma) validate() error { return positive(g, g.Shape, g.Scale) }

func (g Gamma) logSurvival(x float64) float64 { return num.LogGammaTail(g.Shape, x/g.Scale) }

func (g Gamma) chains() []chain {
	if g.Shape != math.Floor(g.Shape) || g.Shape > mostPhases {
		return nil
	}
	return []chain{{weight: 1, rates: slices.Repeat([]float64{1 / g.Scale}, int(g.Shape))}}
}

func (g Gamma) draw(source rand.Source) float64 {
	return distuv.Gamma{Alpha: g.Shape, Beta: 1 / g.Scale, Src: source}.Rand()
}

func (g Gamma) integral(n int, r, a, b float64) float64 {
	if n <= 1 && r*g.Scale > 0.25 && !num.Finite(b) {
		return g.tilted(n, r, a)
	}
	if a == 0 && r == 0 && num.Finite(b) && g.Shape < 100 { // a limited moment: the claims below b, and b for the rest
		power := float64(n + 1)
		below := mathext.GammaIncReg(g.Shape+power, b/g.Scale)
		beyond := math.Exp(power*math.Log(b) + g.logSurvival(b))
		return below*g.integral(n, 0, 0, num.Inf) + beyond/power
	}
	if a > 0 || num.Finite(b) || n > 0 && r != 0 {
		return quadrature(g, n, r, a, b)
	}
	if r != 0 {
		return math.Expm1(-g.Shape*math.Log1p(-r*g.Scale)) / r
	}
	moment := 1.0
	for k := range n + 1 {
		moment *= (g.Shape + float64(k)) * g.Scale
	}
	return moment / float64(n+1)
}

// tilted is integral to infinity for a strong tilt, near whose limit the
// integrand falls too slowly for quadrature. It integrates by parts: the tilted
// density is again a gamma one.
func (g Gamma) tilted(n int, r, a float64) float64 {
	scale := g.Scale / (1 - r*g.Scale)
	beyond := func(shape float64) float64 {
		return math.Exp(num.LogGammaTail(shape, a/scale) - r*a - g.Shape*math.Log1p(-r*g.Scale))
	}
	plain := (beyond(g.Shape) - g.Survival(a)) / r
	if n == 0 {
		return plain
	}
	return (g.Shape*scale*beyond(g.Shape+1) - a*beyond(g.Shape) - plain) / r
}
