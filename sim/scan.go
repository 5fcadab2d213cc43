package sim

// scan follows a program whose surplus is premiums less a part of each claim.
// The surplus at every cell's end comes from the totals. A cell is opened only
// if all its claims, coming before any of its premium, would reach ruin or a new
// lowest point; in every other the order of the claims cannot matter.
func (f *fast) scan(w *walker) {
	start := w.x
	weight, spent := f.combine(w.keep, 0)
	income := w.income[1:]
	for date, c := range f.dateCell {
		w.dates[date] = start + (income[c] - weight*spent[c])
	}
	spent = spent[:len(w.lowest)]
	watch, low := w.watch()-start, w.low
	for c, lowest := range w.lowest {
		if lowest-weight*spent[c] >= watch {
			continue
		}
		if w.x = start + w.income[c]; c > 0 {
			w.x -= weight * spent[c-1]
		}
		if f.open(w, c); w.ruined && w.probe {
			return
		}
		if w.low < low { // the lowest point is wanted: no cell above the lowest end can hold it
			for later := c; later < len(spent); later++ {
				if x := start + (income[later] - weight*spent[later]); x < w.low {
					w.low = x
				}
			}
			low = -maxFloat
		}
		watch = w.watch() - start
	}
	w.x = w.dates[len(w.dates)-1]
}

const maxFloat = 1.7e308

// open follows one cell of a scan claim by claim.
func (f *fast) open(w *walker, c int) {
	gain := w.income[c+1] - w.income[c]
	if !w.even || gain < 0 {
		w.t = f.cells[c].start
		f.walk(w, c)
		w.advance(f.cells[c].end)
		return
	}
	shares := f.place(c)
	first, _ := f.span(c)
	sizes := f.sizes[first:][:len(shares)]
	base, watch := w.x, w.watch()
	for i, share := range shares {
		base -= w.kept(sizes[i])
		if x := base + gain*share; x < watch {
			if x < w.danger {
				w.ruin(f.cells[c].at(share), w.ruinLevel-x)
			}
			w.low = min(w.low, x)
			watch = w.watch()
		}
	}
}
