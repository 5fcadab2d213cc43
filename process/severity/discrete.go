package severity

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Discrete takes finitely many values. Make one with NewDiscrete or NewEmpirical.
type Discrete struct {
	name   string
	values []float64 // ascending and distinct
	probs  []float64
	above  []float64 // above[i] = P(X >= values[i]), with a final 0
}

// NewDiscrete returns the law that takes each value with its probability.
func NewDiscrete(values, probs []float64) (*Discrete, error) {
	if len(values) != len(probs) {
		return nil, fmt.Errorf("there are %d values and %d probs; give one probability for each value", len(values), len(probs))
	}
	if err := sumToOne("probs", probs); err != nil {
		return nil, err
	}
	d := tabulate(values, probs)
	d.name = fmt.Sprintf("discrete (%d values)", len(d.values))
	return d, d.validate()
}

// NewEmpirical returns the law that resamples the claims given.
func NewEmpirical(claims []float64) (*Discrete, error) {
	sorted := slices.Clone(claims)
	slices.Sort(sorted) // plain floats sort several times faster than weighted ones
	d := tabulate(sorted, slices.Repeat([]float64{1}, len(claims)))
	d.name = fmt.Sprintf("empirical (%d claims)", len(claims))
	return d, d.validate()
}

// NewWeightedEmpirical returns the law that resamples the claims in proportion to their weights.
func NewWeightedEmpirical(claims, weights []float64) (*Discrete, error) {
	if len(claims) != len(weights) {
		return nil, fmt.Errorf("there are %d claims and %d weights; give one weight for each claim", len(claims), len(weights))
	}
	if slices.ContainsFunc(weights, func(w float64) bool { return !(w >= 0 && num.Finite(w)) }) || !(floats.Sum(weights) > 0) {
		return nil, errors.New("the weights must be finite and at least 0, and some above 0")
	}
	d := tabulate(claims, weights)
	d.name = fmt.Sprintf("empirical (%d weighted claims)", len(claims))
	return d, d.validate()
}

func sumToOne(name string, probs []float64) error {
	sum := 0.0
	for _, p := range probs {
		if !(p >= 0) {
			return fmt.Errorf("%s has %g; each must be at least 0", name, p)
		}
		sum += p
	}
	if !(math.Abs(sum-1) <= 1e-6) {
		return fmt.Errorf("%s add up to %.8g; make them add up to 1", name, sum)
	}
	return nil
}

// tabulate sorts and merges weighted values, and scales the weights to sum to 1.
func tabulate(values, weights []float64) *Discrete {
	if !slices.IsSorted(values) {
		values, weights = sortedTogether(values, weights)
	}
	d := &Discrete{name: "discrete"}
	distinct := 0
	for i, v := range values {
		if i == 0 || v != values[i-1] {
			distinct++
		}
	}
	d.values, d.probs = make([]float64, 0, distinct), make([]float64, 0, distinct)
	for i, v := range values {
		if !(weights[i] > 0) {
			continue
		}
		if len(d.values) == 0 || v != d.values[len(d.values)-1] {
			d.values, d.probs = append(d.values, v), append(d.probs, 0)
		}
		d.probs[len(d.probs)-1] += weights[i]
	}
	d.above = make([]float64, len(d.values)+1)
	for i := len(d.values) - 1; i >= 0; i-- {
		d.above[i] = d.above[i+1] + d.probs[i]
	}
	total := d.above[0]
	for i := range d.values {
		d.probs[i], d.above[i] = d.probs[i]/total, d.above[i]/total
	}
	return d
}

// sortedTogether returns copies of the values that have a weight, ascending, and of their weights.
func sortedTogether(values, weights []float64) (sorted, theirs []float64) {
	type atom struct{ value, weight float64 }
	atoms := make([]atom, 0, len(values))
	for i, v := range values {
		if weights[i] > 0 {
			atoms = append(atoms, atom{v, weights[i]})
		}
	}
	slices.SortFunc(atoms, func(a, b atom) int { return cmp.Compare(a.value, b.value) })
	sorted, theirs = make([]float64, len(atoms)), make([]float64, len(atoms))
	for i, a := range atoms {
		sorted[i], theirs[i] = a.value, a.weight
	}
	return sorted, theirs
}

// Atoms returns the distinct values in ascending order, and their probabilities.
// The caller must not change them.
func (d *Discrete) Atoms() (values, probs []float64) { return d.values, d.probs }

// after returns the index of the first value above x.
func (d *Discrete) after(x float64) int {
	return sort.Search(len(d.values), func(i int) bool { return d.values[i] > x })
}

// Survival returns P(X > x).
func (d *Discrete) Survival(x float64) float64 { return d.above[d.after(x)] }

// InverseSurvival returns the least x with P(X > x) <= q.
func (d *Discrete) InverseSurvival(q float64) float64 {
	return d.values[sort.Search(len(d.values)-1, func(i int) bool { return d.above[i+1] <= q })]
}

// Breaks returns the values from lo to hi.
func (d *Discrete) Breaks(lo, hi float64) []float64 {
	first := sort.SearchFloat64s(d.values, lo)
	return slices.Clone(d.values[first:max(d.after(hi), first)])
}

// Tail is bounded.
func (d *Discrete) Tail() Tail { return Bounded(d.values[len(d.values)-1]) }

func (d *Discrete) String() string { return d.name }

func (d *Discrete) validate() error {
	if d == nil || len(d.values) == 0 {
		return errors.New("a discrete law needs at least one value")
	}
	for _, v := range d.values {
		if !(v >= 0 && num.Finite(v)) {
			return fmt.Errorf("a claim of %g is not possible; claims must be finite and at least 0", v)
		}
	}
	return nil
}

// mostSteps is the finest lattice that is recognised, in steps to the largest value.
const mostSteps = 1e6

func (d *Discrete) span() float64 {
	step := 0.0
	for _, v := range d.values {
		if step = num.CommonStep(v, step, mostSteps); v > 0 && step == 0 {
			return 0
		}
	}
	return step
}

func (d *Discrete) integral(n int, r, a, b float64) float64 {
	first, last := d.after(a), d.after(b)
	sum := 0.0
	if last < len(d.values) {
		sum = d.above[last] * num.PowerExp(n, r, b-a)
	}
	for i := last - 1; i >= first; i-- {
		sum += d.probs[i] * num.PowerExp(n, r, d.values[i]-a)
	}
	return sum
}
