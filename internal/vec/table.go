package vec

import "math"

// A Table turns random bits into draws from a law, by cubic pieces of its
// quantile function.
//
// One bit picks the lower or the upper half of the law, and 52 more make a
// uniform u, the tail probability being u / 2. The exponent and the top of the
// mantissa of u pick a piece, so pieces narrow into both tails. A piece that
// misses Tolerance, such as one across an atom, and all below u = 2^-18, return a
// negative marker in place of a draw; mend replaces it with the exact quantile.
type Table struct {
	cubics  [][4]float64
	shift   uint64 // takes the bits of u to a byte offset
	mask    uint64
	inverse func(q float64) float64
}

// Tolerance bounds the error of a draw, relative to the larger of the draw and
// the table's scale.
const Tolerance = 1e-8

const (
	octaves   = 18
	sideBit   = 32 // also the size of a cubic
	upperMark = 0x1p60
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
	return &Table{
		cubics: make([][4]float64, 128<<precision), inverse: inverse,
		shift: uint64(52 - precision - 6), mask: (64<<precision - 1) << 6,
	}
}

// fill fits the pieces of the top octaves, and returns the probability of those that failed.
func (t *Table) fill(precision, octaves int, scale float64) (failed float64) {
	for i := range t.cubics {
		t.cubics[i] = [4]float64{0, [2]float64{-1, -upperMark}[i&1]}
	}
	for side := range uint64(2) {
		f := func(u float64) float64 { return t.exact(u, side == 1) }
		a := math.Ldexp(1, -octaves)
		for fa := f(a); a < 1; {
			b := math.Float64frombits(math.Float64bits(a) + 1<<(52-precision))
			fb := f(b)
			if c, ok := fitCubic(f, a, b, fa, fb, scale); ok {
				t.cubics[t.offset(a, side*sideBit)/sideBit] = c
			} else {
				failed += (b - a) / 2
			}
			a, fa = b, fb
		}
	}
	return failed
}

// fitCubic interpolates a monotone f at Chebyshev nodes of [a, b], and tests the
// cubic at the ends and the middle, where its error peaks.
func fitCubic(f func(float64) float64, a, b, fa, fb, scale float64) (c [4]float64, ok bool) {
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

func (t *Table) offset(u float64, random uint64) uint64 {
	return math.Float64bits(u)>>t.shift&t.mask | random&sideBit
}

func (t *Table) exact(u float64, upper bool) float64 {
	if upper {
		return t.inverse(u / 2)
	}
	return t.inverse(1 - u/2)
}

// at returns the draw, or the marker, for 64 random bits.
func (t *Table) at(random uint64) float64 {
	u := math.Float64frombits(random>>12|0x3ff<<52) - (1 - 0x1p-53)
	return cubic(&t.cubics[t.offset(u, random)/sideBit], u)
}

func (t *Table) mend(draws []float64) {
	for i, x := range draws {
		switch {
		case x < -1:
			draws[i] = t.exact(-x/upperMark, true)
		case x < 0:
			draws[i] = t.exact(-x, false)
		}
	}
}
