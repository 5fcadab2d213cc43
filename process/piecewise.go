package process

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Piecewise arrivals are Poisson, with each of the Rates in turn for a time
// Width, repeating, and multiplied by exp(Growth t).
type Piecewise struct {
	Rates         []float64
	Width, Growth float64
}

func (p Piecewise) season(k int) Poisson { return Poisson{p.Rates[k%len(p.Rates)], p.Growth} }

// Intensity returns the claim rate at t.
func (p Piecewise) Intensity(t float64) float64 { return p.season(int(t / p.Width)).Intensity(t) }

// Expected returns the expected number of claims between two times.
func (p Piecewise) Expected(from, to float64) float64 {
	sum := 0.0
	for k := int(from / p.Width); float64(k)*p.Width < to; k++ {
		a, b := math.Max(from, float64(k)*p.Width), math.Min(to, float64(k+1)*p.Width)
		if b-a > 1e-13*b || b-a == to-from { // a sliver of a season is rounding
			sum += p.season(k).Expected(a, b)
		}
	}
	return sum
}

// Pattern breaks where the seasons meet.
func (p Piecewise) Pattern() Pattern {
	if slices.Min(p.Rates) == slices.Max(p.Rates) {
		return p.season(0).Pattern()
	}
	return Pattern{Stepwise: p.Growth == 0, Width: p.Width, Cycle: p.Width * float64(len(p.Rates)), Growth: p.Growth}
}

func (p Piecewise) String() string {
	return fmt.Sprintf("seasonal Poisson (%d seasons of length %.6g, rates %.6g to %.6g%s)",
		len(p.Rates), p.Width, slices.Min(p.Rates), slices.Max(p.Rates), describeGrowth(p.Growth))
}

func (p Piecewise) validate() error {
	if len(p.Rates) == 0 || !(p.Width > 0 && num.Finite(p.Width)) {
		return errors.New("piecewise arrivals need at least one rate and a width above 0")
	}
	return checkRates(p.Growth, p.Rates...)
}
