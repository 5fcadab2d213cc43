package kernel

import "golang.org/x/sys/cpu"

// Best returns the highest level that the CPU has. GODEBUG=cpu.avx2=off lowers it.
func Best() Level {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return AVX2
	}
	return Portable
}

//go:noescape
func pickEachAVX2(sums []int32, tables []Alias, c Counter)

//go:noescape
func deductAVX2(dst, x, excess []float64, stride int)

//go:noescape
func powersAVX2(sums *[6]float64, values []float64, offset, weight float64)

//go:noescape
func crossAVX2(c *CellCurves, q *Columns, p *Crossing)

//go:noescape
func lowestAVX2(q *Columns, terms []Term, row *Row)

//go:noescape
func gatherAVX2(q *Columns, x []float64)

//go:noescape
func sortColumnsAVX2(q *Columns, network [][2]uint16)

//go:noescape
func markAVX2(marks []uint32, x []float64, above float64)

//go:noescape
func addScaledAVX2(dst []float64, weight float64, x []float64)

//go:noescape
func keepAVX2(dst, x []float64, terms []Term)

//go:noescape
func drawAVX2(cubics *[4]float64, shift, mask uint32, dst []float64, state *[4][4]uint64) bool

//go:noescape
func lookupAVX2(cubics *[4]float64, shift, mask uint32, dst []float64) bool

//go:noescape
func totalsAVX2(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64)

//go:noescape
func siftAVX2(s *Sieve)

//go:noescape
func orderAVX2(c Counter, n int, keys *[Slots]int32)

//go:noescape
func binAVX2(b *Binner, values []float64, bins []int64)
