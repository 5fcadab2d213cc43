package tally

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// Sorted is a histogram made ready for reading: its used bins, ascending.
type Sorted []UsedBin

// A UsedBin has a Count of observations from Min to Max, with so many Below it.
type UsedBin struct {
	Count, Below, Min, mean, Max float64
	// atom is set where most of the bin seems to lie on one value.
	atom bool
}

// Read returns the used bins, above so many lower observations that were not kept.
func (h *Histogram) Read(a *Axis, below float64) (s Sorted) {
	row := h.Row.Bins
	for i, b := range row {
		if b.Count == 0 {
			continue
		}
		n := float64(b.Count)
		position := (h.Row.First + int64(i)) << fineShift
		lo, hi := a.at(position), a.at(position+1<<fineShift)
		mean := lo + (hi-lo)*(float64(b.Offsets)/n+0.5)/(1<<offsetBits)
		beside := uint64(0)
		for _, j := range [2]int{i - 1, i + 1} {
			if j >= 0 && j < len(row) {
				beside = max(beside, row[j].Count)
			}
		}
		s = append(s, UsedBin{n, below, b.Min, min(max(mean, b.Min), b.Max), b.Max, b.Count > 4*beside+16})
		below += n
	}
	return s
}

// Order returns the k-th smallest observation, counting from 1, and how far off
// the grid may leave it. k is held to the observations kept.
func (s Sorted) Order(k float64) (value, blur float64) {
	i, _ := slices.BinarySearchFunc(s, k, func(r UsedBin, k float64) int {
		if r.Below+r.Count < k {
			return -1
		}
		return 1
	})
	r := s[min(i, len(s)-1)]
	if r.atom {
		return r.mean, (r.Max - r.Min) / 2
	}
	return r.Min + (r.Max-r.Min)*min(max((k-r.Below-1)/max(r.Count-1, 1), 0), 1), r.unevenness()
}

// unevenness says how wrong it may be to take the bin's observations as evenly spread. It goes
// by the distance of their mean from the middle, beyond chance.
func (b UsedBin) unevenness() float64 {
	return max(math.Abs(2*b.mean-b.Min-b.Max)-2*(b.Max-b.Min)/math.Sqrt(b.Count), 0)
}

// Above returns the least and the most observations that can exceed x.
func (s Sorted) Above(x float64) (least, most float64) {
	for _, r := range s {
		if r.Min > x {
			least += r.Count
		}
		if r.Max >= x {
			most += r.Count
		}
	}
	return least, most
}

// Excess returns the sums of the first three powers of the excesses over v.
func (s Sorted) Excess(v float64) (sums [3]float64) {
	for _, r := range s {
		count, over := r.Count, r.mean-v
		if r.Min < v && v < r.Max && !r.atom { // the boundary bin counts in part
			count, over = count*(r.Max-v)/(r.Max-r.Min), (r.Max-v)/2
		}
		if over > 0 {
			sums[0] += count * over
			sums[1] += count * over * over
			sums[2] += count * over * over * over
		}
	}
	return sums
}

// Read returns the used bins.
func (b *Band) Read(a *Axis) (s Sorted) {
	below := 0.0
	counts := b.Counts.Bins
	s = make(Sorted, 0, len(counts))
	for i, n := range counts {
		if n == 0 {
			continue
		}
		bin := b.Counts.First + int64(i)
		lo, hi := max(a.at(bin<<kernel.BinShift), b.Min), min(a.at((bin+1)<<kernel.BinShift), b.Max)
		// The paths with no claim, or at a barrier, make an atom at the very top.
		if hi == b.Max && (i == 0 || n > 4*counts[i-1]+8) {
			lo = hi
		}
		s = append(s, UsedBin{Count: float64(n), Below: below, Min: lo, mean: (lo + hi) / 2, Max: hi})
		below += float64(n)
	}
	return s
}
