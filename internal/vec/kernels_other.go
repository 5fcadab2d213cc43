//go:build !amd64

package vec

// Best returns the highest level that the CPU has.
func Best() Level { return Portable }

func draw(_ Level, t *Table, s *Stream, dst []float64) bool { return drawGo(t, s, dst) }

func drawAt(_ Level, t *Table, c Counter, dst []float64) bool { return drawAtGo(t, c, dst) }

func totals(_ Level, dst, x []float64, ends []int32, limit float64, scratch []float64) {
	totalsGo(dst, x, ends, limit, scratch)
}
