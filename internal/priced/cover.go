package priced

import (
	"math"

	"github.com/ruinsim/ruinsim/process/severity"
)

// A Cover is one treaty, or one layer of a tower.
type Cover struct {
	// Treaty is the index of its treaty. Covers of one treaty see the same claim.
	Treaty int
	// Name is what messages call it.
	Name string
	// Take is, for each class, the part of the claim left to it that enters the cover.
	Take []severity.Map
	// Period is 0 for a cover that pays what it takes of each claim.
	Period float64

	// With Y the period's total taken, the cover pays
	// Share * min(max(Y - Deductible, 0), Cap). Deductible and Cap have an entry a period.
	Deductible, Cap []float64
	Share           float64
	// Reinstatement k costs Reinstatements[k] * Base for a whole Limit, and pro
	// rata for a part. Base has an entry a period.
	Limit          float64
	Reinstatements []float64
	Base           []float64

	// Largest, if above 0, makes the cover pay instead that many of the period's
	// largest claims, when the period ends.
	Largest int

	// Premium is the base premium.
	Premium Flow
	// Outlook is what it is expected to do by the horizon.
	Outlook Outlook
}

// An Outlook holds the moments of a cover's payments by the horizon.
type Outlook struct {
	// Unknown is the reason why there are none, or empty.
	Unknown string
	Mean    Figure
	// Reinstatement is the expected reinstatement premium.
	Reinstatement Figure
	// Variance is NaN where it is not known. It is left 0 for a leading cover.
	Variance Figure
	// Covariance is that with the total taken, and NaN where it is not known.
	Covariance Figure
}

// A Figure is a computed value and an estimate of its absolute error.
type Figure struct{ Value, Error float64 }

// Plus returns f + weight g.
func (f Figure) Plus(weight float64, g Figure) Figure {
	return Figure{f.Value + weight*g.Value, f.Error + math.Abs(weight)*g.Error}
}

// Used returns Z, the part of a period's total that the cover answers for.
func (c *Cover) Used(total float64, period int) float64 {
	z := total - c.Deductible[period]
	switch {
	case z <= 0:
		return 0
	case z > c.Cap[period]:
		return c.Cap[period]
	}
	return z
}

// Reinstated returns the reinstatement premium for a use of z, in base premiums.
func (c *Cover) Reinstated(z float64) float64 {
	sum := 0.0
	for _, rate := range c.Reinstatements {
		if z <= c.Limit {
			if z > 0 {
				sum += rate * z / c.Limit
			}
			break
		}
		sum, z = sum+rate, z-c.Limit
	}
	return sum
}

// Periods returns how many periods begin before the horizon.
func Periods(period, horizon float64) int { return max(int(math.Ceil(horizon/period*(1-1e-12))), 1) }
