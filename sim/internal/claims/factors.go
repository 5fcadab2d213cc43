package claims

import (
	"hash/fnv"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/copula"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// named returns the key of a line, an event or a factor. It follows from the name, so that
// adding another changes nothing.
func named(key kernel.Counter, kind, name string) kernel.Counter {
	hash := fnv.New64a()
	hash.Write([]byte(kind + ":" + name))
	return key.Child(hash.Sum64())
}

// A quantile takes a uniform variate to a variable.
type quantile func(u float64) float64

func exactQuantile(law severity.Law) quantile {
	return func(u float64) float64 { return severity.Quantile(law, u) }
}

// fittedQuantile is exactQuantile to the kernels' tolerance, and quicker where the law is smooth.
func fittedQuantile(law severity.Law) quantile {
	const far = 4.5 // the normal score beyond which the exact one is used
	at := func(score float64) float64 { return severity.InverseSurvival(law, num.NormalTail(score)) }
	if _, discrete := law.(*severity.Discrete); discrete || len(severity.Breaks(law, at(-far), at(far))) > 0 {
		return exactQuantile(law)
	}
	curve := num.Fit(at, []float64{-far, -2, 0, 2, far}, kernel.Tolerance/4, kernel.Tolerance/4*at(1))
	return func(u float64) float64 {
		if score := -num.NormalTailInverse(u); math.Abs(score) < far {
			return max(curve.At(score), 0)
		}
		return severity.Quantile(law, u)
	}
}

// A joint law is that of variables joined by a copula.
type joint struct {
	copula    copula.Sampler
	names     []string
	quantiles []quantile
}

func newJoint(c copula.Copula, names []string, laws []severity.Law, of func(severity.Law) quantile) *joint {
	if c == nil {
		c = copula.Independent{}
	}
	j := &joint{copula: copula.NewSampler(c, len(laws)), names: names}
	for _, law := range laws {
		j.quantiles = append(j.quantiles, of(law))
	}
	return j
}

// A stream is an engine's generator.
type stream interface {
	rand.Source
	start(key kernel.Counter)
}

type counterStream struct{ kernel.Counter }

func newCounterStream() stream { return &counterStream{} }

func (s *counterStream) start(key kernel.Counter) { s.Counter = key }

func uniformFrom(s rand.Source) float64 { return (float64(s.Uint64()>>12) + 0.5) * 0x1p-52 }

// jointDraws are one worker's draws from a joint law. Each variable has a stream of its own.
type jointDraws struct {
	law     *joint
	shared  stream
	own     []stream
	sources []rand.Source
}

func (j *joint) newDraws(newStream func() stream) *jointDraws {
	d := &jointDraws{law: j, shared: newStream()}
	for range j.names {
		own := newStream()
		d.own, d.sources = append(d.own, own), append(d.sources, own)
	}
	return d
}

func (d *jointDraws) start(key kernel.Counter) {
	d.shared.start(named(key, "copula", ""))
	for i, name := range d.law.names {
		d.own[i].start(named(key, "variable", name))
	}
}

// draw sets a value for each variable.
func (d *jointDraws) draw(values []float64) {
	d.law.copula(values, d.shared, d.sources)
	for i, u := range values {
		values[i] = d.law.quantiles[i](u)
	}
}

// periods divide a horizon evenly. A width of 0 makes one.
type periods struct {
	width float64
	count int
}

func newPeriods(width, horizon float64) periods {
	if width == 0 {
		return periods{count: 1}
	}
	return periods{width, max(int(math.Ceil(horizon/width*(1-1e-12))), 1)}
}

// of returns the period that a time is in. The horizon is in the last.
func (p periods) of(t float64) int {
	if p.count == 1 {
		return 0
	}
	return min(int(t/p.width*(1+1e-14)), p.count-1)
}

// factorDraws hold the factors of one path.
type factorDraws struct {
	periods periods
	draws   *jointDraws
	// values has the variables of each period in turn.
	values []float64
}

func factorsJoint(f *process.Factors, of func(severity.Law) quantile) *joint {
	if f == nil {
		return newJoint(nil, nil, nil, of)
	}
	names, laws := make([]string, len(f.Variables)), make([]severity.Law, len(f.Variables))
	for i, v := range f.Variables {
		names[i], laws[i] = v.Name, v.Law
	}
	return newJoint(f.Copula, names, laws, of)
}

func newFactorDraws(law *joint, p periods, newStream func() stream) *factorDraws {
	return &factorDraws{periods: p, draws: law.newDraws(newStream), values: make([]float64, p.count*len(law.names))}
}

func (f *factorDraws) next() {
	n := len(f.draws.own)
	for first := 0; first < len(f.values); first += n {
		f.draws.draw(f.values[first : first+n])
	}
}

// in returns a factor's value in a period, and 1 for the factor -1.
func (f *factorDraws) in(period, factor int) float64 {
	if factor < 0 {
		return 1
	}
	return f.values[period*len(f.draws.own)+factor]
}
