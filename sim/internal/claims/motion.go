package claims

import (
	"math"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// A Motion is a path's standard Brownian motion, read from time 0 on.
type Motion interface {
	// Enter begins each cell in turn, under a force of interest.
	Enter(cell int, length, interest float64)
	// Step returns the motion over a time, with the interest that it earns by the end.
	Step(length, interest float64) float64
	// Extreme returns a unit exponential variate for the last step's Lowest or Highest point.
	Extreme(which int) float64
	// Divide returns a standard normal variate for the next part of the last step, from the stream of
	// Aside. Extreme then serves that part.
	Divide() float64
	// Aside returns a standard normal and a unit exponential variate from a stream of
	// their own: what is drawn only on some walks must not shift the motion.
	Aside() (normal, exponential float64)
	// Return returns a standard normal variate for random returns, from a stream of their own.
	Return() float64
}

// A step's two extremes.
const (
	Lowest = iota
	Highest
)

// Reach is how many standard deviations of a step a Brownian bridge strays from
// its chord with a probability of 1e-12.
const Reach = 3.72

var halfNormals = sync.OnceValue(func() *kernel.Table {
	return kernel.NewTable(func(q float64) float64 { return math.Abs(num.NormalTailInverse(q / 2)) }, 1)
})

// normals draws standard normal variates from a counter, a few at a time.
type normals struct {
	level  kernel.Level
	key    kernel.Counter
	values [24]float64
	left   int
}

func (n *normals) start(key kernel.Counter) { n.key, n.left = key, 0 }

func (n *normals) next() float64 {
	if n.left == 0 {
		n.refill()
	}
	n.left--
	return n.values[n.left]
}

func (n *normals) refill() {
	n.left = len(n.values)
	halfNormals().DrawAt(n.level, n.key, n.values[:])
	n.key = n.key.Skip(n.left)
	signs := n.key.Uint64()
	for i, size := range &n.values {
		n.values[i] = math.Float64frombits(math.Float64bits(size) | signs<<63)
		signs >>= 1
	}
}

// Pairs draws standard normal variates, each with a unit exponential one.
type Pairs struct {
	normals normals
	key     kernel.Counter
}

// NewPairs returns pairs that must be started.
func NewPairs(level kernel.Level) Pairs { return Pairs{normals: normals{level: level}} }

// Start begins the pairs of a key.
func (p *Pairs) Start(key kernel.Counter) {
	p.normals.start(key)
	p.key = key.Skip(1 << 32)
}

// Next returns a pair.
func (p *Pairs) Next() (normal, exponential float64) {
	return p.normals.next(), exponentials().One(&p.key)
}

// A Bridge is the Motion of the kernels' sources. It is drawn at the ends of the
// cells first, and between two ends only for a program that needs it there. Under
// interest it is the motion discounted to the cell's start that is so drawn: a
// Brownian motion on a changed clock, whose end fixes the surplus at the cell's end.
type Bridge struct {
	// Rest is the motion still to come in the cell.
	Rest float64
	// Force is twice the force of interest if the clock is changed, and else 0.
	Force float64
	// The clock runs at pace, and has the time that remains of the cell's length. spread is the root of that length.
	pace, remains, length, spread float64

	ends, steps, returns normals
	aside                Pairs
	// extremes moves on by two values with each step. lowest and highest are those of the step or part in hand.
	path, extremes, lowest, highest kernel.Counter
	exponentials                    *kernel.Table
}

// NewBridge returns a bridge for a source to start.
func NewBridge(level kernel.Level) Bridge {
	return Bridge{ends: normals{level: level}, steps: normals{level: level}, returns: normals{level: level}, aside: NewPairs(level)}
}

func (b *Bridge) start(key kernel.Counter) {
	b.exponentials = exponentials()
	b.path = key.Child(0)
	b.ends.start(key.Child(1))
	b.returns.start(key.Child(2))
}

// Enter draws the motion over the next cell.
func (b *Bridge) Enter(c int, length, interest float64) {
	b.Force, b.pace = 0, 1
	if interest != 0 && math.Abs(interest)*length <= 1 { // beyond, the clock would lose its digits
		b.Force = 2 * interest
		length = num.Accrual(-2*interest, length)
	}
	b.remains, b.length, b.spread = length, length, math.Sqrt(length)
	b.Rest = b.ends.next() * b.spread
	key := b.path.Skip(c << 34)
	b.steps.start(key)
	b.extremes = key.Skip(1 << 32)
	b.aside.Start(key.Skip(2 << 32))
}

// Stray returns how far the motion can go from its start in a cell just entered.
func (b *Bridge) Stray() float64 { return math.Abs(b.Rest) + Reach*b.spread }

// Step draws the next part of the cell's motion, given the whole.
func (b *Bridge) Step(length, interest float64) float64 {
	b.Recall(1)
	clock := length
	if b.Force != 0 {
		clock = b.pace * num.Accrual(-b.Force, length)
		b.pace -= b.Force * clock
	}
	motion := b.Rest
	if clock < b.remains {
		share := clock / b.remains
		motion = b.Rest*share + b.steps.next()*math.Sqrt(clock*(1-share))
	}
	b.Rest -= motion
	b.remains -= clock
	switch {
	case b.Force != 0:
		return motion / math.Sqrt(b.pace)
	case interest != 0 && length > 0:
		return motion * math.Sqrt(num.Accrual(2*interest, length)/length)
	}
	return motion
}

// Extreme is keyed by the step, so it need not be drawn.
func (b *Bridge) Extreme(which int) float64 {
	key := b.lowest
	if which == Highest {
		key = b.highest
	}
	return b.exponentials.One(&key)
}

// Divide is keyed by the cell.
func (b *Bridge) Divide() float64 {
	a := &b.aside
	b.highest, b.lowest = a.key, a.key.Skip(1)
	a.key = a.key.Skip(2)
	return a.normals.next()
}

// Remains returns the time that is left of the cell on the motion's clock.
func (b *Bridge) Remains() float64 { return b.remains }

// Steps is Step for as many of some as there are motions, each of them discounted to the cell's start
// if the clock is changed. None is the cell's last. Recall must then move on through them all.
func (b *Bridge) Steps(s *kernel.Steps, motions []float64) {
	rest, normals := b.Rest, &b.steps
	for i := 0; i < len(motions); {
		if normals.left == 0 {
			normals.refill()
		}
		values := normals.values[:normals.left]
		n := min(len(values), len(motions)-i)
		shares, spreads, some := s.Shares[i:][:n], s.Spreads[i:][:n], motions[i:][:n]
		for k := range some {
			noise := values[len(values)-1-k] * spreads[k]
			some[k] = rest*shares[k] + noise
			rest = rest*(1-shares[k]) - noise
		}
		normals.left -= n
		i += n
	}
	taken := s.Clocks[len(motions)] - s.Clocks[0]
	b.Rest, b.remains, b.pace = rest, b.remains-taken, b.pace-b.Force*taken
}

// Recall moves Extreme on by so many steps.
func (b *Bridge) Recall(steps int) {
	b.extremes = b.extremes.Skip(2 * steps)
	b.lowest, b.highest = b.extremes.Skip(Lowest), b.extremes.Skip(Highest)
}

// Divide draws what the textbook would.
func (m *referenceMotion) Divide() (normal float64) {
	normal, m.extremes[Highest] = m.Aside()
	_, m.extremes[Lowest] = m.Aside()
	return normal
}

// Return is keyed by the path.
func (b *Bridge) Return() float64 { return b.returns.next() }

// Aside is keyed by the cell.
func (b *Bridge) Aside() (normal, exponential float64) { return b.aside.Next() }
