package sim

import (
	"math"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// The tables of the two variates that every model may need.
var (
	exponentials = sync.OnceValue(func() *vec.Table { return vec.NewTable(func(q float64) float64 { return -math.Log(q) }, 1) })
	halfNormals  = sync.OnceValue(func() *vec.Table {
		return vec.NewTable(func(q float64) float64 { return math.Abs(num.NormalTailInverse(q / 2)) }, 1)
	})
)

// A sampler holds the tables from which a law's claims are drawn.
type sampler struct {
	parts  []part
	choice vec.Alias
	// sums and class are set for a book with a profile.
	sums  []float64
	class vec.Alias
}

// A part is drawn from a quantile table or, if it is discrete, by alias.
type part struct {
	severity.Part
	table  *vec.Table
	values []float64
	alias  vec.Alias
}

func newSampler(book *process.Book) *sampler {
	s := lawSampler(book.Severity)
	if book.Profile != nil {
		sums, probs := book.Classes()
		s.sums, s.class = sums, vec.NewAlias(probs, 0)
	}
	return s
}

func lawSampler(law severity.Law) *sampler {
	s := &sampler{}
	var weights []float64
	for _, p := range severity.Parts(law) {
		own := part{Part: p}
		if d, ok := p.Law.(*severity.Discrete); ok {
			values, probs := d.Atoms()
			own.values, own.alias = values, vec.NewAlias(probs, 0)
		} else {
			// The scale is a mean that every law has, and that no mass near 0 drags down.
			scale := severity.LimitedMoment(p.Law, 1, severity.InverseSurvival(p.Law, 0.05*p.Law.Survival(0)))
			own.table = vec.NewTable(func(q float64) float64 { return severity.InverseSurvival(p.Law, q) }, scale)
		}
		s.parts, weights = append(s.parts, own), append(weights, p.Weight)
	}
	s.choice = vec.NewAlias(weights, 0)
	return s
}

// A well hands out a sampler's draws in order, refilling in bulk.
type well struct {
	*sampler
	level   vec.Level
	stream  vec.Stream
	counter vec.Counter
	pool    []float64
	used    int
	// inner has a well for each part of a mixture.
	inner []*well
}

// refillSize keeps a well's pool within the first-level cache.
const refillSize = 128

func newWell(s *sampler, level vec.Level) *well {
	w := &well{sampler: s, level: level}
	if len(s.parts) > 1 {
		for i := range s.parts {
			w.inner = append(w.inner, newWell(&sampler{parts: s.parts[i : i+1]}, level))
		}
	}
	return w
}

func tableWell(table *vec.Table, level vec.Level) *well {
	return newWell(&sampler{parts: []part{{table: table}}}, level)
}

func (w *well) start(key vec.Counter) {
	w.stream.Seed(key.Child(0))
	w.counter, w.pool, w.used = key.Child(1), w.pool[:0], 0
	for i, inner := range w.inner {
		inner.start(key.Child(uint64(2 + i)))
	}
}

// take returns the next n draws. They stay valid until the next call, and the
// slice has room for the kernels to read past its end.
func (w *well) take(n int) []float64 {
	if left := len(w.pool) - w.used; left < n || w.pool == nil {
		fresh := vec.Pad(max(n-left, refillSize))
		pool := w.pool[:cap(w.pool)]
		if len(pool) < left+fresh+vec.Slots {
			pool = make([]float64, left+fresh+fresh/8+vec.Slots)
		}
		copy(pool, w.pool[w.used:])
		w.pool, w.used = pool[:left+fresh], 0
		w.fill(w.pool[left:])
	}
	w.used += n
	return w.pool[w.used-n : w.used]
}

// one returns the next draw.
func (w *well) one() float64 {
	if w.used < len(w.pool) {
		w.used++
		return w.pool[w.used-1]
	}
	return w.take(1)[0]
}

func (w *well) fill(dst []float64) {
	p := &w.parts[0]
	switch {
	case w.inner != nil:
		for i := range dst {
			dst[i] = w.inner[w.choice.Pick(w.counter.Uint64())].one()
		}
		return
	case p.table != nil:
		p.table.Draw(w.level, &w.stream, dst)
	default:
		counter := w.counter
		for i := range dst {
			dst[i] = p.values[p.alias.Pick(counter.Uint64())]
		}
		w.counter = counter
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
