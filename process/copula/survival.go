package copula

import "math/rand/v2"

// Survival turns each uniform u of a copula into 1 - u, which swaps its tails.
type Survival struct{ Of Copula }

// Tau is that of the copula turned.
func (s Survival) Tau(i, j int) float64 { return s.Of.Tau(i, j) }

// Conditional returns P(U_j <= v | U_i = u).
func (s Survival) Conditional(i, j int, u, v float64) float64 {
	return 1 - s.Of.Conditional(i, j, inside(1-u), inside(1-v))
}

// Given returns the p quantile of U_j, given U_i = u.
func (s Survival) Given(i, j int, u, p float64) float64 {
	return inside(1 - s.Of.Given(i, j, inside(1-u), inside(1-p)))
}

func (s Survival) String() string { return "survival " + s.Of.String() }

func (s Survival) validate(n int) error { return Validate(s.Of, n) }

func (s Survival) sampler(n int) Sampler {
	draw := s.Of.sampler(n)
	return func(u []float64, shared rand.Source, own []rand.Source) {
		draw(u, shared, own)
		for i := range u {
			u[i] = 1 - u[i]
		}
	}
}
