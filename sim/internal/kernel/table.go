package kernel

import "math"

// A Table turns random bits into draws from a law, by cubic pieces of its
// quantile function.
//
// A random word k, of 32 bits, picks the upper half of the law if it is negative,
// and the tail probability |k + 1/2| / 2^32. The exponent and the top of the
// mantissa of k pick a piece, so pieces narrow into both tails. A piece that misses
// Tolerance, such as one across an atom, and all beyond a probability of 2^-19,
// return a negative marker in place of a draw. mend replaces it with the exact
// quantile, taking 52 more random bits, so the tails reach to 2^-85.
type Table struct {
	cubics      [][4]float64
	shift, mask uint32 // take the bits of k, as a float, to a byte offset
	inverse     func(q float64) float64
}

// Tolerance bounds the error of a draw, relative to the larger of the draw and
// the table's scale.
const Tolerance = 1e-8

// LeastTail is the least tail probability that a draw can have.
const LeastTail = 0x1p-85

const (
	octaves   = 18
	upperMark = 0x1p60
	// grain is the multiple to which k is rounded down, so that a float32 holds it.
	grain = 128
)

// NewTable tabulates a law on [0, ∞), given the inverse of its survival
// function and a typical size.
func NewTable(inverse func(q float64) float64, scale float64) *Table {
	// Finer pieces are tried until the common draws all but never need mending.
	precision := 5
	for ; precision < 9; precision++ {
		if t := newTable(inverse, precision); t.fill(precision, 4, scale) < 0.004*float64(precision-4) {
			break
		}
	}
	t := newTable(inverse, precision)
	t.fill(precision, min(octaves, 38-3*precision), scale)
	return t
}

func newTable(inverse func(float64) float64, precision int) *Table {
	// The sign and the last five bits of the exponent tell all values of k apart.
	return &Table{
		cubics: make([][4]float64, (256+32)<<precision), inverse: inverse,
		shift: uint32(23 - precision - 5), mask: (256<<precision | (32<<precision - 1)) << 5,
	}
}

// fill fits the pieces of the top octaves, and returns the probability of those that failed.
func (t *Table) fill(precision, octaves int, scale float64) (failed float64) {
	for i := range 32 << precision {
		t.cubics[i], t.cubics[256<<precision+i] = [4]float64{-1, -1}, [4]float64{0, upperMark}
	}
	f := func(k float64) float64 { return t.exact(k + 0.5) }
	for _, upper := range []bool{false, true} {
		for size := float32(math.Ldexp(1, 31-octaves)); size < 1<<31; {
			next := math.Float32frombits(math.Float32bits(size) + 1<<(23-precision))
			first, last := float64(size), float64(next)-1
			if upper {
				first, last = grain-float64(next), grain-1-float64(size)
			}
			if c, ok := fitCubic(f, first-0.5, last+0.5, scale); ok {
				*t.piece(int32(first)) = c
			} else {
				failed += float64(next-size) * 0x1p-32
			}
			size = next
		}
	}
	return failed
}

// fitCubic interpolates a monotone f at Chebyshev nodes of [a, b], and tests the
// cubic at the ends and the middle, where its error peaks.
func fitCubic(f func(float64) float64, a, b, scale float64) (c [4]float64, ok bool) {
	fa, fb := f(a), f(b)
	room := Tolerance * max(min(fa, fb), scale)
	if math.Abs(fb-fa) <= room {
		return [4]float64{fa + (fb-fa)/2}, true
	}
	var u, d [4]float64
	for i := range u {
		u[i] = (a+b)/2 + (b-a)/2*math.Cos(math.Pi*(float64(i)+0.5)/4)
		d[i] = f(u[i])
	}
	for k := 1; k < 4; k++ { // Newton's divided differences
		for i := 3; i >= k; i-- {
			d[i] = (d[i] - d[i-1]) / (u[i] - u[i-k])
		}
	}
	for k := 3; k >= 0; k-- {
		c = [4]float64{d[k] - u[k]*c[0], c[0] - u[k]*c[1], c[1] - u[k]*c[2], c[2] - u[k]*c[3]}
	}
	mid := (a + b) / 2
	worst := max(math.Abs(cubic(&c, a)-fa), math.Abs(cubic(&c, b)-fb), math.Abs(cubic(&c, mid)-f(mid)))
	return c, worst <= room && 4*worst < min(fa, fb)
}

func cubic(c *[4]float64, u float64) float64 {
	return math.FMA(math.FMA(math.FMA(c[3], u, c[2]), u, c[1]), u, c[0])
}

func (t *Table) piece(k int32) *[4]float64 {
	return &t.cubics[math.Float32bits(float32(k&-grain))>>t.shift&t.mask>>5]
}

// exact returns the quantile at a point between two values of k.
func (t *Table) exact(k float64) float64 {
	if k < 0 {
		return t.inverse(-k * 0x1p-32)
	}
	return t.inverse(1 - k*0x1p-32)
}

// at returns the draw, or the marker, for a random word.
func (t *Table) at(k int32) float64 { return cubic(t.piece(k), float64(k)) }

func (t *Table) mend(draws []float64, finer *Counter) {
	for i, x := range draws {
		switch {
		case x <= -upperMark:
			draws[i] = t.exact(x/upperMark + 1 - finer.Float())
		case x < 0:
			draws[i] = t.exact(-x - 1 + finer.Float())
		}
	}
}
