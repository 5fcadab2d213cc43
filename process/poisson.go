package process

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Poisson arrivals have the intensity Rate exp(Growth t).
type Poisson struct{ Rate, Growth float64 }

// Intensity returns the claim rate at t.
func (p Poisson) Intensity(t float64) float64 { return p.Rate * math.Exp(p.Growth*t) }

// Expected returns the expected number of claims between two times.
func (p Poisson) Expected(from, to float64) float64 {
	return p.Intensity(from) * num.Accrual(p.Growth, to-from)
}

// Pattern has no breaks.
func (p Poisson) Pattern() Pattern {
	return Pattern{Steady: p.Growth == 0, Stepwise: p.Growth == 0, Growth: p.Growth}
}

func (p Poisson) String() string {
	return fmt.Sprintf("Poisson (rate %.6g%s)", p.Rate, describeGrowth(p.Growth))
}

func (p Poisson) validate() error { return checkRates(p.Growth, p.Rate) }
