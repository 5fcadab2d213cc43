package claims

import (
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// cellTimes are the times of a chunk's claims, as keys: shares of their cells' expected claims.
// They are drawn on demand, from a stream keyed by the claim, so asking for them changes
// nothing else and every program gets the same ones.
type cellTimes struct {
	clock    kernel.Counter
	requests []request
	// index has, for each owner, a place in requests that may be stale.
	index []int32
	keys  []int32
	// done counts the requests that have their keys.
	done int
}

// A request is for the keys of one cell on one path.
type request struct {
	// owner is the slot times the rows, plus the cell.
	owner int32
	// The cell has count claims from the chunk's first on, whose keys begin at keys.
	first, count, keys int32
}

// reset moves on from a chunk with so many claims.
func (t *cellTimes) reset(claims int) {
	t.clock = t.clock.Skip(claims)
	t.requests, t.keys, t.done = t.requests[:0], t.keys[:0], 0
}

// Share returns the share of a cell's expected claims that a key stands for.
func Share(key int32) float64 { return (float64(key) + 0.5) * kernel.KeyUnit }

// Clock is the counter from which, skipped to a cell's first claim, kernel.Order draws its keys.
func (k *Chunk) Clock() kernel.Counter { return k.times.clock }

// Request says that the keys of a cell of the path in hand will be needed. One cell takes long
// from start to end, so the processor does many in a row far faster than each by itself.
func (k *Chunk) Request(c int) {
	t := &k.times
	owner := int32(k.Slot*k.Rows + c)
	if i := t.index[owner]; int(i) < len(t.requests) && t.requests[i].owner == owner {
		return
	}
	first, next := k.Span(k.Slot, c)
	used := len(t.keys)
	room := max(next-first+3, kernel.Slots) // kernels read whole fours
	t.keys = slices.Grow(t.keys, room)[:used+room]
	t.index[owner] = int32(len(t.requests))
	t.requests = append(t.requests, request{owner, int32(first), int32(next - first), int32(used)})
}

// Keys returns the keys of a cell's claims on the path in hand, ascending.
func (k *Chunk) Keys(c int) []int32 {
	k.Request(c)
	t := &k.times
	for _, r := range t.requests[t.done:] {
		kernel.Order(k.level, t.clock.Skip(int(r.first)), int(r.count), t.keys[r.keys:])
	}
	t.done = len(t.requests)
	r := &t.requests[t.index[k.Slot*k.Rows+c]]
	return t.keys[r.keys:][:r.count]
}
