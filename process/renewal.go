package process

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Renewal arrivals have independent Waits between claims, the first like the
// others: Sparre Andersen's model.
type Renewal struct{ Waits severity.Law }

// Intensity returns the long-run claim rate.
func (r Renewal) Intensity(float64) float64 { return 1 / severity.Mean(r.Waits) }

// Expected returns the number of claims between two times at the long-run rate.
func (r Renewal) Expected(from, to float64) float64 { return r.Intensity(0) * (to - from) }

// Pattern is that of Dependent arrivals.
func (Renewal) Pattern() Pattern { return dependentPattern }

// CountGrowth returns the s with (1 + w) E[exp(-s wait)] = 1.
func (r Renewal) CountGrowth(w float64) float64 {
	if w == 0 || w == num.Inf {
		return w
	}
	if (1+w)*(1-r.Waits.Survival(0)) >= 1 { // claims come together so often
		return num.Inf
	}
	s, found := num.RootAbove(func(s float64) float64 {
		return -r.logTransform(s) - math.Log1p(w)
	}, math.Log1p(w)*r.Intensity(0), num.Inf)
	if !found {
		return num.Inf
	}
	return s
}

// logTransform returns log E[exp(-s wait)]. It is taken from the shortest wait
// on, so that it keeps its digits where it is small.
func (r Renewal) logTransform(s float64) float64 {
	least := severity.Least(r.Waits)
	beyond := r.Waits
	if least > 0 {
		beyond = severity.Layer(least, num.Inf).Of(r.Waits)
	}
	return math.Log1p(-min(s*severity.Integral(beyond, 0, -s, 0, num.Inf), 1)) - s*least
}

func (r Renewal) busiest(horizon float64) float64 {
	return horizon / severity.LimitedMoment(r.Waits, 1, horizon)
}

func (r Renewal) String() string { return fmt.Sprintf("renewal (waits %v)", r.Waits) }

func (r Renewal) validate() error {
	if err := severity.Validate(r.Waits); err != nil {
		return fmt.Errorf("waits: %w", err)
	}
	if !r.Waits.Tail().HasMoment(1) || r.Waits.Survival(0) == 0 {
		return fmt.Errorf("the waits, %v, need a mean that is finite and above 0", r.Waits)
	}
	return nil
}
