// Package lattice computes the distribution of a sum of claims on a grid, by
// Panjer's recursion or the tilted fast Fourier transform. Pricing and the
// analytic formulas both use it; the simulation does not.
package lattice

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/ruinsim/ruinsim/process"
)

// A Count is a number of claims: a Poisson count plus independent Terms.
type Count struct {
	Poisson float64
	Terms   []Term
}

// A Term has the generating function (1 + Prob (z - 1))^Trials: binomial, or
// negative binomial where both are negative. With a Law it is instead the sum of
// Trials counts of that law, of whose claims each is kept with the probability Prob.
type Term struct {
	Trials, Prob float64
	Law          *process.CountLaw
}

// CountOf returns the number of claims between two times. For dependent arrivals
// only its mean means anything: that of the long-run rate.
func CountOf(a process.Arrivals, from, to float64) Count {
	p := a.Pattern()
	if !p.Counted {
		return Count{Poisson: a.Expected(from, to)}
	}
	var c Count
	add := func(units, share float64) {
		switch {
		case units <= 0 || share <= 1e-12 || a.Intensity(0) == 0:
		case p.Law != nil:
			c.Terms = append(c.Terms, Term{Trials: units, Prob: share, Law: p.Law})
		default:
			c.Terms = append(c.Terms, Term{Trials: units * p.Trials, Prob: share * p.Prob})
		}
	}
	first, last := math.Ceil(from-1e-12), math.Floor(to+1e-12)
	if first > last {
		add(1, to-from)
		return c
	}
	add(last-first, 1)
	add(1, first-from)
	add(1, to-last)
	return c
}

// String is the same for counts that differ only by rounding.
func (c Count) String() string {
	s := fmt.Sprintf("%.11g", c.Poisson)
	for _, t := range c.Terms {
		s += fmt.Sprintf(" {%.11g %.11g %p}", t.Trials, t.Prob, t.Law)
	}
	return s
}

// Thin returns the count of the claims that are each kept with probability p.
func (c Count) Thin(p float64) Count {
	thinned := Count{Poisson: c.Poisson * p}
	for _, t := range c.Terms {
		thinned.Terms = append(thinned.Terms, Term{t.Trials, t.Prob * p, t.Law})
	}
	return thinned
}

// Factorial returns the k-th factorial cumulant; the first is the mean.
func (c Count) Factorial(k int) float64 {
	sum := 0.0
	if k == 1 {
		sum = c.Poisson
	}
	for _, t := range c.Terms {
		if t.Law != nil {
			sum += t.Trials * math.Pow(t.Prob, float64(k)) * factorialCumulant(t.Law, k)
		} else {
			sum -= t.Trials * math.Pow(-t.Prob, float64(k)) * math.Gamma(float64(k))
		}
	}
	return sum
}

// Mean returns the expected count.
func (c Count) Mean() float64 { return c.Factorial(1) }

// LogPGF returns log E[(1 + w)^N], which may be infinite.
func (c Count) LogPGF(w float64) float64 {
	sum := 0.0
	if c.Poisson > 0 {
		sum = c.Poisson * w
	}
	for _, t := range c.Terms {
		switch {
		case t.Prob == 0:
		case t.Law != nil:
			sum += t.Trials * t.Law.LogPGF(max(t.Prob*w, -1))
		default:
			sum += t.Trials * math.Log1p(max(t.Prob*w, -1))
		}
	}
	return sum
}

// pgf returns exp(shift) E[(1 + w)^N].
func (c Count) pgf(w complex128, shift float64) complex128 {
	re, im := shift+c.Poisson*real(w), c.Poisson*imag(w)
	for _, t := range c.Terms {
		if t.Law != nil {
			log := t.Law.ComplexLogPGF(complex(t.Prob, 0) * w)
			re += t.Trials * real(log)
			im += t.Trials * imag(log)
			continue
		}
		x, y := 1+t.Prob*real(w), t.Prob*imag(w)
		if re += t.Trials * math.Log(x*x+y*y) / 2; re > -60 || len(c.Terms) > 1 {
			im += t.Trials * math.Atan2(y, x)
		}
	}
	if re < -60 {
		return 0
	}
	return cmplx.Rect(math.Exp(re), im)
}

// Probabilities returns P(N = k) for k below n.
func (c Count) Probabilities(n int) []float64 {
	p := make([]float64, n)
	for k, logP := 0, -c.Poisson; k < n; k++ {
		p[k] = math.Exp(logP)
		logP += math.Log(c.Poisson / float64(k+1))
	}
	for _, t := range c.Terms {
		if t.Law != nil {
			p = product(p, t.lawProbabilities(n))
			continue
		}
		sum, reach := make([]float64, n), n
		for reach > 1 && p[reach-1] == 0 {
			reach--
		}
		logChoose := 0.0 // with the power of Prob
		for k := 0; k < n && (t.Trials < 0 || float64(k) <= t.Trials); k++ {
			own := math.Exp(logChoose)
			if rest := t.Trials - float64(k); rest != 0 {
				// Not fused: these are often exact fractions, whose last bits break ties in an alias table.
				own = math.Exp(logChoose + float64(rest*math.Log1p(-t.Prob)))
			}
			for j := range min(reach, n-k) {
				sum[k+j] += own * p[j]
			}
			logChoose += math.Log((t.Trials - float64(k)) * t.Prob / float64(k+1))
		}
		p = sum
	}
	return p
}

// Cumulants returns the first cumulants of a sum of this many claims, given as
// many raw moments of a claim. Both count from index 0 for the first. From the
// first infinite moment on they are infinite.
func (c Count) Cumulants(moments []float64) []float64 {
	n := len(moments)
	cumulants := make([]float64, n)
	if c.Mean() == 0 {
		return cumulants
	}
	// The power series of LogPGF(M(r) - 1), term by term.
	series := make([]float64, n)
	for k, m := range moments {
		series[k] = m / math.Gamma(float64(k+2))
	}
	power := series
	for j := 1; j <= n && (j == 1 || len(c.Terms) > 0); j++ {
		weight, next := c.Factorial(j)/math.Gamma(float64(j+1)), make([]float64, n)
		for k := j - 1; k < n; k++ {
			cumulants[k] += weight * power[k] * math.Gamma(float64(k+2))
			for i := 0; k+i+1 < n; i++ {
				next[k+i+1] += power[k] * series[i]
			}
		}
		power = next
	}
	for k, m := range moments {
		if math.IsInf(m, 1) {
			cumulants[k] = m
		}
	}
	return cumulants
}
