// Package moments gives the moments of a surplus whose claims are driven by a
// Markov process, with interest, volatility and random returns. Its generator
// takes polynomials to polynomials of no higher degree, so the moments solve
// linear differential equations, and a matrix exponential gives them.
package moments

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A Driver says how the means of some functions of its state change. Mean s changes
// at the rate Quiet[r, s] + Claiming[r, s] times mean r, the second part with a claim.
type Driver struct {
	// Start has the means at time 0. Unit combines the functions into the constant 1.
	Start, Unit     []float64
	Quiet, Claiming *mat.Dense
}

// Poisson returns the driver of claims at a rate of 1.
func Poisson() Driver {
	return Driver{[]float64{1}, []float64{1}, mat.NewDense(1, 1, []float64{-1}), mat.NewDense(1, 1, []float64{1})}
}

// Hawkes returns the driver whose functions are the first powers of the intensity
// over its long-run mean. They are enough for three moments.
func Hawkes(baseline, jump, decay float64) Driver {
	const powers = 4
	mean := baseline * decay / (decay - jump)
	d := Driver{make([]float64, powers), make([]float64, powers), mat.NewDense(powers, powers, nil), mat.NewDense(powers, powers, nil)}
	d.Unit[0] = 1
	for s := range powers {
		d.Start[s] = math.Pow(baseline/mean, float64(s))
		if s > 0 {
			d.Quiet.Set(s, s, -decay*float64(s))
			d.Quiet.Set(s-1, s, decay*float64(s)*baseline/mean)
		}
		if s+1 < powers {
			d.Quiet.Set(s+1, s, -mean)
		}
		for r := 0; r <= s && r+1 < powers; r++ {
			d.Claiming.Set(r+1, s, mean*float64(combin.Binomial(s, r))*math.Pow(jump/mean, float64(s-r)))
		}
	}
	return d
}

// A Stretch is a length of time with a constant premium rate, in which the driver runs at a speed.
type Stretch struct{ Length, Premium, Speed float64 }

// A Surplus starts from Initial and loses claims that have raw moments, from the first to at most the third.
type Surplus struct {
	Driver
	Claim                                           []float64
	Initial, Interest, Volatility, ReturnVolatility float64
}

// Cumulants returns as many of the surplus after some stretches as the claims have
// moments, and their rounding errors. unit is a sum of money of about its size.
func (s Surplus) Cumulants(stretches []Stretch, unit float64) (cumulants, errs []float64) {
	n, orders := len(s.Start), len(s.Claim)+1
	state := mat.NewVecDense(n*orders, nil)
	for k := range orders {
		floats.ScaleTo(state.RawVector().Data[k*n:(k+1)*n], math.Pow(s.Initial/unit, float64(k)), s.Start)
	}
	rounding := 1e-14
	for _, stretch := range stretches {
		system := s.system(stretch, unit)
		rounding += 4e-15 * mat.Norm(system, num.Inf)
		state.MulVec(num.Exp(system), mat.VecDenseCopyOf(state))
	}
	var m [4]float64
	for k := range orders {
		m[k] = floats.Dot(s.Unit, state.RawVector().Data[k*n:(k+1)*n]) * math.Pow(unit, float64(k))
	}
	size := max(unit, math.Sqrt(m[2]), math.Abs(m[1]))
	cumulants = []float64{m[1], m[2] - m[1]*m[1], m[3] - 3*m[1]*m[2] + 2*m[1]*m[1]*m[1]}
	errs = []float64{rounding * size, 3 * rounding * size * size, 6 * rounding * max(size*size*size, math.Abs(m[3]))}
	return cumulants[:orders-1], errs[:orders-1]
}

// system returns a stretch's length times the matrix of the equations for the means
// of (surplus / unit)^k times each of the driver's functions.
func (s Surplus) system(stretch Stretch, unit float64) *mat.Dense {
	n, orders := len(s.Start), len(s.Claim)+1
	a := mat.NewDense(n*orders, n*orders, nil)
	add := func(k, to, j, from int, rate float64) {
		if j >= 0 {
			a.Set(k*n+to, j*n+from, a.At(k*n+to, j*n+from)+rate*stretch.Length)
		}
	}
	for k := range orders {
		power, pairs := float64(k), float64(k*(k-1)/2)
		for to := range n {
			for from := range n {
				add(k, to, k, from, stretch.Speed*(s.Quiet.At(from, to)+s.Claiming.At(from, to)))
				for j := 1; j <= k; j++ {
					loss := float64(combin.Binomial(k, j)) * s.Claim[j-1] * math.Pow(-1/unit, float64(j))
					add(k, to, k-j, from, stretch.Speed*s.Claiming.At(from, to)*loss)
				}
			}
			add(k, to, k, to, power*s.Interest+pairs*s.ReturnVolatility*s.ReturnVolatility)
			add(k, to, k-1, to, power*stretch.Premium/unit)
			add(k, to, k-2, to, pairs*s.Volatility*s.Volatility/(unit*unit))
		}
	}
	return a
}
