// Package tally adds up the outcomes of paths, in accumulators that do not grow with their number
// and that merge to the same bits in any grouping. It does not know how an outcome was reached,
// or what is estimated from it.
package tally

import (
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// Sums are what a program's paths have come to. The field names, and those of the parts, are
// the stored format: do not rename them, and do not change what one means.
//
// A stored tally lacks the parts that were added after it, and a new axis in its Frame is zero. So
// a new part counts the Paths that it has seen, and is read only where those are all the paths. If it
// depends on the Frame it needs a line in Reframe. The tests of sim.Batch.Merge hold it to both.
type Sums struct {
	Frame Frame
	Paths uint64
	// The paths below the ruin level on some date, and at the horizon; those on
	// which the reinsurer ends insolvent; and those on which either party does.
	AtSteps, Negative, ReinsurerFails, EitherFails uint64
	// RuinedIn counts ruins by reporting period.
	RuinedIn []uint64
	// DateSums add up the surplus on each date, less its axis's centre.
	DateSums []num.ExactSum
	Bands    []Band

	Survivors Survivors
	// Exhibits is nil unless they were asked for.
	Exhibits *Exhibits

	Terminal, Ceded, RuinTime, Deficit, Dividends, Utility Moments
	// Loss is the fall in surplus by the horizon, and Need the headroom that would
	// have saved a path, each kept only above its floor. For Beyond, none would.
	Loss, Need Histogram
	Beyond     uint64

	UltimateRuin, UltimateDividends, RareRuin Weights
	// Rules is nil for a program without a penalty, a grace or injections.
	Rules *RuleSums
}

// Moments holds the sums of the first powers of a scaled variable.
type Moments struct{ Powers [6]num.ExactSum }

// Powers is one block's share of a Moments.
type Powers [6]float64

// Add adds the first three powers of z, n times.
func (p *Powers) Add(z, n float64) {
	p[0] += n * z
	p[1] += n * z * z
	p[2] += n * z * z * z
}

// addAll adds all six powers of z = offset + weight v for each of the values, n times.
func (p *Powers) addAll(level kernel.Level, values []float64, offset, weight, n float64) {
	for k, sum := range kernel.Powers(level, values, offset, weight) {
		p[k] += n * sum
	}
}

// Absorb adds a block's sums, and clears them.
func (m *Moments) Absorb(p *Powers) {
	for k, sum := range p {
		m.Powers[k].Add(sum)
	}
	*p = Powers{}
}

func (m *Moments) merge(other *Moments) {
	for k := range m.Powers {
		m.Powers[k].Merge(&other.Powers[k])
	}
}

// Central returns the mean of n observations, and their central moments by order.
func (m *Moments) Central(n float64) (mean float64, central [7]float64) {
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

// Weights holds the values of one of the estimators that have paths of their own.
type Weights struct {
	Paths  uint64
	Values Moments
	// Cut adds up what the paths that were stopped might still have brought.
	Cut num.ExactSum
}

// Merge adds the sums of other paths, counted in the same Frame.
func (s *Sums) Merge(o *Sums) {
	if s.Paths == 0 {
		s.Frame = o.Frame
	}
	s.Paths += o.Paths
	s.AtSteps += o.AtSteps
	s.Negative += o.Negative
	s.Beyond += o.Beyond
	s.ReinsurerFails += o.ReinsurerFails
	s.EitherFails += o.EitherFails
	s.makeRoom(len(o.RuinedIn))
	for i := range o.RuinedIn {
		s.RuinedIn[i] += o.RuinedIn[i]
		s.DateSums[i].Merge(&o.DateSums[i])
		s.Bands[i].merge(&o.Bands[i])
	}
	s.Survivors.merge(&o.Survivors)
	s.Exhibits = s.Exhibits.merged(o.Exhibits)
	theirs := o.moments()
	for i, m := range s.moments() {
		m.merge(theirs[i])
	}
	s.mergeRules(o)
	s.Loss.merge(&o.Loss)
	s.Need.merge(&o.Need)
	for i, w := range s.weights() {
		w.Paths += o.weights()[i].Paths
		w.Cut.Merge(&o.weights()[i].Cut)
	}
}

func (s *Sums) weights() []*Weights {
	return []*Weights{&s.UltimateRuin, &s.UltimateDividends, &s.RareRuin}
}

// Upgrade fills in what can be told of sums that were stored before estimators counted their
// paths: one that has left any trace saw them all.
func (s *Sums) Upgrade() {
	for _, w := range s.weights() {
		if w.Paths == 0 && (w.Values.Powers[0].Value() != 0 || w.Cut.Value() != 0) {
			w.Paths = s.Paths
		}
	}
}

func (s *Sums) moments() []*Moments {
	return []*Moments{
		&s.Terminal, &s.Ceded, &s.RuinTime, &s.Deficit, &s.Dividends, &s.Utility,
		&s.UltimateRuin.Values, &s.UltimateDividends.Values, &s.RareRuin.Values,
	}
}

func (s *Sums) makeRoom(steps int) {
	if len(s.RuinedIn) == 0 {
		s.RuinedIn = make([]uint64, steps)
		s.DateSums = make([]num.ExactSum, steps)
		s.Bands = newBands(steps)
	}
}
