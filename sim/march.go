package sim

import (
	"github.com/ruinsim/ruinsim/internal/vec"
)

// follow takes any program cell by cell. Without interest it passes a cell on its
// totals if nothing in it can depend on the claims' times.
func (f *fast) follow(w *walker) {
	direct := w.trace != nil
	f.begin(w)
	byTotals := !w.timed && w.takes != nil && !direct
	if byTotals {
		f.spent = f.byCell(f.spent[:0], w.keep)
		for _, take := range w.takes {
			f.spent = f.byCell(f.spent, take)
		}
	}
	if w.timed && f.ruler == nil {
		for c := range f.cells {
			f.request(f.slot, c)
		}
	}
	for c := range f.cells {
		cell := &f.cells[c]
		if w.Surplus.Volatility > 0 {
			f.motion.enter(c, cell.end-cell.start, w.Surplus.Interest)
		}
		switch {
		case direct || w.settlesWithin(cell):
			f.walk(w, c)
		case byTotals && f.passOnTotals(w, c):
		default:
			f.cross(w, c)
		}
		if w.decided() {
			return
		}
		w.leave(cell)
	}
}

// begin gives a walker the Brownian motion of the path in hand, and what the leading covers pay on it.
func (f *fast) begin(w *walker) {
	if w.Surplus.Volatility > 0 {
		f.motion.start(f.noises.Skip(f.path))
		w.noise = f.motion
	}
	if w.uniform && w.trace == nil {
		for i, t := range w.cede.terms {
			w.ceded += t.Weight * f.sheet(w.cede.sheets[i])[(len(f.cells)-1)*f.stride+f.slot]
		}
	}
}

// settlesWithin reports whether a contract period ends before a cell does.
func (w *walker) settlesWithin(c *cell) bool { return w.ledger.Next < c.end*(1-1e-12) }

// leave takes a walker from a cell's last claim to its end.
func (w *walker) leave(c *cell) {
	if c.date >= 0 || w.t < c.end || w.ledger.Next <= c.end*(1+1e-12) {
		w.report(c.end, c.date)
	}
}

// cross takes a walker through a cell within which no contract period ends, so
// that what each claim costs does not depend on its time.
func (f *fast) cross(w *walker, c int) {
	outgos := f.net(w, c)
	if !w.timed && w.takes == nil {
		sum := 0.0
		for _, outgo := range outgos {
			sum += outgo
		}
		if f.pass(w, c, sum) {
			w.x -= sum
			return
		}
	}
	var keys []int32
	if len(outgos) > 0 {
		keys = f.place(c)
	}
	if w.Surplus.Interest != 0 && w.swells != nil {
		if s := w.swells[c](); s != nil && w.carry(f.level, &f.cells[c], s, f.motion, keys, outgos) {
			return
		}
	}
	if w.timed && w.Surplus.Volatility > 0 && w.coast(&f.cells[c], f.motion, keys, outgos) {
		return
	}
	if len(outgos) > 0 {
		w.run(&f.cells[c], c, keys, outgos)
	}
}

// net returns the insurer's outgo on each of a cell's claims, in their place among
// the chunk's. It may spoil the next few.
func (f *fast) net(w *walker, c int) []float64 {
	first, next := f.span(f.slot, c)
	sizes := f.sizes[first:next]
	if len(w.Covers) == 0 {
		return sizes
	}
	if room := len(f.sizes) + vec.Slots; len(f.outgos) < room {
		f.outgos = make([]float64, room+room/8)
	}
	outgos := f.outgos[first:next]
	if w.uniform {
		vec.Keep(f.level, outgos, sizes, w.keep.terms)
	} else {
		for i, x := range sizes {
			class := f.class(first + i)
			outgos[i] = w.Keep[class].At(x)
			w.ceded += x - outgos[i]
		}
	}
	if w.PerClaim() {
		return outgos
	}
	quiet := w.ledger.Quiet(w.Leading)
	for i, kept := range outgos {
		if kept > quiet {
			outgos[i] = w.ledger.From(w.Leading, kept, f.class(first+i))
			quiet = w.ledger.Quiet(w.Leading)
		}
	}
	return outgos
}

// walk takes a walker through a cell's claims one at a time, and leaves it at the last.
func (f *fast) walk(w *walker, c int) {
	first, _ := f.span(f.slot, c)
	for i, key := range f.place(c) {
		w.advance(f.cells[c].at(share(key)))
		size, class := f.sizes[first+i], f.class(first+i)
		if w.trace != nil || !w.uniform {
			w.claim(w.t, size, class)
		} else {
			w.pay(w.ledger.From(w.Leading, w.Keep[0].At(size), 0))
		}
	}
}
