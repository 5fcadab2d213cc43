package sim

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// opened holds the cells of a chunk that any scan has had to look into. Each has a
// seat: a squad's number times vec.Abreast, plus a column.
type opened struct {
	// seats has each cell's seat plus 1, or 0, at its place in a sheet; places is the inverse.
	seats, places []int32
	squads        []*squad
	// gross has each seat's lowest point, from its start, for a surplus that pays the
	// gross claims and gets the stage's gain. It is kept only if there are several courses.
	gross []float64
}

type squad struct {
	vec.Squad
	cells [vec.Abreast]int32
	// falls are the lowest points, from each cell's start, on the course of a lane.
	falls vec.Row
	lane  *lane
}

func (o *opened) reset() {
	for _, place := range o.places {
		o.seats[place] = 0
	}
	o.places, o.gross = o.places[:0], o.gross[:0]
}

// A visit is a cell that a lane must look into, and the surplus at its start.
type visit struct {
	slot, seat uint32
	start      float64
}

// seat gives a cell the next seat.
func (f *fast) seat(slot, c int) {
	o, place := &f.opened, c*f.stride+slot
	seat := uint(len(o.places))
	if int(seat/vec.Abreast) == len(o.squads) {
		o.squads = append(o.squads, new(squad))
	}
	q, column := o.squads[seat/vec.Abreast], seat%vec.Abreast
	if column == 0 {
		q.Firsts, q.Counts = [vec.Abreast]int32{}, [vec.Abreast]int32{}
	}
	first, next := f.span(slot, c)
	q.Firsts[column], q.Counts[column], q.cells[column] = int32(first), int32(next-first), int32(c)
	o.places, o.seats[place] = append(o.places, int32(place)), int32(seat+1)
}

// visit adds the visits for the cells of a slot that the sieve flagged, from a first on.
func (f *fast) visit(l *lane, slot, first int, flags uint64) {
	o, s := &f.opened, &f.sieve
	for ; flags != 0; flags &= flags - 1 {
		c := first + bits.TrailingZeros64(flags)
		place, start := c*f.stride+slot, s.Income[c]
		if c > 0 {
			start -= s.Weight * s.Spent[place-f.stride]
		}
		// No program keeps more than its steepest share of the gross claims, so one
		// look at those shows most programs to be safe.
		if seat := int(o.seats[place]) - 1; seat < 0 {
			f.seat(slot, c)
		} else if worst := start + l.steepest*o.gross[seat] - l.shortfalls[c]; worst > s.Lows[slot] && (worst > s.Danger || start < s.Danger) {
			continue
		}
		f.visits = append(f.visits, visit{uint32(slot), uint32(o.seats[place] - 1), start})
	}
}

var grossTerms = []vec.Term{{Weight: 1, Limit: math.Inf(1)}}

// ready fills the squads that have a seat from a first on.
func (f *fast) ready(first int) {
	o := &f.opened
	o.gross = o.gross[:min(first&^(vec.Abreast-1), len(o.gross))]
	for _, q := range o.squads[first/vec.Abreast : (len(o.places)+vec.Abreast-1)/vec.Abreast] {
		q.Order(f.level, f.placings.clock)
		if q.Gather(f.level, f.sizes); len(f.courses) > 1 {
			q.fall(f.level, grossTerms, f.gains)
			o.gross = append(o.gross, q.falls[:]...)
		}
		q.lane = nil
	}
}

func (q *squad) fall(level vec.Level, terms []vec.Term, gains []float64) {
	for i, c := range &q.cells {
		q.falls[i] = gains[c]
	}
	q.Fall(level, terms, &q.falls)
}

// open looks into the cells that the sieve flagged. It tallies the ruins, and takes
// the sieve's Lows down to the lowest points after claims.
func (f *fast) open(l *lane) {
	s, seated := &f.sieve, len(f.opened.places)
	f.visits = f.visits[:0]
	for slot := range f.slots {
		for first := 0; first < len(f.cells); first += 64 {
			if flags := s.Flags[first>>6*f.stride+slot]; flags != 0 {
				f.visit(l, slot, first, flags)
			}
		}
	}
	if len(f.opened.places) > seated {
		f.ready(seated)
	}
	ruined := uint32(math.MaxUint32)
	for _, v := range f.visits {
		q := f.opened.squads[v.seat/vec.Abreast]
		if q.lane != l {
			q.fall(f.level, l.keep.terms, l.gains)
			q.lane = l
		}
		low := v.start + q.falls[v.seat%vec.Abreast]
		if s.Lows[v.slot] = min(s.Lows[v.slot], low); low < s.Danger && v.slot != ruined {
			f.ruin(l, q, v)
			ruined = v.slot
		}
	}
}

// ruin tallies a visit to the cell of a path's first ruin.
func (f *fast) ruin(l *lane, q *squad, v visit) {
	s, column := &f.sieve, int(v.seat%vec.Abreast)
	c := q.cells[column]
	key, after := q.Below(column, l.keep.terms, l.gains[c], v.start, s.Danger)
	atSteps := slices.ContainsFunc(f.dateCell[f.dateOf[c]:], func(d int) bool {
		return s.Income[d+1]-s.Weight*s.Spent[d*f.stride+int(v.slot)] < s.Danger
	})
	l.takeRuin(f.cells[c].at(share(key)), l.ruinLevel-after, atSteps, 1)
}
