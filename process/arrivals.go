// Package process describes the gross risk and the dynamics of the surplus:
// when claims arrive, how large they are, and what interest, volatility and
// dividends do between them.
package process

import (
	"fmt"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Arrivals say when claims occur. The implementations are those of this package.
type Arrivals interface {
	// Intensity returns the expected claims per unit of time at t.
	Intensity(t float64) float64
	// Expected returns the expected number of claims between two times.
	Expected(from, to float64) float64
	// Pattern says what formulas and engines may assume.
	Pattern() Pattern
	String() string
	validate() error
}

// A Pattern is the structure of an arrival process.
type Pattern struct {
	// Steady is set if the intensity is constant.
	Steady bool
	// Stepwise is set if it is constant between breaks.
	Stepwise bool
	// Breaks lie at Phase plus the multiples of Width; a Width of 0 means none.
	// Between two, the intensity before growth is smooth and monotone.
	Width, Phase float64
	// Cycle is the time after which the process repeats, but for growth. It is 0
	// where any time will do.
	Cycle float64
	// Growth is the rate at which the intensity grows.
	Growth float64
	// Counted is set if each unit of time has an independent count with the
	// generating function (1 + Prob (z - 1))^Trials. Both are negative for a
	// negative binomial count.
	Counted      bool
	Trials, Prob float64
	// Law, if not nil, is that of the count instead. Trials is then the largest
	// count, or 0 if there is none, and Prob is 0.
	Law *CountLaw
	// Dependent is set for arrivals with that interface. Those that are neither
	// Counted nor Dependent are Poisson.
	Dependent bool
}

// Breaks returns the breaks strictly between two times.
func (p Pattern) Breaks(from, to float64) []float64 {
	if p.Width == 0 {
		return nil
	}
	times := num.Multiples(p.Width, from-p.Phase, to-p.Phase)
	for i := range times {
		times[i] += p.Phase
	}
	return times
}

// checkRates checks the intensities and the growth of a Poisson process.
func checkRates(growth float64, rates ...float64) error {
	for _, r := range rates {
		if !(r >= 0 && num.Finite(r)) {
			return fmt.Errorf("a claim rate of %g is not possible; it must be finite and at least 0", r)
		}
	}
	if !num.Finite(growth) {
		return fmt.Errorf("growth is %g; it must be finite", growth)
	}
	return nil
}

func describeGrowth(growth float64) string {
	if growth == 0 {
		return ""
	}
	return fmt.Sprintf(", growth %.6g", growth)
}
