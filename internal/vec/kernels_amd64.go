package vec

import (
	"math"

	"golang.org/x/sys/cpu"
)

// Best returns the highest level that the CPU has. GODEBUG=cpu.avx512f=off, or
// cpu.avx2=off, lowers it.
func Best() Level {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return Portable
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return AVX512
	}
	return AVX2
}

func draw(level Level, t *Table, s *Stream, dst []float64) bool {
	switch level {
	case AVX512:
		return drawAVX512(&t.cubics[0], t.shift, t.mask, dst, s)
	case AVX2:
		return drawAVX2(&t.cubics[0], t.shift, t.mask, dst, s)
	}
	return drawGo(t, s, dst)
}

func drawAt(level Level, t *Table, c Counter, dst []float64) bool {
	switch level {
	case AVX512:
		return drawAtAVX512(&t.cubics[0], t.shift, t.mask, dst, c)
	case AVX2: // it has no 64-bit multiplication, so the bits are made here
		for i := range dst {
			dst[i] = math.Float64frombits(c.Uint64())
		}
		return lookupAVX2(&t.cubics[0], t.shift, t.mask, dst)
	}
	return drawAtGo(t, c, dst)
}

func totals(level Level, dst, x []float64, ends []int32, limit float64, scratch []float64) {
	if level == Portable {
		totalsGo(dst, x, ends, limit, scratch)
		return
	}
	totalsAVX2(dst, x, ends, limit, scratch)
}

//go:noescape
func drawAVX2(cubics *[4]float64, shift, mask uint64, dst []float64, s *Stream) bool

//go:noescape
func lookupAVX2(cubics *[4]float64, shift, mask uint64, dst []float64) bool

//go:noescape
func drawAVX512(cubics *[4]float64, shift, mask uint64, dst []float64, s *Stream) bool

//go:noescape
func drawAtAVX512(cubics *[4]float64, shift, mask uint64, dst []float64, c Counter) bool

//go:noescape
func totalsAVX2(dst, x []float64, ends []int32, limit float64, scratch []float64)
