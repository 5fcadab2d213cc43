package kernel

import (
	"math/bits"
	"slices"
	"sync"
)

// Width is the number of Columns.
const Width = 8

// A Row has a number for each of the Columns.
type Row [Width]float64

// Columns hold the claims of several cells side by side, a column to a cell. One
// cell is a chain of steps that each wait for the last; eight keep the processor busy.
type Columns struct {
	// A column has Counts claims, from Firsts on. One that is not used has none.
	Firsts, Counts [Width]int32
	// Keys and Sizes have an even number of rows, and at least 2. Below its claims, a
	// column has the largest key and sizes of 0.
	Keys  [][Width]int32
	Sizes []float64

	clocks [Width]Counter
	spare  []int32
}

// Order sets each column of Keys as the function Order would, from the clock skipped
// to the column's first claim. It makes as many rows of Sizes, for Gather to fill.
func (q *Columns) Order(level Level, clock Counter) {
	most := int32(1)
	for i, first := range q.Firsts {
		q.clocks[i] = clock.Skip(int(first))
		most = max(most, q.Counts[i])
	}
	rows := int(most+1) &^ 1
	blocks := int(most+blockRows-1) / blockRows
	if cap(q.Keys) < blocks*blockRows {
		room := max((blocks+2)*blockRows, Slots)
		q.Keys, q.Sizes = make([][Width]int32, room), make([]float64, room*Width)
	}
	q.Keys, q.Sizes = q.Keys[:rows], q.Sizes[:rows*Width]
	switch {
	case level == AVX512 && 2*blockRows < rows && rows <= Slots: // it always sorts Slots rows
		sortColumnsAVX512(q)
	case level >= AVX2 && blocks <= mostBlocks:
		sortColumnsAVX2(q, networks()[blocks])
	default:
		sortColumnsGo(q)
	}
}

// sortColumnsGo is the twin of the sortColumns kernel.
func sortColumnsGo(q *Columns) {
	for i := range q.Keys {
		q.Keys[i] = [Width]int32(largestKeys[:])
	}
	for column, count := range q.Counts {
		q.spare = slices.Grow(q.spare[:0], int(count))[:count]
		sortKeys(q.clocks[column], q.spare)
		for i, key := range q.spare {
			q.Keys[i][column] = key
		}
	}
}

// The kernel sorts blocks of rows in registers, then merges pairs of blocks as a
// sorting network would exchange pairs of keys.
const blockRows, mostBlocks = 4, 64

// networks has Batcher's merge exchange (Knuth's algorithm 5.2.2M) for each number
// of blocks: the pairs to put in order, as offsets in bytes.
var networks = sync.OnceValue(func() (all *[mostBlocks + 1][][2]uint16) {
	const size = 4 * Width * blockRows
	all = new([mostBlocks + 1][][2]uint16)
	for n := 2; n <= mostBlocks; n++ {
		top := 1 << (bits.Len(uint(n-1)) - 1)
		for p := top; p > 0; p /= 2 {
			for q, r, d := top, 0, p; d > 0; q, r, d = q/2, p, q-p {
				for i := range n - d {
					if i&p == r {
						all[n] = append(all[n], [2]uint16{uint16(size * i), uint16(size * (i + d))})
					}
				}
			}
		}
	}
	return all
})

// Gather sets the Sizes from the claims x, after Order.
func (q *Columns) Gather(level Level, x []float64) {
	if level >= AVX2 && int(slices.Max(q.Firsts[:]))+len(q.Keys) <= cap(x) { // the kernel reads whole columns
		gatherAVX2(q, x)
	} else {
		gatherGo(q, x)
	}
}

// gatherGo is the twin of the gather kernel.
func gatherGo(q *Columns, x []float64) {
	clear(q.Sizes)
	for column, first := range q.Firsts {
		for i, size := range x[first:][:q.Counts[column]] {
			q.Sizes[i*Width+column] = size
		}
	}
}

// Keep sets each size to the sum of the terms for it.
func (q *Columns) Keep(level Level, terms []Term) { Keep(level, q.Sizes, q.Sizes, terms) }

// Column returns the keys and the sizes of one column's claims, in the slices given if they have room. Slots more keys fit.
func (q *Columns) Column(column int, keys []int32, sizes []float64) ([]int32, []float64) {
	n := int(q.Counts[column])
	keys, sizes = slices.Grow(keys[:0], n+Slots)[:n], slices.Grow(sizes[:0], n)[:n]
	for i := range q.Keys[:n] {
		keys[i], sizes[i] = q.Keys[i][column&(Width-1)], q.Sizes[i*Width+column]
	}
	return keys, sizes
}

// Clear leaves every column without a claim.
func (q *Columns) Clear() { q.Firsts, q.Counts = [Width]int32{}, [Width]int32{} }
