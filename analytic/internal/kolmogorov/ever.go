package kolmogorov

import (
	"errors"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/process/severity"
)

// The functions of this file look beyond the horizon, for a model whose rates are constant.

// everLadder returns grids up to a multiple of the model's own size.
func (m *Model) everLadder(u, multiple float64, open bool) (*ladder, error) {
	s := m.scales()
	if m.Injected && s.slowest < 0 {
		return nil, errSinking
	}
	s.fall = 0
	far := 4*max(u, m.Dividends.Level) + 100*s.size()
	first := m.firstMesh(s, u, far, multiple*far)
	first.open = open
	return &ladder{model: m, scales: s, law: m.tabulate(first.knots[first.elements()]), first: first}, nil
}

// steady returns the value, at a force of discount, of what accrues at the rates that source picks.
func (g *grid) steady(force float64, source func(*grid) []float64) []float64 {
	g.prepare(g.model.ratesAt(0), force, 1)
	v := slices.Clone(source(g))
	g.matrix.solve(v)
	return v
}

func ruinRates(g *grid) []float64 { return g.ruin }

func deficitRates(g *grid) []float64 { return g.deficit }

// escape is how far below the top of an open grid its effect is judged, as a ratio.
const escape = 1000

// lostAtTop bounds the value that is lost by letting the surplus go at the top of
// the grid, provided that it falls at least like the surplus to the power -0.015.
func (g *grid) lostAtTop(v []float64) float64 {
	return 10 * math.Abs(g.at(v, g.knots[g.elements()]/escape))
}

// openLadder returns grids that are so high that little of the value at u comes from above them.
func (m *Model) openLadder(u float64, source func(*grid) []float64) (l *ladder, err error) {
	for _, multiple := range []float64{1e3, 1e6, 1e12} {
		if l, err = m.everLadder(u, multiple, true); err != nil {
			return nil, err
		}
		if l.cost(l.rung(0)) > 1e8 {
			break
		}
		g := newGrid(m, l.law, l.first)
		if v := g.steady(0, source); g.lostAtTop(v) < 1e-7*math.Abs(g.at(v, u)) {
			break
		}
	}
	return l, nil
}

// leastEver is the value below which the errors of what is not discounted are judged as absolute.
const leastEver = 1e-9

// undiscounted returns the value at u of all that ever accrues, in a unit, for a surplus that escapes upwards.
func (m *Model) undiscounted(u, unit float64, e Effort, source func(*grid) []float64) (Answer, error) {
	l, err := m.openLadder(u, source)
	if err != nil {
		return Answer{}, err
	}
	lost := 0.0
	answers, _, err := l.climb(e, []float64{leastEver * unit}, func(g *grid, _ rung) []float64 {
		v := g.steady(0, source)
		lost = g.lostAtTop(v)
		return []float64{g.at(v, u)}
	})
	if err != nil {
		return Answer{}, err
	}
	return Answer{answers[0].Value, answers[0].Error + lost}, nil
}

// RuinEver returns the probability of ruin ever from the surplus u >= 0. Ruin must not be certain.
func (m *Model) RuinEver(u float64, e Effort) (Answer, error) {
	return m.undiscounted(u, 1, e, ruinRates)
}

// CapitalEver returns the least surplus from which ruin ever has at most a chance. Ruin must not be certain.
func (m *Model) CapitalEver(chance float64, e Effort) (Answer, error) {
	size := m.scales().size()
	for guess := size; guess < 1e12*size; guess *= 100 {
		l, err := m.openLadder(guess, ruinRates)
		if err != nil {
			return Answer{}, err
		}
		// What is lost at the top asks for a little more capital.
		limit, more := 100*guess, 0.0
		answers, _, err := l.climb(e, []float64{size / 100}, func(g *grid, _ rung) []float64 {
			ruin := g.steady(0, ruinRates)
			capital := g.least(ruin, chance, limit)
			more = g.least(ruin, chance-g.lostAtTop(ruin), limit) - capital
			l.focus = capital
			return []float64{capital}
		})
		if err != nil {
			return Answer{}, err
		}
		if capital := answers[0]; capital.Value+more < limit {
			return Answer{capital.Value, capital.Error + more}, nil
		}
	}
	return Answer{}, errNoneEnough
}

// DividendsEver returns the discounted dividends from the surplus u >= 0.
func (m *Model) DividendsEver(u float64, e Effort) (Answer, error) {
	a, err := m.valueEver(u, m.Dividends.Discount, severity.Typical(m.Claim), e, func(g *grid) []float64 { return g.dividends })
	if m.Dividends.IsBarrier() {
		a.Value += max(u-m.Dividends.Level, 0)
	}
	return a, err
}

// InjectionsEver returns the discounted injections from the surplus u >= 0, in a model
// that is Injected. If they are not discounted, ruin must not be certain.
func (m *Model) InjectionsEver(u float64, e Effort) (Answer, error) {
	return m.deficitsEver(u, e)
}

func (m *Model) deficitsEver(u float64, e Effort) (Answer, error) {
	force, size := m.deficitTerms()
	if force == 0 {
		return m.undiscounted(u, size, e, deficitRates)
	}
	return m.valueEver(u, force, size, e, deficitRates)
}

// valueEver is undiscounted with a discount, for any surplus.
func (m *Model) valueEver(u, force, unit float64, e Effort, source func(*grid) []float64) (Answer, error) {
	if !(force > 0) {
		return Answer{}, errors.New("the integro-differential equation needs a discount above 0")
	}
	if m.Dividends.IsBarrier() {
		u = min(u, m.Dividends.Level)
	}
	// The lid is out of reach until the discount is e^-30, or else very far.
	s := m.scales()
	growth := math.Exp(30 * (max(m.Interest, 0) + m.ReturnVolatility*m.ReturnVolatility) / force)
	l, err := m.everLadder(u, min((3+max(s.fastest, 0)/(force*s.size()))*growth, 1e12), false)
	if err != nil {
		return Answer{}, err
	}
	answers, _, err := l.climb(e, []float64{leastProbability * unit}, func(g *grid, _ rung) []float64 {
		return []float64{g.at(g.steady(force, source), u)}
	})
	if err != nil {
		return Answer{}, err
	}
	return answers[0], nil
}
