package fast

import (
	"math/bits"
	"slices"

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
	// closing is the table of totals at the very end of each cell: the sieve's, unless something is settled then.
	closing []float64
	settled settlements
	// The rest is scratch.
	visits  []visit
	flagged []int32
}

func newOpenedCells(size int) openedCells { return openedCells{columnOf: make([]int32, size)} }

func (o *openedCells) reset() {
	for _, place := range o.places {
		o.columnOf[place] = 0
	}
	o.places = o.places[:0]
}

// A visit is a cell that a job must look into, with its place in a table of totals and the surplus at its start.
type visit struct {
	slot, cell, place int32
	start             float64
}

type cellGroup struct {
	columns kernel.Columns
	cells   [kernel.Width]int32
	// lows are the lowest points, from each cell's start, under the program of a job.
	lows kernel.Row
	job  *Job
}

// place gives a column to the cell of a visit.
func (g *cellGroup) place(column int, k *claims.Chunk, v visit) {
	first, next := k.Span(int(v.slot), int(v.cell))
	g.columns.Firsts[column], g.columns.Counts[column] = int32(first), int32(next-first)
	g.cells[column] = v.cell
}

// fill draws the times of the group's claims, and puts their sizes beside them.
func (g *cellGroup) fill(level kernel.Level, k *claims.Chunk, sizes []float64) {
	g.columns.Order(level, k.Clock())
	g.columns.Gather(level, sizes)
	g.job = nil
}

func (g *cellGroup) findLows(level kernel.Level, terms []kernel.Term, gains []float64) {
	for i, c := range &g.cells {
		g.lows[i] = gains[c]
	}
	g.columns.Lowest(level, terms, &g.lows)
}

// listVisits returns one for each cell that the sieve flagged, by slot and then by cell.
func (r *Runner) listVisits(o *openedCells) []visit {
	s, slots, cells := &r.sieve, r.chunk.Slots, len(r.grid.Cells)
	flagged, n := slices.Grow(o.flagged[:0], slots)[:slots], 0
	for slot, flags := range s.Flags[:slots] {
		flagged[n] = int32(slot)
		n += oneIf(flags != 0) | oneIf(cells > 64)
	}
	visits := o.visits[:0]
	for _, slot := range flagged[:n] {
		for first := 0; first < cells; first += 64 {
			for flags := s.Flags[first>>6*s.Stride+int(slot)]; flags != 0; flags &= flags - 1 {
				c := first + bits.TrailingZeros64(flags)
				place, start := c*s.Stride+int(slot), s.Income[c]
				if c > 0 {
					start -= s.Weight * o.closing[place-s.Stride]
				}
				visits = append(visits, visit{slot, int32(c), int32(place), start})
			}
		}
	}
	o.visits, o.flagged = visits, flagged
	return visits
}

// addColumns gives one to each visit's cell that has none, and fills the groups that they are in.
func (r *Runner) addColumns(o *openedCells, visits []visit) {
	filled := len(o.places)
	for _, v := range visits {
		if o.columnOf[v.place] > 0 {
			continue
		}
		group, i := len(o.places)/kernel.Width, len(o.places)%kernel.Width
		if group == len(o.groups) {
			o.groups = append(o.groups, new(cellGroup))
		}
		if i == 0 {
			o.groups[group].columns.Clear()
		}
		o.groups[group].place(i, r.chunk, v)
		o.places = append(o.places, v.place)
		o.columnOf[v.place] = int32(len(o.places))
	}
	if len(o.places) == filled {
		return
	}
	for _, g := range o.groups[filled/kernel.Width : kernel.Pad(len(o.places))/kernel.Width] {
		g.fill(r.engine.Level, r.chunk, o.sizes)
	}
}

// openCells looks into the cells that the sieve flagged. It tallies the ruins, and takes
// the sieve's Lows down to the lowest points after claims.
func (r *Runner) openCells(j *Job, o *openedCells) {
	s, visits := &r.sieve, r.listVisits(o)
	if o.shared {
		visits = r.unsafeVisits(j.plan, visits)
		if len(o.places) > len(visits)+3*kernel.Width/2 { // those of earlier jobs would thin out the groups
			o.reset()
		}
	}
	r.addColumns(o, visits)
	ruined := int32(-1)
	for _, v := range visits {
		column := uint(o.columnOf[v.place] - 1)
		g := o.groups[column/kernel.Width]
		if g.job != j {
			g.findLows(r.engine.Level, o.terms, j.plan.gains)
			g.job = j
		}
		low := v.start + g.lows[column%kernel.Width]
		s.Lows[v.slot] = min(s.Lows[v.slot], low)
		if low < s.Danger && v.slot != ruined && o.settled.claimRuinsFirst(v.slot, v.cell) {
			r.recordRuin(j, o, &g.columns, int(column%kernel.Width), v)
			ruined = v.slot
		}
	}
}

// recordRuin tallies a visit to the cell of a path's first ruin.
func (r *Runner) recordRuin(j *Job, o *openedCells, q *kernel.Columns, column int, v visit) {
	p := j.plan
	key, after := q.Below(column, o.terms, p.gains[v.cell], v.start, r.sieve.Danger)
	j.recorder.Ruin(r.grid.Cells[v.cell].At(claims.Share(key)), p.Program.RuinLevel-after, r.onDates(j, o, int(v.slot)), 1)
}

// onDates returns a slot's surplus on each reporting date.
func (r *Runner) onDates(j *Job, o *openedCells, slot int) []float64 {
	s, surpluses := &r.sieve, j.walkers[0].Dates
	for date, d := range r.grid.DateCell {
		surpluses[date] = s.Income[d+1] - s.Weight*o.closing[d*s.Stride+slot]
	}
	return surpluses
}
