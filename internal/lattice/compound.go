package lattice

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Panjer returns P(S = k) for k below n, for a count that is Poisson or a single
// Term, and claims with P(X = j) = claim[j]. It rescales as it goes, so a
// P(S = 0) that underflows does no harm. For a binomial count it subtracts, and
// loses digits far in the tail.
func Panjer(count Count, claim []float64, n int) []float64 {
	a, b := 0.0, count.Poisson
	if len(count.Terms) > 0 {
		t := count.Terms[0]
		a = -t.Prob / (1 - t.Prob)
		b = -(t.Trials + 1) * a
	}
	m := min(len(claim), n) - 1
	for m > 0 && claim[m] == 0 {
		m--
	}
	// Reversed, so that the convolution is a dot product.
	plain, weighted := make([]float64, m), make([]float64, m)
	for j := 1; j <= m; j++ {
		plain[m-j], weighted[m-j] = claim[j], float64(j)*claim[j]
	}
	p, logScale := make([]float64, n), count.LogPGF(claim[0]-1)
	p[0] = 1
	for k := 1; k < n; k++ {
		reach := min(k, m)
		v := b / float64(k) * floats.Dot(weighted[m-reach:], p[k-reach:k])
		if a != 0 {
			v += a * floats.Dot(plain[m-reach:], p[k-reach:k])
		}
		if p[k] = v / (1 - a*claim[0]); p[k] > 1e100 {
			logScale += math.Log(p[k])
			floats.Scale(1/p[k], p[:k+1])
		}
	}
	for k, v := range p {
		p[k] = math.Copysign(math.Exp(math.Log(math.Abs(v))+logScale), v)
	}
	return p
}

// tilt is the total damping over a transform's length, as a logarithm. Half the
// length is used, so mass that wraps round is cut to e^-22 and rounding grows by e^11.
const tilt = 22

// Transform returns P(S = k) for the n values of k from first on, by the fast
// Fourier transform. S must be all but never below first. noise, if not nil, is
// the law of an independent addition, symmetric about 0, from index 0 outwards.
func Transform(count Count, claim, noise []float64, first, n int) []float64 {
	size := 2
	for size < 2*n {
		size *= 2
	}
	damp := float64(tilt) / float64(size)
	work := make([]float64, size)
	for j, p := range claim[:min(len(claim), n)] {
		if p != 0 {
			work[j] = p * math.Exp(-damp*float64(j))
		}
	}
	work[0] = claim[0] - 1
	spectrum := newSpectrum(work)
	for i, w := range spectrum {
		spectrum[i] = count.pgf(w, damp*float64(first))
	}
	if noise != nil {
		clear(work)
		for j, p := range noise[:min(len(noise), n)] {
			work[j], work[(size-j)%size] = p*math.Exp(-damp*float64(j)), p*math.Exp(damp*float64(j))
		}
		for i, w := range newSpectrum(work) {
			spectrum[i] *= w
		}
	}
	spectrum.invert(work)
	p := make([]float64, n)
	for k := range p {
		p[k] = work[(first+k)&(size-1)] * math.Exp(damp*float64(k))
	}
	return p
}
