package tally

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// A pilot's paths differ between machines and releases, and so do frames. Sums are
// moved from one frame to another: moments exactly, and counts to within a bin.

// Reframe moves the sums to the axes of another frame with as many dates. They keep the higher
// of each two floors. riskAversion is the program's.
func (s *Sums) Reframe(to Frame, riskAversion float64) {
	from := s.Frame
	to.Floor = max(to.Floor, from.Floor)
	to.LossFloor = max(to.LossFloor, from.LossFloor)
	to.Exhibits = withHigherFloors(to.Exhibits, from.Exhibits)
	s.Frame = to
	if s.Paths == 0 || from.Equal(&to) {
		return
	}
	n, last := float64(s.Paths), len(to.Dates)-1
	for i := range to.Dates {
		s.DateSums[i].Add(n * (from.Dates[i].Centre - to.Dates[i].Centre))
		s.Bands[i].reframe(from.Dates[i], to.Dates[i])
	}
	if s.Exhibits != nil {
		s.Exhibits.reframe(n, from.Exhibits, to.Exhibits)
	}
	s.Survivors.reframe(&from, &to)
	s.Terminal.reframe(6, n, from.Dates[last], to.Dates[last])
	s.Ceded.reframe(6, n, from.Ceded, to.Ceded)
	s.Dividends.reframe(3, n, from.Dividends, to.Dividends)
	s.Deficit.scale(from.Loss.Scale * to.Loss.Inverse)
	s.Utility.scale(math.Exp(riskAversion * (to.Worst - from.Worst)))
	s.Loss.reframe(from.Loss, to.Loss, to.LossFloor)
	s.Need.reframe(from.Need, to.Need, to.Floor)
}

// reframe moves the first so many powers of n observations to another axis.
func (m *Moments) reframe(powers int, n float64, from, to Axis) {
	if from == to {
		return
	}
	raw := []float64{n}
	for k := range powers {
		raw = append(raw, m.Powers[k].Value())
	}
	offset, ratio := (from.Centre-to.Centre)*to.Inverse, from.Scale*to.Inverse
	for k := range powers {
		m.Powers[k] = num.ExactSum{}
		m.Powers[k].Add(num.Shifted(k+1, offset, ratio, func(j int) float64 { return raw[j] }))
	}
}

// scale multiplies every observation by a factor.
func (m *Moments) scale(factor float64) {
	if factor == 1 {
		return
	}
	for k := range m.Powers {
		if sum := m.Powers[k].Value(); sum != 0 {
			m.Powers[k] = num.ExactSum{}
			m.Powers[k].Add(sum * math.Pow(factor, float64(k+1)))
		}
	}
}

// alike reports whether two axes differ only by rounding, so that they have the same bins.
func (a *Axis) alike(b Axis) bool {
	return a.Scale == b.Scale && math.Abs(a.Centre-b.Centre) <= 1e-7*a.Scale
}

// spread shares out a bin's observations evenly among the bins of the axis that it
// overlaps. Those are positions less so many bits.
func (a *Axis) spread(used UsedBin, shift int, put func(index int64, count uint64, lo, hi float64)) {
	first, last := a.position(used.Min)>>shift, a.position(used.Max)>>shift
	lo, given := used.Min, 0.0
	for index := first; index <= last; index++ {
		hi, reached := used.Max, used.Count
		if index < last {
			hi = min(max(a.at((index+1)<<shift), lo), used.Max)
			reached = math.Round(used.Count * (hi - used.Min) / (used.Max - used.Min))
		}
		if reached > given {
			put(index, uint64(reached-given), lo, hi)
		}
		lo, given = hi, reached
	}
}

func (b *Band) reframe(from, to Axis) {
	if from.alike(to) {
		return
	}
	all := b.Read(&from)
	b.Counts = bins[uint64]{}
	for _, used := range all {
		used.Max = max(used.Max, used.Min)
		to.spread(used, kernel.BinShift, func(index int64, count uint64, _, _ float64) { *b.Counts.at(index) += count })
	}
}

// reframe also drops the bins that lie wholly below a floor.
func (h *Histogram) reframe(from, to Axis, floor float64) {
	if from.alike(to) {
		for i, b := range h.Row.Bins {
			if b.Max < floor {
				h.Row.Bins[i] = bin{}
			}
		}
		return
	}
	all := h.Read(&from, 0)
	*h = Histogram{}
	for _, used := range all {
		switch {
		case used.Max < floor:
		case used.atom || used.unevenness() > 0:
			h.addBetween(&to, uint64(used.Count), used.Min, used.mean, used.Max)
		case used.Count <= 2:
			h.add(&to, used.Min, 1)
			if used.Count == 2 {
				h.add(&to, used.Max, 1)
			}
		default:
			to.spread(used, fineShift, func(_ int64, count uint64, lo, hi float64) {
				h.addBetween(&to, count, lo, (lo+hi)/2, hi)
			})
		}
	}
}

// addBetween adds observations with these extremes to the bin of their mean.
func (h *Histogram) addBetween(a *Axis, count uint64, lo, mean, hi float64) {
	h.add(a, mean, count)
	h.Row.at(a.position(mean) >> fineShift).merge(bin{Min: lo, Max: hi})
}
