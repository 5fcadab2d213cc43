package kernel

import "math"

// A Summer adds up claims as far as the end of each cell. The zero value is ready.
//
// Its sums run in eight interleaved lanes, which are joined only at the ends: that needs no
// shuffle for a claim and no branch for a cell.
type Summer struct{ scratch []float64 }

// roundToSlots rounds n up to a multiple of Slots.
func roundToSlots(n int) int { return (n + Slots - 1) &^ (Slots - 1) }

func (s *Summer) room(n int) []float64 {
	if len(s.scratch) < n {
		s.scratch = make([]float64, n+n/8)
	}
	return s.scratch[:n]
}

// Totals sets dst[c * stride] to the sum of min(x[i], limit) over the i below ends[c].
//
// The length of ends is a multiple of 4 and above 0, and no end exceeds len(x). x has
// room for Slots more values.
func (s *Summer) Totals(level Level, dst []float64, stride int, x []float64, ends []int32, limit float64) {
	x = x[:roundToSlots(len(x))]
	dst = dst[:(len(ends)-1)*stride+1]
	if scratch := s.room(len(x) + Lanes); level >= AVX2 {
		totalsAVX2(dst, stride, x, ends, limit, scratch)
	} else {
		totalsGo(dst, stride, x, ends, limit, scratch)
	}
}

// totalsGo is the twin of the totals kernel.
func totalsGo(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64) {
	clear(scratch[:Lanes])
	if math.IsInf(limit, 1) {
		sumLanes(scratch[Lanes:], x)
	} else {
		sumCappedLanes(scratch[Lanes:], x, limit)
	}
	for c, end := range ends {
		last := scratch[end : end+Lanes : end+Lanes]
		dst[c*stride] = ((last[0] + last[4]) + (last[1] + last[5])) + ((last[2] + last[6]) + (last[3] + last[7]))
	}
}

// sumLanes sets the running sum of each lane.
func sumLanes(sums, x []float64) {
	var a, b, c, d, e, f, g, h float64
	for i := 0; i+Lanes <= len(x); i += Lanes {
		v, to := x[i:i+Lanes:i+Lanes], sums[i:i+Lanes:i+Lanes]
		a, b, c, d = a+v[0], b+v[1], c+v[2], d+v[3]
		e, f, g, h = e+v[4], f+v[5], g+v[6], h+v[7]
		to[0], to[1], to[2], to[3], to[4], to[5], to[6], to[7] = a, b, c, d, e, f, g, h
	}
}

func sumCappedLanes(sums, x []float64, limit float64) {
	var a, b, c, d, e, f, g, h float64
	for i := 0; i+Lanes <= len(x); i += Lanes {
		v, to := x[i:i+Lanes:i+Lanes], sums[i:i+Lanes:i+Lanes]
		a, b, c, d = a+capAt(v[0], limit), b+capAt(v[1], limit), c+capAt(v[2], limit), d+capAt(v[3], limit)
		e, f, g, h = e+capAt(v[4], limit), f+capAt(v[5], limit), g+capAt(v[6], limit), h+capAt(v[7], limit)
		to[0], to[1], to[2], to[3], to[4], to[5], to[6], to[7] = a, b, c, d, e, f, g, h
	}
}
