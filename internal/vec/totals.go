package vec

// Totals sets dst[c * stride] to the sum of min(x[i], limit) over the i below ends[c].
//
// The length of ends is even and above 0, and no end exceeds len(x). x has room
// for Slots more values, and scratch is as long as that. The sums run in four
// interleaved lanes, which are joined only at the ends: that needs no shuffle for
// a claim and no branch for a cell.
func Totals(level Level, dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64) {
	n := (len(x) + 15) &^ 15
	totals(level, dst[:(len(ends)-1)*stride+1], stride, x[:n], ends, limit, scratch[:n+4])
}

// totalsGo is the twin of the totals kernel.
func totalsGo(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64) {
	clear(scratch[:4])
	for i := 0; i < len(x); i += 16 {
		in, sums := (*[16]float64)(x[i:]), (*[20]float64)(scratch[i:])
		for lane := range 4 {
			a, b, c, d := min(in[lane], limit), min(in[lane+4], limit), min(in[lane+8], limit), min(in[lane+12], limit)
			s := sums[lane]
			sums[lane+4], sums[lane+8], sums[lane+12], sums[lane+16] = s+a, s+(a+b), s+(a+b)+c, s+((a+b)+(c+d))
		}
	}
	for c, end := range ends {
		last := (*[4]float64)(scratch[end:])
		dst[c*stride] = (last[0] + last[2]) + (last[1] + last[3])
	}
}
