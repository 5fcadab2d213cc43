package fast

import (
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

const sparseName = "sparse paths"

// fewClaims is the most that a sparse path expects.
const fewClaims = 4

// sparse reports whether the program is linear, with far fewer claims than cells.
func (p *Plan) sparse() bool {
	return p.model.Sparse() && p.model.Expected() <= fewClaims && p.linear()
}

// Fit changes a pilot's frame to what the program's shortcut needs.
func (p *Plan) Fit(frame tally.Frame) tally.Frame {
	if p.Shortcut() == sparseName {
		var incomes []float64
		for _, c := range p.model.Grid.DateCell {
			incomes = append(incomes, p.income[c+1])
		}
		frame.CentreOn(incomes)
	}
	return frame
}

// sparsePaths takes a chunk claim by claim, and not date by date.
func (r *Runner) sparsePaths(j *Job) {
	p, k, level := j.plan, r.chunk, r.engine.Level
	if k.Slots == 0 {
		return
	}
	ends := tally.Ends{Income: p.income[len(r.grid.Cells)], Weight: 1, Spent: r.row[:k.Slots], Ceded: r.ceded[:k.Slots]}
	if len(p.Program.Priced.Covers) == 0 {
		clear(ends.Ceded)
	} else {
		r.sumClaims(p.cede, ends.Ceded)
	}
	outgos, spent := r.sumClaims(p.keep, ends.Spent)
	j.recorder.Ends(level, ends, 1)
	j.recorder.Claims(level, k, r.grid.DateOf, outgos, spent)

	watch := max(p.Program.Danger(), j.recorder.Watch())
	seen := int32(-1)
	r.near = kernel.Above(level, r.near[:0], spent, -watch)
	for _, i := range r.near {
		if at := k.Spots[i]; p.income[at.Cell]-spent[i] < watch && at.Slot != seen {
			r.openSlot(j, int(at.Slot), spent)
			seen = at.Slot
		}
	}
}

// claimlessPaths tallies so many sparse paths that have no claim.
func claimlessPaths(j *Job, paths int) {
	income := j.plan.income[len(j.plan.income)-1]
	j.recorder.Claimless(paths)
	j.recorder.Ends(kernel.Portable, tally.Ends{Income: income, Weight: 1, Spent: []float64{0}, Ceded: []float64{0}}, uint64(paths))
}

// sumClaims returns a part of each of the chunk's claims, and its running total on the claim's
// path. It sets each slot's whole total.
func (r *Runner) sumClaims(p portion, totals []float64) (parts, sums []float64) {
	n := len(r.chunk.Sizes)
	r.mixed = slices.Grow(r.mixed[:0], n+kernel.Slots)[:n]
	r.spent = slices.Grow(r.spent[:0], n)[:n]
	parts, sums = r.mixed, r.spent
	kernel.Keep(r.engine.Level, parts, r.chunk.Sizes, p.terms)
	clear(totals)
	for i, at := range r.chunk.Spots[:n] {
		totals[at.Slot] += parts[i]
		sums[i] = totals[at.Slot]
	}
	return parts, sums
}

// belowOnADate reports whether some claims of one path, with their running totals, leave it ruined on a reporting date.
func (r *Runner) belowOnADate(p *Plan, spots []claims.Spot, spent []float64) bool {
	for i, at := range spots {
		if p.income[r.grid.DateCell[r.grid.DateOf[at.Cell]]+1]-spent[i] < p.Program.Danger() {
			return true
		}
	}
	return false
}

// openSlot draws the times of a slot's claims, and tallies its ruin and its lowest point.
func (r *Runner) openSlot(j *Job, slot int, spent []float64) {
	p, k := j.plan, r.chunk
	danger, low := p.Program.Danger(), j.recorder.Watch()
	ruined := false
	for next, end := int(k.Firsts[slot]), int(k.Firsts[slot+1]); next < end; {
		first, c := next, k.Spots[next].Cell
		for next < end && k.Spots[next].Cell == c {
			next++
		}
		r.keys = slices.Grow(r.keys[:0], next-first+kernel.Slots)[:next-first+kernel.Slots]
		kernel.Order(r.engine.Level, k.Clock().Skip(first), next-first, r.keys)
		for i, key := range r.keys[:next-first] {
			x := p.income[c] + p.gains[c]*claims.Share(key) - spent[first+i]
			low = min(low, x)
			if x < danger && !ruined {
				time, spots, totals := r.grid.Cells[c].At(claims.Share(key)), k.Spots[first+i:end], spent[first+i:end]
				date := j.recorder.RuinAlone(time, p.Program.RuinLevel-x, r.belowOnADate(p, spots, totals), 1)
				j.recorder.RuinedClaims(date, spots, r.grid.DateOf, totals)
				ruined = true
			}
		}
	}
	j.recorder.Need(-low, 1)
}
