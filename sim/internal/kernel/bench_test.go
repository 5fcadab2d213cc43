package kernel

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// benchmarks returns a call of each kernel that has an AVX-512 form, on about a chunk of the motor book.
func benchmarks(level Level) map[string]func() {
	const paths, cells, stride, perCell = 32, 44, 40, 19
	r := rand.New(rand.NewPCG(1, 1))
	table, stream := NewTable(lognormal, 600), new(Stream)
	stream.Seed(1)
	chunk := Paths{Claims: make([]float64, paths*cells*perCell, (paths+1)*cells*perCell), Rows: cells, Firsts: []int32{0}}
	table.Draw(level, stream, chunk.Claims)
	for i := range paths * cells {
		chunk.Ends = append(chunk.Ends, int32((i%cells+1)*perCell))
	}
	for path := range paths {
		chunk.Firsts = append(chunk.Firsts, int32((path+1)*cells*perCell))
	}
	gross, net, summer := make([]float64, cells*stride), make([]float64, cells*stride), new(Summer)
	sieve := Sieve{
		Spent: gross, Stride: stride, Weight: 1, Depths: net, Shortfalls: make([]float64, cells), Danger: -3e4, Floor: -7e4,
		Lows: make([]float64, paths), Flags: make([]uint64, stride),
	}
	for c := range cells + 1 {
		sieve.Income = append(sieve.Income, 23000*float64(c))
	}
	sum := func() {
		summer.Tables(level, &chunk, stride, CappedTable{gross, math.Inf(1)}, CappedTable{net, 3000})
	}
	sum()
	groups := make([]Columns, 2)
	for i := range groups {
		groups[i].Counts = [Width]int32{20, 17, 26, 22, 14, 19, 21, 24}
		groups[i].Order(level, 1)
		groups[i].Gather(level, chunk.Claims)
	}
	curves := CellCurves{Gained: []float64{1e4, 1e4}, Discount: []float64{1}, Drain: []float64{1e4, 0}, Value: []float64{1, 2, 3, 4}, Scale: 1e-4}
	ends := make([]int32, cells)
	binners, bins := slices.Repeat([]Binner{{Weight: 1, Inverse: 0x1p-14}}, 12), make([]int64, 12*paths)
	queries, indices := make([]Query, 12), make([]int32, 0, len(chunk.Claims))
	for i := range queries {
		queries[i] = Query{Counter(i), Slots - 1, 1 << 30}
	}
	return map[string]func(){
		"Draw":       func() { table.Draw(level, stream, chunk.Claims) },
		"Tables":     sum,
		"Sift":       func() { sieve.Sift(level) },
		"Above":      func() { Above(level, indices, chunk.Claims[r.IntN(Slots):], 6000) }, // or its branches would be learnt
		"Order":      func() { groups[0].Order(level, 1) },
		"Cross":      func() { curves.Cross(level, groups, make([]Crossing, 2)) },
		"Bin":        func() { Bin(level, binners, gross, paths, bins) },
		"CountBelow": func() { CountBelow(level, ends, queries) },
		"Policy":     func() { (&Policy{Scale: 1, Limit: 1e9}).Apply(level, chunk.Claims[:cells*perCell]) },
	}
}

func BenchmarkKernels(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(benchmarks(Portable))) {
		for _, level := range levels() {
			kernel := benchmarks(level)[name]
			b.Run(name+"/"+level.String(), func(b *testing.B) {
				for b.Loop() {
					kernel()
				}
			})
		}
	}
}
