package sim

import (
	"bytes"
	"encoding/gob"
	"errors"

	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// A Tally holds what a model's paths have come to so far. Its size does not
// grow with their number, and tallies merge to the same bits in any grouping.
// The zero value is empty.
type Tally struct{ sums tally.Sums }

// Paths returns the number of paths tallied.
func (t *Tally) Paths() int64 { return int64(t.sums.Paths) }

// Merge adds a tally of other paths of the same model, under the same Options.
// It refuses one that was counted on another grid.
func (t *Tally) Merge(other *Tally) error {
	if t.Paths() > 0 && other.Paths() > 0 && !t.sums.Frame.Equal(&other.sums.Frame) {
		return errors.New("the tallies were counted on different grids, " +
			"so they come from different models, seeds, builds or architectures")
	}
	t.sums.Merge(&other.sums)
	return nil
}

// MarshalBinary encodes the tally.
func (t *Tally) MarshalBinary() ([]byte, error) {
	var buffer bytes.Buffer
	err := gob.NewEncoder(&buffer).Encode(&t.sums)
	return buffer.Bytes(), err
}

// UnmarshalBinary decodes what MarshalBinary gave.
func (t *Tally) UnmarshalBinary(data []byte) error {
	t.sums = tally.Sums{}
	return gob.NewDecoder(bytes.NewReader(data)).Decode(&t.sums)
}
