package lattice

import (
	"math"
	"math/bits"
	"sync"
)

// twiddles returns, at index h + k for each power of two h below n, exp(-iπ k / h).
// One table serves every size, and grows with the largest.
var twiddles = func() func(n int) []complex128 {
	var mu sync.Mutex
	table := []complex128{0}
	return func(n int) []complex128 {
		mu.Lock()
		defer mu.Unlock()
		for h := len(table); h < n; h *= 2 {
			for k := range h {
				sin, cos := math.Sincos(-math.Pi * float64(k) / float64(h))
				table = append(table, complex(cos, sin))
			}
		}
		return table
	}
}()

// forward is the discrete Fourier transform in place, of a length that is a power
// of two, left in bit-reversed order. gonum's is general, and several times slower.
func forward(z, turns []complex128) {
	if len(z) == 2 {
		z[0], z[1] = z[0]+z[1], z[0]-z[1]
	}
	if len(z) <= 2 {
		return
	}
	q := len(z) / 4
	z0, z1, z2, z3, once, twice := z[:q], z[q:][:q], z[2*q:][:q], z[3*q:][:q], turns[2*q:][:q], turns[q:][:q]
	for k := range z0 {
		a, b, c, d := z0[k]+z2[k], z1[k]+z3[k], (z0[k]-z2[k])*once[k], (z1[k]-z3[k])*once[k]
		d = complex(imag(d), -real(d))
		z0[k], z1[k], z2[k], z3[k] = a+b, (a-b)*twice[k], c+d, (c-d)*twice[k]
	}
	for i := 0; i < len(z) && q > 1; i += q {
		forward(z[i:i+q], turns)
	}
}

func conjugate(z complex128) complex128 { return complex(real(z), -imag(z)) }

// backward undoes forward, but for a factor of the length.
func backward(z, turns []complex128) {
	if len(z) <= 2 {
		forward(z, turns)
		return
	}
	q := len(z) / 4
	for i := 0; i < len(z) && q > 1; i += q {
		backward(z[i:i+q], turns)
	}
	z0, z1, z2, z3, once, twice := z[:q], z[q:][:q], z[2*q:][:q], z[3*q:][:q], turns[2*q:][:q], turns[q:][:q]
	for k := range z0 {
		u, v := z1[k]*conjugate(twice[k]), z3[k]*conjugate(twice[k])
		a, b, c, d := z0[k]+u, z0[k]-u, (z2[k]+v)*conjugate(once[k]), (z2[k]-v)*conjugate(once[k])
		d = complex(-imag(d), real(d))
		z0[k], z1[k], z2[k], z3[k] = a+c, b+d, a-c, b-d
	}
}

// pairs calls visit for each two frequencies k and n - k of a transform of length
// n, but 0, with their places in it and exp(-iπ k / n).
func pairs(n int, visit func(at, mirror int, turn complex128)) {
	turns, shift := twiddles(2*n), bits.LeadingZeros(uint(n))+1
	for h := 1; h < n; h *= 2 {
		for at, mirror := h, 2*h-1; at <= mirror; at, mirror = at+1, mirror-1 {
			visit(at, mirror, turns[n+int(bits.Reverse(uint(at))>>shift)])
		}
	}
}

// A spectrum is the transform of 2n real numbers, in an order of its own: n
// complex values, then the real one at the highest frequency.
type spectrum []complex128

// newSpectrum transforms the numbers as half as many complex ones.
func newSpectrum(x []float64) spectrum {
	n := len(x) / 2
	z := make(spectrum, n+1)
	for i := range n {
		z[i] = complex(x[2*i], x[2*i+1])
	}
	forward(z[:n], twiddles(n))
	z[0], z[n] = complex(real(z[0])+imag(z[0]), 0), complex(real(z[0])-imag(z[0]), 0)
	pairs(n, func(at, mirror int, turn complex128) {
		even, odd := (z[at]+conjugate(z[mirror]))*0.5, (z[at]-conjugate(z[mirror]))*turn*-0.5i
		z[at], z[mirror] = even+odd, conjugate(even-odd)
	})
	return z
}

// invert puts the numbers back into x, and uses the spectrum up.
func (z spectrum) invert(x []float64) {
	n := len(z) - 1
	z[0] = complex(real(z[0]+z[n]), real(z[0]-z[n]))
	pairs(n, func(at, mirror int, turn complex128) {
		even, odd := z[at]+conjugate(z[mirror]), (z[at]-conjugate(z[mirror]))*conjugate(turn)*1i
		z[at], z[mirror] = even+odd, conjugate(even-odd)
	})
	backward(z[:n], twiddles(n))
	for i, scale := 0, 0.5/float64(n); i < n; i++ {
		x[2*i], x[2*i+1] = real(z[i])*scale, imag(z[i])*scale
	}
}
