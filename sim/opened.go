package sim

import (
	"math/bits"
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// opened holds the cells of a chunk that any scan has had to look into, in squads.
// A seat is a squad's number times vec.Abreast, plus a column.
type opened struct {
	// owners has each seat's slot times the rows, plus its cell. index has, for each
	// such number, a seat that may be stale.
	owners, index []int32
	squads        []*squad
	// ready counts the seats that have their keys and sizes.
	ready int
}

type squad struct {
	vec.Squad
	cells [vec.Abreast]int32
	// falls are the lowest points, from each cell's start, on the course of a lane.
	falls vec.Row
	lane  *lane
}

func (o *opened) reset() { o.owners, o.ready = o.owners[:0], 0 }

// A visit is a cell that the sieve flagged.
type visit struct{ slot, seat int32 }

// seat gives a cell the next seat.
func (f *fast) seat(slot, c int) int32 {
	o, owner := &f.opened, int32(slot*f.rows+c)
	seat := uint(len(o.owners))
	if int(seat/vec.Abreast) == len(o.squads) {
		o.squads = append(o.squads, new(squad))
	}
	q, column := o.squads[seat/vec.Abreast], seat%vec.Abreast
	if column == 0 {
		q.Firsts, q.Counts = [vec.Abreast]int32{}, [vec.Abreast]int32{}
	}
	first, next := f.span(slot, c)
	q.Firsts[column], q.Counts[column], q.cells[column] = int32(first), int32(next-first), int32(c)
	o.owners, o.index[owner] = append(o.owners, owner), int32(seat)
	return int32(seat)
}

// flagged returns the visits that the sieve asks for, slot by slot, with their squads ready.
func (f *fast) flagged() []visit {
	o, visits := &f.opened, f.visits[:0]
	for slot := range f.slots {
		for word := 0; 64*word < len(f.cells); word++ {
			for flags := f.sieve.Flags[word*f.stride+slot]; flags != 0; flags &= flags - 1 {
				c := 64*word + bits.TrailingZeros64(flags)
				owner := int32(slot*f.rows + c)
				seat := o.index[owner]
				if int(seat) >= len(o.owners) || o.owners[seat] != owner {
					seat = f.seat(slot, c)
				}
				visits = append(visits, visit{int32(slot), seat})
			}
		}
	}
	if o.ready < len(o.owners) {
		for _, q := range o.squads[o.ready/vec.Abreast : (len(o.owners)+vec.Abreast-1)/vec.Abreast] {
			q.Order(f.level, f.placings.clock)
			q.Gather(f.level, f.sizes)
			q.lane = nil
		}
	}
	o.ready, f.visits = len(o.owners), visits
	return visits
}

// open looks into the cells that the sieve flagged. It tallies the ruins, and takes
// the sieve's Lows down to the lowest points after claims.
func (f *fast) open(l *lane) {
	s, ruined := &f.sieve, int32(-1)
	for _, v := range f.flagged() {
		q, column := f.opened.squads[uint32(v.seat)/vec.Abreast], uint32(v.seat)%vec.Abreast
		if q.lane != l {
			for i, c := range q.cells {
				q.falls[i] = s.Income[c+1] - s.Income[c]
			}
			q.Fall(f.level, l.keep.terms, &q.falls)
			q.lane = l
		}
		c, slot := int(q.cells[column]), int(v.slot)
		start := s.Income[c]
		if c > 0 {
			start -= s.Weight * s.Spent[(c-1)*f.stride+slot]
		}
		low := start + q.falls[column]
		if s.Lows[slot] = min(s.Lows[slot], low); low < s.Danger && v.slot != ruined {
			key, after := q.Below(int(column), l.keep.terms, s.Income[c+1]-s.Income[c], start, s.Danger)
			atSteps := slices.ContainsFunc(f.dateCell, func(d int) bool { return s.Income[d+1]-s.Weight*s.Spent[d*f.stride+slot] < s.Danger })
			l.takeRuin(f.cells[c].at(share(key)), l.ruinLevel-after, atSteps, 1)
			ruined = v.slot
		}
	}
}
