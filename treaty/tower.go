package treaty

import (
	"errors"
	"fmt"
)

// A Tower applies all its Layers to the same claim; none inures to another.
type Tower struct{ Layers []ExcessOfLoss }

func (t Tower) cede(b *builder) error {
	if len(t.Layers) == 0 {
		return errors.New("a tower needs at least one layer")
	}
	for i, layer := range t.Layers {
		if err := layer.cede(b); err != nil {
			return fmt.Errorf("layer %d: %w", i+1, err)
		}
		placed := 0.0
		for _, other := range t.Layers {
			if other.Retention <= layer.Retention && layer.Retention < (other.Retention+other.Limit)*(1-1e-12) {
				placed += other.Share
			}
		}
		if placed > 1+1e-12 {
			return fmt.Errorf("layers overlap above %g, so that part of a claim would be recovered %.4g times; a limit is a layer's width, not its upper end", layer.Retention, placed)
		}
	}
	return nil
}
