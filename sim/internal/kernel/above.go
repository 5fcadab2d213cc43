package kernel

import (
	"math/bits"
	"slices"
)

// Above appends the index of each x above a level.
func Above(level Level, indices []int32, x []float64, above float64) []int32 {
	const piece = 2048
	var marks [piece / 32]uint32
	whole := len(x) &^ 31
	for at := 0; at < whole; at += piece {
		some := x[at:min(at+piece, whole)]
		if level == AVX512 {
			indices = slices.Grow(indices, len(some))
			indices = indices[:len(indices)+aboveAVX512(indices[len(indices):][:len(some)], some, above, int32(at))]
			continue
		}
		words := marks[:len(some)/32]
		if level == AVX2 {
			markAVX2(words, some, above)
		} else {
			markGo(words, some, above)
		}
		for i, word := range words {
			for ; word != 0; word &= word - 1 {
				indices = append(indices, int32(at+32*i+bits.TrailingZeros32(word)))
			}
		}
	}
	for at := whole; at < len(x); at++ {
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
