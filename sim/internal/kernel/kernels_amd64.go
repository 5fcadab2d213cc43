package kernel

import (
	"math"

	"golang.org/x/sys/cpu"
)

// Best returns the highest level that the CPU has. GODEBUG=cpu.avx2=off lowers it.
func Best() Level {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return AVX2
	}
	return Portable
}

func draw(level Level, t *Table, s *Stream, dst []float64) bool {
	if level == Portable {
		return drawGo(t, s, dst)
	}
	return drawAVX2(&t.cubics[0], t.shift, t.mask, dst, &s.state)
}

func drawAt(level Level, t *Table, c Counter, dst []float64) bool {
	if level == Portable {
		return drawAtGo(t, c, dst)
	}
	for i := range len(dst) / 2 {
		dst[i+i&^3] = math.Float64frombits(c.Uint64())
	}
	return lookupAVX2(&t.cubics[0], t.shift, t.mask, dst)
}

func totals(level Level, dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64) {
	if level == Portable {
		totalsGo(dst, stride, x, ends, limit, scratch)
		return
	}
	totalsAVX2(dst, stride, x, ends, limit, scratch)
}

func sift(level Level, s *Sieve) {
	if level == Portable {
		siftGo(s)
		return
	}
	siftAVX2(s)
}

func order(level Level, c Counter, n int, keys *[Slots]int32) {
	if level == Portable {
		orderGo(c, n, keys)
		return
	}
	orderAVX2(c, n, keys)
}

func bin(level Level, b *Binner, values []float64, bins []int64) {
	if level == Portable {
		binGo(b, values, bins)
		return
	}
	binAVX2(b, values, bins)
}

func addScaled(level Level, dst []float64, weight float64, x []float64) {
	if level == Portable {
		addScaledGo(dst, weight, x)
		return
	}
	addScaledAVX2(dst, weight, x)
}

func keep(level Level, dst, x []float64, terms []Term) {
	if level == Portable {
		keepGo(dst, x, terms)
		return
	}
	keepAVX2(dst, x, terms)
}

func mark(level Level, marks []uint32, x []float64, above float64) {
	if level == Portable {
		markGo(marks, x, above)
		return
	}
	markAVX2(marks, x, above)
}

func weigh(level Level, p *Polynomial, outgos *[Slots]float64, keys *[Slots]int32, n int) float64 {
	if level == Portable {
		return weighGo(p, outgos, keys, n)
	}
	return weighAVX2(p, outgos, keys, n)
}

func sortColumns(level Level, q *Columns, network [][2]uint16) {
	if level == Portable {
		sortColumnsGo(q)
		return
	}
	sortColumnsAVX2(q, network)
}

func gather(level Level, q *Columns, x []float64) {
	if level == Portable {
		gatherGo(q, x)
		return
	}
	gatherAVX2(q, x)
}

func lowest(level Level, q *Columns, terms []Term, row *Row) {
	if level == Portable {
		lowestGo(q, terms, row)
		return
	}
	lowestAVX2(q, terms, row)
}

func cross(level Level, c *CellCurves, q *Columns, p *Crossing) {
	if level == Portable {
		crossGo(c, q, p)
		return
	}
	crossAVX2(c, q, p)
}

func powers(level Level, sums *[6]float64, values []float64, offset, weight float64) {
	if level == Portable {
		powersGo(sums, values, offset, weight)
		return
	}
	powersAVX2(sums, values, offset, weight)
}

func deduct(level Level, dst, x, excess []float64, stride int) {
	if level == Portable {
		deductGo(dst, x, excess, stride)
		return
	}
	deductAVX2(dst, x, excess, stride)
}

func pickEach(level Level, sums []int32, tables []Alias, c Counter) {
	if level == Portable {
		pickEachGo(sums, tables, c)
		return
	}
	pickEachAVX2(sums, tables, c)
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
func weighAVX2(p *Polynomial, outgos *[Slots]float64, keys *[Slots]int32, n int) float64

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
