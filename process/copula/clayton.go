package copula

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Clayton has the generator u^-Theta - 1, and is dependent in the lower tail.
// Theta is 0 for independence; two variates may have one down to -1.
type Clayton struct{ Theta float64 }

// ClaytonWithTau returns the Clayton copula with a Kendall's tau.
func ClaytonWithTau(tau float64) (Clayton, error) {
	if !(tau >= -1 && tau <= Clayton{mostTheta}.Tau(0, 1)) {
		return Clayton{}, fmt.Errorf("tau is %g, and Clayton's copula takes from -1 to 0.99", tau)
	}
	return Clayton{2 * tau / (1 - tau)}, nil
}

// Tau returns Theta / (Theta + 2).
func (c Clayton) Tau(_, _ int) float64 { return c.Theta / (c.Theta + 2) }

// Conditional returns P(U_j <= v | U_i = u).
func (c Clayton) Conditional(_, _ int, u, v float64) float64 {
	if c.Theta == 0 {
		return v
	}
	excess := -math.Pow(u/v, c.Theta) * math.Expm1(c.Theta*math.Log(v))
	if excess <= -1 {
		return 0
	}
	return math.Exp(-(1 + 1/c.Theta) * math.Log1p(excess))
}

// Given returns the p quantile of U_j, given U_i = u.
func (c Clayton) Given(_, _ int, u, p float64) float64 {
	if c.Theta == 0 {
		return p
	}
	excess := math.Expm1(-c.Theta / (1 + c.Theta) * math.Log(p))
	if c.Theta < 0 {
		return inside(math.Exp(-math.Log1p(excess*math.Pow(u, -c.Theta)) / c.Theta))
	}
	return inside(math.Exp(-softplus(math.Log(excess)-c.Theta*math.Log(u)) / c.Theta))
}

func (c Clayton) String() string {
	return fmt.Sprintf("Clayton (theta %.6g, tau %.4g)", c.Theta, c.Tau(0, 1))
}

func (c Clayton) validate(n int) error { return checkTheta("Clayton", c.Theta, -1, 0, n) }

// The frailty is gamma with the shape 1 / Theta.
func (c Clayton) sampler(n int) Sampler {
	switch {
	case c.Theta == 0:
		return Independent{}.sampler(n)
	case c.Theta < 0:
		return byConditioning(c)
	}
	frailty := num.NewGammaVariate(1 / c.Theta)
	return func(u []float64, shared rand.Source, own []rand.Source) {
		logFrailty := frailty.DrawLog(shared)
		for i := range u {
			u[i] = inside(math.Exp(-softplus(math.Log(exponential(own[i]))-logFrailty) / c.Theta))
		}
	}
}

// softplus returns log(1 + exp(x)).
func softplus(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }
