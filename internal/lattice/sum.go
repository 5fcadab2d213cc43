package lattice

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Sum is the total of a random number of claims, plus normal noise.
type Sum struct {
	Count Count
	Claim severity.Law
	// Noise is a standard deviation, or 0.
	Noise float64
}

// Cumulants returns the first n cumulants; the mean is at index 0.
func (s Sum) Cumulants(n int) []float64 { return s.capped(n, num.Inf) }

func (s Sum) capped(n int, limit float64) []float64 {
	moments := make([]float64, n)
	for k := range moments {
		moments[k] = severity.LimitedMoment(s.Claim, k+1, limit)
	}
	cumulants := s.Count.Cumulants(moments)
	if n > 1 {
		cumulants[1] = max(cumulants[1], 0) + s.Noise*s.Noise
	}
	return cumulants
}

// LogMGF returns log E[exp(r S)], which may be infinite.
func (s Sum) LogMGF(r float64) float64 {
	return s.Count.LogPGF(r*severity.Integral(s.Claim, 0, r, 0, num.Inf)) + s.Noise*s.Noise*r*r/2
}

// Nil reports whether no claim above 0 can occur.
func (s Sum) Nil() bool { return s.Count.Mean()*s.Claim.Survival(0) == 0 }

// Reach returns a point that S exceeds with a probability of about q or less.
func (s Sum) Reach(q float64) float64 {
	z := max(num.NormalTailInverse(q/2), 1)
	if s.Nil() {
		return z * s.Noise
	}
	large := severity.InverseSurvival(s.Claim, min(q/(2*s.Count.Mean()), s.Claim.Survival(0)/2))
	c := s.capped(2, large)
	return c[0] + z*math.Sqrt(c[1]) + large
}

// floor returns a point below which S has less than 1e-20 of its mass, by
// Chernoff's bound on claims capped at limit.
func (s Sum) floor(limit float64) float64 {
	best := 0.0
	if !s.Nil() {
		m1, m2 := severity.LimitedMoment(s.Claim, 1, limit), severity.LimitedMoment(s.Claim, 2, limit)
		for r := m1 / m2; r > 1e-4*m1/m2; r /= 1.5 {
			best = max(best, (-46-s.Count.LogPGF(max(r*r*m2/2-r*m1, -0.999)))/r)
		}
	}
	return best - 9.5*s.Noise
}

// mostPoints bounds a grid.
const mostPoints = 1 << 19

// A layout is the finest grid for a range: points cells of a step, from first.
type layout struct {
	step          float64
	first, points int
	exact         bool // every claim lies on the grid
}

func (s Sum) layout(top float64) layout {
	size := s.Noise
	if !s.Nil() {
		size = Size(s.Claim, max(top, severity.Typical(s.Claim)*1e-9, s.Noise))
	}
	if size == 0 {
		return layout{step: max(top, 1), points: 4, exact: true}
	}
	lo := s.floor(max(top, size))
	top = max(top, lo+size)
	if span := Span(s.Claim); span > 0 && s.Noise == 0 {
		if n := (top - lo) / span; n < mostPoints/8 || n < mostPoints && s.Count.Mean() < 50 {
			return layout{span, int(lo / span), int(n) + 4, true}
		}
	}
	step := max(min(size/16, (top-lo)/2000), (top-lo)/(mostPoints/2))
	step = Align(4*step, s.Claim.Tail().Max) / 4
	return layout{step, 4 * int(math.Floor(lo/(4*step))), 4 * (int((top-lo)/(4*step)) + 12), false}
}

// Cost returns the size of the work of UpTo(top), in units of about a nanosecond.
func (s Sum) Cost(top float64) float64 { return 400 * float64(s.layout(top).points) }

// UpTo computes the distribution of the sum as far as top.
func (s Sum) UpTo(top float64) *Distribution {
	l := s.layout(top)
	d := &Distribution{sum: s, Top: top, exact: l.exact}
	averages := make([]float64, l.points)
	if l.exact {
		for j := range averages {
			averages[j] = s.Claim.Survival((float64(j) + 0.5) * l.step)
		}
		d.grids = []grid{d.compound(l, averages)}
		return d
	}
	if end := min(l.step*float64(l.points), severity.InverseSurvival(s.Claim, 1e-25)); end > 0 {
		averages = SurvivalCurve(s.Claim, 0, end).Averages(l.step, l.points)
	}
	if some := s.Claim.Survival(0); l.first <= 0 {
		p := s.Count.Thin(some).Probabilities(2)
		if d.none = p[0]; s.Noise == 0 {
			d.one = p[1] / some
		}
	}
	d.rough, d.smeared = inspect(s.Claim, top, 4*l.step)
	for range 3 {
		d.grids = append(d.grids, d.compound(l, averages))
		l, averages = layout{step: 2 * l.step, first: l.first / 2, points: l.points / 2}, Coarsen(averages)
	}
	return d
}

func (d *Distribution) compound(l layout, averages []float64) grid {
	s, claim := d.sum, Spread(averages)
	g := grid{layout: l}
	noise := spreadNormal(s.Noise/l.step, l.points)
	recursive := len(s.Count.Terms) == 0 || len(s.Count.Terms) == 1 && s.Count.Terms[0].Trials < 0
	if l.exact && recursive && l.first+l.points <= 2048 {
		g.mass = Panjer(s.Count, claim, l.first+l.points)[l.first:]
	} else {
		g.mass = Transform(s.Count, claim, noise, l.first, l.points)
	}
	g.rest = append([]float64(nil), g.mass...)
	if d.none > 0 || d.one > 0 {
		if noise == nil {
			noise = []float64{1}
		}
		for k := range g.rest {
			if j := max(l.first+k, -l.first-k); j < len(noise) {
				g.rest[k] -= d.none * noise[j]
			}
		}
		if d.one > 0 {
			claim[0] -= 1 - s.Claim.Survival(0)
			floats.AddScaled(g.rest, -d.one, claim)
		}
	}
	floats.CumSum(g.rest, g.rest)
	return g
}

// spreadNormal spreads a centred normal law over the whole numbers from 0 outwards.
func spreadNormal(sd float64, most int) []float64 {
	if sd == 0 {
		return nil
	}
	excess := func(x float64) float64 {
		return sd*math.Exp(-x*x/(2*sd*sd))/math.Sqrt(2*math.Pi) - x*num.NormalTail(x/sd)
	}
	p := make([]float64, min(int(9.5*sd)+2, most))
	p[0] = 1 + 2*(excess(1)-excess(0))
	for j := 1; j < len(p); j++ {
		x := float64(j)
		p[j] = excess(x-1) - 2*excess(x) + excess(x+1)
	}
	return p
}
