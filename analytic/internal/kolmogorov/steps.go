package kolmogorov

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/ruinsim/ruinsim/internal/num"
)

// The singly diagonal implicit Runge-Kutta rule of order 4 with five stages, from
// Hairer and Wanner's Solving Ordinary Differential Equations II, section IV.6.
// It is L-stable, and its last stage is the step's result.
const (
	stages   = 5
	diagonal = 0.25
)

var (
	stageTimes = [stages]float64{0.25, 0.75, 0.55, 0.5, 1}
	tableau    = [stages][stages]float64{
		{diagonal},
		{1. / 2, diagonal},
		{17. / 50, -1. / 25, diagonal},
		{371. / 1360, -137. / 2720, 15. / 544, diagonal},
		{25. / 24, -49. / 48, 125. / 16, -85. / 12, diagonal},
	}
)

// A step begins at a time and has a length, which is negative going backwards.
type step struct{ from, length float64 }

// A stretch is the steps between two of a model's Cuts.
type stretch []step

const (
	leastSteps, mostSteps = 6, 40
	// gradings is how often the first step is halved, for the layer in which the solution begins.
	gradings = 4
)

// timeline returns the stretches in the order in which they are solved, each step
// being cut into a number of parts.
func (m *Model) timeline(s scales, parts int, backwards bool) []stretch {
	count := leastSteps + 4*math.Abs(m.Interest)*m.horizon()
	if s.fall > 0 {
		count += s.speed * m.horizon() / s.size()
	}
	longest := m.horizon() / min(count, mostSteps)
	if m.Counts != nil { // the likelihood ratios change with each claim
		longest = min(longest, 1.5/m.Intensity(0))
	}
	cuts := slices.Clone(m.Cuts)
	if backwards {
		slices.Reverse(cuts)
	}
	var all []stretch
	for i := 1; i < len(cuts); i++ {
		span := cuts[i] - cuts[i-1]
		n := math.Ceil(math.Abs(span) / longest * (1 - 1e-9))
		lengths := slices.Repeat([]float64{span / n}, int(n))
		for k := 0; i == 1 && k < gradings && math.Abs(lengths[0]) > m.horizon()/100; k++ {
			lengths[0] /= 2
			lengths = slices.Insert(lengths, 0, lengths[0])
		}
		var steps stretch
		now := cuts[i-1]
		for _, length := range lengths {
			for range parts {
				steps = append(steps, step{now, length / float64(parts)})
				now += length / float64(parts)
			}
		}
		all = append(all, steps)
	}
	return all
}

// A stepper takes a vector through time on a grid.
type stepper struct {
	*grid
	changes     [stages][]float64
	begin, next []float64
	// decay is a rate at which the vector also dies away.
	decay float64
}

// newStepper returns one for so many of the grid's vectors, end to end.
func newStepper(g *grid, parts int) *stepper {
	n := parts * len(g.ruin)
	s := &stepper{grid: g, begin: make([]float64, n), next: make([]float64, n)}
	for i := range s.changes {
		s.changes[i] = make([]float64, n)
	}
	return s
}

// advance takes v through one step, with the intensity multiplied by a factor.
// At each stage solve is to apply the inverse of the grid's matrix to its argument.
func (s *stepper) advance(v []float64, over step, factor float64, solve func(stage int, x []float64)) {
	for i := range stages {
		share := min(stageTimes[i], 1-1e-9) // short of a season's end
		if s.model.Stepwise {
			share = 0.5
		}
		r := s.model.ratesAt(over.from + share*over.length)
		r.intensity *= factor
		scale := diagonal * math.Abs(over.length)
		s.prepare(r, 1+scale*s.decay, scale)
		copy(s.begin, v)
		for j := range i {
			floats.AddScaled(s.begin, tableau[i][j]/diagonal, s.changes[j])
		}
		copy(s.next, s.begin)
		solve(i, s.next)
		floats.SubTo(s.changes[i], s.next, s.begin)
	}
	copy(v, s.next)
}

// across takes v through the stretches. Where the intensity is random it takes a
// copy through each stretch at each node of a rule, and averages them.
func across(v []float64, timeline []stretch, mixing num.Rule, take func(v []float64, over step, factor, weight float64)) {
	own, sum := make([]float64, len(v)), make([]float64, len(v))
	for _, steps := range timeline {
		clear(sum)
		for q, factor := range mixing.Nodes {
			copy(own, v)
			for _, over := range steps {
				take(own, over, factor, mixing.Weights[q])
			}
			floats.AddScaled(sum, mixing.Weights[q], own)
		}
		copy(v, sum)
	}
}

// mostDispersion is the largest ratio of the variance that a random intensity
// gives to a unit's total, to that which it has at a fixed intensity.
const mostDispersion = 200

var errDispersed = errors.New("the claim counts are too dispersed for the solver's quadrature over the claim rate")

// dispersion returns that ratio.
func (m *Model) dispersion(s scales) float64 {
	if m.Mixing == 0 || s.variance == 0 {
		return 0
	}
	length := m.Cuts[1]
	return math.Pow(s.claims/m.horizon()*length*s.mean, 2) / m.Mixing / (s.variance / m.horizon() * length)
}

// mixingRule returns Gauss's rule for the gamma law of the intensity's factor at a
// level of refinement, by the method of Golub and Welsch.
func (m *Model) mixingRule(s scales, level int) (r num.Rule) {
	if m.Mixing == 0 {
		return num.Rule{Nodes: []float64{1}, Weights: []float64{1}}
	}
	n := int((2.5 + m.dispersion(s)) * math.Pow(1.7, float64(min(level, 6))))
	// The orthonormal polynomials' recurrence: its matrix has the nodes as eigenvalues.
	middle, beside := make([]float64, n), make([]float64, n)
	for i := range n {
		k := float64(i)
		middle[i], beside[i] = 1+2*k/m.Mixing, math.Sqrt((k+1)*(k+m.Mixing))/m.Mixing
	}
	nodes := slices.Clone(middle)
	gonum.Implementation{}.Dsterf(n, nodes, slices.Clone(beside))
	for _, node := range nodes {
		before, value, squares := 0.0, 1.0, 1.0
		for i := 0; i+1 < n && squares < 1/negligibleWeight; i++ {
			before, value = value*beside[i], ((node-middle[i])*value-before)/beside[i]
			squares += value * value
		}
		if squares < 1/negligibleWeight {
			r.Nodes, r.Weights = append(r.Nodes, node), append(r.Weights, 1/squares)
		}
	}
	return r
}

// negligibleWeight is that of a node which is left out.
const negligibleWeight = 1e-11
