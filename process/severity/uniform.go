package severity

import (
	"fmt"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Uniform is spread evenly from Min to Max.
type Uniform struct{ Min, Max float64 }

// Survival returns P(X > x).
func (u Uniform) Survival(x float64) float64 { return min(max((u.Max-x)/(u.Max-u.Min), 0), 1) }

// InverseSurvival returns the x with P(X > x) = q.
func (u Uniform) InverseSurvival(q float64) float64 { return max(u.Max-q*(u.Max-u.Min), u.Min) }

// Breaks returns the corners at the two ends.
func (u Uniform) Breaks(lo, hi float64) []float64 { return within(lo, hi, u.Min, u.Max) }

// Tail is bounded.
func (u Uniform) Tail() Tail { return Bounded(u.Max) }

func (u Uniform) String() string { return fmt.Sprintf("uniform (min %.6g, max %.6g)", u.Min, u.Max) }

func (u Uniform) validate() error {
	if !(0 <= u.Min && u.Min < u.Max && num.Finite(u.Max)) {
		return fmt.Errorf("%v: max must be above min, and min at least 0; for claims of one size use a discrete law", u)
	}
	return nil
}
