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
	if n <= 2 || n > Slots {
		level = Portable
	}
	if n > Slots {
		sortKeys(c, keys[:n])
		return
	}
	order(level, c, n, (*[Slots]int32)(keys))
}

var largestKeys = [Slots]int32(slices.Repeat([]int32{math.MaxInt32}, Slots))

// orderGo is the twin of the order kernel, which is a bitonic network.
func orderGo(c Counter, n int, keys *[Slots]int32) {
	*keys = largestKeys
	sortKeys(c, keys[:n])
}

// sortKeys draws the keys into buckets by their top bits, so that little is left for insertion.
func sortKeys(c Counter, keys []int32) {
	if len(keys) <= 2 {
		if random := c.Uint64(); len(keys) == 1 {
			keys[0] = int32(uint32(random) >> 1)
		} else if a, b := int32(uint32(random)>>1), int32(random>>33); len(keys) == 2 {
			keys[0], keys[1] = min(a, b), max(a, b)
		}
		return
	}
	each := func(c Counter, do func(key int32)) {
		for i := 0; i < len(keys); i += 2 {
			random := c.Uint64()
			if do(int32(uint32(random) >> 1)); i+1 < len(keys) {
				do(int32(random >> 33))
			}
		}
	}
	var starts [65]int32
	each(c, func(key int32) { starts[key>>25+1]++ })
	for b := range 64 {
		starts[b+1] += starts[b]
	}
	each(c, func(key int32) { keys[starts[key>>25]], starts[key>>25] = key, starts[key>>25]+1 })
	for i, key := range keys {
		for ; i > 0 && keys[i-1] > key; i-- {
			keys[i] = keys[i-1]
		}
		keys[i] = key
	}
}
