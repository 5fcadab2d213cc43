package claims

import (
	"math"
	"sort"
	"sync"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// timelineTables are what all workers share of a timeline.
type timelineTables struct {
	arrivals   process.Arrivals
	rateFactor int
	spans      []span
	// units is set for counted arrivals, whose operational time is time itself.
	units []countedUnit
}

// A span is a stretch of time with no break in the intensity, and one draw of the factors.
type span struct {
	Cell
	// length is in operational time, before the rate factor.
	length float64
	period int
}

type countedUnit struct {
	from, to float64
	count    kernel.Alias
}

// A stop is a time, as the operational time into a span before the rate factor.
type stop struct {
	span int
	into float64
}

func newTimelineTables(s *process.Source, horizon float64, factors periods) *timelineTables {
	t := &timelineTables{arrivals: s.Arrivals, rateFactor: s.RateFactor}
	pattern := s.Arrivals.Pattern()
	breaks := pattern.Breaks(0, horizon)
	if pattern.Counted {
		t.spans = []span{{Cell: Cell{End: horizon}, length: horizon}}
		cuts, made := num.Cuts(0, horizon, breaks...), map[float64]kernel.Alias{}
		for i := 1; i < len(cuts); i++ {
			length := cuts[i] - cuts[i-1]
			if _, ok := made[length]; !ok {
				made[length] = countTable(lattice.CountOf(s.Arrivals, cuts[i-1], cuts[i]))
			}
			t.units = append(t.units, countedUnit{cuts[i-1], cuts[i], made[length]})
		}
		return t
	}
	if s.RateFactor >= 0 {
		breaks = append(breaks, process.Pattern{Width: factors.width}.Breaks(0, horizon)...)
	}
	if pattern.Growth != 0 { // a clock is fitted to a few doublings of the rate at most
		breaks = append(breaks, num.Multiples(1/math.Abs(pattern.Growth), 0, min(horizon, 700/math.Abs(pattern.Growth)))...)
	}
	cuts := num.Cuts(0, horizon, breaks...)
	for i := 1; i < len(cuts); i++ {
		from, to := cuts[i-1], cuts[i]
		own := span{Cell: Cell{Start: from, End: to}, length: s.Arrivals.Expected(from, to), period: factors.of((from + to) / 2)}
		if !pattern.Stepwise {
			own.clock = sync.OnceValue(func() *num.Curve { return invertClock(s.Arrivals, from, to) })
		}
		t.spans = append(t.spans, own)
	}
	return t
}

func (t *timelineTables) stopAt(time float64) stop {
	i := sort.Search(len(t.spans)-1, func(i int) bool { return t.spans[i].End >= time*(1-1e-13) })
	switch s := &t.spans[i]; {
	case time >= s.End*(1-1e-13):
		return stop{i, s.length}
	case t.units != nil:
		return stop{i, time}
	default:
		return stop{i, min(t.arrivals.Expected(s.Start, time), s.length)}
	}
}

// end returns the stop at the horizon.
func (t *timelineTables) end() stop { return stop{len(t.spans) - 1, t.spans[len(t.spans)-1].length} }
