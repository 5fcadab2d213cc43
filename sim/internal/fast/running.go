package fast

import (
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// linear reports whether the leading covers leave a part of each claim, to be taken from a premium that
// comes in step with the expected claims of each cell.
func (p *Plan) linear() bool {
	program, cells := p.Program, p.model.Grid.Cells
	if !p.uniform || program.RuinLevel > 0 || slices.Min(p.gains) < 0 {
		return false
	}
	for c, at := 0, 0; c < len(cells) && !program.Priced.Net.FollowsClaims(); c++ {
		at = program.SegmentOf(&cells[c], at)
		if !program.Segments[at].Steady(&cells[c]) {
			return false
		}
	}
	return true
}

// runningTotals reads the surplus at every cell's end from the totals. A cell is opened only if
// all its claims, coming before any of its premium, would reach ruin or a new lowest point; in
// every other the order of the claims cannot matter.
func (r *Runner) runningTotals(j *Job) {
	if r.chunk.Slots == 0 {
		return
	}
	r.sieve.Weight, r.sieve.Spent = r.mix(j.plan.keep)
	r.sumCeded(j.plan)
	r.opened.sizes, r.opened.terms = r.chunk.Sizes, j.plan.keep.terms
	r.opened.shared = len(r.batch.Plans) > 1
	r.tallyTotals(j, &r.opened, tally.Ends{Ceded: r.ceded[:r.chunk.Slots]})
}

// sumCeded sets ceded to what the leading covers pay on each slot's path.
func (r *Runner) sumCeded(p *Plan) {
	clear(r.ceded)
	for i, t := range p.cede.terms {
		if t.Weight != 0 {
			kernel.AddScaled(r.engine.Level, r.ceded, t.Weight, r.totals.lastRow(p.cede.limits[i]))
		}
	}
}

// tallyTotals tallies the chunk from the totals in the sieve. ends has the reinsurers' part.
func (r *Runner) tallyTotals(j *Job, o *openedCells, ends tally.Ends) {
	p, s := j.plan, &r.sieve
	level, slots, cells := r.engine.Level, r.chunk.Slots, len(r.grid.Cells)
	if o.closing = s.Spent; o.settled.plan != nil {
		o.closing = o.settled.after
	}
	for date, c := range r.grid.DateCell {
		r.dateRows[date] = tally.Row{At: c * s.Stride, Offset: p.income[c+1]}
	}
	j.recorder.Dates(o.closing, r.dateRows, slots, -s.Weight)
	ends.Income, ends.Weight = p.income[cells], s.Weight
	ends.Spent = o.closing[(cells-1)*s.Stride:][:slots]
	j.recorder.Ends(level, ends, 1)

	s.Income, s.Steepness, s.Shortfalls = p.income, p.steepest, p.shortfalls
	if s.Depths = r.survey.depths; !o.shared || o.settled.plan != nil {
		s.Depths = r.survey.unknown
	}
	s.Danger, s.Floor = p.Program.Danger(), j.recorder.Watch()
	s.Lows = s.Lows[:kernel.Pad(slots)]
	s.Sift(level)
	r.openCells(j, o)
	if o.settled.plan != nil {
		r.mindSettlements(j, o)
	}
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
