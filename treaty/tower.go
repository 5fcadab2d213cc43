package treaty

import (
	"errors"
	"fmt"
	"slices"
)

// A Tower applies all its Layers to the same claim; none inures to another.
// Layers may share a part of the claim where their aggregate bands do not overlap.
type Tower struct{ Layers []ExcessOfLoss }

func (t Tower) cede(b *builder) error {
	if len(t.Layers) == 0 {
		return errors.New("a tower needs at least one layer")
	}
	defer func() { b.layer = 0 }()
	for i, layer := range t.Layers {
		b.layer = i + 1
		if err := layer.cede(b); err != nil {
			return fmt.Errorf("layer %d: %w", i+1, err)
		}
	}
	for _, layer := range t.Layers {
		if err := t.checkOverlap(layer.Retention, b.plan.Horizon); err != nil {
			return err
		}
	}
	return nil
}

// checkOverlap refuses layers that could recover the part of a claim just above x more than once.
func (t Tower) checkOverlap(x, horizon float64) error {
	holding := slices.DeleteFunc(slices.Clone(t.Layers), func(l ExcessOfLoss) bool {
		return !within(x, l.Retention, l.Limit) || l.cap() == 0
	})
	placed := func(counts func(ExcessOfLoss) bool) (share float64) {
		for _, l := range holding {
			if counts(l) {
				share += l.Share
			}
		}
		return share
	}
	whole := placed(func(ExcessOfLoss) bool { return true })
	if whole <= 1+1e-12 {
		return nil
	}
	for _, l := range holding {
		y := l.AggregateDeductible
		share := placed(func(other ExcessOfLoss) bool { return within(y, other.AggregateDeductible, other.cap()) })
		switch {
		case share <= 1+1e-12:
		case y > 0:
			return fmt.Errorf("layers overlap above %g, and so do their aggregate bands above %g, so that part of a claim would be recovered %.4g times; "+
				"an aggregate limit is a band's width, not its upper end", x, y, share)
		default:
			return fmt.Errorf("layers overlap above %g, so that part of a claim would be recovered %.4g times; "+
				"a limit is a layer's width, not its upper end", x, share)
		}
	}
	for _, lower := range holding {
		for _, upper := range holding {
			apart := upper.AggregateDeductible >= (lower.AggregateDeductible+lower.cap())*(1-1e-12)
			if apart && !upper.countsWithin(lower, horizon) {
				return fmt.Errorf("layers overlap above %g, and their aggregate bands are on different totals, so that part of a claim could be "+
					"recovered %.4g times; give such layers the same retention, limit and period", x, whole)
			}
		}
	}
	return nil
}

// within reports whether x lies in a band, whose upper end is not part of it.
func within(x, from, width float64) bool { return from <= x && x < (from+width)*(1-1e-12) }

// countsWithin reports whether all that adds to the layer's total adds to the other's too.
func (x ExcessOfLoss) countsWithin(other ExcessOfLoss, horizon float64) bool {
	samePeriod := x.Period == other.Period || x.Period+other.Period == horizon && x.Period*other.Period == 0
	return samePeriod && x.Retention >= other.Retention && x.Retention+x.Limit <= (other.Retention+other.Limit)*(1+1e-12)
}
