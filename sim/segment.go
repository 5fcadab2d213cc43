package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A segment is a stretch of time over which the surplus, between claims, follows
//
//	dx = (income(t) + interest x) dt
//
// with a smooth income, and can cross the ruin level and the dividend level in
// one direction only. Looking at the end of a gap then finds every crossing.
type segment struct {
	start, end float64
	interest   float64
	// income is its value in the middle, and throughout unless gained is set.
	income float64
	// gained is the income since the start, discounted to it at the force of
	// interest. paid is the income at the dividend level, discounted to the start
	// at the dividends' own rate.
	gained, paid *num.Curve
}

func newSegments(k *course) (segments []segment) {
	interest, discount := k.Surplus.Interest, k.Dividends.Discount
	income := func(t float64) float64 { return k.Net.At(t) + interest*k.Surplus.Initial }
	cuts := []float64{0, k.Horizon}
	if !k.Net.Steady() {
		cuts = k.Net.Cuts(0, k.Horizon)
	}
	smooth := !k.Net.Stepwise()
	if smooth {
		cuts = num.Cuts(0, k.Horizon, append(cuts, num.Multiples(2/max(math.Abs(interest), discount, 1/k.Horizon), 0, k.Horizon)...)...)
		turns := signChanges(income, -interest*k.ruinLevel, cuts)
		if k.Dividends.Active {
			turns = append(turns, signChanges(income, -interest*k.payLevel, cuts)...)
			turns = append(turns, signChanges(income, k.Dividends.Rate-interest*k.payLevel, cuts)...)
		}
		cuts = num.Cuts(0, k.Horizon, append(cuts, turns...)...)
	}
	for i := 1; i < len(cuts); i++ {
		s := segment{start: cuts[i-1], end: cuts[i], interest: interest}
		s.income = income((s.start + s.end) / 2)
		if smooth {
			size := (k.Gross.Size(k.Horizon)+k.Ceding.Size(k.Horizon))/k.Horizon + math.Abs(interest)*(math.Abs(k.Surplus.Initial)+math.Abs(k.Dividends.Level))
			discounted := func(extra, force float64) *num.Curve {
				return num.Fit(func(t float64) float64 { return (income(t) + extra) * math.Exp(-force*(t-s.start)) }, cuts[i-1:i+1], 1e-11, 1e-11*size).Integral()
			}
			if s.gained = discounted(0, interest); k.Dividends.Active {
				s.paid = discounted(interest*k.payLevel, discount)
			}
		}
		segments = append(segments, s)
	}
	return segments
}

// segmentOf returns the segment in which a cell begins, looking from one that is no later.
func (k *course) segmentOf(c *cell, from int) int {
	for from+1 < len(k.segments) && k.segments[from].end <= c.start+1e-12*c.end {
		from++
	}
	return from
}

// holds reports whether a cell that begins in the segment also ends in it.
func (s *segment) holds(c *cell) bool { return s.end >= c.end*(1-1e-12) }

// steady reports whether the income and the claim rate are constant through such a cell.
func (s *segment) steady(c *cell) bool { return s.gained == nil && c.clock == nil && s.holds(c) }

// signChanges returns the times at which f passes a level, for an f that has
// few turns between one cut and the next.
func signChanges(f func(float64) float64, level float64, cuts []float64) (times []float64) {
	const looks = 32
	gap := func(t float64) float64 { return f(t) - level }
	for i := 1; i < len(cuts); i++ {
		from, length := cuts[i-1], cuts[i]-cuts[i-1]
		a := from + 1e-10*length
		for j := 1.0; j <= looks; j++ {
			b := from + length*min(j/looks, 1-1e-10)
			if (gap(a) > 0) != (gap(b) > 0) {
				times = append(times, num.Root(gap, a, b))
			}
			a = b
		}
	}
	return times
}

// move returns the surplus at one time, given it at an earlier one and a rate
// that is drained from it meanwhile.
func (s *segment) move(x, from, to, drain float64) float64 {
	if s.interest == 0 && s.gained == nil {
		return x + (s.income-drain)*(to-from)
	}
	return s.curve(x, from, to, drain)
}

func (s *segment) curve(x, from, to, drain float64) float64 {
	accrual := num.Accrual(s.interest, to-from)
	if s.gained == nil {
		return x + (s.income-drain+s.interest*x)*accrual
	}
	return x + (s.interest*x-drain)*accrual + (s.gained.At(to)-s.gained.At(from))*(1+s.interest*num.Accrual(s.interest, to-s.start))
}

// reach returns when the surplus meets a level that it passes between two times.
func (s *segment) reach(x, from, to, drain, level float64) float64 {
	if s.gained != nil {
		return num.RootTo(func(t float64) float64 { return s.curve(x, from, t, drain) - level }, from, to, 1e-13*(to-from))
	}
	wait := (level - x) / (s.income - drain + s.interest*x)
	if s.interest != 0 {
		wait = math.Log1p(s.interest*wait) / s.interest
	}
	switch {
	case !(wait > 0):
		return from
	case from+wait > to:
		return to
	}
	return from + wait
}
