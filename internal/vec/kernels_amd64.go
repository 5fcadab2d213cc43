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

func dip(level Level, d *Descent, sizes *[Slots]float64, keys *[Slots]int32, n int, start, gain float64) float64 {
	if level == Portable {
		return dipGo(d, sizes, keys, n, start, gain)
	}
	return dipAVX2(d, sizes, keys, n, start, gain)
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

func reflect(level Level, r *Reflection, outgos *[Slots]float64, keys *[Slots]int32, n int) {
	if level == Portable {
		reflectGo(r, outgos, keys, n)
		return
	}
	reflectAVX2(r, outgos, keys, n)
}

//go:noescape
func markAVX2(marks []uint32, x []float64, above float64)

//go:noescape
func reflectAVX2(r *Reflection, outgos *[Slots]float64, keys *[Slots]int32, n int)

//go:noescape
func addScaledAVX2(dst []float64, weight float64, x []float64)

//go:noescape
func keepAVX2(dst, x []float64, terms []Term)

//go:noescape
func drawAVX2(cubics *[4]float64, shift, mask uint64, dst []float64, s *Stream) bool

//go:noescape
func lookupAVX2(cubics *[4]float64, shift, mask uint64, dst []float64) bool

//go:noescape
func drawAVX512(cubics *[4]float64, shift, mask uint64, dst []float64, s *Stream) bool

//go:noescape
func drawAtAVX512(cubics *[4]float64, shift, mask uint64, dst []float64, c Counter) bool

//go:noescape
func totalsAVX2(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64)

//go:noescape
func siftAVX2(s *Sieve)

//go:noescape
func orderAVX2(c Counter, n int, keys *[Slots]int32)

//go:noescape
func dipAVX2(d *Descent, sizes *[Slots]float64, keys *[Slots]int32, n int, start, gain float64) float64

//go:noescape
func binAVX2(b *Binner, values []float64, bins []int64)
