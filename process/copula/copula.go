// Package copula holds the ways in which uniform variates can depend on each
// other. A variable with any law is that law's quantile at its uniform.
package copula

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A Copula is a joint law of uniform variates, counted from 0. The
// implementations are those of this package.
type Copula interface {
	// Tau returns Kendall's tau between two different variates.
	Tau(i, j int) float64
	// Conditional returns P(U_j <= v | U_i = u), for u and v in (0, 1).
	Conditional(i, j int, u, v float64) float64
	// Given inverts Conditional: it returns the p quantile of U_j, given U_i = u.
	Given(i, j int, u, p float64) float64
	String() string

	validate(n int) error
	sampler(n int) Sampler
}

// A Sampler fills u with one joint draw, each value strictly between 0 and 1.
// What the variates have in common comes from shared, and what is particular to
// variate i from own[i], so that a further variate leaves the others as they
// were. All may be the same source. A Sampler is safe for concurrent use.
type Sampler func(u []float64, shared rand.Source, own []rand.Source)

// NewSampler returns the sampler of a valid copula of n variates.
func NewSampler(c Copula, n int) Sampler { return c.sampler(n) }

// Validate says what is wrong with a copula of n variates, if anything.
func Validate(c Copula, n int) error {
	if c == nil {
		return errors.New("the copula is missing")
	}
	return c.validate(n)
}

// inside keeps a probability off 0 and 1, to which rounding may have taken it.
func inside(u float64) float64 { return min(max(u, 0x1p-53), 1-0x1p-53) }

func uniform(source rand.Source) float64 { return (float64(source.Uint64()>>12) + 0.5) * 0x1p-52 }

func exponential(source rand.Source) float64 { return max(rand.New(source).ExpFloat64(), 0x1p-60) }

// invert is Given for a copula with no closed form for it.
func invert(c Copula, u, p float64) float64 {
	logistic := func(x float64) float64 { return inside(1 / (1 + math.Exp(-x))) }
	gap := func(x float64) float64 { return c.Conditional(0, 1, u, logistic(x)) - p }
	const end = 37
	switch {
	case gap(-end) >= 0:
		return logistic(-end)
	case gap(end) <= 0:
		return logistic(end)
	}
	return logistic(num.RootTo(gap, -end, end, 1e-12))
}
