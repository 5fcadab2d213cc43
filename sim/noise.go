package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// keyedNoise draws variates from a counter, a few at a time.
type keyedNoise struct {
	level             vec.Level
	key, other        vec.Counter
	normals, variates [16]float64
	signs             uint64
	left              int
}

func (n *keyedNoise) start(key vec.Counter) { n.key, n.other, n.left = key, ^key, 0 }

// pair returns a standard normal variate and a unit exponential one.
func (n *keyedNoise) pair() (normal, exponential float64) {
	if n.left == 0 {
		n.left = len(n.normals)
		halfNormals().DrawAt(n.level, n.key, n.normals[:])
		exponentials().DrawAt(n.level, n.key.Skip(n.left), n.variates[:])
		n.key = n.key.Skip(2 * n.left)
		n.signs = n.key.Uint64()
	}
	n.left--
	return math.Float64frombits(math.Float64bits(n.normals[n.left]) | n.signs>>n.left<<63), n.variates[n.left]
}

func (n *keyedNoise) peak() float64 {
	_, exponential := n.pair()
	return exponential
}

func (n *keyedNoise) aside() (normal, exponential float64) {
	return math.Sqrt2 * math.Erfinv(2*n.other.Float()-1), -math.Log(n.other.Float())
}

// A bridge is the fast engine's Brownian motion. It is drawn at the ends of the
// cells first, and between two ends only for a program that needs it there. Under
// interest it is the motion discounted to the cell's start that is so drawn: a
// Brownian motion on a changed clock, whose end fixes the surplus at the cell's end.
type bridge struct {
	keyedNoise
	ends keyedNoise
	path vec.Counter
	// rest is the motion still to come in the cell, in the time that remains of its length.
	rest, remains, length float64
	// The changed clock runs at pace, which decays at the rate force.
	force, pace float64
}

func (b *bridge) start(key vec.Counter) {
	b.path = key.Child(0)
	b.ends.start(key.Child(1))
}

// enter begins the next cell.
func (b *bridge) enter(c int, length, interest float64) {
	if b.force, b.pace = 0, 1; interest != 0 && math.Abs(interest)*length <= 1 { // beyond, the clock would lose its digits
		b.force, length = 2*interest, num.Accrual(-2*interest, length)
	}
	normal, _ := b.ends.pair()
	b.rest, b.remains, b.length = normal*math.Sqrt(length), length, length
	b.keyedNoise.start(b.path.Skip(c << 32))
}

// stray returns how far the motion can go from its start in a cell just entered.
func (b *bridge) stray() float64 { return math.Abs(b.rest) + reach*math.Sqrt(b.length) }

func (b *bridge) step(length float64) (normal, exponential float64) {
	if b.force != 0 {
		length = b.pace * num.Accrual(-b.force, length)
		b.pace -= b.force * length
	}
	if normal, exponential = b.pair(); b.remains > 1e-12*b.length {
		root, inverse := math.Sqrt(length), 1/b.remains
		normal = b.rest*root*inverse + normal*math.Sqrt(max(1-length*inverse, 0))
		b.rest, b.remains = b.rest-normal*root, b.remains-length
	}
	return normal, exponential
}
