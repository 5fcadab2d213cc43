package num

import "gonum.org/v1/gonum/integrate/quad"

// A Rule is a quadrature: an integral is the sum of the Weights times the integrand at the Nodes.
type Rule struct{ Nodes, Weights []float64 }

// Gauss returns the Gauss-Legendre rule with n nodes on [0, 1].
func Gauss(n int) Rule {
	r := Rule{make([]float64, n), make([]float64, n)}
	quad.Legendre{}.FixedLocations(r.Nodes, r.Weights, 0, 1)
	return r
}
