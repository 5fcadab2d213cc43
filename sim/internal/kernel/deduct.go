package kernel

// Deduct sets each row of dst to that of x, less the running sum of the rows of
// excess, which it clears. A row's stride is a multiple of 4.
func Deduct(level Level, dst, x, excess []float64, stride int) {
	x, excess = x[:len(dst)], excess[:len(dst)]
	if level == AVX2 {
		deductAVX2(dst, x, excess, stride)
	} else {
		deductGo(dst, x, excess, stride)
	}
}

// deductGo is the twin of the deduct kernel.
func deductGo(dst, x, excess []float64, stride int) {
	for column := range stride {
		sum := 0.0
		for i := column; i < len(dst); i += stride {
			sum += excess[i]
			dst[i], excess[i] = x[i]-sum, 0
		}
	}
}
