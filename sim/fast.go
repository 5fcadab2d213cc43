package sim

import (
	"github.com/ruinsim/ruinsim/internal/vec"
)

// fast is the source of the fast and portable engines.
type fast struct {
	chunk
	placings placings
	// noises gives the Brownian motions of the chunk's paths.
	noises vec.Counter
	motion *bridge
	// motions has one for each walker of an escort.
	motions [vec.Abreast]bridge
	squad   vec.Squad
	// path is the one in hand, in its slot.
	path, slot int

	sieve  vec.Sieve
	opened opened
	// The rest is scratch.
	visits                                    []visit
	keys, near                                []int32
	mixed, outgos, column, spent, row, totals []float64
}

func newFast(s *stage, level vec.Level) *fast {
	f := &fast{chunk: newChunk(s, level)}
	for i := range f.motions {
		f.motions[i] = newBridge(level)
	}
	f.row, f.totals = make([]float64, f.stride), make([]float64, f.stride)
	f.placings.index = make([]int32, (cap(f.slotOf)+1)*f.rows)
	f.opened.seats = make([]int32, f.rows*f.stride)
	f.sieve = vec.Sieve{Stride: f.stride, Lows: make([]float64, f.stride), Flags: make([]uint64, (f.rows+63)/64*f.stride)}
	return f
}

func (f *fast) start(key vec.Counter) {
	f.chunk.start(key)
	f.placings.clock, f.noises, f.path = key.Child(4), key.Child(5), 0
}

// refill draws the next chunk.
func (f *fast) refill(paths int) {
	p := &f.placings
	p.clock, f.noises = p.clock.Skip(len(f.sizes)), f.noises.Skip(len(f.slotOf))
	p.all, p.keys, p.ordered = p.all[:0], p.keys[:0], 0
	f.opened.reset()
	f.draw(paths)
}

func (f *fast) next() {
	if f.path++; f.path >= len(f.slotOf) {
		f.refill(cap(f.slotOf))
		f.path = 0
	}
	f.choose(f.path, 0)
}

// feed takes one lane at a time through a chunk, so that its tallies stay in the
// cache. Without volatility all paths with no claim are alike, and one serves for all.
func (f *fast) feed(lanes []*lane, paths int) {
	idle := 0
	for ; paths > 0; paths -= len(f.slotOf) {
		f.refill(min(paths, cap(f.slotOf)))
		idle += len(f.slotOf) - f.slots
		for _, l := range lanes {
			switch {
			case l.sparse:
				f.stroll(l)
			case l.plain:
				f.scan(l)
			default:
				f.march(l)
			}
			for _, j := range l.keep.sheets {
				if f.lastUser[j] == l.course {
					f.discard(j)
				}
			}
		}
	}
	for _, l := range lanes {
		switch {
		case idle == 0 || l.Surplus.Volatility > 0:
		case l.sparse:
			l.takeIdle(idle)
		default:
			f.slot = f.slots
			l.take(f, idle)
		}
	}
}

// march tallies a chunk for any program: path by path, or several abreast.
func (f *fast) march(l *lane) {
	team := make([]int, 0, vec.Abreast)
	for path, slot := range f.slotOf {
		switch {
		case slot >= 0 && l.team != nil:
			if team = append(team, path); len(team) == vec.Abreast {
				f.escort(l, team)
				team = team[:0]
			}
		case slot >= 0 || l.Surplus.Volatility > 0:
			f.choose(path, 0)
			l.take(f, 1)
		}
	}
	if len(team) > 0 {
		f.escort(l, team)
	}
}

// choose takes a path in hand, with one of the motions.
func (f *fast) choose(path, motion int) {
	if f.path, f.slot, f.motion = path, int(f.slotOf[path]), &f.motions[motion]; f.slot < 0 {
		f.slot = f.slots
	}
}
