package treaty

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A total is the law of what a cover takes in a period.
type total interface {
	// recovery returns what an Aggregate cover pays of it in period k.
	recovery(c *priced.Cover, k int) recovery
	// expect returns the mean of a continuous function of it that is constant from top on.
	expect(top float64, f func(total float64) float64) priced.Figure
}

// total returns that of the cover that was placed last between two times, or why it is not known.
func (b *builder) total(c *priced.Cover, from, to float64) (total, error) {
	sum, err := b.Sum(b.taken(), from, to)
	switch {
	case err == nil && c.Largest > 0 && b.scope.events:
		return nil, errors.New("an event brings several claims at once")
	case err == nil:
		return compound{sum}, nil
	case c.Largest > 0 || c.ProRataTime || c.Follows:
		return nil, err
	}
	if years := b.YearTotals(b.taken(), from, to); years != nil {
		return listed(years), nil
	}
	if m := b.mixedTotal(from, to); m != nil {
		return m, nil
	}
	return nil, err
}

// compound is a total that is one sum of independent claims.
type compound struct{ lattice.Sum }

func (t compound) recovery(c *priced.Cover, k int) recovery {
	switch {
	case c.Largest > 0:
		return newLargest(c.Largest, t.Sum)
	case c.Corridor != nil:
		return newCorridor(c, k, t.Sum)
	}
	return newSlice(c, k, t.Sum)
}

func (t compound) expect(top float64, f func(float64) float64) priced.Figure {
	return upTo(t.Sum, top)(f)
}

// byMoments is a recovery of which the outlook is all that is known.
type byMoments struct {
	moments
	known priced.Outlook
}

func newByMoments(o priced.Outlook) byMoments {
	return byMoments{moments{o.Mean.Value, o.Variance.Value}, o}
}

func (r byMoments) outlook() priced.Outlook { return r.known }

// listed is a total that takes each of its values equally often, as the years of a table do.
type listed []float64

func (t listed) expect(_ float64, f func(float64) float64) priced.Figure {
	sum := 0.0
	for _, y := range t {
		sum += f(y)
	}
	return priced.Figure{Value: sum / float64(len(t))}
}

func (t listed) recovery(c *priced.Cover, k int) recovery {
	paid, o := make([]float64, len(t)), unknownSpread
	for i, y := range t {
		paid[i] = c.Share * c.Used(y, k)
	}
	o.Mean.Value, o.Variance.Value = stat.PopMeanVariance(paid, nil)
	o.Reinstatement = t.expect(num.Inf, func(y float64) float64 { return c.Reinstated(c.Used(y, k), k) })
	return listedRecovery{newByMoments(o), sampled{values: paid, tail: severity.Bounded(floats.Max(paid))}}
}

type listedRecovery struct {
	byMoments
	all sampled
}

func (r listedRecovery) logMGF(a float64) (float64, error) { return r.all.logMGF(a) }

func (r listedRecovery) hazard(exponent float64) (float64, error) { return r.all.hazard(exponent) }

// mixed is a total that is compound for each draw of one factor.
type mixed struct {
	parts []compound
	// The weights of two rules of quadrature, whose difference is the error.
	fine, coarse []float64
	// tail is that of the cover's payments.
	tail severity.Tail
}

// mixedTotal returns nil unless one draw of one factor is all that keeps a total from being compound.
func (b *builder) mixedTotal(from, to float64) *mixed {
	factor := b.OnlyFactor(b.taken(), from, to)
	if factor < 0 {
		return nil
	}
	m := &mixed{tail: b.TailOf(b.taken())}
	var draws []float64
	draws, m.fine, m.coarse = factorNodes(b.Book.Factors.Variables[factor].Law)
	for _, draw := range draws {
		sum, err := b.SumGiven(b.taken(), from, to, factor, draw)
		if err != nil || sum.Count.Mean() > mostMixedClaims {
			return nil
		}
		m.parts = append(m.parts, compound{sum})
	}
	return m
}

// mostMixedClaims keeps the grids of a mixed total small, since there is one for each draw.
const mostMixedClaims = 1e5

// factorNodes returns a law's atoms if they are few, and else the trapezoidal rule in its normal score.
func factorNodes(law severity.Law) (draws, fine, coarse []float64) {
	const step, first, last = 0.2, -28, 34
	if d, ok := law.(*severity.Discrete); ok {
		if values, probs := d.Atoms(); len(values) <= last-first {
			return values, probs, probs
		}
	}
	for i := first; i <= last; i++ {
		z := step * float64(i)
		weight := math.Exp(-z * z / 2)
		draws = append(draws, severity.InverseSurvival(law, num.NormalTail(z)))
		fine = append(fine, weight)
		coarse = append(coarse, weight*float64(1-i&1))
	}
	floats.Scale(1/floats.Sum(fine), fine)
	floats.Scale(1/floats.Sum(coarse), coarse)
	return draws, fine, coarse
}

// average returns the mean over the factor of a figure for each part.
func (t *mixed) average(of func(i int) priced.Figure) (mean priced.Figure) {
	var coarse, last float64
	for i, weight := range t.fine {
		f := of(i)
		mean = mean.Plus(weight, f)
		coarse += t.coarse[i] * f.Value
		last = weight * f.Value
	}
	if !slices.Equal(t.fine, t.coarse) { // the last two terms are for the tails that the rule leaves out
		mean.Error += math.Abs(mean.Value-coarse) + 10*math.Abs(last) + 1e-7*math.Abs(mean.Value)
	}
	return mean
}

func (t *mixed) expect(top float64, f func(float64) float64) priced.Figure {
	return t.average(func(i int) priced.Figure { return t.parts[i].expect(top, f) })
}

func (t *mixed) recovery(c *priced.Cover, k int) recovery {
	given := make([]priced.Outlook, len(t.parts))
	for i, part := range t.parts {
		given[i] = part.recovery(c, k).outlook()
	}
	o := unknownSpread
	o.Mean = t.average(func(i int) priced.Figure { return given[i].Mean })
	o.Reinstatement = t.average(func(i int) priced.Figure { return given[i].Reinstatement })
	o.Variance = t.average(func(i int) priced.Figure {
		gap := given[i].Mean.Value - o.Mean.Value
		return given[i].Variance.Plus(gap, priced.Figure{Value: gap, Error: 2 * given[i].Mean.Error})
	})
	if !t.tail.HasMoment(1) {
		o.Mean = priced.Figure{Value: num.Inf}
	}
	if !t.tail.HasMoment(2) {
		o.Variance = priced.Figure{Value: num.Inf}
	}
	return newByMoments(o)
}
