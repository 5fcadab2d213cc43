package fast

import (
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// These take a surplus through a cell whose claims the ledger has had, and whose total is too large to pass over.

// partOf returns the part of a cell that a time is in.
func partOf(cell *claims.Cell, t float64) (part int) {
	for part < claims.CellParts-1 && cell.PartEnd(part) < t {
		part++
	}
	return part
}

// clearByParts reports whether a cell's outgo stays within some room and the income so far, even if
// the claims of each part come at its start. If it does not, it has added up each part.
func (k *companyWalk) clearByParts(c int, room float64) bool {
	clear(k.spent[:])
	for i := range k.outgos {
		k.spent[partOf(&k.source.Cells()[c], k.outgos[i].Time)] += k.outgos[i].Gross
	}
	// It is mostly enough to spread the heaviest line, with the others all at the cell's start.
	heaviest, most, all := -1, -1.0, 0.0
	for line, s := range k.splits {
		own := k.shares[line] * s.totals[c]
		if all += own; own > most {
			heaviest, most = line, own
		}
	}
	if heaviest >= 0 {
		if k.spread(heaviest, c); k.within(c, room, all-most) {
			return true
		}
	}
	for line := range k.splits {
		if line != heaviest {
			k.spread(line, c)
		}
	}
	return k.within(c, room, 0)
}

// spread adds a line's small claims to the parts of a cell.
func (k *companyWalk) spread(line, c int) {
	s, firsts := k.splits[line], &k.firsts[line]
	s.bulk.Parts(c, firsts)
	// Running sums, since a loop for each part would end where the processor does not expect it to.
	amounts := s.bulk.Amounts[firsts[0]:firsts[claims.CellParts]]
	k.sums = slices.Grow(k.sums[:0], len(amounts)+1)[:len(amounts)+1]
	sums, sum, below := k.sums[1:][:len(amounts)], 0.0, s.below
	for i, amount := range amounts {
		if amount <= below {
			sum += amount
		}
		sums[i] = sum
	}
	before := 0.0
	for part := range k.spent {
		sum = k.sums[firsts[part+1]-firsts[0]]
		k.spent[part] += k.shares[line] * (sum - before)
		before = sum
	}
}

// within is clearByParts for the parts as they stand, after some outgo at the start.
func (k *companyWalk) within(c int, room, spent float64) bool {
	income := &k.plan.cells[c]
	growth := max(income.growth, 1)
	for part, own := range k.spent {
		if spent += own; spent*growth > room+income.before[part] {
			return false
		}
	}
	return true
}

// payByParts follows clearByParts, for a surplus that only its income moves between claims.
// It takes the claims in order only in the parts that need it.
func (k *companyWalk) payByParts(w *path.Walker, c int) {
	cell, dip := &k.source.Cells()[c], k.plan.cells[c].dip
	for part, spent := range k.spent {
		if w.X+dip-spent >= w.Watch() {
			w.Advance(cell.PartEnd(part))
			w.X -= spent
			continue
		}
		k.due = k.due[:0]
		for i := range k.outgos {
			if partOf(cell, k.outgos[i].Time) == part {
				k.due = append(k.due, k.outgos[i])
			}
		}
		for line := range k.splits {
			k.addDue(line, int(k.firsts[line][part]), int(k.firsts[line][part+1]), c)
		}
		k.payDue(w, c)
		w.Advance(cell.PartEnd(part))
	}
}

// payAll takes all of a cell's claims in order.
func (k *companyWalk) payAll(w *path.Walker, c int) {
	k.due = append(k.due[:0], k.outgos...)
	for line, s := range k.splits {
		first, next := s.bulk.Span(c)
		k.addDue(line, first, next, c)
	}
	k.payDue(w, c)
}

// addDue adds the small ones among some of a line's claims to the outgos that are due.
func (k *companyWalk) addDue(line, first, next, c int) {
	s := k.splits[line]
	amounts := s.bulk.Amounts[first:next]
	for i, t := range s.bulk.Times(first, next, c) {
		if amounts[i] <= s.below {
			k.due = append(k.due, claims.Occurrence{Time: t, Gross: k.shares[line] * amounts[i]})
		}
	}
}

func (k *companyWalk) payDue(w *path.Walker, c int) {
	sorted := k.source.Sorted(k.due, c)
	for i := range sorted {
		w.Advance(sorted[i].Time)
		w.Pay(sorted[i].Gross)
	}
}
