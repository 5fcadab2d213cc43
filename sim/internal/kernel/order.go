package kernel

import (
	"math"
	"slices"
)

// Slots is the most claims that the kernels for one cell take.
const Slots = 32

// KeyUnit is the step between keys: k stands for the share (k + 1/2) KeyUnit of a cell.
const KeyUnit = 0x1p-31

// Order sets the first n keys to the sorted uniform variates that a counter gives,
// two from each of its values. There is room for Slots keys or more; up to Slots,
// the others are set to the largest key.
func Order(level Level, c Counter, n int, keys []int32) {
	if level >= AVX2 && n > 2 && n <= Slots {
		orderAVX2(c, n, (*[Slots]int32)(keys))
		return
	}
	if n <= Slots {
		*(*[Slots]int32)(keys) = largestKeys
	}
	sortKeys(c, keys[:n])
}

var largestKeys = [Slots]int32(slices.Repeat([]int32{math.MaxInt32}, Slots))

// sortKeys is the twin of the order kernel, which is a bitonic network. It draws the keys into
// buckets by their top bits, so that little is left for insertion.
func sortKeys(c Counter, keys []int32) {
	if len(keys) <= 2 {
		random := c.Uint64()
		a, b := int32(uint32(random)>>1), int32(random>>33)
		if len(keys) == 2 {
			keys[0], keys[1] = min(a, b), max(a, b)
		} else if len(keys) == 1 {
			keys[0] = a
		}
		return
	}
	var room [2 * Slots]int32
	drawn := room[:0]
	for len(drawn) < len(keys) {
		random := c.Uint64()
		drawn = append(drawn, int32(uint32(random)>>1), int32(random>>33))
	}
	drawn = drawn[:len(keys)]
	var starts [64]int32
	for _, key := range drawn {
		starts[key>>25&63]++
	}
	sum := int32(0)
	for b := 0; b < len(starts); b += 4 {
		one, two, three := sum+starts[b], starts[b+1], starts[b+2]
		next := one + two + three + starts[b+3]
		starts[b], starts[b+1], starts[b+2], starts[b+3] = sum, one, one+two, one+two+three
		sum = next
	}
	for _, key := range drawn {
		keys[starts[key>>25&63]] = key
		starts[key>>25&63]++
	}
	for i, key := range keys {
		for ; i > 0 && keys[i-1] > key; i-- {
			keys[i] = keys[i-1]
		}
		keys[i] = key
	}
}
