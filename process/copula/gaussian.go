package copula

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Gaussian is the copula of normal variates with a Correlation. It has no tail dependence.
type Gaussian struct{ Correlation Correlation }

// Tau returns 2 asin(rho) / π.
func (g Gaussian) Tau(i, j int) float64 { return g.Correlation.tau(i, j) }

// Conditional returns P(U_j <= v | U_i = u).
func (g Gaussian) Conditional(i, j int, u, v float64) float64 {
	rho := g.Correlation[i][j]
	gap := rho*num.NormalTailInverse(u) - num.NormalTailInverse(v)
	if math.Abs(rho) == 1 {
		return step(gap)
	}
	return num.NormalTail(-gap / math.Sqrt(1-rho*rho))
}

// Given returns the p quantile of U_j, given U_i = u.
func (g Gaussian) Given(i, j int, u, p float64) float64 {
	rho := g.Correlation[i][j]
	return inside(num.NormalTail(rho*num.NormalTailInverse(u) + math.Sqrt(1-rho*rho)*num.NormalTailInverse(p)))
}

func (g Gaussian) String() string { return fmt.Sprintf("Gaussian (%v)", g.Correlation) }

func (g Gaussian) validate(n int) error { return g.Correlation.validate(n) }

func (g Gaussian) sampler(int) Sampler {
	root := g.Correlation.cholesky()
	return func(u []float64, _ rand.Source, own []rand.Source) {
		correlatedNormals(u, root, own)
		for i, z := range u {
			u[i] = inside(num.NormalTail(-z))
		}
	}
}

// correlatedNormals fills z with normal variates whose correlation has a lower triangular root.
func correlatedNormals(z []float64, root [][]float64, own []rand.Source) {
	for i := range z {
		z[i] = rand.New(own[i]).NormFloat64()
	}
	for i := len(z) - 1; i >= 0; i-- {
		sum := 0.0
		for j, weight := range root[i] {
			sum += weight * z[j]
		}
		z[i] = sum
	}
}
