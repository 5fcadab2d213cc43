package kolmogorov

import "github.com/ruinsim/ruinsim/internal/num"

const (
	// modes is the number of Legendre polynomials on an element.
	modes = 4
	// orders is the number of moments that integrate the claims' term exactly.
	orders = 2*modes - 1
	// pieceNodes integrate a piece of a num.Curve against them.
	pieceNodes = 8
)

// A shape holds a number for each mode, and a block one for each two.
type (
	shape [modes]float64
	block [modes]shape
)

// values returns the Legendre polynomials of [0, 1] at s.
func values(s float64) shape {
	x := 2*s - 1
	return shape{1, x, 1.5*x*x - 0.5, (2.5*x*x - 1.5) * x}
}

// slopes returns their derivatives.
func slopes(s float64) shape {
	x := 2*s - 1
	return shape{0, 2, 6 * x, 15*x*x - 3}
}

// inverseMass is 1 over the integral of each polynomial's square.
var inverseMass = shape{1, 3, 5, 7}

// add adds a multiple of the outer product of a row's and a column's shapes.
func (b *block) add(weight float64, row, column shape) {
	for k, r := range row {
		to, factor := &b[k], weight*r
		to[0] += factor * column[0]
		to[1] += factor * column[1]
		to[2] += factor * column[2]
		to[3] += factor * column[3]
	}
}

// moments hold the means of a function times each Legendre polynomial, over an interval.
type moments [orders]float64

// add adds a weight at the point s of [0, 1].
func (m *moments) add(weight, s float64) {
	x := 2*s - 1
	y := x * x
	m[0] += weight
	m[1] += weight * x
	m[2] += weight * (1.5*y - 0.5)
	m[3] += weight * (2.5*y - 1.5) * x
	m[4] += weight * ((4.375*y-3.75)*y + 0.375)
	m[5] += weight * ((7.875*y-8.75)*y + 1.875) * x
	m[6] += weight * (((14.4375*y-19.6875)*y+6.5625)*y - 0.3125)
}

// weights returns those, at the nodes of momentRule, that give the mean of the
// function times any polynomial of a degree below orders.
func (m *moments) weights() (w [orders]float64) {
	for q := range w {
		for k, moment := range m {
			w[q] += expansion[q][k] * moment
		}
	}
	return w
}

var (
	overlapRule = num.Gauss(modes - 1)
	elementRule = num.Gauss(modes)
	momentRule  = num.Gauss(orders)
	pieceRule   = num.Gauss(pieceNodes)
)

var expansion = func() (e [orders]moments) {
	for q, s := range momentRule.Nodes {
		e[q].add(momentRule.Weights[q], s)
		for k := range e[q] {
			e[q][k] *= float64(2*k + 1)
		}
	}
	return e
}()
