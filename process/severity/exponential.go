package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Exponential has survival exp(-x / Mean).
type Exponential struct{ Mean float64 }

// Survival returns P(X > x).
func (e Exponential) Survival(x float64) float64 { return math.Exp(-x / e.Mean) }

// InverseSurvival returns the x with P(X > x) = q.
func (e Exponential) InverseSurvival(q float64) float64 { return e.Mean * math.Abs(math.Log(q)) }

// Tail is light.
func (e Exponential) Tail() Tail { return Light(1 / e.Mean) }

func (e Exponential) String() string { return fmt.Sprintf("exponential (mean %.6g)", e.Mean) }

func (e Exponential) validate() error { return positive(e, e.Mean) }

func (e Exponential) chains() []chain { return []chain{{weight: 1, rates: []float64{1 / e.Mean}}} }

func (e Exponential) draw(source rand.Source) float64 {
	return distuv.Exponential{Rate: 1 / e.Mean, Src: source}.Rand()
}

func (e Exponential) integral(n int, r, a, b float64) float64 {
	return e.Survival(a) * num.PowerExp(n, r-1/e.Mean, b-a)
}
