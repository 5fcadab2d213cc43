package company

import (
	"errors"
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Variance returns the variance, which must be finite. Each draw of the factors adds the mean
// of the variance given the draw, and the variance of the mean given the draw.
func (t Total) Variance() (priced.Figure, error) {
	sources, err := t.sources()
	if err != nil {
		return priced.Figure{}, err
	}
	if err := t.afford(t.varianceCost(sources)); err != nil {
		return priced.Figure{}, err
	}
	v := variance{Total: t, known: map[sourceStep]*sizeMoments{}, rates: map[int]scored{}}
	var total priced.Figure
	var drawn []int
	for _, i := range sources {
		s := t.Program.Sources[i]
		switch {
		case s.Years != nil:
			total.Value += v.ofYears(i)
		case s.RateFactor < 0 && s.SizeFactor < 0:
			total = total.Plus(1, v.ofDraw([]int{i}, 0, t.Program.Horizon))
		default:
			drawn = append(drawn, i)
		}
	}
	draws := t.draws()
	for k := 1; k < len(draws) && drawn != nil && v.err == nil; k++ {
		total = total.Plus(1, v.ofDraw(drawn, draws[k-1], draws[k]))
	}
	if v.err == nil && total.Error > 0.05*total.Value {
		v.err = errors.New("a factor's or an event's tail is too heavy to integrate over")
	}
	total.Value = max(total.Value, 0)
	return total, v.err
}

func (t Total) varianceCost(sources []int) (cost float64) {
	for _, i := range sources {
		s := t.Program.Sources[i]
		each := 2 * lawCost(s) * float64(len(t.cells(i, 0, t.Program.Horizon)))
		if s.Period == 0 && s.Copula != nil {
			each += pairCost * float64(len(s.Hits)*(len(s.Hits)-1)/2)
			cost += ruleCost(s.Copula, len(s.Hits))
		}
		if s.SizeFactor >= 0 {
			each *= 150
		}
		cost += each
	}
	if n := len(t.factors(sources)); n > 0 {
		cost += pairCost*float64(n*n*len(t.draws()))/2 + ruleCost(t.Program.Book.Factors.Copula, n)
	}
	return cost
}

// A variance is one calculation of it, which keeps its first fault.
type variance struct {
	Total
	known map[sourceStep]*sizeMoments
	rates map[int]scored
	err   error
}

type sourceStep struct {
	source int
	step   float64
}

// sizeMoments are the first two of an occurrence's part, by the score of its size factor.
type sizeMoments struct {
	first, second scored
	// relative is the error of the second.
	relative float64
}

func (v *variance) fail(err error) {
	if v.err == nil {
		v.err = err
	}
}

// A group is the sources that share a rate factor and a size factor. Given those, their
// total has the mean and the variance of so many times the sum of these terms.
type group struct {
	rate, size     int
	mean, variance []scored
}

// ofDraw returns the variance of some sources' total between two times in which the factors stay the same.
func (v *variance) ofDraw(sources []int, from, to float64) priced.Figure {
	var groups []*group
	byFactors := map[[2]int]*group{}
	relative := 0.0
	for _, i := range sources {
		s := v.Program.Sources[i]
		key := [2]int{s.RateFactor, s.SizeFactor}
		if byFactors[key] == nil {
			byFactors[key] = &group{rate: s.RateFactor, size: s.SizeFactor}
			groups = append(groups, byFactors[key])
		}
		g, cells := byFactors[key], v.cells(i, from, to)
		for _, c := range cells {
			m := v.moments(i, c.step)
			g.mean = append(g.mean, m.first.times(v.count(s, c, 1)))
			g.variance = append(g.variance, m.second.times(v.count(s, c, 2)))
			relative = max(relative, m.relative)
		}
		if s.Arrivals.Pattern().Counted {
			g.variance = append(g.variance, v.countTerms(i, cells)...)
		}
	}
	if v.err != nil {
		return priced.Figure{}
	}
	total := integrate(func(r rule) float64 { return v.ofGroups(groups, r) })
	total.Error += relative * total.Value
	return total
}

func (v *variance) ofGroups(groups []*group, r rule) (total float64) {
	var j joint
	if f := v.Program.Book.Factors; f != nil {
		j = joint{copula: f.Copula, law: func(i int) severity.Law { return f.Variables[i].Law }}
	}
	expect := func(terms ...term) float64 {
		mean, err := j.expect(r, terms...)
		v.fail(err)
		return mean
	}
	means := make([]float64, len(groups))
	for a, g := range groups {
		rate, size := v.rate(g.rate), term{g.size, sum(g.mean)}
		means[a] = expect(rate, size)
		total += expect(rate, term{g.size, sum(g.variance)})
		if g.rate < 0 && g.size < 0 {
			continue
		}
		total += expect(rate, size, rate, size) - means[a]*means[a]
		for b, other := range groups[:a] {
			total += 2 * (expect(rate, size, v.rate(other.rate), term{other.size, sum(other.mean)}) - means[a]*means[b])
		}
	}
	return total
}

// rate returns a rate factor's value, which is 1 if there is none.
func (v *variance) rate(factor int) term {
	if v.rates[factor] == nil {
		v.rates[factor] = v.tabulate(factor, func(x float64) float64 { return x })
	}
	return term{factor, v.rates[factor]}
}

// tabulate returns a function of a factor's value as one of its score. With no factor, the value is 1.
func (v *variance) tabulate(factor int, f func(x float64) float64) scored {
	if factor < 0 {
		value := f(1)
		return func(float64) float64 { return value }
	}
	return byScore(v.Program.Book.Factors.Variables[factor].Law, f)
}

func (v *variance) moments(source int, step float64) *sizeMoments {
	key := sourceStep{source, step}
	if v.known[key] == nil {
		m, size := &sizeMoments{}, v.Program.Sources[source].SizeFactor
		m.first = v.tabulate(size, func(x float64) float64 { return v.moment(source, step, x, 1).Value })
		m.second = v.tabulate(size, func(x float64) float64 {
			second := v.moment(source, step, x, 2)
			if second.Value > 0 {
				m.relative = max(m.relative, second.Error/second.Value)
			}
			return second.Value
		})
		if size >= 0 {
			m.relative += 1000 * tableAccuracy
		}
		v.known[key] = m
	}
	return v.known[key]
}

// moment returns the first or second of an occurrence's part at a time, given its size factor.
func (v *variance) moment(source int, at, size float64, order int) priced.Figure {
	if size == 0 || v.err != nil {
		return priced.Figure{}
	}
	if s := v.Program.Sources[source]; s.Event >= 0 && s.Period == 0 {
		if amounts, err := v.Program.Amounts(source, v.Part, at, size); err == nil {
			return shockMoment(s, amounts, order)
		}
	}
	law, err := v.Program.LawGiven(source, v.Part, at, size)
	if v.fail(err); law == nil {
		return priced.Figure{}
	}
	moment := severity.Moment(law, order)
	return priced.Figure{Value: moment, Error: MeanAccuracy(v.Program) * moment}
}

// shockMoment returns the first or second moment of a sum of amounts, each on its own line.
func shockMoment(s *process.Source, amounts []priced.Amount, order int) (total priced.Figure) {
	means := make([]float64, len(amounts))
	for k, a := range amounts {
		law, chance := a.Of.Of(s.Severity(a.Hit)), s.Hits[a.Hit].Probability
		means[k] = chance * severity.Mean(law)
		total.Value += chance * severity.Moment(law, order)
	}
	if order == 1 {
		return total
	}
	laws, terms := map[int]severity.Law{}, make([]term, len(amounts))
	j := joint{copula: s.Copula, law: func(hit int) severity.Law { return laws[hit] }}
	for k, a := range amounts {
		if s.Copula != nil && len(amounts) > 1 {
			laws[a.Hit] = a.Of.Of(s.Severity(a.Hit))
			terms[k] = term{a.Hit, byScore(laws[a.Hit], func(x float64) float64 { return x }).times(s.Hits[a.Hit].Probability)}
		}
		for other := range k {
			product := priced.Figure{Value: means[k] * means[other]}
			if s.Copula != nil {
				product = integrate(func(r rule) float64 { return j.expectPair(r, terms[k], terms[other]) })
			}
			total = total.Plus(2, product)
		}
	}
	return total
}

// countTerms returns what counts that are not Poisson add to the variance: for each unit of
// time, its second factorial cumulant times the square of a claim's mean.
func (v *variance) countTerms(source int, cells []cell) (terms []scored) {
	s := v.Program.Sources[source]
	if v.Interest != 0 {
		v.fail(errors.New("with interest it needs Poisson arrivals"))
	}
	if from := cells[0].from; math.Abs(from-math.Round(from)) > 1e-9 {
		v.fail(fmt.Errorf("the factors are drawn again at %g, within a unit of time that has one count", from))
	}
	cumulant := lattice.CountOf(s.Arrivals, 0, 1).Factorial(2)
	var unit []scored
	closeUnit := func(times float64) {
		mean := sum(unit)
		terms = append(terms, func(z float64) float64 { return times * cumulant * mean(z) * mean(z) })
		unit = nil
	}
	for _, c := range cells {
		mean := v.moments(source, c.step).first
		first, last := min(math.Ceil(c.from-1e-9), c.to), math.Floor(c.to+1e-9)
		unit = append(unit, mean.times(max(first-c.from, 0)))
		if last >= first {
			closeUnit(1)
			unit = append(unit, mean)
			closeUnit(last - first)
			unit = append(unit, mean.times(max(c.to-last, 0)))
		}
	}
	closeUnit(1)
	return terms
}

// ofYears returns the variance of a year table's total: that among its years, for each period.
func (v *variance) ofYears(source int) (total float64) {
	replays, err := v.replays(source)
	v.fail(err)
	for _, r := range replays {
		var mean, square num.ExactSum
		for _, y := range r.totals {
			mean.Add(y)
			square.Add(y * y)
		}
		n := float64(len(r.totals))
		total += r.periods * (square.Value()/n - math.Pow(mean.Value()/n, 2))
	}
	return total
}
