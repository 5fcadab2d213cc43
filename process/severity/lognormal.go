package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Lognormal is the law of exp(MeanLog + SDLog Z), for a standard normal Z.
type Lognormal struct{ MeanLog, SDLog float64 }

// Survival returns P(X > x).
func (l Lognormal) Survival(x float64) float64 {
	return num.NormalTail((math.Log(x) - l.MeanLog) / l.SDLog)
}

// InverseSurvival returns the x with P(X > x) = q.
func (l Lognormal) InverseSurvival(q float64) float64 {
	return math.Exp(l.MeanLog + l.SDLog*num.NormalTailInverse(min(q, 1)))
}

// Tail is heavy, with every moment.
func (l Lognormal) Tail() Tail { return Heavy(num.Inf) }

func (l Lognormal) String() string {
	return fmt.Sprintf("lognormal (meanlog %.6g, sdlog %.6g)", l.MeanLog, l.SDLog)
}

func (l Lognormal) validate() error { return positive(l, math.Exp(l.MeanLog), l.SDLog) }

func (l Lognormal) draw(source rand.Source) float64 {
	return distuv.LogNormal{Mu: l.MeanLog, Sigma: l.SDLog, Src: source}.Rand()
}

func (l Lognormal) integral(n int, r, a, b float64) float64 {
	if a > 0 || num.Finite(b) || r != 0 {
		return quadrature(l, n, r, a, b)
	}
	k := float64(n + 1)
	return math.Exp(k*l.MeanLog+k*k*l.SDLog*l.SDLog/2) / k
}
