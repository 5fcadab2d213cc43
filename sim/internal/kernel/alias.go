package kernel

import (
	"math/bits"

	"gonum.org/v1/gonum/floats"
)

// An Alias draws an index by weight in constant time (Walker's method).
type Alias struct{ slots []slot }

type slot struct {
	keep    uint64 // the slot's own share, out of 2^64
	indices [2]int32
}

// NewAlias returns the table for weights whose first has the index given.
func NewAlias(weights []float64, first int) Alias {
	n := len(weights)
	total := floats.Sum(weights)
	slots, share := make([]slot, n), make([]float64, n)
	var small, large []int
	for i, w := range weights {
		slots[i].indices = [2]int32{int32(first + i), int32(first + i)}
		share[i] = w / total * float64(n)
		if share[i] < 1 {
			small = append(small, i)
		} else {
			large = append(large, i)
		}
	}
	for len(small) > 0 && len(large) > 0 {
		s, l := small[len(small)-1], large[len(large)-1]
		slots[s].keep = uint64(share[s]*0x1p63) << 1
		slots[s].indices[0] = int32(first + l)
		small = small[:len(small)-1]
		share[l] -= 1 - share[s]
		if share[l] < 1 {
			small, large = append(small, l), large[:len(large)-1]
		}
	}
	return Alias{slots}
}

// PickEach picks from each table in turn, with the values of a counter. It sets the
// running sums of the picks, and returns the last. There is at least one table.
func PickEach(level Level, sums []int32, tables []Alias, c Counter) int32 {
	sums = sums[:len(tables)]
	if level >= AVX2 { // an AVX-512 form loses a fifth on Intel's processors
		pickEachAVX2(sums, tables, c)
	} else {
		pickEachGo(sums, tables, c)
	}
	return sums[len(tables)-1]
}

// pickEachGo is the twin of the pickEach kernel.
func pickEachGo(sums []int32, tables []Alias, c Counter) {
	sum := int32(0)
	for i, table := range tables {
		sum += int32(table.Pick(c.Uint64()))
		sums[i] = sum
	}
}

// Pick returns the index that 64 random bits select.
func (a Alias) Pick(random uint64) int {
	i, rest := bits.Mul64(random, uint64(len(a.slots)))
	s := &a.slots[i]
	_, own := bits.Sub64(rest, s.keep, 0)
	return int(s.indices[own&1])
}
