package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// fast is the source of the fast and portable engines.
type fast struct {
	chunk
	placings placings
	// noises gives the Brownian motions of the chunk's paths.
	noises vec.Counter
	motion bridge
	// path is the one in hand, in its slot.
	path, slot int

	sieve          vec.Sieve
	descent, gross vec.Descent
	// The rest is scratch.
	visits                    []visit
	mixed, outgos, spent, row []float64
}

func newFast(s *stage, level vec.Level) *fast {
	f := &fast{chunk: newChunk(s, level), motion: bridge{keyedNoise: keyedNoise{level: level}, ends: keyedNoise{level: level}}}
	f.row = make([]float64, f.stride)
	f.gross.Terms = []vec.Term{{Weight: 1, Limit: math.Inf(1)}}
	f.placings.index = make([]int32, (cap(f.slotOf)+1)*f.rows)
	f.sieve = vec.Sieve{Stride: f.stride, Lows: make([]float64, f.stride), Flags: make([]uint64, (f.rows+63)/64*f.stride)}
	return f
}

func (f *fast) start(key vec.Counter) {
	f.well.start(key.Child(0))
	f.counter, f.spotter, f.classer, f.placings.clock, f.noises = key.Child(1), key.Child(2), key.Child(3), key.Child(4), key.Child(5)
	f.slotOf, f.sizes, f.path = f.slotOf[:0], nil, 0
}

// refill draws the next chunk.
func (f *fast) refill(paths int) {
	p := &f.placings
	p.clock, f.noises = p.clock.Skip(len(f.sizes)), f.noises.Skip(len(f.slotOf))
	p.all, p.keys, p.ordered, p.measured = p.all[:0], p.keys[:0], 0, 0
	f.draw(paths)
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
	if f.slot = slot; slot < 0 {
		f.slot = f.slots
	}
}
