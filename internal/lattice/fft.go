package lattice

import (
	"math"
	"math/bits"
	"slices"
	"sync"
)

// turn returns exp(-iπ share).
func turn(share float64) complex128 {
	sin, cos := math.Sincos(-math.Pi * share)
	return complex(cos, sin)
}

// twiddleTables has, for each power of two h, what makes turn(k / h) for the k below h.
var twiddleTables = func() (tables [40]func() []complex128) {
	for power := range tables {
		tables[power] = sync.OnceValue(func() []complex128 { return newTwiddles(1 << power) })
	}
	return tables
}()

func twiddles(h int) []complex128 { return twiddleTables[bits.TrailingZeros(uint(h))]() }

// newTwiddles works out a quarter of them, and has the others by symmetry.
func newTwiddles(h int) []complex128 {
	table := make([]complex128, h)
	table[0] = 1
	if h > 1 {
		table[h/2] = -1i
	}
	for k := 1; k <= h/4; k++ {
		z := turn(float64(k) / float64(h))
		re, im := real(z), imag(z)
		table[k], table[h-k] = z, complex(-re, im)
		table[h/2-k], table[h/2+k] = complex(-im, -re), complex(im, -re)
	}
	return table
}

// smallBlock is a length of transform that stays in the nearest cache, and is taken without recursion.
const smallBlock = 256

// forward is the discrete Fourier transform in place, of a length that is a power
// of two, left in bit-reversed order. gonum's is general, and several times slower.
func forward(z []complex128) {
	if len(z) > smallBlock {
		split(z, len(z)/4)
		for block := range slices.Chunk(z, len(z)/4) {
			forward(block)
		}
		return
	}
	length := len(z)
	for ; length >= 4; length /= 4 {
		split(z, length/4)
	}
	if length == 2 {
		sumsAndDifferences(z)
	}
}

func sumsAndDifferences(z []complex128) {
	for i := 1; i < len(z); i += 2 {
		z[i-1], z[i] = z[i-1]+z[i], z[i-1]-z[i]
	}
}

// split turns each transform of the length 4q into four of the length q.
func split(z []complex128, q int) {
	once, twice := twiddles(2 * q)[:q], twiddles(q)[:q]
	for ; len(z) > 0; z = z[4*q:] {
		z0, z1, z2, z3 := z[:q], z[q:][:q], z[2*q:][:q], z[3*q:][:q]
		for k := range z0 {
			a, b, c, d := z0[k]+z2[k], z1[k]+z3[k], (z0[k]-z2[k])*once[k], (z1[k]-z3[k])*once[k]
			d = complex(imag(d), -real(d))
			z0[k], z1[k], z2[k], z3[k] = a+b, (a-b)*twice[k], c+d, (c-d)*twice[k]
		}
	}
}

func conjugate(z complex128) complex128 { return complex(real(z), -imag(z)) }

// join undoes split, but for a factor of 4.
func join(z []complex128, q int) {
	once, twice := twiddles(2 * q)[:q], twiddles(q)[:q]
	for ; len(z) > 0; z = z[4*q:] {
		z0, z1, z2, z3 := z[:q], z[q:][:q], z[2*q:][:q], z[3*q:][:q]
		for k := range z0 {
			u, v := z1[k]*conjugate(twice[k]), z3[k]*conjugate(twice[k])
			a, b, c, d := z0[k]+u, z0[k]-u, (z2[k]+v)*conjugate(once[k]), (z2[k]-v)*conjugate(once[k])
			d = complex(-imag(d), real(d))
			z0[k], z1[k], z2[k], z3[k] = a+c, b+d, a-c, b-d
		}
	}
}

// backward undoes forward, but for a factor of the length. The spectrum of a total of
// many claims is 0 at all but its lowest frequencies, so it passes over blocks of zeros.
func backward(z []complex128) {
	if !slices.ContainsFunc(z, func(w complex128) bool { return w != 0 }) {
		return
	}
	if len(z) > smallBlock {
		for block := range slices.Chunk(z, len(z)/4) {
			backward(block)
		}
		join(z, len(z)/4)
		return
	}
	q := 1 << (bits.TrailingZeros(uint(len(z))) % 2)
	if q == 2 {
		sumsAndDifferences(z)
	}
	for ; q < len(z); q *= 4 {
		join(z, q)
	}
}

// A transform of length n has the frequency k at the place whose bits are those of k reversed. There
// turn(k / n) does not depend on n, and is the product of a factor for the place's low bits and one for the others.
const lowPlaces = 512

func turnAt(place int) complex128 { return turn(float64(bits.Reverse64(uint64(place))) * 0x1p-64) }

var lowTurns = sync.OnceValue(func() *[lowPlaces]complex128 {
	var turns [lowPlaces]complex128
	for place := range turns {
		turns[place] = turnAt(place)
	}
	return &turns
})

// untangle replaces the values at each two frequencies k and n - k, but 0, by even + odd and the conjugate of
// even - odd. even is their conjugate sum times a scale, and odd their conjugate difference times -i turn(k / n) and
// that scale. Going back, that turn is conjugated.
func untangle(z []complex128, scale float64, back bool) {
	low, high := lowTurns(), complex128(1)
	for h := 1; h < len(z); h *= 2 {
		for at, mirror := h, 2*h-1; at <= mirror; at, mirror = at+1, mirror-1 {
			if at%lowPlaces == 0 {
				high = turnAt(at)
			}
			a, b := z[at], conjugate(z[mirror])
			if a == 0 && b == 0 {
				continue
			}
			t := high * low[at%lowPlaces]
			if t = complex(scale*imag(t), -scale*real(t)); back {
				t = conjugate(t)
			}
			even, odd := complex(scale*real(a+b), scale*imag(a+b)), (a-b)*t
			z[at], z[mirror] = even+odd, conjugate(even-odd)
		}
	}
}

// A signal is 2n real numbers, held as n complex ones, with room for one more. It is transformed
// in place to its spectrum, in an order of its own: n complex values, then the real one at the highest frequency.
type signal []complex128

func newSignal(size int) signal { return make(signal, size/2+1) }

func (z signal) set(j int, x float64) {
	if j&1 == 0 {
		z[j>>1] = complex(x, imag(z[j>>1]))
	} else {
		z[j>>1] = complex(real(z[j>>1]), x)
	}
}

func (z signal) at(j int) float64 {
	if j&1 == 0 {
		return real(z[j>>1])
	}
	return imag(z[j>>1])
}

func (z signal) transform() {
	n := len(z) - 1
	forward(z[:n])
	z[0], z[n] = complex(real(z[0])+imag(z[0]), 0), complex(real(z[0])-imag(z[0]), 0)
	untangle(z[:n], 0.5, false)
}

// invert undoes transform.
func (z signal) invert() {
	n := len(z) - 1
	scale := 0.5 / float64(n)
	z[0] = complex(scale*real(z[0]+z[n]), scale*real(z[0]-z[n]))
	untangle(z[:n], scale, true)
	backward(z[:n])
}
