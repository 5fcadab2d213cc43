package sim

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// A diary tallies the dates of a sparse course. What a path has spent stays the same
// from one claim to the next, and all the dates count it on one grid. So a claim moves
// its path from one bin to another, once for all the dates to come.
type diary struct {
	// moves has, for each bin down from the top, the change in its count on each date.
	// A path that has yet to claim is in none.
	moves []int64
	paths int64
	// outgos are the block's claims since the date before.
	outgos []float64
	// The rest is scratch.
	bins         []int64
	enter, leave []int32
}

// take tallies a chunk, given each claim's outgo and the total on its path so far.
func (d *diary) take(f *fast, outgos, spent []float64, inverse float64) {
	n, binner := len(spent), vec.Binner{Weight: -1, Inverse: inverse}
	d.bins, d.enter, d.leave = slices.Grow(d.bins[:0], n)[:n], slices.Grow(d.enter[:0], n)[:n], slices.Grow(d.leave[:0], n)[:n]
	binner.Bin(f.level, spent, d.bins)
	if size := int(1-vec.Position(binner.Min*inverse)>>vec.BinShift) * len(d.outgos); size > len(d.moves) {
		d.moves = append(d.moves, make([]int64, size-len(d.moves))...)
	}
	// The places come first: counting at one that is still being worked out stalls the processor.
	moves, leaving := d.moves, d.place(f.spots, f.dateOf)
	for _, i := range d.enter {
		moves[i]++
	}
	for _, i := range d.leave[:leaving] {
		moves[i]--
	}
	d.paths += int64(f.slots)
	sums, dateOf, outgos := d.outgos, f.dateOf, outgos[:n]
	for i, at := range f.spots[:n] {
		sums[dateOf[at.cell]] += outgos[i]
	}
}

// place sets the move by which each claim's path enters a bin. It sets those by which
// it leaves one, which a first claim does not, and returns their number.
func (d *diary) place(spots []spot, dateOf []int32) (leaving int) {
	bins, enter, leave, steps := d.bins[:len(spots)], d.enter[:len(spots)], d.leave, int32(len(d.outgos))
	before, last := int32(0), int32(-1)
	for i, at := range spots {
		date, row := dateOf[at.cell], max(-int32(bins[i]), 0)*steps
		enter[i], leave[leaving] = row+date, before+date
		leaving, before, last = leaving+int(1+last-at.slot), row, at.slot
	}
	return leaving
}

// closeBlock adds the block's outgos to the sums of their dates and all later ones.
func (d *diary) closeBlock(dateSums []float64) {
	spent := 0.0
	for date, outgo := range d.outgos {
		spent += outgo
		dateSums[date] -= spent
	}
	clear(d.outgos)
}

// close adds the diary to the bands. The top of each is that of a path with no
// claim, and its bottom is the edge of its lowest bin.
func (d *diary) close(bands []band, axes []axis) {
	counts := make([]int64, len(d.moves)/len(bands))
	for date := 0; date < len(bands) && d.paths > 0; date++ {
		b, on, waiting := &bands[date], &axes[date], d.paths
		b.Min, b.Max = min(b.Min, on.Centre), max(b.Max, on.Centre)
		for row := range counts {
			if counts[row] += d.moves[row*len(bands)+date]; counts[row] > 0 {
				*b.Counts.at(int64(-row)) += uint64(counts[row])
				b.Min, waiting = min(b.Min, on.at(int64(-row)<<vec.BinShift)), waiting-counts[row]
			}
		}
		*b.Counts.at(0) += uint64(waiting)
	}
}
