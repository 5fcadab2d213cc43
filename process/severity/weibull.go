package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Weibull has survival exp(-(x / Scale)^Shape).
type Weibull struct{ Shape, Scale float64 }

// Survival returns P(X > x).
func (w Weibull) Survival(x float64) float64 { return math.Exp(w.logSurvival(x)) }

// InverseSurvival returns the x with P(X > x) = q.
func (w Weibull) InverseSurvival(q float64) float64 {
	return w.Scale * math.Pow(math.Abs(math.Log(q)), 1/w.Shape)
}

// Tail is heavy for a Shape below 1.
func (w Weibull) Tail() Tail {
	switch {
	case w.Shape < 1:
		return Heavy(num.Inf)
	case w.Shape == 1:
		return Light(1 / w.Scale)
	}
	return Light(num.Inf)
}

func (w Weibull) String() string {
	return fmt.Sprintf("Weibull (shape %.6g, scale %.6g)", w.Shape, w.Scale)
}

func (w Weibull) validate() error { return positive(w, w.Shape, w.Scale) }

func (w Weibull) logSurvival(x float64) float64 { return -math.Pow(x/w.Scale, w.Shape) }

func (w Weibull) draw(source rand.Source) float64 {
	return distuv.Weibull{K: w.Shape, Lambda: w.Scale, Src: source}.Rand()
}
