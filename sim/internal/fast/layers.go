package fast

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// fewReach is the largest share of the claims that may reach a cover with a period, for largeClaims.
const fewReach = 1.0 / 16

// layered reports whether the program would be linear, but for covers with periods that few
// claims reach. Those periods end with cells, and nothing is settled then.
func (p *Plan) layered() bool {
	program, cells := p.Program, p.model.Grid.Cells
	terms := program.Priced
	settles := slices.ContainsFunc(terms.Covers, func(c priced.Cover) bool { return c.Largest > 0 || c.Settles() })
	if terms.PerClaim() || settles || p.model.Sparse() || !p.linear() {
		return false
	}
	ledger := terms.NewLedger()
	if terms.Retained.Survival(ledger.Quiet(terms.Leading)) > fewReach {
		return false
	}
	for c := range cells {
		if ledger.Next < cells[c].End*(1-1e-12) {
			return false
		}
		for ledger.Next <= cells[c].End*(1+1e-12) {
			ledger.Close()
		}
	}
	return true
}

// layerRoom is what largeClaims works in.
type layerRoom struct {
	opened        openedCells
	table, adjust []float64
	large         []int32
}

// largeClaims passes the few claims that reach a cover with a period through the ledger, in their
// order. With their outgos in place of those claims, it goes on as runningTotals does.
func (r *Runner) largeClaims(j *Job) {
	p, k, room, level := j.plan, r.chunk, &r.layers, r.engine.Level
	if k.Slots == 0 {
		return
	}
	stride := r.totals.stride
	if room.table == nil {
		room.table, room.adjust = make([]float64, k.Rows*stride), make([]float64, stride)
		room.opened = newOpenedCells(k.Rows * stride)
	}
	if size := len(k.Sizes) + kernel.Slots; len(r.outgos) < size {
		r.outgos = make([]float64, size+size/8)
	}
	outgos := r.outgos[:len(k.Sizes)]
	kernel.Keep(level, outgos, k.Sizes, p.keep.terms)
	r.sumCeded(p)

	ledger := j.walkers[0].Ledger
	ledger.Reset()
	room.large = kernel.Above(level, room.large[:0], outgos, ledger.Quiet(p.Program.Priced.Leading))
	large := room.large
	for slot := range k.Slots {
		n := 0
		for n < len(large) && large[n] < k.Firsts[slot+1] {
			n++
		}
		r.passLarge(p, ledger, slot, large[:n])
		large = large[n:]
		r.ceded[slot] += ledger.Ceded
		room.adjust[slot] = ledger.Reinstated
	}
	r.totals.summer.Tables(level, k.Paths(k.Slots, outgos), stride, kernel.CappedTable{Totals: room.table, Limit: num.Inf})
	room.opened.reset()
	room.opened.sizes, room.opened.terms = outgos, wholeClaim
	r.sieve.Weight, r.sieve.Spent = 1, room.table
	r.tallyTotals(j, &room.opened, tally.Ends{Ceded: r.ceded[:k.Slots], Settled: room.adjust[:k.Slots]})
}

// passLarge takes a new ledger through some claims of a slot, and replaces each by its outgo.
func (r *Runner) passLarge(p *Plan, ledger *priced.Ledger, slot int, large []int32) {
	k, cells := r.chunk, r.grid.Cells
	ledger.Reset()
	c := 0
	for _, i := range large {
		if ledger.Next < cells[len(cells)-1].End {
			for k.Ends[slot*k.Rows+c] <= i-k.Firsts[slot] {
				c++
			}
			for ledger.Next <= cells[c].Start*(1+1e-12) {
				ledger.Close()
			}
		}
		r.outgos[i] = ledger.From(p.Program.Priced.Leading, r.outgos[i], k.Class(int(i)))
	}
}
