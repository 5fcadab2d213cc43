package ruin

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// Ruin by a time is found from the Laplace transform of the time of ruin, by
// Abate and Whitt's Euler summation along a vertical line. The line lies to the
// right of the saddle point, so that the error is small beside the martingale
// bound, however small that is.
const (
	// aliasing is the logarithm of the factor by which later times are shut out.
	aliasing = 18.4
	averaged = 14
	// The number of terms before the averaging starts, and its limit.
	firstTerms, mostTerms = 20, 640
)

var eulerWeights = func() (w [averaged + 1]float64) {
	for k := range w {
		w[k] = float64(combin.Binomial(averaged, k)) / (1 << averaged)
	}
	return w
}()

// A line holds the points q at which the transform is needed, each with the
// root Φ of Lundberg's fundamental equation
//
//	Diffusion Φ² + Premium Φ - Rate (1 - E[exp(-Φ X)]) = q
//
// that has a positive real part.
type line struct {
	priced.Classical
	time, shift float64
	// least is a number of terms that must be summed, to take in the ripples.
	least int
	// laplace returns 1 - E[exp(-s X)] and its derivative.
	laplace func(s complex128) (complex128, complex128)
	roots   []complex128
}

func (l *line) point(k int) complex128 {
	return complex(l.shift+aliasing/(2*l.time), math.Pi*float64(k)/l.time)
}

func (l *line) fundamental(s complex128) (value, slope complex128) {
	lost, change := l.laplace(s)
	d, c, rate := complex(l.Diffusion, 0), complex(l.Premium, 0), complex(l.Rate, 0)
	return (d*s+c)*s - rate*lost, 2*d*s + c - rate*change
}

// root follows Φ up the line from the real axis by Newton's method.
func (l *line) root(k int) complex128 {
	for len(l.roots) <= k {
		n := len(l.roots)
		q := l.point(n)
		if n == 0 {
			guess := real(q) / (math.Abs(l.Premium) + math.Sqrt(l.Diffusion*real(q)))
			s, _ := num.RootAbove(func(s float64) float64 {
				value, _ := l.fundamental(complex(s, 0))
				return real(value - q)
			}, guess, num.Inf)
			l.roots = append(l.roots, complex(s, 0))
			continue
		}
		s := l.roots[n-1]
		if n >= 3 {
			s = 3*(s-l.roots[n-2]) + l.roots[n-3]
		}
		for range 50 {
			value, slope := l.fundamental(s)
			move := (value - q) / slope
			for real(s-move) <= 0 && real(s) > 0 {
				move /= 2
			}
			if s -= move; cmplx.Abs(move) < 1e-8*real(s) { // and so the next would be under 1e-15
				break
			}
		}
		l.roots = append(l.roots, s)
	}
	return l.roots[k]
}

// invert returns the function at the line's time, and the error of the
// summation. term(k) is the real part of its transform at point k, times
// exp(shift time), which the caller folds in so that nothing overflows.
func (l *line) invert(term func(k int) float64, tolerance float64) (value, err float64) {
	sums := []float64{term(0) / 2}
	average := func(n int) (sum float64) {
		for k := len(sums); k <= n+averaged; k++ {
			sums = append(sums, sums[k-1]+float64(1-2*(k&1))*term(k))
		}
		for k, w := range eulerWeights {
			sum += w * sums[n+k]
		}
		return sum * math.Exp(aliasing/2) / l.time
	}
	for n := max(firstTerms, l.least); ; n *= 2 {
		value = average(n)
		err = max(math.Abs(value-average(n-1)), math.Abs(value-average(n*3/4)), math.Abs(value-average(n/2)))
		if err <= tolerance || n >= mostTerms {
			return value, err
		}
	}
}
