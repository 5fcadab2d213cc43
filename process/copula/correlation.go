package copula

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
)

// A Correlation is the matrix of an elliptical copula, as a list of rows. It is
// that of the normal scores, not of ranks or amounts, and may be singular.
type Correlation [][]float64

// Equicorrelation returns the matrix of n variates with rho between every pair.
func Equicorrelation(n int, rho float64) Correlation {
	c := make(Correlation, n)
	for i := range c {
		c[i] = slices.Repeat([]float64{rho}, n)
		c[i][i] = 1
	}
	return c
}

// rounding is how far an entry or an eigenvalue may be off by rounding alone.
const rounding = 1e-10

func (c Correlation) tau(i, j int) float64 { return 2 * math.Asin(c[i][j]) / math.Pi }

func (c Correlation) String() string {
	low, high := 1.0, -1.0
	for i, row := range c {
		for _, rho := range row[:min(i, len(row))] {
			low, high = min(low, rho), max(high, rho)
		}
	}
	if low >= high {
		return fmt.Sprintf("correlation %.6g", low)
	}
	return fmt.Sprintf("correlations from %.6g to %.6g", low, high)
}

func (c Correlation) validate(n int) error {
	if len(c) != n {
		return fmt.Errorf("the correlation matrix has %d rows for %d variables; give a row for each, in their order", len(c), n)
	}
	for i, row := range c {
		if len(row) != n {
			return fmt.Errorf("row %d of the correlation matrix has %d entries for %d variables; give whole rows", i+1, len(row), n)
		}
	}
	for i, row := range c {
		for j, rho := range row {
			switch {
			case !(math.Abs(rho) <= 1):
				return fmt.Errorf("the correlation in row %d, column %d is %g; it must be from -1 to 1", i+1, j+1, rho)
			case i == j && rho < 1-rounding:
				return fmt.Errorf("row %d of the correlation matrix has %g on the diagonal; it must be 1", i+1, rho)
			case math.Abs(rho-c[j][i]) > rounding:
				return fmt.Errorf("the correlation matrix is not symmetric: row %d, column %d is %g, and row %d, column %d is %g",
					i+1, j+1, rho, j+1, i+1, c[j][i])
			}
		}
	}
	if least := c.leastEigenvalue(); least < -rounding {
		return fmt.Errorf("no variables can have these correlations: the matrix is not positive semi-definite "+
			"(its least eigenvalue is %.3g); the nearest that is, is %s", least, c.Nearest().written())
	}
	return nil
}

func (c Correlation) symmetric() *mat.SymDense { return mat.NewSymDense(len(c), slices.Concat(c...)) }

func (c Correlation) leastEigenvalue() float64 {
	if len(c) == 0 {
		return 0
	}
	var eigen mat.EigenSym
	eigen.Factorize(c.symmetric(), false)
	return eigen.Values(nil)[0]
}

// Nearest returns the correlation matrix that is nearest to a square, symmetric
// one in the sum of squares, by alternating projections (Higham 2002).
func (c Correlation) Nearest() Correlation {
	n := len(c)
	current, correction := c.symmetric(), mat.NewSymDense(n, nil)
	var definite *mat.SymDense
	for range 300 {
		start := mat.NewSymDense(n, nil)
		start.AddSym(current, correction)
		definite = positivePart(start)
		correction.ScaleSym(-1, definite)
		correction.AddSym(correction, start)
		current.CopySym(definite)
		off := 0.0
		for i := range n {
			off = max(off, math.Abs(current.At(i, i)-1))
			current.SetSym(i, i, 1)
		}
		if off < 1e-9 {
			break
		}
	}
	nearest := Equicorrelation(n, 0)
	for i := range n {
		for j := range i {
			nearest[i][j] = min(max(definite.At(i, j)/math.Sqrt(definite.At(i, i)*definite.At(j, j)), -1), 1)
			nearest[j][i] = nearest[i][j]
		}
	}
	return nearest
}

// positivePart returns the matrix with its negative eigenvalues set to 0.
func positivePart(m *mat.SymDense) *mat.SymDense {
	var eigen mat.EigenSym
	eigen.Factorize(m, true)
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	vectors.Apply(func(_, j int, v float64) float64 { return v * math.Sqrt(max(values[j], 0)) }, &vectors)
	var part mat.SymDense
	part.SymOuterK(1, &vectors)
	return &part
}

// written returns the matrix as a scenario has it, to four places. Where
// rounding would spoil it, it is first shrunk a little towards independence.
func (c Correlation) written() string {
	rounded := Equicorrelation(len(c), 0)
	for shrink := 0.0; ; shrink = max(2*shrink, 2.5e-5) {
		for i, row := range c {
			for j, rho := range row {
				if i != j {
					rounded[i][j] = math.Round(rho*(1-shrink)*1e4)/1e4 + 0
				}
			}
		}
		if rounded.leastEigenvalue() >= -rounding {
			break
		}
	}
	rows := make([]string, len(c))
	for i, row := range rounded {
		entries := make([]string, len(row))
		for j, rho := range row {
			entries[j] = strconv.FormatFloat(rho, 'f', -1, 64)
		}
		rows[i] = "[" + strings.Join(entries, ", ") + "]"
	}
	return "[" + strings.Join(rows, ", ") + "]"
}

// cholesky returns the lower triangular root, a row for each variate. One that
// those before it determine gets no weight of its own.
func (c Correlation) cholesky() [][]float64 {
	root := make([][]float64, len(c))
	for i := range c {
		root[i] = make([]float64, i+1)
		for j := range root[i] {
			rest := c[i][j]
			for k := range j {
				rest -= root[i][k] * root[j][k]
			}
			switch {
			case j == i && rest > rounding:
				root[i][j] = math.Sqrt(rest)
			case j < i && root[j][j] > 0:
				root[i][j] = rest / root[j][j]
			}
		}
	}
	return root
}
