package claims

import (
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// A Continued source has arrivals with a memory, so that a path which is followed beyond
// the horizon cannot be made of fresh ones.
type Continued interface {
	// Continue draws another horizon of the path in hand, with its time counted from 0 again.
	Continue()
}

// Timed is the Source of an OwnTimes model. It takes its times from an arrival process, and
// its sizes from the kernels. Its fields are for reading the path in hand in bulk.
type Timed struct {
	Times, Sizes []float64

	model   *Model
	clock   *Clock
	sizes   sizeDraws
	motions kernel.Counter
	motion  Bridge
	// starts[c] is the first claim of cell c.
	starts      []int
	occurrences []Occurrence
}

func newTimed(m *Model, level kernel.Level) *Timed {
	return &Timed{model: m, clock: m.Arrivals.NewClock(level), sizes: m.sizes.newDraws(level), motion: NewBridge(level)}
}

// Start begins the streams of a block.
func (s *Timed) Start(key kernel.Counter) {
	s.sizes.start(key)
	s.clock.Start(key)
	s.motions = key.Child(forMotion)
}

// Next draws a path.
func (s *Timed) Next() {
	s.clock.Restart()
	s.Continue()
}

// Continue draws another horizon of it.
func (s *Timed) Continue() {
	s.Times = s.clock.Times(s.Times[:0], s.model.Horizon)
	s.sizes.draw(len(s.Times))
	s.Sizes = s.sizes.amounts
	s.motions = s.motions.Skip(1)
	s.starts = s.starts[:0]
}

// Cells returns one for each reporting date.
func (s *Timed) Cells() []Cell { return s.model.Grid.Cells }

// Occurrences returns a cell's claims. One at its very end belongs to it.
func (s *Timed) Occurrences(cell int) []Occurrence {
	if len(s.starts) == 0 {
		s.index()
	}
	first, next := s.starts[cell], s.starts[cell+1]
	s.occurrences = slices.Grow(s.occurrences[:0], next-first)[:next-first]
	for i := range s.occurrences {
		o := &s.occurrences[i]
		o.Time, o.Gross, o.Class = s.Times[first+i], s.Sizes[first+i], s.sizes.class(first+i)
	}
	return s.occurrences
}

func (s *Timed) index() {
	s.starts = append(s.starts, 0)
	i := 0
	for _, c := range s.Cells() {
		for i < len(s.Times) && s.Times[i] <= c.End {
			i++
		}
		s.starts = append(s.starts, i)
	}
}

// Motion returns the Brownian motion of the path in hand.
func (s *Timed) Motion() Motion {
	s.motion.start(s.motions)
	return &s.motion
}
