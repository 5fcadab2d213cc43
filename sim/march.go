package sim

// march follows any program cell by cell. Where the surplus is linear it passes
// a cell on its totals if nothing in it can depend on the claims' times.
func (f *fast) march(w *walker) {
	weight, spent := f.combine(w.keep, 0)
	var takes [4]take
	covers := takes[:0]
	for i, terms := range w.takes {
		weight, totals := f.combine(terms, 1+i)
		covers = append(covers, take{weight, totals})
	}
	date, before, passable := 0, 0.0, w.linear && w.trace == nil
	for c := range f.cells {
		end, kept := f.cells[c].end, weight*(spent[c]-before)
		before = spent[c]
		if passable && f.calm(w, c, kept*w.strain) {
			w.t, w.x = end, w.x+(w.income[c+1]-w.income[c])-f.outgo(w, c, kept, covers)
		} else if f.walk(w, c); w.ruined && w.probe {
			return
		}
		if c == f.dateCell[date] {
			w.report(end, date)
			date = min(date+1, len(f.dateCell)-1)
		} else if w.t < end || w.ledger.Next <= end*(1+1e-12) {
			w.report(end, -1)
		}
	}
}

// A take is the running total that enters a cover, as a weight times a slice.
type take struct {
	weight float64
	totals []float64
}

// calm reports whether a cell is safe to pass for any order of an outgo of at
// most the amount given. If it lies wholly above a threshold, calm pays its dividends.
func (f *fast) calm(w *walker, c int, most float64) bool {
	cell := &f.cells[c]
	worst := w.x + (w.lowest[c] - w.income[c]) - most
	switch {
	case worst < w.watch() || w.ledger.Next < cell.end*(1-1e-12):
		return false
	case !w.paying || w.x+(w.highest[c]-w.income[c]) <= w.payLevel:
		return true
	}
	paid := w.Dividends.Rate * (cell.end - cell.start)
	if worst-paid <= max(w.payLevel, w.low) {
		return false
	}
	w.stream(w.Dividends.Rate, cell.end)
	w.x -= paid
	return true
}

// outgo returns the insurer's outgo on a cell's claims, of which the leading
// covers leave kept.
func (f *fast) outgo(w *walker, c int, kept float64, covers []take) float64 {
	if w.takes == nil {
		sum := 0.0
		for i, next := f.span(c); i < next; i++ {
			sum += f.net(w, i)
		}
		return sum
	}
	for i, t := range covers {
		amount := t.totals[c]
		if c > 0 {
			amount -= t.totals[c-1]
		}
		if amount *= t.weight; amount > 0 {
			paid, premium := w.ledger.Absorb(w.Leading+i, amount)
			kept += premium - paid
		}
	}
	return kept
}

// net returns the insurer's outgo on one claim.
func (f *fast) net(w *walker, i int) float64 {
	if !w.uniform {
		return w.ledger.Claim(f.sizes[i], f.class(i))
	}
	kept := w.kept(f.sizes[i])
	if w.Leading == len(w.Covers) {
		return kept
	}
	return w.ledger.From(w.Leading, kept, 0)
}

// walk takes a walker through a cell's claims, and leaves it at the last.
func (f *fast) walk(w *walker, c int) {
	cell := &f.cells[c]
	first, _ := f.span(c)
	for i, share := range f.place(c) {
		if w.trace != nil {
			w.claim(cell.at(share), f.sizes[first+i], f.class(first+i))
			continue
		}
		w.advance(cell.at(share))
		w.pay(f.net(w, first+i))
	}
}
