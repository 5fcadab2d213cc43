package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/ruinsim/ruinsim/internal/num"
)

// InverseGaussian is the law of a Brownian motion's time of first passage. Its variance is Mean³ / Shape.
type InverseGaussian struct{ Mean, Shape float64 }

// scores returns the z and the gap for which survival is φ(z) (mills(z) - mills(z + gap)).
func (g InverseGaussian) scores(x float64) (z, gap float64) {
	root := math.Sqrt(g.Shape / x)
	return root * (x - g.Mean) / g.Mean, 2 * root
}

func logNormalDensity(z float64) float64 { return -(z*z + math.Log(2*math.Pi)) / 2 }

// mills returns the ratio of the normal tail to its density, and the rate at which that falls.
func mills(z float64) (ratio, fall float64) {
	if z < 4 {
		ratio = num.NormalTail(z) / math.Exp(logNormalDensity(z))
		return ratio, 1 - z*ratio
	}
	fraction := 0.0 // Laplace's, from the bottom up
	for k := 36.0; k >= 1; k-- {
		fraction = k / (z + fraction)
	}
	return 1 / (z + fraction), fraction / (z + fraction)
}

var legendreNodes, legendreWeights = func() (nodes, weights [5]float64) {
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, 1)
	return nodes, weights
}()

// Survival returns P(X > x).
func (g InverseGaussian) Survival(x float64) float64 { return math.Exp(g.logSurvival(x)) }

func (g InverseGaussian) logSurvival(x float64) float64 {
	z, gap := g.scores(x)
	switch {
	case x <= 0 || z < -40:
		return 0
	case !(z < 1e100):
		return math.Inf(-1)
	case gap < 0.05*max(z, 1): // the two ratios would cancel, so their difference is integrated
		difference := 0.0
		for i, node := range legendreNodes {
			_, fall := mills(z + gap*node)
			difference += gap * legendreWeights[i] * fall
		}
		return logNormalDensity(z) + math.Log(difference)
	}
	far, _ := mills(z + gap)
	if z < 0 {
		return math.Log1p(-num.NormalTail(-z) - math.Exp(logNormalDensity(z))*far)
	}
	near, _ := mills(z)
	return logNormalDensity(z) + math.Log(near-far)
}

// InverseSurvival returns the x with P(X > x) = q.
func (g InverseGaussian) InverseSurvival(q float64) float64 {
	// The guess leaves out the second term of the survival function.
	half := num.NormalTailInverse(min(q, 1-1e-16)) * math.Sqrt(g.Mean/g.Shape) / 2
	return invert(g, q, g.Mean*math.Exp(2*math.Asinh(half)))
}

// Tail is light. Its generating function stays finite as it nears its limit, so Lundberg's equation may have no root.
func (g InverseGaussian) Tail() Tail { return Light(g.Shape / (2 * g.Mean * g.Mean)) }

func (g InverseGaussian) String() string {
	return fmt.Sprintf("inverse Gaussian (mean %.6g, shape %.6g)", g.Mean, g.Shape)
}

func (g InverseGaussian) validate() error { return positive(g, g.Mean, g.Shape) }

// draw is the method of Michael, Schucany and Haas.
func (g InverseGaussian) draw(source rand.Source) float64 {
	half := rand.New(source).NormFloat64() * math.Sqrt(g.Mean/g.Shape) / 2
	ratio := math.Exp(2 * math.Asinh(math.Abs(half)))
	if uniform(source)*(1+ratio) < 1 {
		return g.Mean * ratio
	}
	return g.Mean / ratio
}

func (g InverseGaussian) integral(n int, r, a, b float64) float64 {
	share := r / g.Tail().Rate
	switch {
	case num.Finite(b):
	case a == 0 && r == 0:
		last, moment := 1.0, g.Mean
		for k := 1; k <= n; k++ {
			last, moment = moment, g.Mean*g.Mean*(float64(2*k-1)*moment/g.Shape+last)
		}
		return moment / float64(n+1)
	case a == 0 && n == 0:
		return math.Expm1(g.logMGF(share)) / r
	case n <= 1 && share > 0.25:
		return g.tilted(n, r, share, a)
	}
	return quadrature(g, n, r, a, b)
}

// logMGF returns log E[exp(rX)], where r is a share of its limit.
func (g InverseGaussian) logMGF(share float64) float64 {
	return g.Shape / g.Mean * share / (1 + math.Sqrt(1-share))
}

// tilted is integral to infinity for a strong tilt, as for the gamma law: the
// tilted density is again an inverse Gaussian one.
func (g InverseGaussian) tilted(n int, r, share, a float64) float64 {
	tilted := InverseGaussian{g.Mean / math.Sqrt(1-share), g.Shape}
	logFactor := g.logMGF(share) - r*a
	beyond := math.Exp(logFactor + tilted.logSurvival(a))
	plain := (beyond - g.Survival(a)) / r
	if n == 0 {
		return plain
	}
	// E[X; X > a] is the mean times the survival function with its second term added, not taken away.
	mean := tilted.Mean * beyond
	if a > 0 {
		z, gap := tilted.scores(a)
		far, _ := mills(z + gap)
		mean += 2 * tilted.Mean * math.Exp(logFactor+logNormalDensity(z)) * far
	}
	return (mean - a*beyond - plain) / r
}
