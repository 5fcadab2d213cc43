package tally

import (
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// heldPaths is how many walked paths are held, to be tallied a date at a time. A kernel then finds
// their bins, and the fetches of those overlap.
const heldPaths = 64

// held has the surpluses of so many paths on each date, and their Ends.
type held struct {
	paths                 int
	dates                 [][heldPaths]float64
	spent, ceded, settled [heldPaths]float64
}

// hold takes a path, whose surpluses and exhibits are tallied later with others.
func (r *Recorder) hold(w *path.Walker) {
	if r.held == nil {
		r.held = &held{dates: make([][heldPaths]float64, r.program.Dates)}
	}
	h := r.held
	for i, x := range w.Dates {
		h.dates[i][h.paths] = x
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
	for i := range h.dates {
		r.Date(r.level, i, h.dates[i][:h.paths], 0, 1)
	}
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
	binner := kernel.Binner{Weight: 1, Centre: on.Centre, Inverse: on.Inverse}
	r.bins = slices.Grow(r.bins[:0], q.length)[:q.length]
	binner.Bin(r.level, q.values[:q.length], r.bins)
	b.Min, b.Max = min(b.Min, binner.Min), max(b.Max, binner.Max)
	b.Counts.cover(on.position(binner.Min)>>kernel.BinShift, on.position(binner.Max)>>kernel.BinShift+1)
	counts, first := b.Counts.Bins, b.Counts.First
	for _, bin := range r.bins {
		counts[bin-first]++
	}
	q.length = 0
}
