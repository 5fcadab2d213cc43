package claims

import (
	"slices"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// arrivalProcesses has a row for each process that gives the time of every claim. A row
// returns nil for arrivals that are not its own. Poisson and counted arrivals need none.
var arrivalProcesses = []func(of process.Arrivals, horizon float64) *arrivals{}

// arrivals are such a process, for every engine.
type arrivals struct {
	// waits is the law that variates.wait draws from, if the process needs one.
	waits *Sampler
	// times appends one path's claim times, ascending, up to and including the horizon.
	// All workers call it at once.
	times func(times []float64, random variates) []float64
}

// variates are an engine's random numbers.
type variates interface {
	uniform() float64
	exponential() float64
	wait() float64
}

func arrivalsOf(of process.Arrivals, horizon float64) *arrivals {
	for _, row := range arrivalProcesses {
		if own := row(of, horizon); own != nil {
			return own
		}
	}
	return nil
}

// A timedSource takes its times from an arrival process, and its sizes from the kernels.
type timedSource struct {
	list
	arrivals            *arrivals
	sizes               sizeDraws
	exponentials, waits *Draws
	uniforms, motions   kernel.Counter
	motion              Bridge
	times               []float64
}

func newTimedSource(m *Model, level kernel.Level) *timedSource {
	s := &timedSource{
		list:         list{cells: m.Grid.Cells},
		arrivals:     m.arrivals,
		sizes:        m.sizes.newDraws(level),
		exponentials: Exponential().NewDraws(level),
		motion:       NewBridge(level),
	}
	if m.arrivals.waits != nil {
		s.waits = m.arrivals.waits.NewDraws(level)
	}
	return s
}

func (s *timedSource) Start(key kernel.Counter) {
	s.sizes.start(key)
	s.uniforms = key.Child(forCounts)
	s.exponentials.Start(key.Child(forGaps))
	s.motions = key.Child(forMotion)
	if s.waits != nil {
		s.waits.Start(key.Child(forTimes))
	}
}

func (s *timedSource) Next() {
	s.times = s.arrivals.times(s.times[:0], s)
	s.sizes.draw(len(s.times))
	s.all = slices.Grow(s.all[:0], len(s.times))[:len(s.times)]
	for i, t := range s.times {
		o := &s.all[i]
		o.Time, o.Gross, o.Class = t, s.sizes.amounts[i], s.sizes.class(i)
	}
	s.index()
	s.motions = s.motions.Skip(1)
}

func (s *timedSource) Motion() Motion {
	s.motion.start(s.motions)
	return &s.motion
}

func (s *timedSource) uniform() float64 { return s.uniforms.Float() }

func (s *timedSource) exponential() float64 { return s.exponentials.One() }

func (s *timedSource) wait() float64 { return s.waits.One() }
