package tally

import (
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// heldPaths is how many walked paths are held, to be tallied a date at a time. A kernel then finds
// their bins, and the fetches of those overlap.
const heldPaths = 64

// A column has a value of each. It is a cache line longer than it need be,
// so that the values of one path do not all compete for a few sets of the cache.
type column [heldPaths + 8]float64

// held has the surpluses of so many paths on each date, and their Ends.
type held struct {
	paths                 int
	dates                 []float64
	rows                  []Row
	spent, ceded, settled [heldPaths]float64
}

func newHeld(dates int) *held {
	h := &held{dates: make([]float64, dates*len(column{})), rows: make([]Row, dates)}
	for date := range h.rows {
		h.rows[date].At = date * len(column{})
	}
	return h
}

// hold takes a path, whose surpluses and exhibits are tallied later with others.
func (r *Recorder) hold(w *path.Walker) {
	if r.held == nil {
		r.held = newHeld(r.program.Dates)
	}
	h := r.held
	dates := h.dates[h.paths:]
	for i, x := range w.Dates {
		dates[i*len(column{})] = x
	}
	h.spent[h.paths] = -w.X
	h.ceded[h.paths] = w.Ceded + w.Ledger.Ceded
	h.settled[h.paths] = w.Ledger.Reinstated + w.Ledger.Settled
	if r.exhibits != nil {
		r.exhibits.add(w)
	}
	if h.paths++; h.paths == heldPaths {
		r.release()
	}
}

// release tallies the paths that are held.
func (r *Recorder) release() {
	h := r.held
	if h == nil || h.paths == 0 {
		return
	}
	r.Dates(h.dates, h.rows, h.paths, 1)
	r.Ends(r.level, Ends{Weight: 1, Spent: h.spent[:h.paths], Ceded: h.ceded[:h.paths], Settled: h.settled[:h.paths]}, 1)
	h.paths = 0
	if r.exhibits != nil {
		r.exhibits.flush()
	}
}

// A queue has surpluses of one date that wait in the same way for the Survivors.
type queue struct {
	length int
	values [heldPaths]float64
}

// drain counts a queue's surpluses in a band.
func (r *Recorder) drain(q *queue, b *Band, on *Axis) {
	if q.length == 0 {
		return
	}
	binners, found := []kernel.Binner{{Weight: 1, Centre: on.Centre, Inverse: on.Inverse}}, r.scratch.bins(q.length)
	kernel.Bin(r.level, binners, q.values[:], q.length, found)
	binner := &binners[0]
	b.Min, b.Max = min(b.Min, binner.Min), max(b.Max, binner.Max)
	b.Counts.cover(on.position(binner.Min)>>kernel.BinShift, on.position(binner.Max)>>kernel.BinShift+1)
	counts, first := b.Counts.Bins, b.Counts.First
	for _, bin := range found {
		counts[bin-first]++
	}
	q.length = 0
}
