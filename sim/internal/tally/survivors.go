package tally

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// Survivors hold the surplus, on each date, of the paths that are not yet ruined.
//
// Where the Frame has Surviving axes, the Bands count those paths. Otherwise they count
// the ruined ones on the dates' own axes, to be taken from all: that costs a safe book nothing.
type Survivors struct {
	// Paths is the number seen, which falls short of all if some were stored without this part.
	Paths uint64
	Bands []Band
}

func (s *Survivors) merge(o *Survivors) {
	s.Paths += o.Paths
	if len(s.Bands) == 0 {
		s.Bands = newBands(len(o.Bands))
	}
	for i := range o.Bands {
		s.Bands[i].merge(&o.Bands[i])
	}
}

func (s *Survivors) reframe(from, to *Frame) {
	before, after := from.Surviving, to.Surviving
	switch {
	case (before == nil) != (after == nil):
		*s = Survivors{}
	case before == nil:
		before, after = from.Dates, to.Dates
	}
	for date := range s.Bands {
		s.Bands[date].reframe(before[date], after[date])
	}
}

// ruinDate returns the first reporting date at or after a time of ruin.
func (r *Recorder) ruinDate(time float64) int {
	dates := r.program.Dates // a settlement ruins on the very date, but for rounding
	return min(max(int(math.Ceil(time/r.program.Priced.Horizon*float64(dates)*(1-1e-12)))-1, 0), dates-1)
}

// survivors counts each of some dates' surpluses on its axis.
func (r *Recorder) survivors(axes []Axis, surpluses []float64, from, to int, count uint64) {
	s := &r.Sums.Survivors
	if s.Bands == nil {
		s.Bands, r.queues = newBands(len(axes)), make([]queue, len(axes))
	}
	for date := from; date < to; date++ {
		if count > 1 {
			s.Bands[date].add(&axes[date], surpluses[date], count)
			continue
		}
		q := &r.queues[date]
		q.values[q.length] = surpluses[date]
		if q.length++; q.length == heldPaths {
			r.drain(q, &s.Bands[date], &axes[date])
		}
	}
}

// leastSurvivors is the fewest pilot paths to which an axis is fitted.
const leastSurvivors = 8

// survivingAxes fits an axis to each date's surviving paths. Dividends hold these far
// below the ruined ones, which pay none. Where few are left, the axis before serves.
func survivingAxes(surviving [][]float64, first Axis, fallback float64) []Axis {
	axes := make([]Axis, len(surviving))
	for date, surpluses := range surviving {
		if len(surpluses) >= leastSurvivors {
			first = fitAxis(surpluses, fallback)
		}
		axes[date] = first
	}
	return axes
}

// Surviving returns the surpluses on a date of the paths that are not yet ruined.
func (s *Sums) Surviving(date int) Sorted {
	if len(s.Survivors.Bands) == 0 {
		return s.Bands[date].Read(&s.Frame.Dates[date])
	}
	if s.Frame.Surviving != nil {
		return s.Survivors.Bands[date].Read(&s.Frame.Surviving[date])
	}
	alive := s.Bands[date]
	alive.Counts.Bins = slices.Clone(alive.Counts.Bins)
	ruined := &s.Survivors.Bands[date].Counts
	left := slices.Clone(ruined.Bins)
	// A shortcut rounds in its own way, so a path on an edge may lie in the next bin.
	for _, shift := range []int64{0, -1, 1} {
		for i := range left {
			if left[i] > 0 {
				there := alive.Counts.at(ruined.First + int64(i) + shift)
				taken := min(left[i], *there)
				*there -= taken
				left[i] -= taken
			}
		}
	}
	return alive.Read(&s.Frame.Dates[date])
}

func newBands(dates int) []Band {
	return slices.Repeat([]Band{{Min: math.Inf(1), Max: math.Inf(-1)}}, dates)
}

func (b *Band) add(on *Axis, x float64, count uint64) {
	if x < b.Min {
		b.Min = x
	}
	if x > b.Max {
		b.Max = x
	}
	*b.Counts.at(on.position(x) >> kernel.BinShift) += count
}
