package copula

import "math/rand/v2"

// Independent variates have nothing in common.
type Independent struct{}

// Tau is 0.
func (Independent) Tau(_, _ int) float64 { return 0 }

// Conditional returns v.
func (Independent) Conditional(_, _ int, _, v float64) float64 { return v }

// Given returns p.
func (Independent) Given(_, _ int, _, p float64) float64 { return p }

func (Independent) String() string { return "independent" }

func (Independent) validate(int) error { return nil }

func (Independent) sampler(int) Sampler {
	return func(u []float64, _ rand.Source, own []rand.Source) {
		for i := range u {
			u[i] = uniform(own[i])
		}
	}
}
