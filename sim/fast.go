package sim

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// fast is the source of the fast and portable engines. A claim's time is drawn
// on demand, from a stream keyed by the claim, so asking changes nothing else.
type fast struct {
	chunk
	// clock gives the times of the chunk's claims, and noises its paths' Brownian motions.
	clock, noises vec.Counter
	// path is the one in hand, and own its claims.
	path int
	own  claims
	// sorted holds them if they were drawn scattered.
	sorted claims

	// placed has, for each slot and cell, 1 more than where its keys begin, or 0.
	placed, keys []int32
	motion       bridge
	sieve        vec.Sieve
	descent      vec.Descent
	// mixed, outgos, spent and row are scratch.
	mixed, outgos, spent, row []float64
}

// claims are those of one slot, in order.
type claims struct {
	slot int
	// ends[c] is their number up to the end of cell c.
	ends, classes []int32
	sizes         []float64
}

func newFast(s *stage, level vec.Level) *fast {
	f := &fast{chunk: newChunk(s, level), motion: bridge{keyedNoise: keyedNoise{level: level}, ends: keyedNoise{level: level}}}
	f.sorted.ends, f.row = make([]int32, f.rows+1), make([]float64, f.stride)
	f.sieve = vec.Sieve{Stride: f.stride, Lows: make([]float64, f.stride), Flags: make([]uint64, (f.rows+63)/64*f.stride)}
	return f
}

func (f *fast) start(key vec.Counter) {
	f.well.start(key.Child(0))
	f.counter, f.spotter, f.classer, f.clock, f.noises = key.Child(1), key.Child(2), key.Child(3), key.Child(4), key.Child(5)
	f.slotOf, f.sizes, f.path = f.slotOf[:0], nil, 0
}

// refill draws the next chunk.
func (f *fast) refill(paths int) {
	f.clock, f.noises, f.own.slot = f.clock.Skip(len(f.sizes)), f.noises.Skip(len(f.slotOf)), -1
	if f.draw(paths); len(f.keys) > 0 {
		f.keys = f.keys[:0]
		clear(f.placed)
	}
}

func (f *fast) next() {
	if f.path++; f.path >= len(f.slotOf) {
		f.refill(cap(f.slotOf))
		f.path = 0
	}
	f.choose(int(f.slotOf[f.path]))
}

// feed takes one lane at a time through a chunk, so that its tallies stay in the
// cache. Without volatility all paths with no claim are alike, and one serves for all.
func (f *fast) feed(lanes []*lane, paths int) {
	idle := 0
	for ; paths > 0; paths -= len(f.slotOf) {
		f.refill(min(paths, cap(f.slotOf)))
		idle += len(f.slotOf) - f.slots
		for _, l := range lanes {
			if l.plain {
				f.scan(l)
				continue
			}
			for path, slot := range f.slotOf {
				if f.path = path; slot >= 0 || l.Surplus.Volatility > 0 {
					f.choose(int(slot))
					l.take(f, 1)
				}
			}
		}
	}
	for _, l := range lanes {
		if idle > 0 && l.Surplus.Volatility == 0 {
			f.choose(-1)
			l.take(f, idle)
		}
	}
}

// choose takes a slot's claims in hand; -1 means none.
func (f *fast) choose(slot int) {
	if slot < 0 {
		slot = f.slots
	}
	if slot == f.own.slot {
		return
	}
	first, next := f.firsts[slot], f.firsts[slot+1]
	if f.own.slot, f.own.sizes = slot, f.sizes[first:next]; f.classes != nil {
		f.own.classes = f.classes[first:next]
	}
	if !f.scattered {
		f.own.ends = f.ends[slot*f.rows:][:f.rows]
		return
	}
	s, n, stride := &f.sorted, len(f.own.sizes), int32(f.stride)
	s.slot, s.sizes, s.classes = slot, slices.Grow(s.sizes[:0], n+vec.Slots)[:n], slices.Grow(s.classes[:0], len(f.own.classes))[:len(f.own.classes)]
	clear(s.ends)
	for _, spot := range f.spots[first:next] {
		s.ends[spot/stride+1]++
	}
	before := int32(0)
	for c, count := range s.ends {
		before += count
		s.ends[c] = before
	}
	for i, spot := range f.spots[first:next] {
		to := &s.ends[spot/stride]
		if s.sizes[*to] = f.own.sizes[i]; f.classes != nil {
			s.classes[*to] = f.own.classes[i]
		}
		*to++
	}
	f.own = *s
}

// span returns the first claim of a cell, and the first after it.
func (k *claims) span(c int) (first, next int) {
	if c > 0 {
		first = int(k.ends[c-1])
	}
	return first, int(k.ends[c])
}

func (k *claims) class(i int) int {
	if len(k.classes) == 0 {
		return 0
	}
	return int(k.classes[i])
}

// place returns the keys of a cell's claims: their places in it, as shares of its
// expected claims. Every program that asks for them gets the same ones.
func (f *fast) place(c int) []int32 {
	first, next := f.own.span(c)
	if first == next {
		return nil
	}
	if f.placed == nil {
		f.placed = make([]int32, cap(f.slotOf)*f.rows)
	}
	at := &f.placed[f.own.slot*f.rows+c]
	if *at == 0 {
		used, room := len(f.keys), max(next-first, vec.Slots)
		f.keys, *at = slices.Grow(f.keys, room)[:used+room], int32(used+1)
		vec.Order(f.level, f.clock.Skip(int(f.firsts[f.own.slot])+first), next-first, f.keys[used:])
	}
	return f.keys[*at-1:][:next-first]
}

// share returns what a key stands for.
func share(key int32) float64 { return (float64(key) + 0.5) * vec.KeyUnit }
