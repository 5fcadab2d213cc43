package claims

import (
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// A timeline places a source's claims, whatever its rate factor, without drawing each one's time.
//
// It works in operational time: the expected number of claims so far, given the factor. There
// Poisson claims come at a rate of 1, so every 32nd follows the last such after a gamma wait, and the
// 31 between are sorted uniform variates. Those are drawn only when asked for, from a stream keyed
// by the group. A counted unit of time is laid out alike, and stretched to fit. So a path's times
// do not depend on the cells, nor on what else the company has.
type timeline struct {
	tables *timelineTables
	level  kernel.Level
	waits  *Draws
	// counter gives counts and short waits, and clock the keys of the path's first group.
	counter, clock kernel.Counter

	// starts has the operational time at which each span starts, and rates its rate factor.
	starts, rates []float64
	groups        []group
	keys          []int32
	// count is the number of claims by the horizon.
	count int
}

// groupSize is the number of claims in a whole group, the last of which ends it.
const groupSize = kernel.Slots

// A group has count claims, from the first on, within a stretch of operational time.
type group struct {
	from, width  float64
	first, count int32
	ordered      bool
}

var groupWaits = sync.OnceValue(func() *Sampler {
	wait := fittedQuantile(severity.Gamma{Shape: groupSize, Scale: 1})
	table := kernel.NewTable(func(q float64) float64 {
		if q < 1e-6 { // 1 - q would lose its digits
			return severity.InverseSurvival(severity.Gamma{Shape: groupSize, Scale: 1}, q)
		}
		return wait(1 - q)
	}, groupSize)
	return &Sampler{parts: []part{{table: table}}}
})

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

func (t *timelineTables) newTimeline(level kernel.Level) *timeline {
	return &timeline{
		tables: t, level: level, waits: groupWaits().NewDraws(level),
		starts: make([]float64, len(t.spans)+1), rates: make([]float64, len(t.spans)),
	}
}

func (t *timeline) start(key kernel.Counter) {
	t.waits.Start(key.Child(forGaps))
	t.counter, t.clock = key.Child(forCounts), key.Child(forTimes)
	t.groups = t.groups[:0]
}

// next draws a path.
func (t *timeline) next(factors *factorDraws) {
	t.clock = t.clock.Skip(len(t.groups) * groupSize)
	t.groups = t.groups[:0]
	for i := range t.tables.spans {
		s := &t.tables.spans[i]
		t.rates[i] = factors.in(s.period, t.tables.rateFactor)
		t.starts[i+1] = t.starts[i] + float64(t.rates[i]*s.length)
	}
	end, first := t.starts[len(t.rates)], int32(0)
	for i := range t.tables.units {
		first = t.fillUnit(&t.tables.units[i], first)
	}
	for from := 0.0; from < end && t.tables.units == nil; first += groupSize {
		width := t.waits.One()
		t.groups = append(t.groups, group{from: from, width: width, first: first, count: groupSize})
		from += width
	}
	t.keys = slices.Grow(t.keys[:0], len(t.groups)*groupSize)[:len(t.groups)*groupSize]
	t.count = int(first)
	if t.tables.units == nil && first > 0 {
		t.count = t.before(len(t.groups)-1, end)
	}
}

// fillUnit adds the groups of a unit of time, and returns the first claim after them.
func (t *timeline) fillUnit(u *countedUnit, first int32) int32 {
	count, added := int32(u.count.Pick(t.counter.Uint64())), len(t.groups)
	if count == 0 {
		return first
	}
	total := 0.0
	for ; count >= groupSize; count -= groupSize {
		width := t.waits.One()
		t.groups = append(t.groups, group{from: total, width: width, first: first, count: groupSize})
		total += width
		first += groupSize
	}
	width := 1.0
	if total > 0 { // the claims left over have one wait more than their number
		width = num.NewGammaVariate(float64(count + 1)).Draw(&t.counter)
	}
	t.groups = append(t.groups, group{from: total, width: width, first: first, count: count})
	stretch := (u.to - u.from) / (total + width)
	for i := range t.groups[added:] {
		g := &t.groups[added+i]
		g.from, g.width = u.from+g.from*stretch, g.width*stretch
	}
	return first + count
}

// keysOf returns a group's keys, ascending. A whole group's last is the largest there is.
func (t *timeline) keysOf(index int) *[groupSize]int32 {
	keys := (*[groupSize]int32)(t.keys[index*groupSize:])
	if g := &t.groups[index]; !g.ordered {
		g.ordered = true
		kernel.Order(t.level, t.clock.Skip(index*groupSize), min(int(g.count), groupSize-1), keys[:])
	}
	return keys
}

// before returns the number of claims before an operational time that is not beyond the next group's start.
func (t *timeline) before(index int, position float64) int {
	g := &t.groups[index]
	share := (position - g.from) / g.width
	switch {
	case share <= 0:
		return int(g.first)
	case share >= 1-1e-12:
		return int(g.first + g.count)
	}
	keys, limit := t.keysOf(index), int64(share/kernel.KeyUnit)
	n := 0
	for step := groupSize / 2; step > 0; step /= 2 { // a binary search with no branch
		n += step & int((int64(keys[(n+step-1)%groupSize])-limit)>>63)
	}
	return int(g.first) + n
}

// countAt sets the number of claims before each of the stops, which ascend to the horizon.
func (t *timeline) countAt(counts []int32, stops []stop) {
	index := 0
	for i, s := range stops[:len(stops)-1] {
		if t.count == 0 {
			counts[i] = 0
			continue
		}
		position := t.starts[s.span] + float64(t.rates[s.span]*s.into)
		for index+1 < len(t.groups) && t.groups[index+1].from <= position {
			index++
		}
		counts[i] = int32(t.before(index, position))
	}
	counts[len(stops)-1] = int32(t.count)
}

// appendTimes appends the times of the claims from one up to another.
func (t *timeline) appendTimes(times []float64, first, next int) []float64 {
	if first == next {
		return times
	}
	index := first / groupSize
	if t.tables.units != nil {
		index = sort.Search(len(t.groups), func(i int) bool { return int(t.groups[i].first+t.groups[i].count) > first })
	}
	spans, at := t.tables.spans, -1
	for ; first < next; index++ {
		g, keys := &t.groups[index], t.keysOf(index)
		for end := min(next, int(g.first+g.count)); first < end; first++ {
			position := g.from + g.width*Share(keys[(first-int(g.first))%groupSize])
			if at < 0 {
				at = sort.SearchFloat64s(t.starts[1:len(spans)], position)
			}
			for at+1 < len(spans) && t.starts[at+1] < position {
				at++
			}
			times = append(times, spans[at].At((position-t.starts[at])/(t.starts[at+1]-t.starts[at])))
		}
	}
	return times
}
