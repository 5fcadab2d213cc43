package tally

import (
	"math"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// An Axis is a grid for histograms, fixed before the run. It is even within one
// scale of its centre and logarithmic beyond, so it fits any tail.
type Axis struct{ Centre, Scale, Inverse float64 }

// NewAxis returns an axis with about that scale.
func NewAxis(centre, scale float64) Axis {
	_, exponent := math.Frexp(scale * math.Sqrt2)
	scale = math.Ldexp(1, min(max(exponent-1, -900), 900)) // a power of 2 divides exactly
	return Axis{centre, scale, 1 / scale}
}

func (a *Axis) position(x float64) int64 { return kernel.Position((x - a.Centre) * a.Inverse) }

// at is the inverse of position.
func (a *Axis) at(position int64) float64 { return a.Centre + kernel.Unposition(position)*a.Scale }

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
	fineShift  = kernel.BinShift - 3
	offsetBits = 20
)

// A Band counts the surpluses on one reporting date.
type Band struct {
	Counts   bins[uint64]
	Min, Max float64
}

func (b *Band) merge(other *Band) {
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

// A Histogram keeps enough of a distribution for its quantiles and tail means.
type Histogram struct{ Row bins[bin] }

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
	b.Count += other.Count
	b.Offsets += other.Offsets
}

func (h *Histogram) add(a *Axis, x float64, count uint64) {
	position := a.position(x)
	h.Row.at(position >> fineShift).merge(bin{count, count * offsetOf(position), x, x})
}

// addEach adds each of some values once. It takes no branch on what a bin holds, so that the fetches of many overlap.
func (h *Histogram) addEach(a *Axis, values []float64) {
	for _, x := range values {
		position := a.position(x)
		b := h.Row.at(position >> fineShift)
		least, most, bits := math.Float64bits(b.Min), math.Float64bits(b.Max), math.Float64bits(x)
		if b.Count == 0 {
			least, most = bits, bits
		}
		b.Min, b.Max = min(math.Float64frombits(least), x), max(math.Float64frombits(most), x)
		b.Count++
		b.Offsets += offsetOf(position)
	}
}

func offsetOf(position int64) uint64 {
	return uint64(position >> (fineShift - offsetBits) & (1<<offsetBits - 1))
}

// pending has values that wait to be added to a Histogram with others.
type pending struct{ values []float64 }

const mostPending = 128

func (p *pending) add(h *Histogram, a *Axis, x float64, count uint64) {
	if count > 1 {
		h.add(a, x, count)
	} else if p.values = append(p.values, x); len(p.values) == mostPending {
		p.drain(h, a)
	}
}

func (p *pending) drain(h *Histogram, a *Axis) {
	h.addEach(a, p.values)
	p.values = p.values[:0]
}

func (h *Histogram) merge(other *Histogram) {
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

// Count returns the number of observations.
func (h *Histogram) Count() (n float64) {
	for _, b := range h.Row.Bins {
		n += float64(b.Count)
	}
	return n
}
