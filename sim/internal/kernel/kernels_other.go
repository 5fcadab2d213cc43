//go:build !amd64

package kernel

// Best returns the highest level that the CPU has.
func Best() Level { return Portable }

// No level calls these.
var (
	pickEachAVX2    func(sums []int32, tables []Alias, c Counter)
	deductAVX2      func(dst, x, excess []float64, stride int)
	powersAVX2      func(sums *[6]float64, values []float64, offset, weight float64)
	crossAVX2       func(c *CellCurves, q *Columns, p *Crossing)
	lowestAVX2      func(q *Columns, terms []Term, row *Row)
	gatherAVX2      func(q *Columns, x []float64)
	sortColumnsAVX2 func(q *Columns, network [][2]uint16)
	markAVX2        func(marks []uint32, x []float64, above float64)
	addScaledAVX2   func(dst []float64, weight float64, x []float64)
	keepAVX2        func(dst, x []float64, terms []Term)
	drawAVX2        func(cubics *[4]float64, shift, mask uint32, dst []float64, state *[4][4]uint64) bool
	lookupAVX2      func(cubics *[4]float64, shift, mask uint32, dst []float64) bool
	totalsAVX2      func(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64)
	siftAVX2        func(s *Sieve)
	orderAVX2       func(c Counter, n int, keys *[Slots]int32)
	binAVX2         func(b *Binner, values []float64, bins []int64)
)
