package pilot

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/copula"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A book draws the occurrences of one path after another.
type book struct {
	*priced.Program
	random  *rand.Rand
	streams []*stream
	// factors has, for each period, the draws of those that are used.
	factors      [][]float64
	factorPeriod float64
	used         []int
	joint        *joint
}

// A stream is the occurrences of one source on the path in hand.
type stream struct {
	*process.Source
	index int
	// draw appends a path's occurrences, in order.
	draw        func(to []occurrence) []occurrence
	occurrences []occurrence
	next        int

	sums, upTo []float64 // the sums insured, and the running total of their probabilities
	joint      *joint
	amounts    []float64
}

// An occurrence has a loss only if it comes from a year table.
type occurrence struct{ time, loss float64 }

// A joint draws the uniform variates of a copula.
type joint struct {
	sampler copula.Sampler
	u       []float64
	own     []rand.Source
}

func newJoint(c copula.Copula, n int, random rand.Source) *joint {
	return &joint{copula.NewSampler(c, n), make([]float64, n), slices.Repeat([]rand.Source{random}, n)}
}

func (j *joint) draw() []float64 {
	j.sampler(j.u, j.own[0], j.own)
	return j.u
}

// newBook leaves out the sources that no cover sees.
func newBook(p *priced.Program, source rand.Source) *book {
	b := &book{Program: p, random: rand.New(source), factorPeriod: p.Horizon}
	if f := p.Book.Factors; f != nil {
		b.factorPeriod = cmp.Or(f.Period, p.Horizon)
		for range priced.Periods(b.factorPeriod, p.Horizon) {
			b.factors = append(b.factors, make([]float64, len(f.Variables)))
		}
		if f.Copula != nil {
			b.joint = newJoint(f.Copula, len(f.Variables), source)
		}
	}
	for i, s := range p.Sources {
		if !slices.ContainsFunc(p.Covers, func(c priced.Cover) bool { return p.Touches(&c, i) }) {
			continue
		}
		own := &stream{Source: s, index: i, draw: b.arrivals(s), amounts: make([]float64, len(s.Hits))}
		sums, probs := s.Classes()
		own.sums, own.upTo = sums, floats.CumSum(make([]float64, len(probs)), probs)
		if s.Copula != nil && s.Period == 0 {
			own.joint = newJoint(s.Copula, len(s.Hits), source)
		}
		b.streams = append(b.streams, own)
		for _, factor := range [2]int{s.RateFactor, s.SizeFactor} {
			if factor >= 0 && !slices.Contains(b.used, factor) {
				b.used = append(b.used, factor)
			}
		}
	}
	return b
}

// cost returns the work of a path, in claims.
func (b *book) cost() float64 {
	cost := quantileCost * float64(len(b.used)*len(b.factors))
	for _, s := range b.streams {
		each := float64(len(s.Hits)) + float64(len(b.streams))/32
		if s.joint != nil {
			each *= quantileCost
		}
		cost += each*s.Expected(0, b.Horizon) + float64(len(s.Cuts(0, b.Horizon))+len(b.factors))/2
	}
	return cost
}

// start draws a path's factors, and the times of its occurrences.
func (b *book) start() {
	for _, values := range b.factors {
		var u []float64
		if b.joint != nil && len(b.used) > 0 {
			u = b.joint.draw()
		}
		for _, i := range b.used {
			if law := b.Book.Factors.Variables[i].Law; u == nil {
				values[i] = severity.Draw(law, b.random)
			} else {
				values[i] = severity.Quantile(law, u[i])
			}
		}
	}
	for _, s := range b.streams {
		s.occurrences, s.next = s.draw(s.occurrences[:0]), 0
	}
}

// factor returns the draw at t of the factor with an index, or 1 for none.
func (b *book) factor(index int, t float64) float64 {
	if index < 0 {
		return 1
	}
	return b.factors[min(int(t/b.factorPeriod), len(b.factors)-1)][index]
}

// follow passes the occurrences before a time through a ledger, in order.
func (b *book) follow(ledger *priced.Ledger, end float64) {
	for {
		var first *stream
		t := end
		for _, s := range b.streams {
			if s.next < len(s.occurrences) && s.occurrences[s.next].time < t {
				first, t = s, s.occurrences[s.next].time
			}
		}
		if first == nil {
			return
		}
		for ledger.Next <= t {
			ledger.Close()
		}
		ledger.Now = t
		b.occur(ledger, first, first.occurrences[first.next])
		first.next++
	}
}

// occur draws the amounts of an occurrence, and gives them to the ledger.
func (b *book) occur(ledger *priced.Ledger, s *stream, o occurrence) {
	scale := b.factor(s.SizeFactor, o.time) * s.Inflation.At(o.time)
	if s.Event < 0 {
		class := 0
		if len(s.sums) > 1 {
			class = sort.SearchFloat64s(s.upTo[:len(s.upTo)-1], b.random.Float64())
		}
		loss := scale * s.sums[class] * severity.Draw(s.Severity(0), b.random)
		ledger.Claim(s.Policy.Pay(loss), b.First[s.index]+class)
		return
	}
	var u []float64
	switch {
	case s.Table != nil:
		o.loss = severity.Draw(s.Table, b.random)
	case s.joint != nil:
		u = s.joint.draw()
	}
	for h, hit := range s.Hits {
		switch {
		case s.Period > 0:
			s.amounts[h] = scale * hit.Share * o.loss
		case b.random.Float64() >= hit.Probability:
			s.amounts[h] = 0
		case u != nil:
			s.amounts[h] = scale * severity.Quantile(s.Severity(h), u[h])
		default:
			s.amounts[h] = scale * severity.Draw(s.Severity(h), b.random)
		}
	}
	ledger.Event(s.index, s.amounts)
}
