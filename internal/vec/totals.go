package vec

// Totals sets dst[c] to the sum of min(x[i], limit) over the i below ends[c].
//
// The lengths of x, dst and ends are multiples of Lanes, no end exceeds len(x),
// and scratch is at least 4 longer than x. The sums run in four interleaved
// lanes, which are joined only at the ends: that needs no shuffle per claim and
// no branch per cell.
func Totals(level Level, dst, x []float64, ends []int32, limit float64, scratch []float64) {
	totals(level, dst, x, ends[:len(dst)], limit, scratch[:len(x)+4])
}

// totalsGo is the twin of the totals kernel.
func totalsGo(dst, x []float64, ends []int32, limit float64, scratch []float64) {
	clear(scratch[:4])
	for i := 0; i < len(x); i += 8 {
		in, sums := (*[8]float64)(x[i:]), (*[12]float64)(scratch[i:])
		for lane := range 4 {
			a, b := min(in[lane], limit), min(in[lane+4], limit)
			sums[lane+4], sums[lane+8] = sums[lane]+a, sums[lane]+(a+b)
		}
	}
	for c, end := range ends {
		last := (*[4]float64)(scratch[end:])
		dst[c] = (last[0] + last[1]) + (last[2] + last[3])
	}
}
