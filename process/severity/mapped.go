package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Of returns the law of m(X), for X drawn from law.
func (m Map) Of(law Law) Law {
	switch d, finite := law.(*Discrete); {
	case len(m) == 1 && m[0] == Segment{0, 0, 1}:
		return law
	case len(m) == 1 && m[0].Slope == 0:
		return tabulate([]float64{m[0].Value}, []float64{1})
	case finite:
		values := make([]float64, len(d.values))
		for i, v := range d.values {
			values[i] = m.At(v)
		}
		return tabulate(values, d.probs)
	}
	return mapped{law, m}
}

func shift(law Law, by float64) Law { return Map{{0, by, 1}}.Of(law) }

type mapped struct {
	of Law
	m  Map
}

func (l mapped) Survival(y float64) float64 {
	if y < l.m[0].Value {
		return 1
	}
	x := l.m.last(y)
	if !num.Finite(x) {
		return 0
	}
	return l.of.Survival(x)
}

func (l mapped) logSurvival(y float64) float64 {
	if s := l.Survival(y); s > 1e-250 || !num.Finite(l.m.last(y)) {
		return math.Log(s)
	}
	return LogSurvival(l.of, l.m.last(y))
}

func (l mapped) InverseSurvival(q float64) float64 { return l.m.At(InverseSurvival(l.of, q)) }

func (l mapped) Breaks(lo, hi float64) (points []float64) {
	for i, s := range l.m {
		points = append(points, within(lo, hi, s.Value)...)
		if s.Slope == 0 || s.Value > hi {
			continue
		}
		from, to := s.From+max(lo-s.Value, 0)/s.Slope, min(s.From+(hi-s.Value)/s.Slope, l.m.end(i))
		for _, x := range Breaks(l.of, from, to) {
			points = append(points, l.m.At(x))
		}
	}
	return points
}

func (l mapped) Tail() Tail {
	tail := l.of.Tail()
	if top := l.m.At(tail.Max); num.Finite(top) {
		return Bounded(top)
	}
	tail.Rate /= l.m[len(l.m)-1].Slope
	return tail
}

func (l mapped) String() string { return fmt.Sprintf("a part of %v", l.of) }

func (l mapped) integral(n int, r, a, b float64) float64 {
	sum := 0.0
	if floor := l.m[0].Value; a < floor {
		sum = num.PowerExp(n, r, min(b, floor)-a)
	}
	for i, s := range l.m {
		if s.Slope == 0 || s.Value >= b {
			continue
		}
		from, to := s.From+max(a-s.Value, 0)/s.Slope, min(s.From+(b-s.Value)/s.Slope, l.m.end(i))
		sum += reweigh(n, r, max(s.Value-a, 0), s.Slope, func(j int) float64 { return Integral(l.of, j, r*s.Slope, from, to) })
	}
	return sum
}

func (l mapped) span() float64 {
	base, step := Span(l.of), 0.0
	if base == 0 {
		return 0
	}
	for _, s := range l.m {
		for _, v := range [2]float64{s.Slope * base, l.m.At(math.Ceil(s.From/base-1e-9) * base)} {
			if step = num.CommonStep(step, v, mostSteps); v > 0 && step == 0 {
				return 0
			}
		}
	}
	return step
}

func (l mapped) chains() (all []chain) {
	if len(l.m) > 1 || l.m[0].Value > 0 {
		return nil
	}
	for _, c := range chains(l.of) {
		rates := make([]float64, len(c.rates))
		for i, rate := range c.rates {
			rates[i] = rate / l.m[0].Slope
		}
		c.rates = rates
		all = append(all, c)
	}
	return all
}

func (l mapped) parts() []Part {
	if len(l.m) > 1 || l.m[0].Slope != 1 {
		return []Part{{Weight: 1, Law: l}}
	}
	all := Parts(l.of)
	for i := range all {
		all[i].Shift += l.m[0].Value
	}
	return all
}

func (l mapped) draw(source rand.Source) float64 { return l.m.At(Draw(l.of, source)) }
