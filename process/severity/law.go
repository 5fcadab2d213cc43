// Package severity holds the laws of claim sizes.
//
// A law is anything with a survival function and a known tail. The functions of
// this package give the rest (quantiles, limited moments, the limited moment
// generating function), in closed form where the law has one and numerically
// otherwise, so a law of your own works everywhere that a built-in one does.
package severity

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A Law is the distribution of a claim X >= 0. Its methods must be safe for
// concurrent use.
//
// A law may also have either of these methods, which are then used:
//
//	InverseSurvival(q float64) float64 // the least x with P(X > x) <= q; spares a search
//	Breaks(lo, hi float64) []float64   // the atoms and kinks within [lo, hi]; needed if it has any
type Law interface {
	// Survival returns P(X > x) for x >= 0, with full relative accuracy in the tail.
	Survival(x float64) float64
	// Tail says which moments exist.
	Tail() Tail
	// String names the law and its parameters.
	String() string
}

// A Tail is the class of a law's right tail. Whether a variance or an
// adjustment coefficient exists is read from it, never from a numerical integral.
type Tail struct {
	// Max is the largest possible claim, or infinity.
	Max float64
	// Rate is the supremum of the r with a finite E[exp(rX)]: 0 for a heavy tail.
	Rate float64
	// Index is the supremum of the k with a finite E[X^k].
	Index float64
}

// Bounded is the tail of a law that ends at largest.
func Bounded(largest float64) Tail { return Tail{largest, num.Inf, num.Inf} }

// Light is a tail that falls like exp(-rate x); rate is infinite for a faster one.
func Light(rate float64) Tail { return Tail{num.Inf, rate, num.Inf} }

// Heavy is a subexponential tail that falls like x^-index; index is infinite
// where every moment exists, as for the lognormal.
func Heavy(index float64) Tail { return Tail{num.Inf, 0, index} }

// HasMoment reports whether E[X^k] is finite.
func (t Tail) HasMoment(k int) bool { return float64(k) < t.Index }

// HasMGF reports whether E[exp(rX)] is finite.
func (t Tail) HasMGF(r float64) bool { return r <= 0 || r < t.Rate }

// Validate says what is wrong with a law's parameters, if anything.
func Validate(law Law) error {
	if law == nil {
		return errors.New("the claim law is missing")
	}
	if l, ok := law.(interface{ validate() error }); ok {
		return l.validate()
	}
	if t := law.Tail(); !(t.Max >= 0 && t.Rate >= 0 && t.Index > 0) {
		return fmt.Errorf("%v: its Tail must come from Bounded, Light or Heavy", law)
	}
	last := 1.0
	for x := 1e-30; x < 1e30; x *= 4 {
		s := law.Survival(x)
		if !(s >= 0 && s <= last+1e-12) {
			return fmt.Errorf("%v: Survival(%g) is %g; it must fall from at most 1 to 0", law, x, s)
		}
		last = s
	}
	return nil
}

// positive checks that all of a law's parameters are positive and finite.
func positive(law Law, parameters ...float64) error {
	for _, p := range parameters {
		if !(p > 0 && num.Finite(p)) {
			return fmt.Errorf("%v: %g must be above 0 and finite", law, p)
		}
	}
	return nil
}

// Quantile returns the least x with P(X <= x) >= p.
func Quantile(law Law, p float64) float64 { return InverseSurvival(law, 1-p) }

// InverseSurvival returns the least x with P(X > x) <= q. It reaches tail
// probabilities too small for Quantile.
func InverseSurvival(law Law, q float64) float64 {
	if q <= 0 {
		return law.Tail().Max
	}
	if l, ok := law.(interface{ InverseSurvival(float64) float64 }); ok {
		return l.InverseSurvival(q)
	}
	return invert(law, q, 1)
}

// invert solves Survival(x) = q, starting from a guess.
func invert(law Law, q, guess float64) float64 {
	if law.Survival(0) <= q {
		return 0
	}
	x, found := num.RootAbove(func(x float64) float64 {
		gap := math.Log(q / max(law.Survival(x), 1e-320))
		if gap == 0 && law.Survival(x*(1-1e-9)) <= q {
			return 1e-300 // on a flat stretch the answer is its left end
		}
		return gap
	}, guess, num.Inf)
	if !found {
		return num.Inf
	}
	for _, atom := range Breaks(law, x*(1-1e-12), x*(1+1e-12)) {
		x = atom
	}
	return x
}

// Typical returns the median of the claims above 0, a scale that exists for
// every law. It is 0 if no claim is above 0.
func Typical(law Law) float64 {
	some := law.Survival(0)
	if some == 0 {
		return 0
	}
	return max(InverseSurvival(law, some/2), 1e-300)
}

// Least returns the lower end of the law's support.
func Least(law Law) (least float64) {
	for _, x := range Breaks(law, 0, Quantile(law, 1e-12)) {
		if x > least && law.Survival(x*(1-1e-9)) >= 1-1e-15 {
			least = x
		}
	}
	return least
}

// Breaks returns the points of [lo, hi] at which the survival function jumps or
// has a corner, in no order. Of an endless lattice it gives the first 100,000.
func Breaks(law Law, lo, hi float64) []float64 {
	if l, ok := law.(interface {
		Breaks(lo, hi float64) []float64
	}); ok {
		return l.Breaks(lo, hi)
	}
	return within(lo, hi, law.Tail().Max)
}

func within(lo, hi float64, points ...float64) []float64 {
	var kept []float64
	for _, x := range points {
		if lo <= x && x <= hi && num.Finite(x) {
			kept = append(kept, x)
		}
	}
	return kept
}

// Span returns the step of the lattice on which all claims lie, or 0 if there is none.
func Span(law Law) float64 {
	if l, ok := law.(interface{ span() float64 }); ok {
		return l.span()
	}
	return 0
}

// Draw returns one claim by the textbook method for its law: gonum's sampler
// where there is one, else inversion.
func Draw(law Law, source rand.Source) float64 {
	if l, ok := law.(interface{ draw(rand.Source) float64 }); ok {
		return l.draw(source)
	}
	return InverseSurvival(law, uniform(source))
}

// uniform returns a draw from the open interval (0, 1).
func uniform(source rand.Source) float64 { return (float64(source.Uint64()>>12) + 0.5) * 0x1p-52 }

// A Part is one term of a law written as a mixture that is quick to sample.
// With probability Weight a claim is Shift + X, X being drawn from Law and
// rounded down if Floor is set.
type Part struct {
	Weight float64
	Law    Law
	Floor  bool
	Shift  float64
}

// Parts splits a law into terms that are each a *Discrete or have a quantile
// function that is smooth nearly everywhere.
func Parts(law Law) []Part {
	if l, ok := law.(interface{ parts() []Part }); ok {
		return l.parts()
	}
	return []Part{{Weight: 1, Law: law}}
}
