package kernel

import "golang.org/x/sys/cpu"

// Best returns the highest level that the CPU has. GODEBUG=cpu.avx512f=off or cpu.avx2=off lowers it.
func Best() Level {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA:
		return Portable
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL:
		return AVX512
	}
	return AVX2
}

//go:noescape
func markAVX2(marks []uint32, x []float64, above float64)

//go:noescape
func aboveAVX512(indices []int32, x []float64, above float64, first int32) int

//go:noescape
func pickEachAVX2(sums []int32, tables []Alias, c Counter)

//go:noescape
func countBelowAVX2(counts []int32, queries []Query)

//go:noescape
func countBelowAVX512(counts []int32, queries []Query)

//go:noescape
func binAVX2(binners []Binner, table []float64, n int, bins []int64)

//go:noescape
func binAVX512(binners []Binner, table []float64, n int, bins []int64)

//go:noescape
func sortColumnsAVX2(q *Columns, network [][2]uint16)

//go:noescape
func gatherAVX2(q *Columns, x []float64)

//go:noescape
func sortColumnsAVX512(q *Columns)

//go:noescape
func crossAVX2(c *CellCurves, q *Columns, p *Crossing)

//go:noescape
func crossAVX512(c *CellCurves, q *[2]Columns, p *[2]Crossing)

//go:noescape
func deductAVX2(table, x []float64, stride, columns int)

//go:noescape
func drawAVX2(cubics *[4]float64, shift, mask uint32, dst []float64, state *[4][4]uint64) bool

//go:noescape
func drawAVX512(cubics *[4]float64, shift, mask uint32, dst []float64, state *[4][4]uint64) bool

//go:noescape
func drawAtAVX2(cubics *[4]float64, shift, mask uint32, dst []float64, c Counter) bool

//go:noescape
func largestAVX2(x []float64, limit float64) float64

//go:noescape
func lowestAVX2(q *Columns, terms []Term, row *Row)

//go:noescape
func orderAVX2(c Counter, n int, keys *[Slots]int32)

//go:noescape
func applyPolicyAVX2(p *Policy, x []float64) float64

//go:noescape
func applyPolicyAVX512(p *Policy, x []float64) float64

//go:noescape
func powersAVX2(sums *[6]float64, values []float64, offset, weight float64)

//go:noescape
func addScaledAVX2(dst []float64, weight float64, x []float64)

//go:noescape
func keepAVX2(dst, x []float64, terms []Term)

//go:noescape
func siftAVX2(s *Sieve)

//go:noescape
func siftAVX512(s *Sieve)

//go:noescape
func stepsAVX2(s *Steps, keys []int32) int

//go:noescape
func totalsAVX2(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64)

//go:noescape
func twoTotalsAVX2(p *twoPaths)

//go:noescape
func twoTotalsAVX512(p *twoPaths)
