package pilot

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A drawer appends a path's occurrences in order. Some may lie beyond the horizon.
type drawer = func(to []occurrence) []occurrence

func (b *book) arrivals(s *process.Source) drawer {
	switch a := s.Arrivals.(type) {
	case process.Renewal:
		return b.renewal(a)
	case *process.Renewal:
		return b.renewal(*a)
	case process.Hawkes:
		return b.hawkes(a)
	case *process.Hawkes:
		return b.hawkes(*a)
	case process.MarkovModulated:
		return b.modulated(a)
	case *process.MarkovModulated:
		return b.modulated(*a)
	}
	switch {
	case s.Years != nil:
		return b.years(s)
	case s.Arrivals.Pattern().Counted:
		return b.counted(s.Arrivals)
	}
	return b.poisson(s)
}

// poisson thins a steady process, between each two times at which the intensity or its factor may jump.
func (b *book) poisson(s *process.Source) drawer {
	pattern := s.Arrivals.Pattern()
	times := pattern.Breaks(0, b.Horizon)
	if s.RateFactor >= 0 {
		times = append(times, num.Multiples(b.factorPeriod, 0, b.Horizon)...)
	}
	if pattern.Growth != 0 {
		times = append(times, num.Multiples(0.1/math.Abs(pattern.Growth), 0, b.Horizon)...)
	}
	cuts := num.Cuts(0, b.Horizon, times...)
	bounds := make([]float64, len(cuts)-1)
	for i := range bounds {
		width := cuts[i+1] - cuts[i] // over which the intensity is monotone, but for its growth
		bounds[i] = max(s.Arrivals.Intensity(cuts[i]+1e-9*width),
			s.Arrivals.Intensity(cuts[i+1]-1e-9*width)) * math.Exp(math.Abs(pattern.Growth)*width)
	}
	return func(to []occurrence) []occurrence {
		for i, bound := range bounds {
			rate := bound * b.factor(s.RateFactor, (cuts[i]+cuts[i+1])/2)
			for t := cuts[i] + b.wait(rate); t < cuts[i+1]; t += b.wait(rate) {
				if pattern.Stepwise || b.random.Float64()*bound < s.Arrivals.Intensity(t) {
					to = append(to, occurrence{time: t})
				}
			}
		}
		return to
	}
}

// wait returns an exponential time, which is infinite at a rate of 0.
func (b *book) wait(rate float64) float64 { return b.random.ExpFloat64() / rate }

// counted inverts the law of a unit's count, and spreads that many claims over the unit.
func (b *book) counted(arrivals process.Arrivals) drawer {
	count := lattice.CountOf(arrivals, 0, 1)
	var upTo []float64
	for n := 2*int(count.Mean()) + 16; upTo == nil || upTo[len(upTo)-1] < 1-1e-7 && n < 8*process.MostClaims; n *= 2 {
		upTo = floats.CumSum(make([]float64, n), count.Probabilities(n))
	}
	return func(to []occurrence) []occurrence {
		for unit := 0.0; unit < b.Horizon; unit++ {
			to = b.uniform(to, sort.SearchFloat64s(upTo, b.random.Float64()*upTo[len(upTo)-1]), unit, 1)
		}
		return to
	}
}

// uniform appends n ordered uniform times, from the spacings of a Poisson process.
func (b *book) uniform(to []occurrence, n int, start, width float64) []occurrence {
	first, total := len(to), 0.0
	for range n {
		total += b.wait(1)
		to = append(to, occurrence{time: total})
	}
	total += b.wait(1)
	for i := first; i < len(to); i++ {
		to[i].time = start + width*to[i].time/total
	}
	return to
}

func (b *book) years(s *process.Source) drawer {
	return func(to []occurrence) []occurrence {
		for k := 0.0; k*s.Period < b.Horizon; k++ {
			losses, days := s.Years.Year(b.random.IntN(s.Years.Count()))
			first := len(to)
			for i, loss := range losses {
				share := b.random.Float64()
				if days != nil {
					share = (float64(days[i]) - 0.5) / process.DaysInYear
				}
				to = append(to, occurrence{(k + share) * s.Period, loss})
			}
			slices.SortStableFunc(to[first:], func(x, y occurrence) int { return cmp.Compare(x.time, y.time) })
		}
		return to
	}
}

func (b *book) renewal(r process.Renewal) drawer {
	return func(to []occurrence) []occurrence {
		for t := severity.Draw(r.Waits, b.random); t < b.Horizon; t += severity.Draw(r.Waits, b.random) {
			to = append(to, occurrence{time: t})
		}
		return to
	}
}

// hawkes thins against the intensity of the moment, which only falls until the next claim.
func (b *book) hawkes(h process.Hawkes) drawer {
	return func(to []occurrence) []occurrence {
		for t, excess := 0.0, 0.0; t < b.Horizon; {
			bound := h.Baseline + excess
			wait := b.wait(bound)
			t += wait
			excess *= math.Exp(-h.Decay * wait)
			if b.random.Float64()*bound < h.Baseline+excess {
				to = append(to, occurrence{time: t})
				excess += h.Jump
			}
		}
		return to
	}
}

func (b *book) modulated(m process.MarkovModulated) drawer {
	initial := m.Initial()
	return func(to []occurrence) []occurrence {
		for t, state := 0.0, b.pick(initial); t < b.Horizon; state = b.pick(m.Generator[state]) {
			end := min(t+b.wait(math.Abs(m.Generator[state][state])), b.Horizon)
			for t += b.wait(m.Rates[state]); t < end; t += b.wait(m.Rates[state]) {
				to = append(to, occurrence{time: t})
			}
			t = end
		}
		return to
	}
}

// pick returns an index in proportion to the weights that are above 0.
func (b *book) pick(weights []float64) (index int) {
	total := 0.0
	for i, w := range weights {
		if w > 0 {
			if total += w; b.random.Float64()*total < w {
				index = i
			}
		}
	}
	return index
}
