package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Loggamma is the law of exp(G), for a gamma variable G with the shape ShapeLog and the rate RateLog. It begins at 1.
type Loggamma struct{ ShapeLog, RateLog float64 }

// Survival returns P(X > x).
func (l Loggamma) Survival(x float64) float64 {
	return num.GammaTail(l.ShapeLog, l.RateLog*math.Log(x))
}

// InverseSurvival returns the x with P(X > x) = q.
func (l Loggamma) InverseSurvival(q float64) float64 {
	return math.Exp(Gamma{l.ShapeLog, 1 / l.RateLog}.InverseSurvival(q))
}

// Breaks returns the corner at 1.
func (l Loggamma) Breaks(lo, hi float64) []float64 { return within(lo, hi, 1) }

// Tail is heavy, with the moments below RateLog.
func (l Loggamma) Tail() Tail { return Heavy(l.RateLog) }

func (l Loggamma) String() string {
	return fmt.Sprintf("loggamma (shapelog %.6g, ratelog %.6g)", l.ShapeLog, l.RateLog)
}

func (l Loggamma) validate() error { return positive(l, l.ShapeLog, l.RateLog) }

func (l Loggamma) draw(source rand.Source) float64 {
	return math.Exp(num.NewGammaVariate(l.ShapeLog).Draw(source) / l.RateLog)
}

func (l Loggamma) momentBeyond(k, a float64) float64 {
	return math.Exp(-l.ShapeLog*math.Log1p(-k/l.RateLog)) * Loggamma{l.ShapeLog, l.RateLog - k}.Survival(a)
}

func (l Loggamma) integral(n int, r, a, b float64) float64 { return byMoments(l, n, r, a, b) }
