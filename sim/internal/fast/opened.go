package fast

import (
	"math"
	"math/bits"

	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// openedCells are the cells of a chunk that have had to be looked into.
// Each has a column, and kernel.Width of those make a group.
type openedCells struct {
	// The terms make the outgos of the job in hand from the sizes. shared is set if those are the gross claims of several jobs.
	sizes  []float64
	terms  []kernel.Term
	shared bool
	// columnOf has each cell's column plus 1, or 0, at its place in a table of totals; places is the inverse.
	columnOf, places []int32
	groups           []*cellGroup
	// gross has each column's lowest point, from its start, for a surplus that pays the
	// gross claims and gets the batch's gain. It is kept only if they are shared.
	gross  []float64
	visits []visit
	// closing is the table of totals at the very end of each cell: the sieve's, unless something is settled then.
	closing []float64
	settled settlements
}

type cellGroup struct {
	columns kernel.Columns
	cells   [kernel.Width]int32
	// lows are the lowest points, from each cell's start, under the program of a job.
	lows kernel.Row
	job  *Job
}

// A visit is a cell that a job must look into, and the surplus at its start.
type visit struct {
	slot, column uint32
	start        float64
}

func (o *openedCells) reset() {
	for _, place := range o.places {
		o.columnOf[place] = 0
	}
	o.places, o.gross = o.places[:0], o.gross[:0]
}

// addColumn gives a cell the next column.
func (r *Runner) addColumn(o *openedCells, slot, c int) {
	column := uint(len(o.places))
	if int(column/kernel.Width) == len(o.groups) {
		o.groups = append(o.groups, new(cellGroup))
	}
	g, i := o.groups[column/kernel.Width], column%kernel.Width
	if i == 0 {
		g.columns.Clear()
	}
	first, next := r.chunk.Span(slot, c)
	g.columns.Firsts[i], g.columns.Counts[i] = int32(first), int32(next-first)
	g.cells[i] = int32(c)
	place := c*r.sieve.Stride + slot
	o.places = append(o.places, int32(place))
	o.columnOf[place] = int32(column + 1)
}

// addVisits adds those for the cells of a slot that the sieve flagged, from a first on.
func (r *Runner) addVisits(p *Plan, o *openedCells, slot, first int, flags uint64) {
	s := &r.sieve
	for ; flags != 0; flags &= flags - 1 {
		c := first + bits.TrailingZeros64(flags)
		place := c*s.Stride + slot
		start := s.Income[c]
		if c > 0 {
			start -= s.Weight * o.closing[place-s.Stride]
		}
		if column := int(o.columnOf[place]) - 1; column < 0 {
			r.addColumn(o, slot, c)
		} else {
			// No program keeps more than its steepest share of the gross claims, so one
			// look at those shows most programs to be safe.
			worst := start + p.steepest*o.gross[column] - p.shortfalls[c]
			if worst > s.Lows[slot] && (worst > s.Danger || start < s.Danger) {
				continue
			}
		}
		o.visits = append(o.visits, visit{uint32(slot), uint32(o.columnOf[place] - 1), start})
	}
}

var wholeClaim = []kernel.Term{{Weight: 1, Limit: math.Inf(1)}}

// fillGroups draws the claims' times in the groups that have a column from a first on.
func (r *Runner) fillGroups(o *openedCells, first int) {
	level := r.engine.Level
	o.gross = o.gross[:min(first&^(kernel.Width-1), len(o.gross))]
	for _, g := range o.groups[first/kernel.Width : (len(o.places)+kernel.Width-1)/kernel.Width] {
		g.columns.Order(level, r.chunk.Clock())
		g.columns.Gather(level, o.sizes)
		if o.shared {
			g.findLows(level, wholeClaim, r.batch.gains)
			o.gross = append(o.gross, g.lows[:]...)
		}
		g.job = nil
	}
}

func (g *cellGroup) findLows(level kernel.Level, terms []kernel.Term, gains []float64) {
	for i, c := range &g.cells {
		g.lows[i] = gains[c]
	}
	g.columns.Lowest(level, terms, &g.lows)
}

// openCells looks into the cells that the sieve flagged. It tallies the ruins, and takes
// the sieve's Lows down to the lowest points after claims.
func (r *Runner) openCells(j *Job, o *openedCells) {
	s := &r.sieve
	filled := len(o.places)
	o.visits = o.visits[:0]
	for slot := range r.chunk.Slots {
		for first := 0; first < len(r.grid.Cells); first += 64 {
			if flags := s.Flags[first>>6*s.Stride+slot]; flags != 0 {
				r.addVisits(j.plan, o, slot, first, flags)
			}
		}
	}
	if len(o.places) > filled {
		r.fillGroups(o, filled)
	}
	ruined := uint32(math.MaxUint32)
	for _, v := range o.visits {
		g := o.groups[v.column/kernel.Width]
		if g.job != j {
			g.findLows(r.engine.Level, o.terms, j.plan.gains)
			g.job = j
		}
		low := v.start + g.lows[v.column%kernel.Width]
		s.Lows[v.slot] = min(s.Lows[v.slot], low)
		if low < s.Danger && v.slot != ruined && o.settled.claimRuinsFirst(v.slot, g.cells[v.column%kernel.Width]) {
			r.recordRuin(j, o, g, v)
			ruined = v.slot
		}
	}
}

// recordRuin tallies a visit to the cell of a path's first ruin.
func (r *Runner) recordRuin(j *Job, o *openedCells, g *cellGroup, v visit) {
	p, s := j.plan, &r.sieve
	i := int(v.column % kernel.Width)
	c := g.cells[i]
	key, after := g.columns.Below(i, o.terms, p.gains[c], v.start, s.Danger)
	j.recorder.Ruin(r.grid.Cells[c].At(claims.Share(key)), p.Program.RuinLevel-after, r.onDates(j, o, int(v.slot)), 1)
}

// onDates returns a slot's surplus on each reporting date.
func (r *Runner) onDates(j *Job, o *openedCells, slot int) []float64 {
	s, surpluses := &r.sieve, j.walkers[0].Dates
	for date, d := range r.grid.DateCell {
		surpluses[date] = s.Income[d+1] - s.Weight*o.closing[d*s.Stride+slot]
	}
	return surpluses
}
