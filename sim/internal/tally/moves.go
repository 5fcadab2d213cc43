package tally

import (
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// moves tally the dates of paths with few claims. What a path has spent stays the same
// from one claim to the next, and all the dates count it on one grid. So a claim moves
// its path from one bin to another, once for all the dates to come.
type moves struct {
	// changes has, for each bin down from the top, the change in its count on each date.
	// A path that has yet to claim is in none.
	changes []int64
	paths   int64
	// outgos are the block's claims since the date before.
	outgos []float64
	// leave is scratch.
	leave []int32
}

// CentreOn gives the frame the one grid that Claims needs: each date's is centred on its income.
func (f *Frame) CentreOn(incomes []float64) {
	for i, income := range incomes {
		f.Dates[i] = NewAxis(income, f.Dates[len(f.Dates)-1].Scale)
	}
	f.Loss = NewAxis(-incomes[len(incomes)-1], f.Loss.Scale)
}

// Claimless tallies the dates of paths with no claim, beside those given to Claims.
func (r *Recorder) Claimless(paths int) { r.moves.paths += int64(paths) }

// Claims tallies the dates of a sparse chunk, given each claim's outgo and the total on its path so far.
func (r *Recorder) Claims(level kernel.Level, chunk *claims.Chunk, dateOf []int32, outgos, spent []float64) {
	m, n, dates := &r.moves, len(spent), r.program.Dates
	if m.outgos == nil {
		m.outgos = make([]float64, dates)
	}
	m.leave = slices.Grow(m.leave[:0], n)[:n]
	binner, found := []kernel.Binner{{Weight: -1, Inverse: r.Sums.Frame.Dates[0].Inverse}}, r.scratch.bins(n)
	kernel.Bin(level, binner, spent, n, found)
	if size := int(1-kernel.Position(binner[0].Min*binner[0].Inverse)>>kernel.BinShift) * dates; size > len(m.changes) {
		m.changes = append(m.changes, make([]int64, size-len(m.changes))...)
	}
	// The places come first: counting at one that is still being worked out stalls the processor.
	leaving := m.place(found, chunk.Spots, dateOf, outgos)
	changes := m.changes
	for _, i := range found {
		changes[i]++
	}
	for _, i := range m.leave[:leaving] {
		changes[i]--
	}
	m.paths += int64(chunk.Slots)
}

// place replaces each claim's bin with the change by which its path enters it. It sets those by which
// it leaves one, which a first claim does not, and returns their number. It adds up the outgos too.
func (m *moves) place(bins []int64, spots []claims.Spot, dateOf []int32, outgos []float64) (leaving int) {
	bins, outgos = bins[:len(spots)], outgos[:len(spots)]
	leave, sums := m.leave, m.outgos
	lastRow, lastSlot := 0, int32(-1)
	for i, at := range spots {
		date := int(dateOf[at.Cell])
		sums[date] += outgos[i]
		row := max(-int(bins[i]), 0) * len(sums)
		bins[i], leave[leaving] = int64(row+date), int32(lastRow+date)
		leaving += int(1 + lastSlot - at.Slot)
		lastRow, lastSlot = row, at.Slot
	}
	return leaving
}

// closeBlock adds the block's outgos to the sums of their dates and all later ones.
func (m *moves) closeBlock(dateSums []float64) {
	spent := 0.0
	for date, outgo := range m.outgos {
		spent += outgo
		dateSums[date] -= spent
	}
	clear(m.outgos)
}

// close adds the moves to the bands. The top of each is that of a path with no
// claim, and its bottom is the edge of its lowest bin.
func (m *moves) close(bands []Band, axes []Axis) {
	counts := make([]int64, len(m.changes)/len(bands))
	for date := 0; date < len(bands) && m.paths > 0; date++ {
		b, on := &bands[date], &axes[date]
		b.Min, b.Max = min(b.Min, on.Centre), max(b.Max, on.Centre)
		waiting := m.paths
		for row := range counts {
			counts[row] += m.changes[row*len(bands)+date]
			if counts[row] > 0 {
				*b.Counts.at(int64(-row)) += uint64(counts[row])
				b.Min = min(b.Min, on.at(int64(-row)<<kernel.BinShift))
				waiting -= counts[row]
			}
		}
		*b.Counts.at(0) += uint64(waiting)
	}
}

// RuinedClaims tallies the dates of a ruined sparse path from a first date on, given the claim that
// ruins it and the later ones, with their running totals.
func (r *Recorder) RuinedClaims(first int, spots []claims.Spot, dateOf []int32, spent []float64) {
	dates, inverse, before := r.program.Dates, r.Sums.Frame.Dates[0].Inverse, 0
	for i := 0; i < len(spots) && !r.SkipSurvivors; i++ {
		row := max(-int(kernel.Position(-spent[i]*inverse)>>kernel.BinShift), 0) * dates
		if lacking := row + dates - len(r.ruinedMoves); lacking > 0 {
			r.ruinedMoves = append(r.ruinedMoves, make([]int64, lacking)...)
		}
		date := first
		if i > 0 {
			date = max(int(dateOf[spots[i].Cell]), first)
			r.ruinedMoves[before+date]--
		}
		r.ruinedMoves[row+date]++
		before = row
	}
}

func (r *Recorder) closeRuinedMoves() {
	s, dates := &r.Sums.Survivors, r.program.Dates
	if r.ruinedMoves != nil && s.Bands == nil {
		s.Bands = newBands(dates)
	}
	for row := range len(r.ruinedMoves) / dates {
		count := int64(0)
		for date, change := range r.ruinedMoves[row*dates:][:dates] {
			if count += change; count > 0 {
				b, on := &s.Bands[date], &r.Sums.Frame.Dates[date]
				*b.Counts.at(int64(-row)) += uint64(count)
				b.Min, b.Max = min(b.Min, on.at(int64(-row)<<kernel.BinShift)), on.Centre
			}
		}
	}
}
