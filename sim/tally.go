package sim

import (
	"bytes"
	"encoding/gob"
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// A Tally holds what a model's paths have come to so far. Its size does not
// grow with their number, and tallies merge to the same bits in any grouping.
// The zero value is empty.
type Tally struct{ s sums }

// sums is the content of a Tally. Its field names, and those of its parts, are
// the stored format: do not rename them.
type sums struct {
	Frame frame
	Paths uint64
	// The paths below the ruin level on some date, and at the horizon; those on
	// which the reinsurer ends insolvent; and those on which either party does.
	AtSteps, Negative, ReinsurerFails, EitherFails uint64
	// RuinedIn counts ruins by reporting period.
	RuinedIn []uint64
	// DateSums add up the surplus on each date, less its axis's centre.
	DateSums []num.ExactSum
	Bands    []band

	Terminal, Ceded, RuinTime, Deficit, Dividends, Utility moments
	// Loss is the fall in surplus by the horizon, and Need the headroom that would
	// have saved a path, each kept only above its floor. For Beyond, none would.
	Loss, Need histogram
	Beyond     uint64

	UltimateRuin, UltimateDividends, RareRuin weights
}

// moments holds the sums of the first powers of a scaled variable.
type moments struct{ Powers [6]num.ExactSum }

// powers is one block's share of a moments.
type powers [6]float64

func (p *powers) add3(z, n float64) { p[0], p[1], p[2] = p[0]+n*z, p[1]+n*z*z, p[2]+n*z*z*z }

// add6 adds z = offset + weight v for each of the values, n times.
func (p *powers) add6(level vec.Level, values []float64, offset, weight, n float64) {
	for k, sum := range vec.Powers(level, values, offset, weight) {
		p[k] += n * sum
	}
}

// absorb adds a block's sums, and clears them.
func (m *moments) absorb(p *powers) {
	for k, sum := range p {
		m.Powers[k].Add(sum)
	}
	*p = powers{}
}

func (m *moments) merge(other *moments) {
	for k := range m.Powers {
		m.Powers[k].Merge(&other.Powers[k])
	}
}

// central returns the mean of n observations, and their central moments by order.
func (m *moments) central(n float64) (mean float64, central [7]float64) {
	raw := [7]float64{1}
	for k := range m.Powers {
		raw[k+1] = m.Powers[k].Value() / n
	}
	for k := 2; k < len(central); k++ {
		central[k] = num.Shifted(k, -raw[1], 1, func(j int) float64 { return raw[j] })
	}
	if central[2] <= 1e-14*raw[2] { // all alike but for rounding
		central = [7]float64{}
	}
	return raw[1], central
}

// weights holds the values of one of the estimators that have paths of their own.
type weights struct {
	Values moments
	// Cut adds up what the paths that were stopped might still have brought.
	Cut num.ExactSum
}

// Paths returns the number of paths tallied.
func (t *Tally) Paths() int64 { return int64(t.s.Paths) }

// Merge adds a tally of other paths of the same model, under the same Options.
// It refuses one that was counted on another grid.
func (t *Tally) Merge(other *Tally) error {
	if t.s.Paths > 0 && other.s.Paths > 0 && !t.s.Frame.equal(&other.s.Frame) {
		return errors.New("the tallies were counted on different grids, so they come from different models, seeds, builds or architectures")
	}
	t.s.merge(&other.s)
	return nil
}

func (s *sums) merge(o *sums) {
	if s.Paths == 0 {
		s.Frame = o.Frame
	}
	s.Paths, s.AtSteps, s.Negative, s.Beyond = s.Paths+o.Paths, s.AtSteps+o.AtSteps, s.Negative+o.Negative, s.Beyond+o.Beyond
	s.ReinsurerFails, s.EitherFails = s.ReinsurerFails+o.ReinsurerFails, s.EitherFails+o.EitherFails
	s.makeRoom(len(o.RuinedIn))
	for i := range o.RuinedIn {
		s.RuinedIn[i] += o.RuinedIn[i]
		s.DateSums[i].Merge(&o.DateSums[i])
		s.Bands[i].merge(&o.Bands[i])
	}
	theirs := o.moments()
	for i, m := range s.moments() {
		m.merge(theirs[i])
	}
	s.Loss.merge(&o.Loss)
	s.Need.merge(&o.Need)
	s.UltimateRuin.Cut.Merge(&o.UltimateRuin.Cut)
	s.UltimateDividends.Cut.Merge(&o.UltimateDividends.Cut)
}

func (s *sums) moments() [9]*moments {
	return [9]*moments{
		&s.Terminal, &s.Ceded, &s.RuinTime, &s.Deficit, &s.Dividends, &s.Utility,
		&s.UltimateRuin.Values, &s.UltimateDividends.Values, &s.RareRuin.Values,
	}
}

func (s *sums) makeRoom(steps int) {
	if len(s.RuinedIn) == 0 {
		s.RuinedIn, s.DateSums, s.Bands = make([]uint64, steps), make([]num.ExactSum, steps), make([]band, steps)
		for i := range s.Bands {
			s.Bands[i].Min, s.Bands[i].Max = math.Inf(1), math.Inf(-1)
		}
	}
}

// MarshalBinary encodes the tally.
func (t *Tally) MarshalBinary() ([]byte, error) {
	var buffer bytes.Buffer
	err := gob.NewEncoder(&buffer).Encode(&t.s)
	return buffer.Bytes(), err
}

// UnmarshalBinary decodes what MarshalBinary gave.
func (t *Tally) UnmarshalBinary(data []byte) error {
	t.s = sums{}
	return gob.NewDecoder(bytes.NewReader(data)).Decode(&t.s)
}
