package fast

import (
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// cellInHand is the cell that a skip or cross function is to take. No contract period ends
// within it, so what a claim costs does not depend on its time.
type cellInHand struct {
	*claims.Cell
	index int
	// summed is set if the runner's spent has the totals of the path, by cell.
	summed bool
	// outgos and keys are those of its claims. They are worked out when first asked for.
	outgos             []float64
	keys               []int32
	hasOutgos, hasKeys bool
	// steps and motions are those of a diffusion between its claims.
	steps   kernel.Steps
	motions [kernel.Slots]float64
}

// cellByCell skips each cell if it can, and else crosses it.
func (r *Runner) cellByCell(p *Plan, w *path.Walker) {
	r.begin(p, w, 0)
	summed := !p.timed && p.takes != nil
	if summed {
		r.sumCells(p)
	}
	cells := r.grid.Cells
	if p.timed && !r.batch.Model.Sparse() {
		for c := range cells {
			r.chunk.Request(c)
		}
	}
	for c := range cells {
		cell := &cells[c]
		if w.Random() {
			r.motion.Enter(c, cell.End-cell.Start, p.Program.Interest)
		}
		w.Begin(cell)
		if settlesWithin(w, cell) || p.dated && r.reachesCover(p, w, c) {
			r.claimByClaim(p, w, c)
		} else {
			r.hold(c, summed)
			r.skipOrCross(p, w)
		}
		if w.Decided() {
			return
		}
		w.Finish(cell)
	}
}

// begin gives a walker the Brownian motion of the path in hand, as one of the runner's motions,
// and what the leading covers pay on that path.
func (r *Runner) begin(p *Plan, w *path.Walker, motion int) {
	if w.Random() {
		r.motion = &r.motions[motion]
		r.chunk.StartMotion(r.motion)
		w.Motion = r.motion
	}
	r.addCeded(p, w)
}

// addCeded gives a walker what the leading covers pay on the path in hand.
func (r *Runner) addCeded(p *Plan, w *path.Walker) {
	for i, t := range p.cede.terms {
		if t.Weight != 0 {
			w.Ceded += t.Weight * r.totals.lastRow(p.cede.limits[i])[r.chunk.Slot]
		}
	}
}

// settlesWithin reports whether a contract period ends before a cell does.
func settlesWithin(w *path.Walker, c *claims.Cell) bool { return w.Ledger.Next < c.End*(1-1e-12) }

// hold takes a cell in hand.
func (r *Runner) hold(c int, summed bool) {
	h := &r.cell
	h.Cell, h.index, h.summed = &r.grid.Cells[c], c, summed
	h.hasOutgos, h.hasKeys = false, false
}

func (r *Runner) skipOrCross(p *Plan, w *path.Walker) {
	for _, s := range p.choice.skips {
		if s.skip(r, p, w) {
			return
		}
	}
	if outgos, _ := r.cellClaims(p, w); len(outgos) > 0 {
		r.cross(p, w)
	}
}

// cross takes a walker through the claims of the cell in hand, and leaves it at the last.
func (r *Runner) cross(p *Plan, w *path.Walker) {
	for _, s := range p.choice.crosses {
		if s.cross(r, p, w) {
			return
		}
	}
	outgos, keys := r.cellClaims(p, w)
	for i, key := range keys {
		w.Advance(r.cell.At(claims.Share(key)))
		w.Pay(outgos[i])
	}
}

// cellOutgos returns the outgos of the cell in hand. The first call passes its claims through the ledger.
func (r *Runner) cellOutgos(p *Plan, w *path.Walker) []float64 {
	h := &r.cell
	if !h.hasOutgos {
		h.outgos, h.hasOutgos = r.netClaims(p, w, h.index), true
	}
	return h.outgos
}

// cellClaims returns those outgos with their keys.
func (r *Runner) cellClaims(p *Plan, w *path.Walker) (outgos []float64, keys []int32) {
	h := &r.cell
	if !h.hasKeys {
		h.keys, h.hasKeys = nil, true
		if len(r.cellOutgos(p, w)) > 0 {
			h.keys = r.chunk.Keys(h.index)
		}
	}
	return h.outgos, h.keys
}

// netClaims returns the insurer's outgo on each of a cell's claims, in their place among
// the chunk's. It may spoil the next few.
func (r *Runner) netClaims(p *Plan, w *path.Walker, c int) []float64 {
	k, priced := r.chunk, p.Program.Priced
	first, next := k.Span(k.Slot, c)
	sizes := k.Sizes[first:next]
	if len(priced.Covers) == 0 {
		return sizes
	}
	if room := len(k.Sizes) + kernel.Slots; len(r.outgos) < room {
		r.outgos = make([]float64, room+room/8)
	}
	outgos := r.outgos[first:next]
	if p.uniform {
		kernel.Keep(r.engine.Level, outgos, sizes, p.keep.terms)
	} else {
		for i, x := range sizes {
			outgos[i] = priced.Keep[k.Class(first+i)].At(x)
			w.Ceded += x - outgos[i]
		}
	}
	if priced.PerClaim() {
		return outgos
	}
	quiet := w.Ledger.Quiet(priced.Leading)
	for i, kept := range outgos {
		if kept > quiet {
			outgos[i] = w.Ledger.From(priced.Leading, kept, k.Class(first+i))
			quiet = w.Ledger.Quiet(priced.Leading)
		}
	}
	return outgos
}

// claimByClaim takes a walker through a cell in which what a claim costs may depend on its time.
func (r *Runner) claimByClaim(p *Plan, w *path.Walker, c int) {
	priced := p.Program.Priced
	occurrences := r.chunk.Occurrences(c)
	for i := range occurrences {
		if o := &occurrences[i]; p.uniform { // the leading covers have been counted
			w.Advance(o.Time)
			w.Ledger.Now = o.Time
			w.Pay(w.Ledger.From(priced.Leading, priced.Keep[0].At(o.Gross), 0))
		} else {
			w.Occur(o)
		}
	}
}
