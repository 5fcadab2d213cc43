package copula

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Joe has the generator -log(1 - (1 - u)^Theta), and is dependent in the upper
// tail. Theta is at least 1, which is independence.
type Joe struct{ Theta float64 }

// JoeWithTau returns the Joe copula with a Kendall's tau.
func JoeWithTau(tau float64) (Joe, error) {
	theta, err := thetaFor("Joe", tau, 1, func(theta float64) Copula { return Joe{theta} })
	return Joe{theta}, err
}

// Tau returns 1 - 4 Σ 1 / (k (Theta k + 2) (Theta (k - 1) + 2)), over k from 1.
func (c Joe) Tau(_, _ int) float64 {
	if c.Theta == 1 {
		return 0
	}
	const terms = 4000
	// The terms fall as the cube of k less a shift, which gives the remainder.
	sum := 1 / (2 * math.Pow(c.Theta*(terms+0.5)+(4-c.Theta)/3, 2))
	for k := float64(terms); k >= 1; k-- {
		sum += 1 / (k * (c.Theta*k + 2) * (c.Theta*(k-1) + 2))
	}
	return 1 - 4*sum
}

// Conditional returns P(U_j <= v | U_i = u).
func (c Joe) Conditional(_, _ int, u, v float64) float64 {
	a, b := c.Theta*math.Log1p(-u), c.Theta*math.Log1p(-v)
	return -math.Expm1(b) * math.Exp((1/c.Theta-1)*softplus(b-a+math.Log(-math.Expm1(a))))
}

// Given returns the p quantile of U_j, given U_i = u.
func (c Joe) Given(_, _ int, u, p float64) float64 { return invert(c, u, p) }

func (c Joe) String() string { return fmt.Sprintf("Joe (theta %.6g, tau %.4g)", c.Theta, c.Tau(0, 1)) }

func (c Joe) validate(n int) error { return checkTheta("Joe", c.Theta, 1, 1, n) }

// The frailty is Sibuya's: a geometric variate whose chance of success is beta
// with the shapes 1 / Theta and 1 - 1 / Theta. It can overflow, so its logarithm is used.
func (c Joe) sampler(n int) Sampler {
	if c.Theta == 1 {
		return Independent{}.sampler(n)
	}
	index := 1 / c.Theta
	success, failure := num.NewGammaVariate(index), num.NewGammaVariate(1-index)
	return func(u []float64, shared rand.Source, own []rand.Source) {
		logOdds := success.DrawLog(shared) - failure.DrawLog(shared)
		wait := exponential(shared)
		logFrailty := math.Log(wait) - logOdds
		if logOdds > -100 {
			logFrailty = math.Log(1 + math.Floor(wait/softplus(logOdds)))
		}
		for i := range u {
			logRest := math.Log(exponential(own[i])) - logFrailty
			if logRest > -40 {
				logRest = math.Log(-math.Expm1(-math.Exp(logRest)))
			}
			u[i] = inside(-math.Expm1(index * logRest))
		}
	}
}
