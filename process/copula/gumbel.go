package copula

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// Gumbel has the generator (-log u)^Theta, and is dependent in the upper tail.
// Theta is at least 1, which is independence.
type Gumbel struct{ Theta float64 }

// GumbelWithTau returns the Gumbel copula with a Kendall's tau.
func GumbelWithTau(tau float64) (Gumbel, error) {
	if !(tau >= 0 && tau <= Gumbel{mostTheta}.Tau(0, 1)) {
		return Gumbel{}, fmt.Errorf("tau is %g, and Gumbel's copula takes from 0 to 0.99", tau)
	}
	return Gumbel{1 / (1 - tau)}, nil
}

// Tau returns 1 - 1 / Theta.
func (g Gumbel) Tau(_, _ int) float64 { return 1 - 1/g.Theta }

// Conditional returns P(U_j <= v | U_i = u).
func (g Gumbel) Conditional(_, _ int, u, v float64) float64 {
	x, y := -math.Log(u), -math.Log(v)
	logRatio := softplus(g.Theta*math.Log(y/x)) / g.Theta // of the Theta-norm of (x, y) to x
	return math.Exp(-x*math.Expm1(logRatio) - (g.Theta-1)*logRatio)
}

// Given returns the p quantile of U_j, given U_i = u. The exponent of Conditional is convex
// in its logRatio, so Newton's method falls to the root from any bound above it.
func (g Gumbel) Given(_, _ int, u, p float64) float64 {
	x, exponent := -math.Log(inside(u)), -math.Log(inside(p))
	logRatio := min(exponent/(x+g.Theta-1), math.Log1p(exponent/x))
	for range 100 {
		excess := x * math.Expm1(logRatio)
		step := (excess + (g.Theta-1)*logRatio - exponent) / (excess + x + g.Theta - 1)
		if logRatio -= step; step <= 1e-9*logRatio {
			break
		}
	}
	y := x * math.Exp(logRatio+math.Log(-math.Expm1(-g.Theta*logRatio))/g.Theta)
	return inside(math.Exp(-y))
}

func (g Gumbel) String() string {
	return fmt.Sprintf("Gumbel (theta %.6g, tau %.4g)", g.Theta, g.Tau(0, 1))
}

func (g Gumbel) validate(n int) error { return checkTheta("Gumbel", g.Theta, 1, 1, n) }

// The frailty is positive stable with the index 1 / Theta, by Kanter's formula.
func (g Gumbel) sampler(n int) Sampler {
	if g.Theta == 1 {
		return Independent{}.sampler(n)
	}
	index := 1 / g.Theta
	return func(u []float64, shared rand.Source, own []rand.Source) {
		angle := math.Pi * uniform(shared)
		common := math.Sin((1-index)*angle) / exponential(shared)
		scale, ratio := math.Sin(angle)/common, common/math.Sin(index*angle)
		for i := range u {
			u[i] = inside(math.Exp(-scale * math.Exp(index*math.Log(ratio*exponential(own[i])))))
		}
	}
}
