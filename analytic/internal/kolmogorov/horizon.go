package kolmogorov

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
)

// An Outcome is what happens by the horizon from one surplus.
type Outcome struct {
	// Ruin is its probability, and 0 in a model that is Injected.
	Ruin Answer
	// Time and Deficit are the means of those at ruin, counting 0 without it. In a
	// model that is Injected, Deficit is the value of the injections.
	Time, Deficit Answer
	// Dividends is their discounted value.
	Dividends Answer
	// Curve is the probability of ruin by each date.
	Curve []Answer
}

// leastProbability is the one below which errors are judged as absolute.
const leastProbability = 1e-3

func (m *Model) timedLadder(s scales, u, upTo float64, backwards bool) (*ladder, error) {
	switch {
	case m.dispersion(s) > mostDispersion:
		return nil, errDispersed
	case m.Injected && s.slowest < 0:
		return nil, errSinking
	}
	far := max(u, m.Dividends.Level) + s.fall + 12*s.size()
	first := m.firstMesh(s, u, far, 3*m.reach(s, upTo))
	law := m.tabulate(first.knots[first.elements()])
	return &ladder{model: m, scales: s, law: law, first: first, timed: true, backwards: backwards}, nil
}

var errSinking = errors.New("a negative premium needs injections without a pause, which the solver does not follow")

// From returns what happens from the surplus u >= 0, with ruin by some ascending dates.
func (m *Model) From(u float64, dates []float64, e Effort) (Outcome, error) {
	atOnce := 0.0
	if m.Dividends.IsBarrier() && u > m.Dividends.Level {
		atOnce, u = u-m.Dividends.Level, m.Dividends.Level
	}
	s := m.scales()
	l, err := m.timedLadder(s, u, u, false)
	if err != nil {
		return Outcome{}, err
	}
	var last *tally
	_, deficit := m.deficitTerms()
	floors := []float64{1, m.horizon(), cmp.Or(deficit, s.size()), s.size()}
	floats.Scale(leastProbability, floors)
	answers, g, err := l.climb(e, floors, func(g *grid, r rung) []float64 {
		last = g.forwards(u, r, dates)
		return append([]float64{last.ruin, last.time, last.deficit, last.dividends}, last.curve...)
	})
	if err != nil {
		return Outcome{}, err
	}
	o := Outcome{Ruin: answers[0], Time: answers[1], Deficit: answers[2], Dividends: answers[3], Curve: answers[4:]}
	o.Dividends.Value += atOnce
	if ripple := g.ripple(s, u, last.finalRate); ripple > 0 {
		o.Ruin.Error += ripple
		o.Time.Error += ripple * m.horizon()
		o.Deficit.Error += ripple * deficit
	}
	return o, nil
}

// ripple bounds what ruin gains from waves too short for the grid at a surplus,
// given its rate of growth at the horizon.
func (g *grid) ripple(s scales, u, rate float64) (size float64) {
	m := g.model
	speed := max(math.Abs(m.Premium(m.horizon()*(1-1e-9))), (s.gains+s.costs)/m.horizon())
	if s.typical == 0 || speed == 0 {
		return 0
	}
	i, _ := g.locate(u + min(math.Sqrt(s.variance), s.gains)/2)
	for _, r := range lattice.Ripples(m.Claim, s.claims, m.Volatility*math.Sqrt(m.horizon())) {
		if g.width(i) > r.Wavelength/2 || m.Dividends.Active && math.Sqrt(s.variance) > 4*r.Wavelength {
			size = max(size, r.Size(math.Abs(rate)/speed, s.mean/m.Claim.Survival(0)))
		}
	}
	return size
}

// ErrNoCapital is the error of a model in which no capital is enough, because a barrier pays it out.
var ErrNoCapital = errors.New("no capital is enough: all above the barrier is paid out at once, and ruin from there is too likely")

// Capital returns the least surplus from which ruin by the horizon has at most a chance.
func (m *Model) Capital(chance float64, e Effort) (Answer, error) {
	s := m.scales()
	enough := m.enough(s, chance)
	for range 4 {
		l, err := m.timedLadder(s, 0, enough, true)
		if err != nil {
			return Answer{}, err
		}
		if m.Dividends.IsBarrier() {
			enough = m.Dividends.Level
		}
		var ruin []float64
		if pilot := l.rung(0); l.cost(pilot) < e.Limit/20 {
			g := newGrid(m, l.law, pilot.mesh)
			l.focus = g.least(g.backwards(pilot), chance, enough)
		}
		answers, g, err := l.climb(e, []float64{s.size() / 100, 1}, func(g *grid, r rung) []float64 {
			ruin = g.backwards(r)
			l.focus = g.least(ruin, chance, enough)
			return []float64{l.focus, g.at(ruin, enough)}
		})
		if err != nil {
			return Answer{}, err
		}
		capital, left := answers[0], answers[1]
		switch {
		case left.Value+left.Error <= chance:
			capital.Error += g.capitalRipple(s, ruin, capital.Value) + g.smear(ruin, capital.Value)
			return capital, nil
		case !m.Dividends.IsBarrier():
			enough *= 100
		case left.Value-left.Error > chance:
			return Answer{}, ErrNoCapital
		default:
			return Answer{}, errors.New("ruin from the barrier is too near the level to tell whether any capital is enough")
		}
	}
	return Answer{}, errNoneEnough
}

var errNoneEnough = errors.New("no capital was found that is enough")

// backwards returns the probability of ruin by the horizon from each surplus.
func (g *grid) backwards(r rung) []float64 {
	ruin := g.vector()
	if g.model.Counts != nil {
		newCounter(g).backwards(ruin, r.timeline)
		return ruin
	}
	s := newStepper(g, 1)
	across(ruin, r.timeline, r.mixing, func(v []float64, over step, factor, _ float64) {
		s.advance(v, over, factor, func(_ int, x []float64) {
			floats.AddScaled(x, g.scale, g.ruin)
			g.matrix.solve(x)
		})
	})
	return ruin
}

// least returns the least surplus from which on, up to a limit, a vector is at most a value.
func (g *grid) least(v []float64, value, limit float64) float64 {
	const looks = 4 // in each element
	top, _ := g.locate(limit)
	for i := top; i >= 0; i-- {
		gap := func(s float64) float64 { return g.within(v, i, s) - value }
		if gap(1) > 0 {
			return min(g.knots[i+1], limit)
		}
		for k := looks - 1.0; k >= 0; k-- {
			if gap(k/looks) > 0 {
				return min(g.knots[i]+g.width(i)*num.Root(gap, k/looks, (k+1)/looks), limit)
			}
		}
	}
	return 0
}

// capitalRipple is ripple for the capital u. Ruin grows with the horizon about as
// it would for a Brownian motion.
func (g *grid) capitalRipple(s scales, ruin []float64, u float64) float64 {
	if u == 0 {
		return 0
	}
	steepness := math.Abs(math.Log(g.at(ruin, 0.9*u)/g.at(ruin, u))) / (0.1 * u)
	return g.ripple(s, u, s.speed+s.variance/g.model.horizon()*steepness/2)
}

// smear bounds how far a capital u is out if ruin jumps there, as it can where the
// surplus sinks between claims. Every grid spreads a jump over a part of an element,
// and the level may be crossed at the same point of that on two grids in a row.
func (g *grid) smear(ruin []float64, u float64) float64 {
	i, _ := g.locate(u)
	width := 0.0
	for k := max(i-2, 0); k < min(i+3, g.elements()); k++ {
		width = max(width, g.width(k))
	}
	drop := func(reach float64) float64 { return g.at(ruin, max(u-reach, 0)) - g.at(ruin, u+reach) }
	if u == 0 || g.model.diffusion(u) > 0 || drop(width/4) < 0.6*drop(width) {
		return 0
	}
	return width / 4
}
