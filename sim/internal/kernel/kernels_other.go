//go:build !amd64

package kernel

// Best returns the highest level that the CPU has.
func Best() Level { return Portable }

func draw(_ Level, t *Table, s *Stream, dst []float64) bool { return drawGo(t, s, dst) }

func drawAt(_ Level, t *Table, c Counter, dst []float64) bool { return drawAtGo(t, c, dst) }

func totals(_ Level, dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64) {
	totalsGo(dst, stride, x, ends, limit, scratch)
}

func sift(_ Level, s *Sieve) { siftGo(s) }

func order(_ Level, c Counter, n int, keys *[Slots]int32) { orderGo(c, n, keys) }

func bin(_ Level, b *Binner, values []float64, bins []int64) { binGo(b, values, bins) }

func addScaled(_ Level, dst []float64, weight float64, x []float64) { addScaledGo(dst, weight, x) }

func keep(_ Level, dst, x []float64, terms []Term) { keepGo(dst, x, terms) }

func mark(_ Level, marks []uint32, x []float64, above float64) { markGo(marks, x, above) }

func weigh(_ Level, p *Polynomial, outgos *[Slots]float64, keys *[Slots]int32, n int) float64 {
	return weighGo(p, outgos, keys, n)
}

func sortColumns(_ Level, q *Columns, _ [][2]uint16) { sortColumnsGo(q) }

func gather(_ Level, q *Columns, x []float64) { gatherGo(q, x) }

func lowest(_ Level, q *Columns, terms []Term, row *Row) { lowestGo(q, terms, row) }

func cross(_ Level, c *CellCurves, q *Columns, p *Crossing) { crossGo(c, q, p) }

func powers(_ Level, sums *[6]float64, values []float64, offset, weight float64) {
	powersGo(sums, values, offset, weight)
}

func deduct(_ Level, dst, x, excess []float64, stride int) { deductGo(dst, x, excess, stride) }

func pickEach(_ Level, sums []int32, tables []Alias, c Counter) { pickEachGo(sums, tables, c) }
