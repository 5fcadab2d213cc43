package severity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Hypoexponential is the sum of independent exponential stages with the given
// Means, at most 32 of them. Means may repeat.
type Hypoexponential struct{ Means []float64 }

// Survival returns P(X > x).
func (h Hypoexponential) Survival(x float64) float64 { return math.Exp(h.logSurvival(x)) }

// logSurvival takes out the slowest stage's decay, so that nothing underflows.
func (h Hypoexponential) logSurvival(x float64) float64 {
	slowest := 1 / slices.Max(h.Means)
	if x*slowest > 1e12 {
		return -x * slowest
	}
	sum, size := 0.0, 0.0
	for i, mean := range h.Means {
		term := math.Exp((slowest - 1/mean) * x)
		for j, other := range h.Means {
			if j != i {
				term *= mean / (mean - other)
			}
		}
		sum, size = sum+term, size+math.Abs(term)
	}
	if !(size < 100*sum) { // the partial fractions cancel when means are close
		_, generator, _ := PhaseType(h)
		for i := range h.Means {
			generator.Set(i, i, generator.At(i, i)+slowest)
		}
		generator.Scale(x, generator)
		sum = mat.Sum(num.Exp(generator).RowView(0))
	}
	return min(math.Log(sum)-slowest*x, 0)
}

// Tail is light.
func (h Hypoexponential) Tail() Tail { return Light(1 / slices.Max(h.Means)) }

func (h Hypoexponential) String() string { return fmt.Sprintf("hypoexponential (means %.6g)", h.Means) }

func (h Hypoexponential) validate() error {
	if len(h.Means) == 0 || len(h.Means) > mostPhases {
		return fmt.Errorf("%v: give from 1 to %d means", h, mostPhases)
	}
	return positive(h, h.Means...)
}

func (h Hypoexponential) chains() []chain {
	rates := make([]float64, len(h.Means))
	for i, mean := range h.Means {
		rates[i] = 1 / mean
	}
	return []chain{{weight: 1, rates: rates}}
}

func (h Hypoexponential) draw(source rand.Source) float64 {
	sum := 0.0
	for _, mean := range h.Means {
		sum += Exponential{mean}.draw(source)
	}
	return sum
}
