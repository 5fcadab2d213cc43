//go:build !amd64

package kernel

// Best returns the highest level that the CPU has.
func Best() Level { return Portable }

// No level calls these.
var (
	markAVX2          func(marks []uint32, x []float64, above float64)
	aboveAVX512       func(indices []int32, x []float64, above float64, first int32) int
	pickEachAVX2      func(sums []int32, tables []Alias, c Counter)
	countBelowAVX2    func(counts []int32, queries []Query)
	countBelowAVX512  func(counts []int32, queries []Query)
	binAVX2           func(binners []Binner, table []float64, n int, bins []int64)
	binAVX512         func(binners []Binner, table []float64, n int, bins []int64)
	sortColumnsAVX2   func(q *Columns, network [][2]uint16)
	gatherAVX2        func(q *Columns, x []float64)
	sortColumnsAVX512 func(q *Columns)
	crossAVX2         func(c *CellCurves, q *Columns, p *Crossing)
	crossAVX512       func(c *CellCurves, q *[2]Columns, p *[2]Crossing)
	deductAVX2        func(table, x []float64, stride, columns int)
	drawAVX2          func(cubics *[4]float64, shift, mask uint32, dst []float64, state *[4][4]uint64) bool
	drawAVX512        func(cubics *[4]float64, shift, mask uint32, dst []float64, state *[4][4]uint64) bool
	drawAtAVX2        func(cubics *[4]float64, shift, mask uint32, dst []float64, c Counter) bool
	largestAVX2       func(x []float64, limit float64) float64
	lowestAVX2        func(q *Columns, terms []Term, row *Row)
	orderAVX2         func(c Counter, n int, keys *[Slots]int32)
	applyPolicyAVX2   func(p *Policy, x []float64) float64
	applyPolicyAVX512 func(p *Policy, x []float64) float64
	powersAVX2        func(sums *[6]float64, values []float64, offset, weight float64)
	addScaledAVX2     func(dst []float64, weight float64, x []float64)
	keepAVX2          func(dst, x []float64, terms []Term)
	siftAVX2          func(s *Sieve)
	siftAVX512        func(s *Sieve)
	stepsAVX2         func(s *Steps, keys []int32) int
	totalsAVX2        func(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64)
	twoTotalsAVX2     func(p *twoPaths)
	twoTotalsAVX512   func(p *twoPaths)
)
