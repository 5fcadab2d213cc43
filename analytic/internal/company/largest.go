package company

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/copula"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Largest is the law of the largest part of any occurrence by the horizon, which is 0 if there
// is none. Given the factors, none is above x with the probability that the count's generating
// function gives at P(part <= x).
type Largest struct {
	total Total
	// years are the replays of year tables, with their largest parts in ascending order.
	years []replay
	// streams has the other sources. outer and inner are their factors, or -1; only outer multiplies sizes.
	streams      []int
	outer, inner int
	laws         map[conditional]severity.Law
	nodes        map[rule][]valueNode
	err          error
}

// A conditional names a source's law at a time, given its size factor.
type conditional struct {
	sourceStep
	size float64
}

// Largest returns the law of the total's largest term, or why it has no formula.
func (t Total) Largest() (*Largest, error) {
	sources, err := t.sources()
	if err != nil {
		return nil, err
	}
	l := &Largest{total: t, outer: -1, inner: -1, laws: map[conditional]severity.Law{}, nodes: map[rule][]valueNode{}}
	cost := 0.0
	for _, i := range sources {
		s := t.Program.Sources[i]
		cells := t.cells(i, 0, t.Program.Horizon)
		cost += lawCost(s) / 30 * float64(len(cells)+len(t.draws()))
		if s.Years != nil {
			replays, err := t.replays(i)
			if err != nil {
				return nil, err
			}
			l.years = append(l.years, replays...)
			continue
		}
		if err := l.admit(i, len(cells)); err != nil {
			return nil, err
		}
	}
	for _, r := range l.years {
		slices.Sort(r.largest)
	}
	others := slices.DeleteFunc(t.factors(sources), func(f int) bool { return f == l.outer })
	if l.outer < 0 && len(others) > 0 {
		l.outer, others = others[0], others[1:]
	}
	if l.outer >= 0 {
		cost *= 400
	}
	if len(others) > 0 {
		l.inner = others[0]
		cost += 2e5*float64(len(t.draws())) + ruleCost(t.Program.Book.Factors.Copula, 2)/evaluations
	}
	if len(others) > 1 {
		return nil, errManyFactors
	}
	return l, t.afford(evaluations * cost)
}

// evaluations is about how often the distribution function is asked for.
const evaluations = 300

var errManyFactors = errors.New("the claims depend on more than two factors, or on more than one size factor")

// admit adds a source that is not a year table, or says why it has no formula.
func (l *Largest) admit(source, cells int) error {
	s := l.total.Program.Sources[source]
	l.streams = append(l.streams, source)
	if s.Arrivals.Pattern().Counted && (cells > 1 || len(l.total.draws()) > 2) {
		return errors.New("counts that are not Poisson meet prices or factors that change")
	}
	if s.SizeFactor < 0 {
		return nil
	}
	if l.outer >= 0 && l.outer != s.SizeFactor {
		return errManyFactors
	}
	l.outer = s.SizeFactor
	for hit := range s.Hits {
		for _, part := range severity.Parts(s.Severity(hit)) {
			if _, atoms := part.Law.(*severity.Discrete); atoms {
				return errors.New("a size factor multiplies claims that have atoms")
			}
		}
	}
	return nil
}

// CDF returns the probability that no part is above x.
func (l *Largest) CDF(x float64) (p priced.Figure, err error) {
	if l.outer >= 0 {
		p = integrate(func(r rule) float64 { return l.overFactors(x, r) })
	} else {
		free, _ := l.logChance(x, 1, 0, l.total.Program.Horizon)
		p.Value = math.Exp(free)
	}
	for _, r := range l.years {
		within, _ := slices.BinarySearch(r.largest, math.Nextafter(x, math.Inf(1)))
		p = priced.Figure{}.Plus(math.Pow(float64(within)/float64(len(r.largest)), r.periods), p)
	}
	return p, l.err
}

// overFactors returns the streams' probability, which is a product over the draws of the factors.
func (l *Largest) overFactors(x float64, r rule) float64 {
	all, draws := 1.0, l.total.draws()
	for k := 1; k < len(draws); k++ {
		mean := 0.0
		for _, outer := range l.values(r) {
			free, scaled := l.logChance(x, outer.value, draws[k-1], draws[k])
			for _, inner := range outer.given {
				mean += outer.weight * inner.weight * math.Exp(free+scaled*inner.value)
			}
		}
		all *= mean
	}
	return all
}

// A valueNode is one of a factor's values. The outer factor's has those of the inner one given it.
type valueNode struct {
	value, weight float64
	given         []valueNode
}

func (l *Largest) values(r rule) []valueNode {
	if l.nodes[r] != nil {
		return l.nodes[r]
	}
	factors := l.total.Program.Book.Factors
	j := joint{copula: factors.Copula, law: func(i int) severity.Law { return factors.Variables[i].Law }}
	var scores []outerNode
	inner := scored(func(float64) float64 { return 1 })
	if l.inner < 0 {
		for _, n := range r.nodes(panelWidth/2, breakScores(j.law(l.outer))) {
			scores = append(scores, outerNode{n, []node{{weight: 1}}})
		}
	} else {
		if j.copula == nil {
			j.copula = copula.Independent{}
		}
		scores = j.pairNodes(r, l.outer, l.inner)
		inner = byScore(j.law(l.inner), func(x float64) float64 { return x })
	}
	for _, outer := range scores {
		v := valueNode{value: quantileAt(j.law(l.outer), outer.score), weight: outer.weight}
		for _, n := range outer.given {
			v.given = append(v.given, valueNode{value: inner(n.score), weight: n.weight})
		}
		l.nodes[r] = append(l.nodes[r], v)
	}
	return l.nodes[r]
}

// logChance returns the logarithm of the probability between two times given the outer
// factor, in two parts. The second is to be multiplied by the inner factor.
func (l *Largest) logChance(x, outer, from, to float64) (free, scaled float64) {
	p := l.total.Program
	for _, i := range l.streams {
		s, size := p.Sources[i], 1.0
		if s.SizeFactor >= 0 {
			size = outer
		}
		for _, c := range l.total.cells(i, from, to) {
			key := conditional{sourceStep{i, c.step}, size}
			law, known := l.laws[key]
			if !known && size > 0 {
				var err error
				law, err = p.LawGiven(i, l.total.Part, c.step, size)
				l.laws[key], l.err = law, cmp.Or(l.err, err)
			}
			if law == nil {
				continue
			}
			switch own := lattice.CountOf(s.Arrivals, c.from, c.to).LogPGF(-law.Survival(x)); {
			case s.RateFactor < 0:
				free += own
			case s.RateFactor == l.outer:
				free += outer * own
			default:
				scaled += own
			}
		}
	}
	return free, scaled
}

// Quantile returns the least amount whose CDF is at least p.
func (l *Largest) Quantile(p float64) (priced.Figure, error) {
	cdf := func(x float64) priced.Figure {
		f, _ := l.CDF(x) // l keeps the fault
		return f
	}
	reaches := func(x float64) bool {
		f := cdf(x)
		return f.Value-f.Error >= p-1e-12
	}
	if reaches(0) {
		return priced.Figure{}, l.err
	}
	top := 1.0
	for top > 1e-300 && reaches(top/16) {
		top /= 16
	}
	for top < 1e300 && l.err == nil && !reaches(top) {
		top *= 16
	}
	x, found := invert(cdf, p, 0, top)
	if !found {
		return x, cmp.Or(l.err, errors.New("the return period lies too far in the tail"))
	}
	return x, l.err
}
