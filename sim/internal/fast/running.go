package fast

import (
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// linear reports whether the surplus is a part of each claim, taken from a premium that
// comes in step with the expected claims.
func (p *Plan) linear() bool {
	priced := p.Program.Priced
	inStep := priced.Net.FollowsClaims() || priced.Pattern().Stepwise
	return p.uniform && p.Program.RuinLevel <= 0 && inStep && slices.Min(p.gains) >= 0
}

// runningTotals reads the surplus at every cell's end from the totals. A cell is opened only if
// all its claims, coming before any of its premium, would reach ruin or a new lowest point; in
// every other the order of the claims cannot matter.
func (r *Runner) runningTotals(j *Job) {
	p, s := j.plan, &r.sieve
	level, slots, cells := r.engine.Level, r.chunk.Slots, len(r.grid.Cells)
	if slots == 0 {
		return
	}
	s.Weight, s.Spent = r.mix(p.keep)
	for date, c := range r.grid.DateCell {
		j.recorder.Date(level, date, s.Spent[c*s.Stride:][:slots], p.income[c+1], -s.Weight)
	}
	clear(r.ceded)
	for i, t := range p.cede.terms {
		kernel.AddScaled(level, r.ceded, t.Weight, r.totals.lastRow(p.cede.limits[i]))
	}
	spent := s.Spent[(cells-1)*s.Stride:][:slots]
	j.recorder.Ends(level, tally.Ends{Income: p.income[cells], Weight: s.Weight, Spent: spent, Ceded: r.ceded[:slots]}, 1)

	s.Income = p.income
	s.Danger, s.Floor = p.Program.Danger(), j.recorder.Watch()
	s.Lows = s.Lows[:(slots+3)&^3]
	s.Sift(level)
	r.openCells(j)
	for _, low := range s.Lows[:slots] {
		if low < s.Floor {
			j.recorder.Need(-low, 1)
		}
	}
}

// mix returns the running totals of a part of the claims, as a weight times a table.
func (r *Runner) mix(p portion) (float64, []float64) {
	if len(p.terms) == 1 {
		return p.terms[0].Weight, r.totals.capped(p.limits[0])
	}
	size := r.chunk.Rows * r.totals.stride
	r.mixed = slices.Grow(r.mixed[:0], size)[:size]
	clear(r.mixed)
	for i, t := range p.terms {
		kernel.AddScaled(r.engine.Level, r.mixed, t.Weight, r.totals.capped(p.limits[i]))
	}
	return 1, r.mixed
}
