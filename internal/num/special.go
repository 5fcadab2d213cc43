package num

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// Inf is positive infinity.
var Inf = math.Inf(1)

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return x-x == 0 }

// NormalTail returns P(Z > z) for a standard normal Z.
func NormalTail(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }

// LogNormalTail returns log P(Z > z), also where the probability underflows.
func LogNormalTail(z float64) float64 {
	if z < 30 {
		return math.Log(NormalTail(z))
	}
	s := 1 / (z * z)
	return -z*z/2 - math.Log(z*math.Sqrt(2*math.Pi)) + math.Log1p(-s*(1-3*s*(1-5*s*(1-7*s))))
}

// NormalTailInverse returns the z with P(Z > z) = q.
func NormalTailInverse(q float64) float64 { return -mathext.NormalQuantile(q) }

// GammaTail returns the regularised upper incomplete gamma function Q(a, x).
func GammaTail(a, x float64) float64 {
	switch {
	case x <= 0:
		return 1
	case x > 1e300:
		return 0
	case x <= 2 && a >= 0.01 && a <= 20:
		// Q is above 4e-4 here, so little cancels. gonum sums zeta functions on each such call, and is far slower.
		sum := 1.0
		for k, term := a+1, 1.0; term > 1e-17*sum; k++ {
			term *= x / k
			sum += term
		}
		return 1 - sum*math.Exp(a*math.Log(x)-x)/math.Gamma(a+1)
	}
	return mathext.GammaIncRegComp(a, x)
}

// LogGammaTail returns log Q(a, x), also where Q underflows.
func LogGammaTail(a, x float64) float64 {
	if q := GammaTail(a, x); q > 1e-250 || x > 1e300 {
		return math.Log(q)
	}
	// Legendre's continued fraction, from the bottom up: this far out it needs few terms.
	fraction := 0.0
	for k := 24.0; k >= 1; k-- {
		fraction = k * (k - a) / (x + 2*k + 1 - a - fraction)
	}
	return a*math.Log(x) - x - LogGamma(a) - math.Log(x+1-a-fraction)
}

// LogGamma returns log Γ(x) for a positive x.
func LogGamma(x float64) float64 {
	v, _ := math.Lgamma(x)
	return v
}

// Accrual returns the integral of exp(rate s) for s from 0 to t.
func Accrual(rate, t float64) float64 {
	x := rate * t
	if rate == 0 {
		return t
	}
	// The common case between two claims. The series is grouped so that its parts are summed at once.
	if x2 := x * x; x2 < 0.01 {
		x4 := x2 * x2
		low, high := 1+x*(1.0/2)+x2*(1.0/6+x*(1.0/24)), 1.0/120+x*(1.0/720)+x2*(1.0/5040+x*(1.0/40320))
		return t * (low + x4*(high+x4*(1.0/362880+x*(1.0/3628800))))
	}
	return math.Expm1(x) / rate
}

// PowerExp returns the integral of s^n exp(rate s) for s from 0 to t.
func PowerExp(n int, rate, t float64) float64 {
	k := float64(n + 1)
	switch x := rate * t; {
	case n == 0:
		return Accrual(rate, t)
	case rate == 0:
		return math.Pow(t, k) / k
	case x < -1:
		return math.Gamma(k) / math.Pow(-rate, k) * mathext.GammaIncReg(k, min(-x, 1e4))
	case x > 700:
		return Inf
	default:
		sum, term := 1/k, 1.0
		for j := 1.0; math.Abs(term) > 1e-17*sum; j++ {
			term *= x / j
			sum += term / (k + j)
		}
		return math.Pow(t, k) * sum
	}
}

// Shifted expands an integral with weight (offset + scale s)^n by the binomial
// theorem, given the integrals with weights s^j.
func Shifted(n int, offset, scale float64, integral func(j int) float64) float64 {
	sum, choose := 0.0, 1.0
	for j := n; j >= 0; j-- {
		sum += choose * math.Pow(offset, float64(n-j)) * math.Pow(scale, float64(j)) * integral(j)
		if offset == 0 {
			break
		}
		choose *= float64(j) / float64(n-j+1)
	}
	return sum
}

// Cuts returns a, the points strictly between a and b in order, and b. Points
// that differ only by rounding count as one.
func Cuts(a, b float64, points ...float64) []float64 {
	sorted := slices.Clone(points)
	slices.Sort(sorted)
	cuts := []float64{a}
	for _, x := range sorted {
		room := 1e-13 * math.Abs(x)
		if x > cuts[len(cuts)-1]+room && x < b-room {
			cuts = append(cuts, x)
		}
	}
	return append(cuts, b)
}

// Multiples returns the multiples of step strictly between a and b.
func Multiples(step, a, b float64) []float64 {
	var points []float64
	for k := math.Floor(a/step) + 1; k*step < b; k++ {
		points = append(points, k*step)
	}
	return points
}

// CommonStep returns the largest number of which a and b are both whole
// multiples but for rounding, or 0 where the larger would need more than most.
func CommonStep(a, b, most float64) float64 {
	if a < b {
		a, b = b, a
	}
	if b == 0 {
		return a
	}
	// The convergents p/q of a/b.
	ratio := a / b
	x, p0, q0, p, q := ratio, 1.0, 0.0, math.Floor(ratio), 1.0
	for p <= most {
		if math.Abs(p/q-ratio) <= 1e-13*ratio {
			return a / p
		}
		x = 1 / (x - math.Floor(x))
		p0, q0, p, q = p, q, math.Floor(x)*p+p0, math.Floor(x)*q+q0
	}
	return 0
}
