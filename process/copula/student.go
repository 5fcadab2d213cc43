package copula

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Student is the copula of normal variates with a Correlation, all divided by
// the root of one chi-square with DF degrees of freedom, which need not be
// whole. Both tails are dependent, even with no correlation.
type Student struct {
	Correlation Correlation
	DF          float64
}

// Tau returns 2 asin(rho) / π.
func (s Student) Tau(i, j int) float64 { return s.Correlation.tau(i, j) }

// given returns the centre and scale of variate j, given U_i = u. It then has DF + 1 degrees of freedom.
func (s Student) given(i, j int, u float64) (centre, scale float64) {
	rho, x := s.Correlation[i][j], studentQuantile(s.DF, u)
	return rho * x, math.Hypot(math.Sqrt(s.DF), x) * math.Sqrt((1-rho*rho)/(s.DF+1))
}

// Conditional returns P(U_j <= v | U_i = u).
func (s Student) Conditional(i, j int, u, v float64) float64 {
	centre, scale := s.given(i, j, u)
	gap := studentQuantile(s.DF, v) - centre
	if scale == 0 {
		return step(gap)
	}
	return studentCDF(s.DF+1, gap/scale)
}

// Given returns the p quantile of U_j, given U_i = u.
func (s Student) Given(i, j int, u, p float64) float64 {
	centre, scale := s.given(i, j, u)
	return inside(quickStudentCDF(s.DF, centre+scale*studentQuantile(s.DF+1, p)))
}

func (s Student) String() string { return fmt.Sprintf("Student (%v, df %.6g)", s.Correlation, s.DF) }

func (s Student) validate(n int) error {
	// Below the lower end the chi-square underflows.
	if !(s.DF >= 0.2 && s.DF <= 1e6) {
		return fmt.Errorf("df is %g; give from 0.2 to 1e6, or the gaussian copula for more", s.DF)
	}
	return s.Correlation.validate(n)
}

func (s Student) sampler(int) Sampler {
	root, halfChiSquare := s.Correlation.cholesky(), num.NewGammaVariate(s.DF/2)
	return func(u []float64, shared rand.Source, own []rand.Source) {
		scale := math.Sqrt(s.DF / 2 / halfChiSquare.Draw(shared))
		correlatedNormals(u, root, own)
		for i, z := range u {
			u[i] = inside(quickStudentCDF(s.DF, z*scale))
		}
	}
}

func studentCDF(df, x float64) float64 {
	var tail float64
	if x2 := x * x; x2 < min(df, 1) {
		tail = (1 - mathext.RegIncBeta(0.5, df/2, x2/(df+x2))) / 2
	} else {
		tail = mathext.RegIncBeta(df/2, 0.5, df/(df+x2)) / 2
	}
	if x > 0 {
		return 1 - tail
	}
	return tail
}

// quickStudentCDF is studentCDF by the finite series that a whole df has
// (Abramowitz and Stegun 26.7.3 and 26.7.4), where that keeps its digits.
func quickStudentCDF(df, x float64) float64 {
	whole := int(df)
	if float64(whole) != df || whole > 40 || math.Abs(x) > 5 {
		return studentCDF(df, x)
	}
	cos2 := df / (df + x*x)
	sum, term := 0.0, 1.0
	for k := 2 + whole%2; k <= whole; k += 2 {
		sum += term
		term *= cos2 * float64(k-1) / float64(k)
	}
	tan := x / math.Sqrt(df)
	if whole%2 == 0 {
		return 0.5 + tan*math.Sqrt(cos2)*sum/2
	}
	return 0.5 + (math.Atan(tan)+tan*cos2*sum)/math.Pi
}

// studentQuantile uses Newton's method on the logarithms of the amount and of its tail. Their
// relation is concave, so it converges from any start.
func studentQuantile(df, p float64) float64 {
	tail := min(p, 1-p)
	z := num.NormalTailInverse(tail)
	logPeak := num.LogGamma((df+1)/2) - num.LogGamma(df/2) - math.Log(df*math.Pi)/2
	if z < 1e-5 {
		return (p - 0.5) / math.Exp(logPeak)
	}
	x := z * (1 + (z*z+1)/(4*df))
	for range 50 {
		beyond := quickStudentCDF(df, -x)
		slope := x * math.Exp(logPeak-(df+1)/2*math.Log1p(x*x/df)) / beyond
		step := math.Log(beyond/tail) / slope
		if x = min(x*math.Exp(step), 1e150); !(math.Abs(step) > 1e-6) {
			break
		}
	}
	return math.Copysign(x, p-0.5)
}
