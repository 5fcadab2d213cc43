package sim

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"

	"github.com/ruinsim/ruinsim/sim/internal/rare"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// A Tally holds what a model's paths have come to so far. Its size does not
// grow with their number, and tallies merge to the same bits in any grouping.
// The zero value is empty.
type Tally struct{ sums tally.Sums }

// Paths returns the number of paths tallied.
func (t *Tally) Paths() int64 { return int64(t.sums.Paths) }

// Merge adds a tally of other paths of the same model, under the same Options.
// It refuses one that was counted on another grid; Batch.Merge takes any.
func (t *Tally) Merge(other *Tally) error {
	if t.Paths() > 0 && other.Paths() > 0 && !t.sums.Frame.Equal(&other.sums.Frame) {
		return errors.New("the tallies were counted on different grids, " +
			"so they come from different models, seeds, builds or architectures")
	}
	t.sums.Merge(&other.sums)
	return nil
}

// Merge adds to a tally of model i one of other paths, which may come from another machine or
// an earlier release. Such a one is first moved to the grid of the tally that it joins, which
// blurs a quantile by less than a bin, and is of no use afterwards.
func (b *Batch) Merge(i int, into, other *Tally) error {
	if other.Paths() == 0 {
		return nil
	}
	if dates := len(other.sums.Frame.Dates); dates != len(b.frames[i].Dates) {
		return fmt.Errorf("a tally has %d reporting dates, and the batch has %d", dates, len(b.frames[i].Dates))
	}
	if len(other.sums.Frame.Exhibits) != len(b.frames[i].Exhibits) {
		return errors.New("a tally has other exhibits than the batch")
	}
	if into.Paths() > 0 {
		b.reframe(i, other, into.sums.Frame)
		b.reframe(i, into, other.sums.Frame) // for its floors
	}
	into.sums.Merge(&other.sums)
	return nil
}

func (b *Batch) reframe(i int, t *Tally, to tally.Frame) {
	t.sums.Reframe(to, b.fast.Plans[i].Program.Priced.RiskAversion)
}

// estimatorsOf returns those of model i, less any that did not see every path of a tally: another
// machine or release may have chosen none.
func (b *Batch) estimatorsOf(i int, t *Tally) *rare.Estimators {
	if b.estimators[i] == nil {
		return nil
	}
	own := *b.estimators[i]
	for e, sums := range map[*rare.Estimator]*tally.Weights{
		&own.UltimateRuin:      &t.sums.UltimateRuin,
		&own.UltimateDividends: &t.sums.UltimateDividends,
		&own.RareRuin:          &t.sums.RareRuin,
	} {
		if e.NewRunner != nil && sums.Paths != t.sums.Paths {
			*e = rare.Estimator{Reason: "some of the stored paths were not followed for this; run them afresh"}
		}
	}
	return &own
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
	err := gob.NewDecoder(bytes.NewReader(data)).Decode(&t.sums)
	t.sums.Upgrade()
	return err
}
