package priced

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Cover is one treaty, or one layer of a tower.
type Cover struct {
	// Treaty is the index of its treaty. Covers of one treaty see the same claim.
	Treaty int
	// Name is what messages call it.
	Name string
	// Take is, for each class, the part of the amount left to it that enters the cover.
	Take []severity.Map
	// Event, if not nil, then applies to the sum of what it takes from an event's lines.
	Event severity.Map
	// Share is the part that it pays of what it answers for.
	Share float64

	// Period is 0 for a cover that pays what it takes of each occurrence, and
	// has no more to it. Otherwise the slices below have an entry a period.
	Period float64
	// Index, if not nil, multiplies the amounts in Take, Event and Limit.
	Index []float64
	// With Y the period's total taken, the cover answers for Z, which is Y less
	// the Deductible and the Corridor, up to the Cap.
	Deductible, Cap []float64
	Corridor        *Corridor
	// Aggregate is set where Z can differ from Y, or Largest is above 0.
	Aggregate bool
	// Largest, if above 0, makes the cover pay instead that many of the period's
	// largest claims, when the period ends.
	Largest int
	// Follows is set where an Aggregate cover before it changes what it sees.
	Follows bool

	// Reinstatement k costs Reinstatements[k] * Base for a whole Limit, and pro
	// rata for a part; with ProRataTime, also pro rata to the time still to run.
	Limit          float64
	Reinstatements []float64
	ProRataTime    bool
	Base           []float64

	// Subject is the premium to which the Corridor, Commission and Swing refer.
	Subject    []float64
	Commission *Commission
	Swing      *Swing

	// Premium is the base premium. Unpriced is set for a loss model's cover that has none.
	Premium  Flow
	Unpriced bool
	// Outlook is what it is expected to do by the horizon.
	Outlook Outlook
	// Pilot is nil unless its premium rests on one.
	Pilot *Pilot
}

// An Outlook holds the moments of a cover's payments by the horizon.
type Outlook struct {
	// Unknown is the reason why there are none, or empty.
	Unknown string
	Mean    Figure
	// Variance is NaN where it is not known. It is left 0 for a cover without a period.
	Variance Figure
	// Covariance is that with the total kept before it, and NaN where it is not known.
	Covariance Figure

	// Reinstatement is the expected reinstatement premium, and Settlement the
	// expected premium due when periods end, less commission. Unsettled, if not
	// empty, is the reason why they are not known.
	Reinstatement, Settlement Figure
	Unsettled                 string
}

// A Pilot holds what a pilot simulation found of a cover by the horizon. Its errors are standard errors.
type Pilot struct {
	Paths                   int
	Payments, Reinstatement Figure
	// PremiumError is that of the base premium.
	PremiumError float64
}

// PilotErrors is how many of a pilot's standard errors count as the error of a figure that rests on it.
const PilotErrors = 4

// A Figure is a computed value and an estimate of its absolute error.
type Figure struct{ Value, Error float64 }

// Plus returns f + weight g.
func (f Figure) Plus(weight float64, g Figure) Figure {
	return Figure{f.Value + weight*g.Value, f.Error + math.Abs(weight)*g.Error}
}

// Fixed reports whether the cover pays Share times what it takes, and that
// depends on the occurrence and its time alone.
func (c *Cover) Fixed() bool { return !c.Aggregate && !c.Follows }

// Capped reports whether the cover can be used up.
func (c *Cover) Capped() bool { return len(c.Cap) > 0 && num.Finite(c.Cap[0]) }

// Settles reports whether premium or commission is adjusted when a period ends.
func (c *Cover) Settles() bool { return c.Commission != nil || c.Swing != nil }

// Sees reports whether any amount of a class enters the cover.
func (c *Cover) Sees(class int) bool { return !isZero(c.Take[class]) }

// Adjustments returns the expected premium by the horizon beyond the base
// premium. Its error includes that of a pilot's price.
func (c *Cover) Adjustments() (Figure, error) {
	sum := c.Outlook.Reinstatement.Plus(1, c.Outlook.Settlement)
	if c.Pilot != nil {
		sum.Error += PilotErrors * c.Pilot.PremiumError
	}
	if c.Outlook.Unsettled != "" {
		return sum, errors.New(c.Outlook.Unsettled)
	}
	return sum, nil
}

// Receipts returns all that the cover is expected to receive by the horizon.
func (c *Cover) Receipts(horizon float64) (Figure, error) {
	if c.Unpriced {
		return Figure{}, errors.New(c.Name + " has no premium")
	}
	sum, err := c.Adjustments()
	sum.Value += c.Premium.Total(0, horizon)
	return sum, err
}

// Used returns Z, the part of a period's total that the cover answers for.
func (c *Cover) Used(total float64, period int) float64 {
	z := total - c.Deductible[period]
	if c.Corridor != nil {
		z -= c.Corridor.kept(z, c.Subject[period])
	}
	switch {
	case z <= 0:
		return 0
	case z > c.Cap[period]:
		return c.Cap[period]
	}
	return z
}

// Reinstated returns the reinstatement premium for a use of z, in base premiums.
func (c *Cover) Reinstated(z float64, period int) float64 {
	sum, limit := 0.0, c.Limit*c.index(period)
	for _, rate := range c.Reinstatements {
		if z <= limit {
			if z > 0 {
				sum += rate * z / limit
			}
			break
		}
		sum, z = sum+rate, z-limit
	}
	return sum
}

func (c *Cover) index(period int) float64 {
	if c.Index == nil {
		return 1
	}
	return c.Index[min(period, len(c.Index)-1)]
}

// IndexAt returns the index at a time. A period's start belongs to it.
func (c *Cover) IndexAt(t float64) float64 {
	if c.Index == nil {
		return 1
	}
	return c.index(int(t / c.Period * (1 + 1e-14)))
}

// Periods returns how many periods begin before the horizon.
func Periods(period, horizon float64) int { return max(int(math.Ceil(horizon/period*(1-1e-12))), 1) }

// indexed returns the map x -> index m(x / index).
func indexed(m severity.Map, index float64) severity.Map {
	if index == 1 || m == nil {
		return m
	}
	scaled := make(severity.Map, len(m))
	for i, s := range m {
		scaled[i] = severity.Segment{From: index * s.From, Value: index * s.Value, Slope: s.Slope}
	}
	return scaled
}

// attachment returns the largest amount that a map takes to 0, which may be infinite.
func attachment(m severity.Map) float64 {
	for _, s := range m {
		if s.Slope > 0 {
			return s.From
		}
	}
	return num.Inf
}

func isZero(m severity.Map) bool { return !num.Finite(attachment(m)) }

func lastSlope(m severity.Map) float64 { return m[len(m)-1].Slope }
