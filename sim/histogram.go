package sim

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// An axis is a grid for histograms, fixed before the run. It is even within one
// scale of its centre and logarithmic beyond, so it fits any tail.
type axis struct{ Centre, Scale, Inverse float64 }

func newAxis(centre, scale float64) axis {
	_, exponent := math.Frexp(scale * math.Sqrt2)
	scale = math.Ldexp(1, min(max(exponent-1, -900), 900)) // a power of 2 divides exactly
	return axis{centre, scale, 1 / scale}
}

func (a *axis) position(x float64) int64 { return vec.Position((x - a.Centre) * a.Inverse) }

// at is the inverse of position.
func (a *axis) at(position int64) float64 { return a.Centre + vec.Unposition(position)*a.Scale }

// bins is a stretch of an endless row of bins, which grows as it is used.
type bins[T any] struct {
	First int64
	Bins  []T
}

// cover makes room for the bins from lo to hi, and returns them.
func (b *bins[T]) cover(lo, hi int64) []T {
	if len(b.Bins) == 0 {
		b.First = lo
	}
	if end := b.First + int64(len(b.Bins)); lo < b.First || hi > end {
		room := int64(len(b.Bins)/8 + 16)
		first, last := b.First, end
		if lo < first {
			first = lo - room
		}
		if hi > last {
			last = hi + room
		}
		grown := make([]T, last-first)
		copy(grown[b.First-first:], b.Bins)
		b.First, b.Bins = first, grown
	}
	return b.Bins[lo-b.First : hi-b.First]
}

// at returns a bin, making room for it if need be.
func (b *bins[T]) at(bin int64) *T {
	if i := uint64(bin - b.First); i < uint64(len(b.Bins)) {
		return &b.Bins[i]
	}
	return &b.cover(bin, bin+1)[0]
}

// The risk measures have 512 bins to a doubling, eight to each of the fan's.
// Within such a bin, 20 more bits place each value.
const (
	fineShift  = vec.BinShift - 3
	offsetBits = 20
)

// A band counts the surpluses on one reporting date.
type band struct {
	Counts   bins[uint64]
	Min, Max float64
}

func (b *band) merge(other *band) {
	if len(other.Counts.Bins) == 0 {
		return
	}
	if len(b.Counts.Bins) == 0 {
		b.Min, b.Max = other.Min, other.Max
	}
	b.Min, b.Max = min(b.Min, other.Min), max(b.Max, other.Max)
	counts := b.Counts.cover(other.Counts.First, other.Counts.First+int64(len(other.Counts.Bins)))
	for i, n := range other.Counts.Bins {
		counts[i] += n
	}
}

// read returns the used bins.
func (b *band) read(a *axis) (s sorted) {
	below, counts := 0.0, b.Counts.Bins
	for i, n := range counts {
		if n == 0 {
			continue
		}
		bin := b.Counts.First + int64(i)
		lo, hi := max(a.at(bin<<vec.BinShift), b.Min), min(a.at((bin+1)<<vec.BinShift), b.Max)
		// The paths with no claim, or at a barrier, make an atom at the very top.
		if hi == b.Max && (i == 0 || n > 4*counts[i-1]+8) {
			lo = hi
		}
		s, below = append(s, rung{count: float64(n), below: below, min: lo, max: hi}), below+float64(n)
	}
	return s
}

// A histogram keeps enough of a distribution for its quantiles and tail means.
type histogram struct{ Row bins[bin] }

// A bin knows its extremes, so that an atom is exact, and its mean.
type bin struct {
	Count, Offsets uint64
	Min, Max       float64
}

func (b *bin) merge(other bin) {
	if b.Count == 0 || other.Min < b.Min {
		b.Min = other.Min
	}
	if b.Count == 0 || other.Max > b.Max {
		b.Max = other.Max
	}
	b.Count, b.Offsets = b.Count+other.Count, b.Offsets+other.Offsets
}

func (h *histogram) add(a *axis, x float64, count uint64) {
	position := a.position(x)
	h.Row.at(position >> fineShift).merge(bin{count, count * uint64(position>>(fineShift-offsetBits)&(1<<offsetBits-1)), x, x})
}

func (h *histogram) merge(other *histogram) {
	if len(other.Row.Bins) == 0 {
		return
	}
	own := h.Row.cover(other.Row.First, other.Row.First+int64(len(other.Row.Bins)))
	for i, b := range other.Row.Bins {
		if b.Count > 0 {
			own[i].merge(b)
		}
	}
}

func (h *histogram) count() (n float64) {
	for _, b := range h.Row.Bins {
		n += float64(b.Count)
	}
	return n
}

// sorted is a histogram made ready for reading: its used bins, ascending.
type sorted []rung

type rung struct {
	count, below, min, mean, max float64
	// atom is set where most of the bin seems to lie on one value.
	atom bool
}

// read returns the used bins, above so many lower observations that were not kept.
func (h *histogram) read(a *axis, below float64) (s sorted) {
	row := h.Row.Bins
	for i, b := range row {
		if b.Count == 0 {
			continue
		}
		position, n := (h.Row.First+int64(i))<<fineShift, float64(b.Count)
		lo, hi := a.at(position), a.at(position+1<<fineShift)
		mean := lo + (hi-lo)*(float64(b.Offsets)/n+0.5)/(1<<offsetBits)
		beside := uint64(0)
		for _, j := range [2]int{i - 1, i + 1} {
			if j >= 0 && j < len(row) {
				beside = max(beside, row[j].Count)
			}
		}
		s = append(s, rung{n, below, b.Min, min(max(mean, b.Min), b.Max), b.Max, b.Count > 4*beside+16})
		below += n
	}
	return s
}

// order returns the k-th smallest observation, counting from 1, and how far off
// the grid may leave it. k is held to the observations kept.
func (s sorted) order(k float64) (value, blur float64) {
	i, _ := slices.BinarySearchFunc(s, k, func(r rung, k float64) int {
		if r.below+r.count < k {
			return -1
		}
		return 1
	})
	r := s[min(i, len(s)-1)]
	if r.atom {
		return r.mean, (r.max - r.min) / 2
	}
	return r.min + (r.max-r.min)*min(max((k-r.below-1)/max(r.count-1, 1), 0), 1), 0
}

// above returns the least and the most observations that can exceed x.
func (s sorted) above(x float64) (least, most float64) {
	for _, r := range s {
		if r.min > x {
			least += r.count
		}
		if r.max >= x {
			most += r.count
		}
	}
	return least, most
}

// excess returns the sums of the first three powers of the excesses over v.
func (s sorted) excess(v float64) (sums [3]float64) {
	for _, r := range s {
		count, over := r.count, r.mean-v
		if r.min < v && v < r.max && !r.atom { // the boundary bin counts in part
			count, over = count*(r.max-v)/(r.max-r.min), (r.max-v)/2
		}
		if over > 0 {
			sums[0], sums[1], sums[2] = sums[0]+count*over, sums[1]+count*over*over, sums[2]+count*over*over*over
		}
	}
	return sums
}
