package kernel

// Totals sets dst[c * stride] to the sum of min(x[i], limit) over the i below ends[c].
//
// The length of ends is a multiple of 4 and above 0, and no end exceeds len(x). x has
// room for Slots more values, and scratch for Lanes more than that. The sums run in
// eight interleaved lanes, which are joined only at the ends: that needs no shuffle
// for a claim and no branch for a cell.
func Totals(level Level, dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64) {
	n := (len(x) + Slots - 1) &^ (Slots - 1)
	totals(level, dst[:(len(ends)-1)*stride+1], stride, x[:n], ends, limit, scratch[:n+Lanes])
}

// totalsGo is the twin of the totals kernel.
func totalsGo(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64) {
	clear(scratch[:Lanes])
	for i, size := range x {
		scratch[i+Lanes] = scratch[i] + min(size, limit)
	}
	for c, end := range ends {
		last := (*[Lanes]float64)(scratch[end:])
		dst[c*stride] = ((last[0] + last[4]) + (last[1] + last[5])) + ((last[2] + last[6]) + (last[3] + last[7]))
	}
}
