package path

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
)

// A Segment is a stretch of time over which the surplus, between claims, follows
//
//	dx = (income(t) + interest x) dt
//
// with a smooth income, and can cross the ruin level and the dividend level in
// one direction only. Looking at the end of a gap then finds every crossing.
type Segment struct {
	Start, End float64
	Interest   float64
	// Income is its value in the middle, and throughout unless gained is set.
	Income float64
	// gained is the income since the start, discounted to it at the force of
	// interest. Paid is the income at the dividend level, discounted to the start
	// at the dividends' own rate.
	gained, Paid *num.Curve
}

func newSegments(own *Program) (segments []Segment) {
	p := own.Priced
	interest, discount := p.Surplus.Interest, p.Dividends.Discount
	income := func(t float64) float64 { return p.Net.At(t) + interest*p.Surplus.Initial }
	cuts := []float64{0, p.Horizon}
	if !p.Net.Steady() {
		cuts = p.Net.Cuts(0, p.Horizon)
	}
	smooth := !p.Net.Stepwise()
	if smooth {
		longest := 2 / max(math.Abs(interest), discount, 1/p.Horizon)
		cuts = num.Cuts(0, p.Horizon, append(cuts, num.Multiples(longest, 0, p.Horizon)...)...)
		turns := signChanges(income, -interest*own.RuinLevel, cuts)
		if p.Dividends.Active {
			turns = append(turns, signChanges(income, -interest*own.PayLevel, cuts)...)
			turns = append(turns, signChanges(income, p.Dividends.Rate-interest*own.PayLevel, cuts)...)
		}
		cuts = num.Cuts(0, p.Horizon, append(cuts, turns...)...)
	}
	for i := 1; i < len(cuts); i++ {
		s := Segment{Start: cuts[i-1], End: cuts[i], Interest: interest}
		s.Income = income((s.Start + s.End) / 2)
		if smooth {
			size := (p.Gross.Size(p.Horizon)+p.Ceding.Size(p.Horizon))/p.Horizon +
				math.Abs(interest)*(math.Abs(p.Surplus.Initial)+math.Abs(p.Dividends.Level))
			discounted := func(extra, force float64) *num.Curve {
				value := func(t float64) float64 { return (income(t) + extra) * math.Exp(-force*(t-s.Start)) }
				return num.Fit(value, cuts[i-1:i+1], 1e-11, 1e-11*size).Integral()
			}
			s.gained = discounted(0, interest)
			if p.Dividends.Active {
				s.Paid = discounted(interest*own.PayLevel, discount)
			}
		}
		segments = append(segments, s)
	}
	return segments
}

// SegmentOf returns the segment in which a cell begins, looking from one that is no later.
func (p *Program) SegmentOf(c *claims.Cell, from int) int {
	for from+1 < len(p.Segments) && p.Segments[from].End <= c.Start+1e-12*c.End {
		from++
	}
	return from
}

// Enter returns the segment of a cell at whose start the walker stands.
func (w *Walker) Enter(c *claims.Cell) *Segment {
	w.segment = w.Program.SegmentOf(c, w.segment)
	return &w.Program.Segments[w.segment]
}

// Holds reports whether a cell that begins in the segment also ends in it.
func (s *Segment) Holds(c *claims.Cell) bool { return s.End >= c.End*(1-1e-12) }

// Steady reports whether the income and the claim rate are constant through such a cell.
func (s *Segment) Steady(c *claims.Cell) bool { return s.gained == nil && c.Steady() && s.Holds(c) }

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

// Move returns the surplus at one time, given it at an earlier one and a rate
// that is drained from it meanwhile.
func (s *Segment) Move(x, from, to, drain float64) float64 {
	if s.Interest == 0 && s.gained == nil {
		return x + (s.Income-drain)*(to-from)
	}
	return s.curve(x, from, to, drain)
}

func (s *Segment) curve(x, from, to, drain float64) float64 {
	accrual := num.Accrual(s.Interest, to-from)
	if s.gained == nil {
		return x + (s.Income-drain+s.Interest*x)*accrual
	}
	growth := 1 + s.Interest*num.Accrual(s.Interest, to-s.Start)
	return x + (s.Interest*x-drain)*accrual + (s.gained.At(to)-s.gained.At(from))*growth
}

// reach returns when the surplus meets a level that it passes between two times.
func (s *Segment) reach(x, from, to, drain, level float64) float64 {
	if s.gained != nil {
		return num.RootTo(func(t float64) float64 { return s.curve(x, from, t, drain) - level }, from, to, 1e-13*(to-from))
	}
	wait := (level - x) / (s.Income - drain + s.Interest*x)
	if s.Interest != 0 {
		wait = math.Log1p(s.Interest*wait) / s.Interest
	}
	switch {
	case !(wait > 0):
		return from
	case from+wait > to:
		return to
	}
	return from + wait
}
