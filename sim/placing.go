package sim

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// A placing is the times of one cell's claims on one path. They are drawn on
// demand, from a stream keyed by the claim, so asking for them changes nothing else
// and every program gets the same ones.
type placing struct {
	// owner is the slot times the rows, plus the cell.
	owner, cell int32
	// The cell has count claims from the chunk's first on, whose keys begin at keys.
	first, count, keys int32
}

// placings are those of a chunk.
type placings struct {
	clock vec.Counter
	all   []placing
	// index has, for each owner, a place in all that may be stale.
	index []int32
	// keys are the claims' places in their cells, as shares of the expected claims.
	keys []int32
	// ordered counts the placings that have their keys.
	ordered int
}

// share returns what a key stands for.
func share(key int32) float64 { return (float64(key) + 0.5) * vec.KeyUnit }

// request returns the number of a cell's placing, which order then completes.
func (f *fast) request(slot, c int) int32 {
	p, owner := &f.placings, int32(slot*f.rows+c)
	if i := p.index[owner]; int(i) < len(p.all) && p.all[i].owner == owner {
		return i
	}
	first, next := f.span(slot, c)
	used, room := len(p.keys), max(next-first, vec.Slots)
	p.keys, p.index[owner] = slices.Grow(p.keys, room)[:used+room], int32(len(p.all))
	p.all = append(p.all, placing{owner: owner, cell: int32(c), first: int32(first), count: int32(next - first), keys: int32(used)})
	return p.index[owner]
}

// order draws the keys that were requested. One cell takes long from start to
// end, so the processor does many in a row far faster than each when it is needed.
func (f *fast) order() {
	p := &f.placings
	for _, one := range p.all[p.ordered:] {
		vec.Order(f.level, p.clock.Skip(int(one.first)), int(one.count), p.keys[one.keys:])
	}
	p.ordered = len(p.all)
}

// place returns the keys of a cell of the slot in hand.
func (f *fast) place(c int) []int32 {
	i := f.request(f.slot, c)
	f.order()
	one := &f.placings.all[i]
	return f.placings.keys[one.keys:][:one.count]
}
