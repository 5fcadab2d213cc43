package treaty

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A Tower applies all its Layers to the same claim; none inures to another.
// Layers may share a part of the claim where their aggregate bands do not overlap.
type Tower struct {
	Layers []ExcessOfLoss
	// Scope and PerEvent are as in an ExcessOfLoss, for all the layers.
	Scope    *Scope
	PerEvent bool
}

func (t Tower) periods() (all []float64) {
	for _, layer := range t.Layers {
		all = append(all, layer.Period)
	}
	return all
}

func (t Tower) cede(b *builder) error {
	if len(t.Layers) == 0 {
		return errors.New("a tower needs at least one layer")
	}
	if err := b.enter(t.Scope, t.PerEvent); err != nil {
		return err
	}
	defer func() { b.layer = 0 }()
	for i, layer := range t.Layers {
		b.layer = i + 1
		err := demand(layer.Scope == nil && (t.PerEvent || !layer.PerEvent),
			"all layers see the same claims, so set Scope and PerEvent on the tower")
		if layer.PerEvent = t.PerEvent; err == nil {
			err = layer.addLayer(b)
		}
		if err != nil {
			return at(fmt.Sprintf("layers.%d", i), fmt.Errorf("layer %d: %w", i+1, err))
		}
	}
	for _, now := range t.indexed(b) {
		for _, layer := range now.Layers {
			if err := now.checkOverlap(layer.Retention, b.plan.Horizon); err != nil {
				return err
			}
		}
	}
	return nil
}

// indexed returns the tower as it stands at each time that an index has changed, and at the start.
func (t Tower) indexed(b *builder) (towers []Tower) {
	covers := b.Covers[len(b.Covers)-len(t.Layers):]
	var times []float64
	for _, c := range covers {
		if c.Index != nil {
			times = append(times, num.Multiples(c.Period, 0, b.Horizon)...)
		}
	}
	cuts := num.Cuts(0, b.Horizon, times...)
	for i := 1; i < len(cuts); i++ {
		layers := slices.Clone(t.Layers)
		for k := range layers {
			x, index := &layers[k], covers[k].IndexAt((cuts[i-1]+cuts[i])/2)
			x.Retention, x.Limit = index*x.Retention, index*x.Limit
			x.AggregateDeductible, x.AggregateLimit = index*x.AggregateDeductible, index*x.AggregateLimit
		}
		towers = append(towers, Tower{Layers: layers})
	}
	return towers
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
			return fmt.Errorf("layers overlap above %g, and so do their aggregate bands above %g, "+
				"so that part of a claim would be recovered %.4g times; "+
				"an aggregate limit is a band's width, not its upper end", x, y, share)
		default:
			return fmt.Errorf("layers overlap above %g, so that part of a claim would be recovered %.4g times; "+
				"a limit is a layer's width, not its upper end, and layers that meet need the same indexation", x, share)
		}
	}
	for _, lower := range holding {
		for _, upper := range holding {
			apart := upper.AggregateDeductible >= (lower.AggregateDeductible+lower.cap())*(1-1e-12)
			if apart && !upper.countsWithin(lower, horizon) {
				return fmt.Errorf("layers overlap above %g, and their aggregate bands are on different totals, "+
					"so that part of a claim could be "+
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
