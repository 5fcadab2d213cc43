package kernel

import "math"

// AddScaled adds weight x to dst. Their length is a multiple of 4.
func AddScaled(level Level, dst []float64, weight float64, x []float64) {
	if level >= AVX2 && len(dst) > 0 {
		addScaledAVX2(dst, weight, x[:len(dst)])
	} else {
		addScaledGo(dst, weight, x[:len(dst)])
	}
}

// addScaledGo is the twin of the addScaled kernel.
func addScaledGo(dst []float64, weight float64, x []float64) {
	for i := range dst {
		dst[i] = math.FMA(weight, x[i], dst[i])
	}
}

// Accumulate turns the first columns of a table into their running sums. A row's
// stride is a multiple of 4.
func Accumulate(level Level, table []float64, stride, columns int) {
	for at := stride; at < len(table); at += stride {
		AddScaled(level, table[at:][:(columns+3)&^3], 1, table[at-stride:])
	}
}

// Keep sets dst to the sum of the terms for each x. There is at least one term,
// and both have room for 3 more values.
func Keep(level Level, dst, x []float64, terms []Term) {
	if n := (len(x) + 3) &^ 3; level >= AVX2 && n > 0 {
		keepAVX2(dst[:n], x[:n], terms)
	} else {
		keepGo(dst[:n], x[:n], terms)
	}
}

// keepGo is the twin of the keep kernel.
func keepGo(dst, x []float64, terms []Term) {
	for i, size := range x {
		sum := 0.0
		for _, t := range terms {
			sum = math.FMA(t.Weight, min(size, t.Limit), sum)
		}
		dst[i] = sum
	}
}
