package tally

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// recentDates have the dates of the last paths that came many at once. Their counts are narrow,
// and cover only the middle of each axis, so that they stay in the cache when many programs take turns.
type recentDates struct {
	binners []kernel.Binner
	// counts has so many middleBins for each date, and then one for all that lie beyond.
	counts []uint16
	paths  int
	// extremes are those of all paths.
	extremes []struct{ min, max float64 }
}

// middleBins reach further than middleScales from an axis's centre.
const middleBins, middleScales = 512, 14

// binsAtOnce stay in the nearest cache.
const binsAtOnce = 1024

// A Row is where a date's values begin in a table, and the Offset that goes with them.
type Row struct {
	At     int
	Offset float64
}

func newRecentDates(axes []Axis) *recentDates {
	d := &recentDates{
		binners:  make([]kernel.Binner, len(axes)),
		counts:   make([]uint16, len(axes)*middleBins+1),
		extremes: slices.Repeat([]struct{ min, max float64 }{{math.Inf(1), math.Inf(-1)}}, len(axes)),
	}
	for date, on := range axes {
		d.binners[date] = kernel.Binner{Zero: date*middleBins + middleBins/2, Centre: on.Centre, Inverse: on.Inverse}
	}
	return d
}

// Dates tallies so many paths on every date, each at its row's offset plus a weight times its value in a table.
func (r *Recorder) Dates(table []float64, rows []Row, paths int, weight float64) {
	if r.recent == nil {
		r.recent = newRecentDates(r.Sums.Frame.Dates)
	}
	d := r.recent
	if d.paths += paths; d.paths > math.MaxUint16 {
		r.flushDates()
		d.paths = paths
	}
	for date, row := range rows {
		b := &d.binners[date]
		b.At, b.Offset, b.Weight = row.At, row.Offset, weight
	}
	found := r.scratch.bins(max(binsAtOnce, paths))
	for date, some := 0, len(found)/paths; date < len(rows); date += some {
		binners := d.binners[date:min(date+some, len(rows))]
		kernel.Bin(r.level, binners, table, paths, found)
		for i := range binners {
			b, seen := &binners[i], &d.extremes[date+i]
			r.dateSums[date+i] += b.Sum
			seen.min, seen.max = min(seen.min, b.Min), max(seen.max, b.Max)
			if (b.Centre-b.Min)*b.Inverse > middleScales || (b.Max-b.Centre)*b.Inverse > middleScales {
				r.countFar(date+i, found[i*paths:][:paths])
			}
		}
		count(d.counts, found[:len(binners)*paths])
	}
}

func count(counts []uint16, found []int64) {
	for ; len(found) >= 4; found = found[4:] {
		counts[found[0]]++
		counts[found[1]]++
		counts[found[2]]++
		counts[found[3]]++
	}
	for _, bin := range found {
		counts[bin]++
	}
}

// countFar adds to the Sums those of a date's bins that lie beyond the middle, and replaces them.
func (r *Recorder) countFar(date int, found []int64) {
	zero := int64(r.recent.binners[date].Zero)
	for i, bin := range found {
		if uint64(bin-zero+middleBins/2) >= middleBins {
			*r.Sums.Bands[date].Counts.at(bin - zero)++
			found[i] = int64(len(r.recent.counts) - 1)
		}
	}
}

// flushDates moves the recent dates to the Sums.
func (r *Recorder) flushDates() {
	d := r.recent
	if d == nil {
		return
	}
	for date, seen := range d.extremes {
		b := &r.Sums.Bands[date]
		b.Min, b.Max = min(b.Min, seen.min), max(b.Max, seen.max)
		for i, count := range d.counts[date*middleBins:][:middleBins] {
			if count > 0 {
				*b.Counts.at(int64(i - middleBins/2)) += uint64(count)
			}
		}
	}
	clear(d.counts)
}
