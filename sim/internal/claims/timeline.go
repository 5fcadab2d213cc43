package claims

import (
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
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
	// Group g lies from edges[g] to edges[g+1], and has the claims from firsts[g] up to firsts[g+1].
	// After the last edge come some infinite ones.
	groups int
	edges  []float64
	firsts []int32
	// keys has room for those of every group, and ordered says which have been drawn.
	keys    []int32
	ordered []bool
	// The rest is scratch.
	queries   []kernel.Query
	positions []float64
}

const (
	// groupSize is the number of claims in a whole group, the last of which ends it.
	groupSize = kernel.Slots
	// lookAhead is how many edges are compared at once in a search.
	lookAhead = 4
)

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

func (t *timelineTables) newTimeline(level kernel.Level) *timeline {
	return &timeline{
		tables: t, level: level, waits: groupWaits().NewDraws(level),
		starts: make([]float64, len(t.spans)+1), rates: make([]float64, len(t.spans)),
	}
}

func (t *timeline) start(key kernel.Counter) {
	t.waits.Start(key.Child(forGaps))
	t.counter, t.clock = key.Child(forCounts), key.Child(forTimes)
	t.groups = 0
}

// next draws a path.
func (t *timeline) next(factors *factorDraws) {
	t.clock = t.clock.Skip(t.groups * groupSize)
	spans, start := t.tables.spans, 0.0
	rates, ends := t.rates[:len(spans)], t.starts[1:][:len(spans)]
	for i := range spans {
		rates[i] = factors.in(spans[i].period, t.tables.rateFactor)
		start += float64(rates[i] * spans[i].length)
		ends[i] = start
	}
	t.edges = append(t.edges[:0], 0)
	if t.tables.units == nil {
		t.fillUpTo(t.starts[len(t.rates)])
	} else {
		t.firsts = append(t.firsts[:0], 0)
		for i := range t.tables.units {
			t.fillUnit(&t.tables.units[i])
		}
	}
	t.groups = len(t.edges) - 1
	t.edges = append(t.edges, num.Inf, num.Inf, num.Inf, num.Inf)
	t.keys = slices.Grow(t.keys[:0], t.groups*groupSize)[:t.groups*groupSize]
	t.ordered = append(t.ordered[:0], make([]bool, t.groups)...)
}

// fillUpTo adds whole groups, at least one, until they pass an operational time.
func (t *timeline) fillUpTo(end float64) {
	edges := t.edges
	for edge := 0.0; edge <= end; {
		for _, wait := range t.waits.Take(int((end-edge)/groupSize) + 2) {
			edge += wait
			edges = append(edges, edge)
		}
	}
	t.edges = edges
	for len(t.firsts) < len(t.edges) {
		t.firsts = append(t.firsts, int32(len(t.firsts)*groupSize))
	}
}

// fillUnit adds the groups of a unit of time.
func (t *timeline) fillUnit(u *countedUnit) {
	count, added := int32(u.count.Pick(t.counter.Uint64())), len(t.edges)
	first, total := t.firsts[added-1], 0.0
	for ; count >= groupSize; count -= groupSize {
		total += t.waits.One()
		first += groupSize
		t.edges, t.firsts = append(t.edges, total), append(t.firsts, first)
	}
	if total > 0 { // the claims left over have one wait more than their number
		total += num.NewGammaVariate(float64(count + 1)).Draw(&t.counter)
	}
	for i := added; i < len(t.edges); i++ {
		t.edges[i] = u.from + (u.to-u.from)*t.edges[i]/total
	}
	t.edges, t.firsts = append(t.edges, u.to), append(t.firsts, first+count)
}

// drawn returns how many of a group's claims have keys that are drawn.
func (t *timeline) drawn(group int) int32 { return min(t.firsts[group+1]-t.firsts[group], groupSize-1) }

// keysOf returns a group's keys, ascending. A whole group's last is the largest there is.
func (t *timeline) keysOf(group int) []int32 {
	keys := t.keys[group*groupSize:][:groupSize]
	if !t.ordered[group] {
		t.ordered[group] = true
		kernel.Order(t.level, t.clock.Skip(group*groupSize), int(t.drawn(group)), keys)
	}
	return keys
}

// countAt sets the number of claims before each of the stops, which ascend. It looks from the group of a claim on.
func (t *timeline) countAt(counts []int32, stops []stop, claim int) {
	t.positions = slices.Grow(t.positions[:0], len(stops))[:len(stops)]
	t.queries = slices.Grow(t.queries[:0], len(stops))[:len(stops)]
	positions, queries, counts := t.positions, t.queries, counts[:len(stops)]
	for i, s := range stops {
		positions[i] = t.starts[s.span] + float64(t.rates[s.span]*s.into)
	}
	// The searches come first, since each must wait for the one before.
	findGroups(counts, positions, t.edges, t.groupOf(max(claim-1, 0)))
	edges, firsts, clock := t.edges, t.firsts, t.clock
	for i, position := range positions {
		group := int(counts[i])
		from, first, next := edges[group], firsts[group], firsts[group+1]
		if share := (position - from) / (edges[group+1] - from); share < 1 {
			limit := int32(int64(share / kernel.KeyUnit))
			counts[i] = first
			queries[i] = kernel.Query{Counter: clock.Skip(group * groupSize), Keys: min(next-first, groupSize-1), Limit: limit}
		} else {
			counts[i], queries[i].Keys = next, 0
		}
	}
	kernel.CountBelow(t.level, counts, queries)
}

// findGroups sets the group of each of some ascending positions, looking from one on.
func findGroups(groups []int32, positions, edges []float64, group int) {
	for i, position := range positions[:len(groups)] {
		// No edge or position is negative, so their bits tell which is less. Only the first of some takes a branch.
		at := math.Float64bits(position)
		for math.Float64bits(edges[group+1]) < at {
			next := edges[group+2 : group+1+lookAhead : group+1+lookAhead]
			group += 1 + int((math.Float64bits(next[0])-at)>>63+(math.Float64bits(next[1])-at)>>63+(math.Float64bits(next[2])-at)>>63)
		}
		groups[i] = int32(group)
	}
}

// groupOf returns the group that has a claim, or for the claim 0 the first.
func (t *timeline) groupOf(claim int) int {
	if t.tables.units == nil || claim == 0 {
		return claim / groupSize
	}
	return sort.Search(t.groups-1, func(g int) bool { return int(t.firsts[g+1]) > claim })
}

// appendTimes appends the times of the claims from one up to another.
func (t *timeline) appendTimes(times []float64, first, next int) []float64 {
	if first == next {
		return times
	}
	index, spans := t.groupOf(first), t.tables.spans
	// The span in hand ends at an operational time, and pace turns that into a share of it.
	var span *span
	at, end, pace := -1, -1.0, 0.0
	for ; first < next; index++ {
		from, width, before := t.edges[index], t.edges[index+1]-t.edges[index], int(t.firsts[index])
		keys := t.keysOf(index)[first-before : min(next, int(t.firsts[index+1]))-before]
		for _, key := range keys {
			position := from + width*Share(key)
			if position > end && at+1 < len(spans) {
				at += 1 + sort.SearchFloat64s(t.starts[at+2:len(spans)], position)
				span, end, pace = &spans[at], t.starts[at+1], 1/(t.starts[at+1]-t.starts[at])
			}
			times = append(times, span.At((position-t.starts[at])*pace))
		}
		first += len(keys)
	}
	return times
}
