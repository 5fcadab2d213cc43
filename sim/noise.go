package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// noise supplies a path's Brownian motion. It starts again for each walk.
type noise interface {
	// step returns the motion over a time, with the interest that it earns by the end.
	step(length, interest float64) float64
	// extreme returns a unit exponential variate for the last step's lowest or highest point.
	extreme(which int) float64
	// aside returns a standard normal and a unit exponential variate from a stream of
	// their own: what is drawn only on some walks must not shift the motion.
	aside() (normal, exponential float64)
}

// A step's two extremes.
const lowest, highest = 0, 1

// normals draws standard normal variates from a counter, a few at a time.
type normals struct {
	level vec.Level
	key   vec.Counter
	sizes [24]float64
	signs uint64
	left  int
}

func (n *normals) start(key vec.Counter) { n.key, n.left = key, 0 }

func (n *normals) next() float64 {
	if n.left == 0 {
		n.refill()
	}
	n.left--
	return math.Float64frombits(math.Float64bits(n.sizes[n.left]) | n.signs>>uint(n.left)<<63)
}

func (n *normals) refill() {
	n.left = len(n.sizes)
	halfNormals().DrawAt(n.level, n.key, n.sizes[:])
	n.key = n.key.Skip(n.left)
	n.signs = n.key.Uint64()
}

// pairs draws a standard normal variate with a unit exponential one.
type pairs struct {
	normals normals
	key     vec.Counter
}

func (p *pairs) start(key vec.Counter) {
	p.normals.start(key)
	p.key = key.Skip(1 << 32)
}

func (p *pairs) aside() (normal, exponential float64) {
	return p.normals.next(), exponentials().One(&p.key)
}

// A bridge is the fast engine's Brownian motion. It is drawn at the ends of the
// cells first, and between two ends only for a program that needs it there. Under
// interest it is the motion discounted to the cell's start that is so drawn: a
// Brownian motion on a changed clock, whose end fixes the surplus at the cell's end.
type bridge struct {
	pairs
	ends, steps normals
	// extremes moves on by two values with each step.
	path, extremes vec.Counter
	exponentials   *vec.Table
	// rest is the motion still to come in the cell, in the time that remains of its length.
	rest, remains, length float64
	// The changed clock runs at pace, which decays at the rate force.
	force, pace float64
}

func newBridge(level vec.Level) bridge {
	return bridge{ends: normals{level: level}, steps: normals{level: level}, pairs: pairs{normals: normals{level: level}}}
}

func (b *bridge) start(key vec.Counter) {
	b.path, b.exponentials = key.Child(0), exponentials()
	b.ends.start(key.Child(1))
}

// enter begins the next cell.
func (b *bridge) enter(c int, length, interest float64) {
	if b.force, b.pace = 0, 1; interest != 0 && math.Abs(interest)*length <= 1 { // beyond, the clock would lose its digits
		b.force, length = 2*interest, num.Accrual(-2*interest, length)
	}
	b.rest, b.remains, b.length = b.ends.next()*math.Sqrt(length), length, length
	key := b.path.Skip(c << 34)
	b.steps.start(key)
	b.extremes = key.Skip(1 << 32)
	b.pairs.start(key.Skip(2 << 32))
}

// stray returns how far the motion can go from its start in a cell just entered.
func (b *bridge) stray() float64 { return math.Abs(b.rest) + reach*math.Sqrt(b.length) }

func (b *bridge) step(length, interest float64) float64 {
	b.extremes = b.extremes.Skip(2)
	clock := length
	if b.force != 0 {
		clock = b.pace * num.Accrual(-b.force, length)
		b.pace -= b.force * clock
	}
	motion := b.rest
	if clock < b.remains {
		share := clock / b.remains
		motion = b.rest*share + b.steps.next()*math.Sqrt(clock*(1-share))
	}
	switch b.rest, b.remains = b.rest-motion, b.remains-clock; {
	case b.force != 0:
		return motion / math.Sqrt(b.pace)
	case interest != 0 && length > 0:
		return motion * math.Sqrt(num.Accrual(2*interest, length)/length)
	}
	return motion
}

func (b *bridge) extreme(which int) float64 { return b.exponentials.One(new(b.extremes.Skip(which))) }
