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
	work, damping := newSignal(size), newGeometric(-damp, n)
	for j, p := range claim[:min(len(claim), n)] {
		work.set(j, p*damping.at(j))
	}
	work.set(0, claim[0]-1)
	work.transform()
	for i, w := range work {
		work[i] = count.pgf(w, damp*float64(first))
	}
	growth := newGeometric(damp, n)
	if noise != nil {
		added := newSignal(size)
		for j, p := range noise[:min(len(noise), n)] {
			added.set(j, p*damping.at(j))
			added.set((size-j)%size, p*growth.at(j))
		}
		added.transform()
		for i, w := range added {
			work[i] *= w
		}
	}
	work.invert()
	p := make([]float64, n)
	for k := range p {
		p[k] = work.at((first+k)&(size-1)) * growth.at(k)
	}
	return p
}

// A geometric sequence has exp(rate j) as a product of two, for the low bits of j and for the others.
type geometric struct{ low, high []float64 }

const lowTerms = 256

func newGeometric(rate float64, n int) geometric {
	g := geometric{make([]float64, min(n, lowTerms)), make([]float64, n/lowTerms+1)}
	for j := range g.low {
		g.low[j] = math.Exp(rate * float64(j))
	}
	for j := range g.high {
		g.high[j] = math.Exp(rate * float64(j*lowTerms))
	}
	return g
}

func (g *geometric) at(j int) float64 { return g.low[uint(j)%lowTerms] * g.high[uint(j)/lowTerms] }
