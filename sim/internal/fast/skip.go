package fast

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// sumCells sets spent to what is kept of the claims in hand in each cell, then to what each later cover takes.
func (r *Runner) sumCells(p *Plan) {
	cells := len(r.grid.Cells)
	r.spent = slices.Grow(r.spent[:0], cells*(1+len(p.takes)))[:cells*(1+len(p.takes))]
	clear(r.spent)
	r.sumPortion(r.spent[:cells], p.keep)
	for i, take := range p.takes {
		r.sumPortion(r.spent[(i+1)*cells:][:cells], take)
	}
}

func (r *Runner) sumPortion(sums []float64, p portion) {
	stride := r.totals.stride
	for i, t := range p.terms {
		table := r.totals.capped(p.limits[i])[r.chunk.Slot:]
		before := 0.0
		for c := range sums {
			total := table[c*stride]
			sums[c] += t.Weight * (total - before)
			before = total
		}
	}
}

// skipByTotals skips a cell that is safe for any order of its claims. If the covers need
// only totals, it does not look at the claims at all.
func (r *Runner) skipByTotals(p *Plan, w *path.Walker) bool {
	if p.takes == nil {
		outgo := 0.0
		for _, one := range r.cellOutgos(p, w) {
			outgo += one
		}
		if !r.addIncome(p, w, outgo) {
			return false
		}
		w.X -= outgo
		return true
	}
	if !r.cell.summed {
		return false
	}
	spent, cells := r.spent[r.cell.index:], len(r.grid.Cells)
	outgo, most := spent[0], spent[0]
	for i, strain := range p.strains {
		most += strain * spent[(i+1)*cells]
	}
	if !r.addIncome(p, w, most) && !r.addIncome(p, w, r.netOutgo(p, w)) {
		return false
	}
	for i := range p.takes {
		if amount := spent[(i+1)*cells]; amount > 1e-3*p.Program.Slack { // less is the rounding of a difference
			paid, premium := w.Ledger.Absorb(p.Program.Priced.Leading+i, amount)
			outgo += premium - paid
		}
	}
	w.X -= outgo
	return true
}

// netOutgo returns the outgo of the cell in hand from its totals, and leaves the ledger as it is.
// No claim's outgo is negative, so none of their orders falls further.
func (r *Runner) netOutgo(p *Plan, w *path.Walker) float64 {
	spent, cells := r.spent[r.cell.index:], len(r.grid.Cells)
	outgo := spent[0]
	for i := range p.takes {
		outgo -= w.Ledger.Relief(p.Program.Priced.Leading+i, max(spent[(i+1)*cells], 0))
	}
	return outgo
}

// addIncome takes the walker to the cell's end, all but for its outgo, if that is safe
// for any order of an outgo of at most the amount given.
func (r *Runner) addIncome(p *Plan, w *path.Walker, most float64) bool {
	program, cell, c := p.Program, r.cell.Cell, r.cell.index
	worst := w.X + (p.lowest[c] - p.income[c]) - most
	motion := 0.0
	if volatility := program.Volatility; volatility > 0 {
		motion = volatility * r.motion.Rest
		worst += min(motion, 0) - claims.Reach*volatility*math.Sqrt(cell.End-cell.Start)
	}
	watch := w.Watch()
	if program.Compounds {
		watch, _, _ = w.Clearance(cell)
	}
	if worst < watch {
		return false
	}
	if w.Paying && w.X+(p.highest[c]-p.income[c]) > program.PayLevel {
		paid := program.Dividends.Rate * (cell.End - cell.Start)
		if worst-paid <= max(program.PayLevel, w.Low, watch) {
			return false
		}
		w.PayRate(program.Dividends.Rate, cell.End) // the cell lies wholly above a threshold
		w.X -= paid
	}
	w.Time, w.X = cell.End, w.X+p.gains[c]+motion
	return true
}
