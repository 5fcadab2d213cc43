package kernel

import (
	"math"
	"math/bits"
)

// AddScaled adds weight x to dst. Their length is a multiple of 4.
func AddScaled(level Level, dst []float64, weight float64, x []float64) {
	if level == AVX2 && len(dst) > 0 {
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
	if n := (len(x) + 3) &^ 3; level == AVX2 && n > 0 {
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

// Above appends the index of each x above a level.
func Above(level Level, indices []int32, x []float64, above float64) []int32 {
	var marks [64]uint32
	at := 0
	for ; len(x)-at >= 32; at += 32 * len(marks) {
		words := marks[:min((len(x)-at)/32, len(marks))]
		if level == AVX2 {
			markAVX2(words, x[at:][:32*len(words)], above)
		} else {
			markGo(words, x[at:][:32*len(words)], above)
		}
		for i, word := range words {
			for ; word != 0; word &= word - 1 {
				indices = append(indices, int32(at+32*i+bits.TrailingZeros32(word)))
			}
		}
	}
	for at = len(x) &^ 31; at < len(x); at++ {
		if x[at] > above {
			indices = append(indices, int32(at))
		}
	}
	return indices
}

// markGo is the twin of the mark kernel. It sets a bit for each x above a level: 32 to a word, from the lowest.
func markGo(marks []uint32, x []float64, above float64) {
	clear(marks)
	for i, v := range x {
		if v > above {
			marks[i/32] |= 1 << (i % 32)
		}
	}
}
