package copula

import "math/rand/v2"

// Comonotonic variates are all equal.
type Comonotonic struct{}

// Tau is 1.
func (Comonotonic) Tau(_, _ int) float64 { return 1 }

// Conditional steps from 0 to 1 at v = u.
func (Comonotonic) Conditional(_, _ int, u, v float64) float64 { return step(v - u) }

// Given returns u.
func (Comonotonic) Given(_, _ int, u, _ float64) float64 { return u }

func (Comonotonic) String() string { return "comonotonic" }

func (Comonotonic) validate(int) error { return nil }

func (Comonotonic) sampler(int) Sampler {
	return func(u []float64, shared rand.Source, _ []rand.Source) {
		common := uniform(shared)
		for i := range u {
			u[i] = common
		}
	}
}

func step(x float64) float64 {
	if x < 0 {
		return 0
	}
	return 1
}
