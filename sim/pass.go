package sim

import (
	"math"
	"slices"
)

// byCell appends what a part of the claims in hand comes to in each cell.
func (f *fast) byCell(to []float64, p portion) []float64 {
	to = slices.Grow(to, len(f.cells))[:len(to)+len(f.cells)]
	sums := to[len(to)-len(f.cells):]
	clear(sums)
	for i, t := range p.terms {
		sheet, before := f.sheet(p.sheets[i])[f.slot:], 0.0
		for c := range sums {
			total := sheet[c*f.stride]
			sums[c], before = sums[c]+t.Weight*(total-before), total
		}
	}
	return to
}

// passOnTotals passes a cell without a look at its claims, if that is safe.
func (f *fast) passOnTotals(w *walker, c int) bool {
	outgo := f.spent[c]
	most := outgo
	for i, strain := range w.strains {
		most += strain * f.spent[(i+1)*len(f.cells)+c]
	}
	if !f.pass(w, c, most) {
		return false
	}
	for i := range w.takes {
		if amount := f.spent[(i+1)*len(f.cells)+c]; amount > 1e-3*w.slack { // less is the rounding of a difference
			paid, premium := w.ledger.Absorb(w.Leading+i, amount)
			outgo += premium - paid
		}
	}
	w.x -= outgo
	return true
}

// reach is how many standard deviations of a step a Brownian bridge strays from
// its chord with a probability of 1e-22.
const reach = 5.04

// pass takes the walker to a cell's end, all but for its outgo, if that is safe
// for any order of an outgo of at most the amount given.
func (f *fast) pass(w *walker, c int, most float64) bool {
	cell, wander := &f.cells[c], 0.0
	worst := w.x + (w.lowest[c] - w.income[c]) - most
	if volatility := w.Surplus.Volatility; volatility > 0 {
		wander = volatility * f.motion.rest
		worst += min(wander, 0) - reach*volatility*math.Sqrt(cell.end-cell.start)
	}
	if worst < w.watch() {
		return false
	}
	if w.paying && w.x+(w.highest[c]-w.income[c]) > w.payLevel {
		paid := w.Dividends.Rate * (cell.end - cell.start)
		if worst-paid <= max(w.payLevel, w.low) {
			return false
		}
		w.stream(w.Dividends.Rate, cell.end) // the cell lies wholly above a threshold
		w.x -= paid
	}
	w.t, w.x = cell.end, w.x+(w.income[c+1]-w.income[c])+wander
	return true
}
