package claims

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// arrivalProcesses has a row for each process that gives the time of every claim. A row
// returns nil for arrivals that are not its own. Poisson and counted arrivals need none.
var arrivalProcesses = []func(process.Arrivals) *Arrivals{renewalArrivals, modulatedArrivals, hawkesArrivals}

// Arrivals are such a process, for every engine. They do not change.
type Arrivals struct {
	// waits is the law of the variates of that name, if the process needs them.
	waits    *Sampler
	newState func(*variates) state
	// tilt is Tilted.
	tilt func(w float64) *Arrivals
	// LeastFactor bounds Clock.Factor from below, and FirstFactor is its mean at time 0.
	LeastFactor, FirstFactor float64
}

// A state is where a process stands on one path.
type state interface {
	// restart goes back to time 0.
	restart()
	// run appends the times of claims, counted from now, until a span has gone by or
	// the list has grown to a length. Now is then the end of the span, or the last claim.
	run(times []float64, span float64, length int) []float64
	// factor is Clock.Factor.
	factor() float64
}

// NewArrivals returns nil for arrivals that do not give their own times.
func NewArrivals(of process.Arrivals) *Arrivals {
	for _, row := range arrivalProcesses {
		if own := row(of); own != nil {
			return own
		}
	}
	return nil
}

// Tilted returns the arrivals under the change of measure that weighs each claim by 1 + w,
// or nil if they cannot be drawn. With g their CountGrowth at w, a path that has come to
// its n-th claim at t has the likelihood ratio exp(g t) (1 + w)^-n FirstFactor / Clock.Factor.
func (a *Arrivals) Tilted(w float64) *Arrivals { return a.tilt(w) }

// variates are an engine's random numbers.
type variates struct {
	exponentials, waits supply[float64]
	words               supply[uint64]
}

// supplySize is how many variates are drawn at a time.
const supplySize = 128

// A supply hands out variates that are drawn in bulk.
type supply[T any] struct {
	left   []T
	refill func() []T
}

// some returns at least one. The caller says how many it has used.
func (s *supply[T]) some() []T {
	if len(s.left) == 0 {
		s.left = s.refill()
	}
	return s.left
}

func (s *supply[T]) use(n int) { s.left = s.left[n:] }

func (s *supply[T]) one() T {
	x := s.some()[0]
	s.use(1)
	return x
}

// addUp appends the running totals of scale times the variates, from t, while they do not
// pass the end. It returns the first that does, or else the last, once the list has a length.
func addUp(variates *supply[float64], times []float64, t, scale, end float64, length int) ([]float64, float64) {
	for len(times) < length {
		some := variates.some()
		some = some[:min(len(some), length-len(times))]
		first := len(times)
		times = slices.Grow(times, len(some))[:first+len(some)]
		own := times[first:][:len(some)]
		for i, x := range some {
			if t += scale * x; t > end {
				variates.use(i + 1)
				return times[:first+i], t
			}
			own[i] = t
		}
		variates.use(len(some))
	}
	return times, t
}

// supplyOf draws them one by one.
func supplyOf[T any](draw func() T) supply[T] {
	drawn := make([]T, supplySize)
	return supply[T]{refill: func() []T {
		for i := range drawn {
			drawn[i] = draw()
		}
		return drawn
	}}
}

// pick returns an index, given the running totals of their probabilities.
func (v *variates) pick(totals []float64) int {
	u := float64(v.words.one()>>11) * 0x1p-53 * totals[len(totals)-1]
	i := 0
	for i < len(totals)-1 && u >= totals[i] {
		i++
	}
	return i
}

// A Clock draws the times of claims, for one goroutine.
type Clock struct {
	variates variates
	state    state
	// seed begins the streams of the kernels. It is nil for the reference engine.
	seed func(kernel.Counter)
	next [1]float64
}

// NewClock returns a clock that draws with the kernels. It must be started.
func (a *Arrivals) NewClock(level kernel.Level) *Clock {
	exponentials, waits := Exponential().NewDraws(level), Exponential().NewDraws(level)
	if a.waits != nil {
		waits = a.waits.NewDraws(level)
	}
	var counter kernel.Counter
	words := make([]uint64, supplySize)
	c := &Clock{seed: func(key kernel.Counter) {
		counter = key.Child(forCounts)
		exponentials.Start(key.Child(forGaps))
		waits.Start(key.Child(forTimes))
	}}
	c.variates.exponentials.refill = func() []float64 { return exponentials.Take(supplySize) }
	c.variates.waits.refill = func() []float64 { return waits.Take(supplySize) }
	c.variates.words.refill = func() []uint64 {
		own := counter
		for i := range words {
			words[i] = own.Uint64()
		}
		counter = own
		return words
	}
	c.state = a.newState(&c.variates)
	return c
}

// Start begins the streams of a block.
func (c *Clock) Start(key kernel.Counter) {
	c.variates.exponentials.left = nil
	c.variates.waits.left = nil
	c.variates.words.left = nil
	if c.seed != nil {
		c.seed(key)
	}
}

// Restart begins a path, at time 0.
func (c *Clock) Restart() { c.state.restart() }

// Times appends the times of the claims in the next span, counted from its start, up to and including its end.
func (c *Clock) Times(times []float64, span float64) []float64 {
	return c.state.run(times, span, math.MaxInt)
}

// Wait moves on to the next claim and returns the time that this took, unless it does not come within a span.
func (c *Clock) Wait(span float64) (wait float64, ok bool) {
	if times := c.state.run(c.next[:0], span, 1); len(times) > 0 {
		return times[0], true
	}
	return span, false
}

// Factor is the part of a tilted path's likelihood that depends on its state just after a claim.
func (c *Clock) Factor() float64 { return c.state.factor() }
