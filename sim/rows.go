package sim

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// takeRow tallies many paths on one date, each at offset + weight times its value.
func (l *lane) takeRow(level vec.Level, date int, values []float64, offset, weight float64) {
	on, r := &l.frame.Dates[date], &l.recent[date]
	binner := vec.Binner{Offset: offset, Weight: weight, Centre: on.Centre, Inverse: on.Inverse}
	l.bins = slices.Grow(l.bins[:0], len(values))[:len(values)]
	binner.Bin(level, values, l.bins)
	if l.dateSums[date] += binner.Sum; binner.Min < r.min || binner.Max > r.max {
		r.min, r.max = min(r.min, binner.Min), max(r.max, binner.Max)
		r.counts.cover(on.position(r.min)>>vec.BinShift, on.position(r.max)>>vec.BinShift+1)
	}
	counts, first := r.counts.Bins, r.counts.First
	for _, bin := range l.bins {
		counts[bin-first]++
	}
}

// A recent band has the last paths of a scan. Its narrow counts stay in the cache
// when many lanes take turns.
type recent struct {
	counts   bins[uint16]
	min, max float64
}

// flush adds the recent bands to the tally's.
func (l *lane) flush() {
	for date := range l.recent {
		r, b := &l.recent[date], &l.tally.s.Bands[date]
		b.Min, b.Max = min(b.Min, r.min), max(b.Max, r.max)
		for i, count := range r.counts.Bins {
			if count > 0 {
				*b.Counts.at(r.counts.First + int64(i)) += uint64(count)
			}
		}
		clear(r.counts.Bins)
	}
	l.flushed = l.tally.s.Paths
}
