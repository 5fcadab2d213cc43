package copula

import (
	"fmt"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// The Archimedean copulas are drawn by Marshall and Olkin's method: with one
// frailty V for all, each uniform is V's Laplace transform at E / V, for an
// exponential E of its own.

// mostTheta is the strongest dependence that they take. Each has a tau above 0.99 there.
const mostTheta = 500

// checkTheta checks a parameter against the least that two variates can have,
// and the one at which they are independent, below which more cannot go.
func checkTheta(name string, theta, least, independent float64, n int) error {
	switch {
	case theta > mostTheta:
		return fmt.Errorf("%s's theta is %g, and the limit is %d; use the comonotonic copula for more", name, theta, mostTheta)
	case !(theta >= least):
		return fmt.Errorf("%s's theta is %g; it must be at least %g", name, theta, least)
	case theta < independent && n > 2:
		return fmt.Errorf("%s's copula has negative dependence only between two variables, and there are %d; "+
			"use the gaussian or student copula", name, n)
	}
	return nil
}

// thetaFor returns the parameter, from least on, at which a family has a tau.
func thetaFor(name string, tau, least float64, family func(theta float64) Copula) (float64, error) {
	gap := func(theta float64) float64 { return family(theta).Tau(0, 1) - tau }
	switch low := gap(least); {
	case low == 0:
		return least, nil
	case !(low < 0 && gap(mostTheta) >= 0):
		return 0, fmt.Errorf("tau is %g, and %s's copula takes from %.2g to 0.99", tau, name, family(least).Tau(0, 1))
	}
	return num.Root(gap, least, mostTheta), nil
}

// byConditioning draws at most two variates, the second given the first.
func byConditioning(c Copula) Sampler {
	return func(u []float64, _ rand.Source, own []rand.Source) {
		for i := range u {
			u[i] = uniform(own[i])
		}
		if len(u) == 2 {
			u[1] = c.Given(0, 1, u[0], u[1])
		}
	}
}
