package kernel

import "math"

// Totals sets dst[c * stride] to the sum of min(x[i], limit) over the i below ends[c].
//
// The length of ends is a multiple of 4 and above 0, and no end exceeds len(x). x has
// room for Slots more values, and scratch for Lanes more than that. The sums run in
// eight interleaved lanes, which are joined only at the ends: that needs no shuffle
// for a claim and no branch for a cell.
func Totals(level Level, dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64) {
	n := (len(x) + Slots - 1) &^ (Slots - 1)
	dst = dst[:(len(ends)-1)*stride+1]
	if level == AVX2 {
		totalsAVX2(dst, stride, x[:n], ends, limit, scratch[:n+Lanes])
	} else {
		totalsGo(dst, stride, x[:n], ends, limit, scratch[:n+Lanes])
	}
}

// totalsGo is the twin of the totals kernel.
func totalsGo(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64) {
	clear(scratch[:Lanes])
	// Slots at a time, as arrays, so that no index is checked.
	for i := 0; i < len(x); i += Slots {
		v, sums := (*[Slots]float64)(x[i:]), (*[Slots + Lanes]float64)(scratch[i:])
		if math.IsInf(limit, 1) {
			for k := 0; k < Slots-3; k += 4 {
				sums[k+Lanes], sums[k+Lanes+1] = sums[k]+v[k], sums[k+1]+v[k+1]
				sums[k+Lanes+2], sums[k+Lanes+3] = sums[k+2]+v[k+2], sums[k+3]+v[k+3]
			}
			continue
		}
		for k := 0; k < Slots-3; k += 4 {
			sums[k+Lanes], sums[k+Lanes+1] = sums[k]+min(v[k], limit), sums[k+1]+min(v[k+1], limit)
			sums[k+Lanes+2], sums[k+Lanes+3] = sums[k+2]+min(v[k+2], limit), sums[k+3]+min(v[k+3], limit)
		}
	}
	for c, end := range ends {
		last := (*[Lanes]float64)(scratch[end:])
		dst[c*stride] = ((last[0] + last[4]) + (last[1] + last[5])) + ((last[2] + last[6]) + (last[3] + last[7]))
	}
}
