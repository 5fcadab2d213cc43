package process

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/internal/num"
)

const mostStates = 64

// MarkovModulated arrivals are Poisson at the rate of the state of a Markov chain.
type MarkovModulated struct {
	Rates []float64
	// Generator has a row for each state, which adds up to 0. Every state must be
	// within reach of every other.
	Generator [][]float64
	// Start is the state at time 0, counted from 0. If nil, it has the stationary law.
	Start *int
}

// Stationary returns the long-run share of time in each state, by the elimination
// of Grassmann, Taksar and Heyman, which never subtracts.
func (m MarkovModulated) Stationary() []float64 {
	n := len(m.Rates)
	q := make([][]float64, n)
	for i := range q {
		q[i] = slices.Clone(m.Generator[i])
	}
	for k := n - 1; k > 0; k-- {
		leaving := floats.Sum(q[k][:k])
		for i := range k {
			q[i][k] /= leaving
			floats.AddScaled(q[i][:k], q[i][k], q[k][:k])
		}
	}
	shares := make([]float64, n)
	shares[0] = 1
	for k := 1; k < n; k++ {
		for i := range k {
			shares[k] += shares[i] * q[i][k]
		}
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
}

// Initial returns the law of the state at time 0.
func (m MarkovModulated) Initial() []float64 {
	if m.Start == nil {
		return m.Stationary()
	}
	law := make([]float64, len(m.Rates))
	law[*m.Start] = 1
	return law
}

// Intensity returns the long-run claim rate.
func (m MarkovModulated) Intensity(float64) float64 { return floats.Dot(m.Stationary(), m.Rates) }

// Expected returns the number of claims between two times at the long-run rate.
func (m MarkovModulated) Expected(from, to float64) float64 { return m.Intensity(0) * (to - from) }

// Pattern is that of Dependent arrivals.
func (MarkovModulated) Pattern() Pattern { return dependentPattern }

// CountGrowth returns the Dominant eigenvalue.
func (m MarkovModulated) CountGrowth(w float64) float64 {
	value, _ := m.Dominant(w)
	return value
}

// Dominant returns the largest eigenvalue of Generator + w diag(Rates), and its
// right eigenvector, which is positive and has a largest entry of 1. The value is
// infinite, and the vector nil, if they cannot be computed.
func (m MarkovModulated) Dominant(w float64) (value float64, vector []float64) {
	n := len(m.Rates)
	a := mat.NewDense(n, n, slices.Concat(m.Generator...))
	for i, row := range m.Generator {
		a.Set(i, i, w*m.Rates[i]-floats.Sum(row[:i])-floats.Sum(row[i+1:]))
	}
	var eigen mat.Eigen
	if !num.Finite(w*floats.Max(m.Rates)) || !eigen.Factorize(a, mat.EigenRight) {
		return num.Inf, nil
	}
	values, largest := eigen.Values(nil), 0
	for i, v := range values {
		if real(v) > real(values[largest]) {
			largest = i
		}
	}
	var vectors mat.CDense
	eigen.VectorsTo(&vectors)
	vector = make([]float64, n)
	for i := range vector {
		vector[i] = math.Abs(real(vectors.At(i, largest)))
	}
	floats.Scale(1/floats.Max(vector), vector)
	// The stationary law annuls the generator, which leaves a quotient of positive
	// sums: unlike the eigenvalue as found, it keeps its digits for a small w.
	weights := floats.MulTo(make([]float64, n), m.Stationary(), vector)
	return w * floats.Dot(weights, m.Rates) / floats.Sum(weights), vector
}

func (m MarkovModulated) busiest(horizon float64) float64 {
	rate := 0.0
	for i, row := range m.Generator {
		rate = max(rate, m.Rates[i]-row[i])
	}
	return rate * horizon
}

func (m MarkovModulated) String() string {
	start := "stationary start"
	if m.Start != nil {
		start = fmt.Sprintf("starting in state %d", *m.Start)
	}
	return fmt.Sprintf("Markov-modulated Poisson (rates %.6g, %s)", m.Rates, start)
}

func (m MarkovModulated) validate() error {
	n := len(m.Rates)
	switch {
	case n == 0 || n > mostStates:
		return fmt.Errorf("there are %d rates; give one for each state, from 1 to %d", n, mostStates)
	case len(m.Generator) != n || slices.ContainsFunc(m.Generator, func(row []float64) bool { return len(row) != n }):
		return fmt.Errorf("there are %d rates, so the generator needs %[1]d rows of %[1]d numbers", n)
	case m.Start != nil && (*m.Start < 0 || *m.Start >= n):
		return fmt.Errorf("start is %d; give a state from 0 to %d", *m.Start, n-1)
	}
	for i, row := range m.Generator {
		for j, rate := range row {
			if !num.Finite(rate) || j != i && rate < 0 {
				return fmt.Errorf("the generator's rate from state %d to state %d is %g; "+
					"it must be finite, and only the diagonal is negative", i, j, rate)
			}
		}
		if sum := floats.Sum(row); math.Abs(sum) > 1e-9*math.Abs(row[i]) {
			return fmt.Errorf("the generator's row for state %d adds up to %g, not 0; make its diagonal entry %.10g", i,
				sum, row[i]-sum)
		}
	}
	for from := range n {
		if to := slices.Index(m.reach(from), false); to >= 0 {
			return fmt.Errorf("the chain can never get from state %d to state %d; "+
				"every state must be within reach of every other", from, to)
		}
	}
	return checkRates(0, m.Rates...)
}

// reach marks the states that the chain can come to from one.
func (m MarkovModulated) reach(from int) []bool {
	reached := make([]bool, len(m.Rates))
	reached[from] = true
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for to, rate := range m.Generator[queue[0]] {
			if rate > 0 && !reached[to] {
				reached[to], queue = true, append(queue, to)
			}
		}
	}
	return reached
}
