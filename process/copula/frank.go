package copula

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Frank has the generator -log((exp(-Theta u) - 1) / (exp(-Theta) - 1)), and no
// tail dependence. Theta is 0 for independence; two variates may have a negative one.
type Frank struct{ Theta float64 }

// FrankWithTau returns the Frank copula with a Kendall's tau.
func FrankWithTau(tau float64) (Frank, error) {
	if tau == 0 {
		return Frank{}, nil
	}
	theta, err := thetaFor("Frank", tau, -mostTheta, func(theta float64) Copula { return Frank{theta} })
	return Frank{theta}, err
}

// Tau returns 1 - 4 (1 - D(Theta)) / Theta, with D the first Debye function.
func (f Frank) Tau(_, _ int) float64 {
	theta := math.Abs(f.Theta)
	if theta < 0.01 {
		return f.Theta / 9 * (1 - theta*theta/100)
	}
	debye := num.Integrate(func(t float64) float64 { return 1 / num.Accrual(t, 1) }, num.Cuts(0, theta, 5, 50)...) / theta
	return math.Copysign(1-4*(1-debye)/theta, f.Theta)
}

// Conditional returns P(U_j <= v | U_i = u).
func (f Frank) Conditional(_, _ int, u, v float64) float64 {
	if f.Theta == 0 {
		return v
	}
	return 1 / (1 + math.Exp(f.Theta*(u-v))*math.Expm1(-f.Theta*(1-v))/math.Expm1(-f.Theta*v))
}

// Given returns the p quantile of U_j, given U_i = u.
func (f Frank) Given(_, _ int, u, p float64) float64 {
	if f.Theta == 0 {
		return p
	}
	rest := (1 - p) * math.Exp(-f.Theta*u)
	if math.Abs(f.Theta) < 1 {
		return inside(-math.Log1p(p*math.Expm1(-f.Theta)/(p+rest)) / f.Theta)
	}
	return inside(-math.Log((p*math.Exp(-f.Theta)+rest)/(p+rest)) / f.Theta)
}

func (f Frank) String() string {
	return fmt.Sprintf("Frank (theta %.6g, tau %.4g)", f.Theta, f.Tau(0, 1))
}

func (f Frank) validate(n int) error { return checkTheta("Frank", f.Theta, -mostTheta, 0, n) }

// The frailty is logarithmic: a geometric variate whose parameter is random (Kemp 1981).
func (f Frank) sampler(n int) Sampler {
	switch {
	case f.Theta == 0:
		return Independent{}.sampler(n)
	case f.Theta < 0:
		return byConditioning(f)
	}
	whole := math.Expm1(-f.Theta)
	return func(u []float64, shared rand.Source, own []rand.Source) {
		frailty := 1 + math.Floor(exponential(shared)/-math.Log1p(-math.Exp(-f.Theta*uniform(shared))))
		for i := range u {
			t := exponential(own[i]) / frailty
			if f.Theta < 1 {
				u[i] = inside(-math.Log1p(whole*math.Exp(-t)) / f.Theta)
			} else {
				u[i] = inside(-math.Log(math.Exp(-f.Theta-t)-math.Expm1(-t)) / f.Theta)
			}
		}
	}
}
