package severity

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ruinsim/ruinsim/internal/num"
)

// DiscreteUniform returns the law that takes 0, 1, ..., largest equally often.
func DiscreteUniform(largest int) Law {
	return newWhole(Uniform{0, float64(largest) + 1}, fmt.Sprintf("discrete uniform (0 to %d)", largest))
}

// Geometric returns the law with P(X = k) = prob (1 - prob)^k, for k from 0.
func Geometric(prob float64) Law {
	name := fmt.Sprintf("geometric (prob %.6g)", prob)
	if prob == 1 {
		return newWhole(Uniform{0, 1}, name)
	}
	return newWhole(Exponential{-1 / math.Log1p(-prob)}, name)
}

// DiscretePareto returns the law of the whole part of a Pareto claim.
func DiscretePareto(shape, scale float64) Law {
	return newWhole(Pareto{shape, scale}, fmt.Sprintf("discrete Pareto (shape %.6g, scale %.6g)", shape, scale))
}

// whole is the whole part of a claim from a continuous law.
type whole struct {
	of   Law
	name string
	// first holds the survival function at the first whole numbers, which sums use again and again.
	first *[2 * steps]float64
}

// steps is how many terms of a sum are taken one by one.
const steps = 4096

func newWhole(of Law, name string) whole {
	w := whole{of, name, new([2 * steps]float64)}
	for k := range w.first {
		w.first[k] = of.Survival(float64(k + 1))
	}
	return w
}

func (w whole) Survival(x float64) float64 {
	if x >= 0 && x < 2*steps {
		return w.first[int(x)]
	}
	return w.of.Survival(math.Floor(x) + 1)
}

func (w whole) InverseSurvival(q float64) float64 {
	return max(math.Ceil(InverseSurvival(w.of, q))-1, 0)
}

func (w whole) Breaks(lo, hi float64) []float64 {
	return num.Multiples(1, math.Ceil(lo)-1, math.Floor(min(hi, w.Tail().Max, 1e5))+1)
}

func (w whole) Tail() Tail {
	tail := w.of.Tail()
	tail.Max = math.Ceil(tail.Max) - 1
	return tail
}

func (w whole) String() string { return w.name }

func (w whole) validate() error {
	if Validate(w.of) != nil {
		return fmt.Errorf("%v: a parameter is out of range", w)
	}
	return nil
}

func (w whole) span() float64 { return 1 }

func (w whole) parts() []Part { return []Part{{Weight: 1, Law: w.of, Floor: true}} }

func (w whole) draw(source rand.Source) float64 { return math.Floor(Draw(w.of, source)) }

// integral sums the first steps one by one. Beyond them the steps are so small
// that the smooth survival function through their middles stands for them, with
// the first Euler-Maclaurin term for the difference.
func (w whole) integral(n int, r, a, b float64) float64 {
	sum, x := 0.0, a
	for stop := math.Floor(a) + steps; x < b && (x < stop || b-x < steps) && x < 1e15; {
		end := min(math.Floor(x)+1, b)
		s := w.Survival(x)
		part := s * stepIntegral(n, r, x-a, end-x)
		if s == 0 || part < 1e-19*sum && r <= 0 {
			return sum
		}
		sum, x = sum+part, end
	}
	if x >= b {
		return sum
	}
	slope := func(x float64) float64 {
		if !num.Finite(x) || w.of.Survival(x) == 0 {
			return 0
		}
		return math.Pow(x-a, float64(n)) * math.Exp(r*(x-a)) * (w.of.Survival(x+1) - w.of.Survival(x)) / 24
	}
	return sum + integralFrom(w.of, n, r, a+0.5, x+0.5, b+0.5) + slope(x) - slope(b)
}

// stepIntegral returns the integral of y^n exp(r y) over a step.
func stepIntegral(n int, r, from, width float64) float64 {
	if r != 0 {
		return reweigh(n, r, from, 1, func(j int) float64 { return num.PowerExp(j, r, width) })
	}
	sum, power := 1.0, 1.0 // the difference of two powers, factored so that nothing cancels
	for range n {
		power *= from
		sum = sum*(from+width) + power
	}
	return width * sum / float64(n+1)
}
