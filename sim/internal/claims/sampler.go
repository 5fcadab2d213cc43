package claims

import (
	"math"
	"sync"

	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

var exponentials = sync.OnceValue(func() *kernel.Table {
	return kernel.NewTable(func(q float64) float64 { return -math.Log(q) }, 1)
})

// A Sampler holds the tables from which a law is drawn. It does not change.
type Sampler struct {
	law    severity.Law
	parts  []part
	choice kernel.Alias
}

// A part is drawn from a quantile table or, if it is discrete, by alias.
type part struct {
	severity.Part
	table  *kernel.Table
	values []float64
	alias  kernel.Alias
}

// Exponential returns the sampler of the exponential law with a mean of 1.
func Exponential() *Sampler { return &Sampler{parts: []part{{table: exponentials()}}} }

// NewSampler tabulates a law.
func NewSampler(law severity.Law) *Sampler {
	s := &Sampler{law: law}
	var weights []float64
	for _, p := range severity.Parts(law) {
		own := part{Part: p}
		if d, ok := p.Law.(*severity.Discrete); ok {
			values, probs := d.Atoms()
			own.values, own.alias = values, kernel.NewAlias(probs, 0)
		} else {
			// The scale is a mean that every law has, and that no mass near 0 drags down.
			scale := severity.LimitedMoment(p.Law, 1, severity.InverseSurvival(p.Law, 0.05*p.Law.Survival(0)))
			own.table = kernel.NewTable(func(q float64) float64 { return severity.InverseSurvival(p.Law, q) }, scale)
		}
		s.parts = append(s.parts, own)
		weights = append(weights, p.Weight)
	}
	s.choice = kernel.NewAlias(weights, 0)
	return s
}

// Draws hands out a sampler's draws in order, refilling in bulk.
type Draws struct {
	sampler *Sampler
	level   kernel.Level
	stream  kernel.Stream
	counter kernel.Counter
	buffer  []float64
	used    int
	// ahead is the least to draw at once, if more than the usual. It changes no draw.
	ahead int
	// inner has the draws of each part of a mixture.
	inner []*Draws
}

// refillSize keeps the buffer within the first-level cache.
const refillSize = 128

// NewDraws returns draws for one goroutine. They must be started.
func (s *Sampler) NewDraws(level kernel.Level) *Draws {
	d := &Draws{sampler: s, level: level}
	if len(s.parts) > 1 {
		for i := range s.parts {
			one := Sampler{parts: s.parts[i : i+1]}
			d.inner = append(d.inner, one.NewDraws(level))
		}
	}
	return d
}

// Start begins the draws of a key.
func (d *Draws) Start(key kernel.Counter) {
	d.stream.Seed(key.Child(0))
	d.counter = key.Child(1)
	d.buffer, d.used = d.buffer[:0], 0
	for i, inner := range d.inner {
		inner.Start(key.Child(uint64(2 + i)))
	}
}

// Take returns the next n draws. They stay valid until the next call, and the
// slice has room for the kernels to read past its end.
func (d *Draws) Take(n int) []float64 {
	if left := len(d.buffer) - d.used; left < n || d.buffer == nil {
		fresh := kernel.Pad(max(n-left, refillSize, d.ahead))
		buffer := d.buffer[:cap(d.buffer)]
		if len(buffer) < left+fresh+kernel.Slots {
			buffer = make([]float64, left+fresh+fresh/8+kernel.Slots)
		}
		copy(buffer, d.buffer[d.used:])
		d.buffer, d.used = buffer[:left+fresh], 0
		d.fill(d.buffer[left:])
	}
	d.used += n
	return d.buffer[d.used-n : d.used]
}

// One returns the next draw.
func (d *Draws) One() float64 {
	if d.used < len(d.buffer) {
		d.used++
		return d.buffer[d.used-1]
	}
	return d.Take(1)[0]
}

func (d *Draws) fill(dst []float64) {
	p := &d.sampler.parts[0]
	switch {
	case d.inner != nil:
		for i := range dst {
			dst[i] = d.inner[d.sampler.choice.Pick(d.counter.Uint64())].One()
		}
		return
	case p.table != nil:
		p.table.Draw(d.level, &d.stream, dst)
	default:
		counter := d.counter
		for i := range dst {
			dst[i] = p.values[p.alias.Pick(counter.Uint64())]
		}
		d.counter = counter
	}
	if p.Floor {
		for i, x := range dst {
			dst[i] = math.Floor(x)
		}
	}
	if p.Shift != 0 {
		for i := range dst {
			dst[i] += p.Shift
		}
	}
}
