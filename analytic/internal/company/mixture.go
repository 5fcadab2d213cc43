package company

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Mixture holds something costly that depends on one factor, for many values of that.
// Its means are by the trapezoid rule in the factor's score, whose error falls
// geometrically for a smooth function and whose nodes survive a refinement.
type Mixture[T any] struct {
	law   severity.Law
	given func(factor float64) (T, error)
	known map[float64]T
	step  float64
	// Err is the first fault of any value.
	Err error
}

// The rule's ends, beyond which lies a probability of under mixtureTail.
const (
	lowestScore, highestScore = -5, 6
	mixtureTail               = 3e-7
	finestStep                = 1.0 / 16
)

// MixtureNodes is about how many values a Mixture asks for.
const MixtureNodes = 48

var errUnsettled = errors.New("the factor decides too much for an integral over it to settle")

type atoms struct{ values, probs []float64 }

// fewAtoms returns a law's, and whether it has nothing else and they are few enough to take one by one.
func fewAtoms(law severity.Law) (all atoms, few bool) {
	if d, ok := law.(*severity.Discrete); ok {
		all.values, all.probs = d.Atoms()
	}
	return all, all.values != nil && len(all.values) <= 2*MixtureNodes
}

// NewMixture returns the mixture over a law.
func NewMixture[T any](law severity.Law, given func(factor float64) (T, error)) *Mixture[T] {
	return &Mixture[T]{law: law, given: given, known: map[float64]T{}, step: 0.5}
}

func (m *Mixture[T]) at(factor float64, f func(T) priced.Figure) priced.Figure {
	value, ok := m.known[factor]
	if !ok && m.Err == nil {
		value, m.Err = m.given(factor)
		m.known[factor] = value
	}
	if m.Err != nil {
		return priced.Figure{}
	}
	return f(value)
}

// Mean returns that of a bounded function, and the part of its error that a refinement would lessen.
func (m *Mixture[T]) Mean(f func(T) priced.Figure) (mean priced.Figure, coarseness float64) {
	if all, few := fewAtoms(m.law); few {
		for k, x := range all.values {
			mean = mean.Plus(all.probs[k], m.at(x, f))
		}
		return mean, 0
	}
	var total, alternate, alternateTotal, first, last float64
	for k := 0; float64(k)*m.step <= highestScore-lowestScore; k++ {
		z := lowestScore + float64(k)*m.step
		value, weight := m.at(quantileAt(m.law, z), f), math.Exp(-z*z/2)
		mean = mean.Plus(weight, value)
		total += weight
		if k%2 == 0 {
			alternate += weight * value.Value
			alternateTotal += weight
		}
		if last = value.Value; k == 0 {
			first = last
		}
	}
	mean = priced.Figure{}.Plus(1/total, mean)
	coarseness = 2 * math.Abs(mean.Value-alternate/alternateTotal)
	mean.Error += coarseness + mixtureTail*math.Abs(first-mean.Value) + num.NormalTail(highestScore)*(math.Abs(last)+1)
	return mean, coarseness
}

// Refine halves the step until a probability is known to a part in a thousand of itself and of its complement.
func (m *Mixture[T]) Refine(probability func(T) priced.Figure) (priced.Figure, error) {
	for {
		p, coarseness := m.Mean(probability)
		least := max(min(p.Value, 1-p.Value), 1e-6)
		switch {
		case m.Err != nil || coarseness <= 1e-3*least:
			return p, m.Err
		case m.step > finestStep && p.Error < 2*coarseness:
			m.step /= 2
		case coarseness > 0.1*least:
			return p, errUnsettled
		default:
			return p, nil
		}
	}
}
