package severity

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/internal/num"
)

// NewPhaseType returns the law of the time until a Markov chain of at most 32
// states ends. initial has the probability of starting in each state, and
// generator is the sub-intensity matrix, whose rows fall short of 0 by the rates of ending.
func NewPhaseType(initial []float64, generator [][]float64) (Law, error) {
	if err := checkPhases(initial, generator); err != nil {
		return nil, err
	}
	p := &phaseType{}
	p.initial, p.generator = reachablePhases(initial, generator)
	for i, row := range p.generator {
		p.fastest = max(p.fastest, -row[i])
	}
	if p.decay = p.slowestDecay(); !(p.decay > 1e-10*p.fastest) {
		return nil, errors.New("from some state the chain never ends, or next to never; let a row of the generator that it can reach add up to less than 0")
	}
	p.tabulate()
	return p, nil
}

func checkPhases(initial []float64, generator [][]float64) error {
	n := len(initial)
	if n == 0 || n > mostPhases || len(generator) != n || slices.ContainsFunc(generator, func(row []float64) bool { return len(row) != n }) {
		return fmt.Errorf("initial has %d states, so the generator must have %d rows of %d; there may be from 1 to %d states", n, n, n, mostPhases)
	}
	for i, row := range generator {
		if !(row[i] < 0 && num.Finite(row[i])) {
			return fmt.Errorf("row %d of the generator has %g on the diagonal; it must be below 0", i+1, row[i])
		}
		for j, rate := range row {
			if j != i && !(rate >= 0) {
				return fmt.Errorf("row %d of the generator has %g off the diagonal; it must be at least 0", i+1, rate)
			}
		}
		if sum := floats.Sum(row); !(sum <= -1e-12*row[i]) {
			return fmt.Errorf("row %d of the generator adds up to %.6g; it must add up to at most 0", i+1, sum)
		}
	}
	return sumToOne("the probabilities in initial", initial)
}

// reachablePhases leaves out the states that are never entered, which must not count towards the tail.
func reachablePhases(initial []float64, generator [][]float64) (start []float64, rows [][]float64) {
	var kept []int
	for i, p := range initial {
		if p > 0 {
			kept = append(kept, i)
		}
	}
	for k := 0; k < len(kept); k++ {
		for j, rate := range generator[kept[k]] {
			if rate > 0 && !slices.Contains(kept, j) {
				kept = append(kept, j)
			}
		}
	}
	slices.Sort(kept)
	for _, i := range kept {
		row := make([]float64, len(kept))
		for k, j := range kept {
			row[k] = generator[i][j]
		}
		start, rows = append(start, initial[i]/floats.Sum(initial)), append(rows, row)
	}
	return start, rows
}

type phaseType struct {
	initial   []float64
	generator [][]float64
	// fastest is the largest rate of leaving a state, and decay the rate at which survival falls in the end.
	fastest, decay float64
	// series[k] is initial times (1 + generator / fastest)^k / k!.
	series [][]float64
	// powers[k] is exp((generator + decay) 2^k / fastest).
	powers []*mat.Dense
}

// factor returns the LU factors of -generator - r, in one matrix. They have
// positive pivots exactly if r is below the decay, and need no exchange of rows.
func (p *phaseType) factor(r float64) (lu [][]float64, ok bool) {
	for i, row := range p.generator {
		own := floats.ScaleTo(make([]float64, len(row)), -1, row)
		own[i] -= r
		for k, above := range lu {
			own[k] /= above[k]
			floats.AddScaled(own[k+1:], -own[k], above[k+1:])
		}
		if !(own[i] > 0) {
			return nil, false
		}
		lu = append(lu, own)
	}
	return lu, true
}

// slowestDecay bisects, since an eigenvalue that repeats, as an Erlang law's does, defeats the usual methods.
func (p *phaseType) slowestDecay() float64 {
	lo, hi := 0.0, p.fastest
	for range 120 {
		middle := lo + (hi-lo)/2
		if _, ok := p.factor(middle); ok {
			lo = middle
		} else {
			hi = middle
		}
	}
	return hi
}

// farthest is how many times 1 / decay the powers reach. Beyond it only the decay matters.
const farthest = 1e6

func (p *phaseType) tabulate() {
	n := len(p.initial)
	step := mat.NewDense(n, n, slices.Concat(p.generator...))
	step.Scale(1/p.fastest, step)
	term := slices.Clone(p.initial)
	for k := 1.0; k <= 20; k++ {
		p.series = append(p.series, term)
		next := slices.Clone(term)
		for i, weight := range term {
			floats.AddScaled(next, weight, step.RawRowView(i))
		}
		floats.Scale(1/k, next)
		term = next
	}
	for i := range n {
		step.Set(i, i, step.At(i, i)+p.decay/p.fastest)
	}
	p.powers = []*mat.Dense{num.Exp(step)}
	for reach := 2 * p.decay / p.fastest; reach <= farthest; reach *= 2 {
		last, square := p.powers[len(p.powers)-1], mat.NewDense(n, n, nil)
		square.Mul(last, last)
		p.powers = append(p.powers, square)
	}
}

// weighed returns exp(decay x) times the expectation of a value of the state at x,
// which is 0 once the chain has ended. Nothing is subtracted, so the tail keeps its digits.
func (p *phaseType) weighed(x float64, values []float64) (sum float64) {
	steps, rest := math.Modf(min(x, 0.99*farthest/p.decay) * p.fastest)
	var now, next [mostPhases]float64
	n := len(p.initial)
	for _, term := range slices.Backward(p.series) {
		for i, weight := range term {
			now[i] = now[i]*rest + weight
		}
	}
	for k, bits := 0, uint64(steps); bits > 0; k, bits = k+1, bits>>1 {
		if bits&1 == 0 {
			continue
		}
		clear(next[:n])
		for i, weight := range now[:n] {
			for j, entry := range p.powers[k].RawRowView(i) {
				next[j] += weight * entry
			}
		}
		now = next
	}
	for i, weight := range now[:n] {
		if values != nil {
			weight *= values[i]
		}
		sum += weight
	}
	return sum * math.Exp(rest*(p.decay/p.fastest-1))
}

func (p *phaseType) logSurvival(x float64) float64 {
	if x <= 0 {
		return 0
	}
	return min(math.Log(p.weighed(x, nil))-p.decay*x, 0)
}

func (p *phaseType) Survival(x float64) float64 { return math.Exp(p.logSurvival(x)) }

func (p *phaseType) InverseSurvival(q float64) float64 {
	return invert(p, q, max(-math.Log(q), 1e-20)/p.decay)
}

func (p *phaseType) Tail() Tail { return Light(p.decay) }

func (p *phaseType) String() string {
	return fmt.Sprintf("phase-type (%d phases, mean %.6g)", len(p.initial), Mean(p))
}

func (p *phaseType) validate() error { return nil }

func (p *phaseType) integral(n int, r, a, b float64) float64 {
	if num.Finite(b) {
		return quadrature(p, n, r, a, b)
	}
	lu, ok := p.factor(r)
	if !ok {
		return num.Inf
	}
	// From each state the integral is n! (-generator - r)^-(n+1) times a vector of ones.
	values := slices.Repeat([]float64{math.Gamma(float64(n + 1))}, len(lu))
	for range n + 1 {
		for i, row := range lu {
			values[i] -= floats.Dot(row[:i], values[:i])
		}
		for i, row := range slices.Backward(lu) {
			values[i] = (values[i] - floats.Dot(row[i+1:], values[i+1:])) / row[i]
		}
	}
	return p.weighed(a, values) * math.Exp(-p.decay*a)
}

func (p *phaseType) chains() []chain {
	c := chain{weight: 1, entry: p.initial}
	for i, row := range p.generator {
		moves := floats.ScaleTo(make([]float64, len(row)), -1/row[i], row)
		moves[i] = 0
		c.rates, c.moves = append(c.rates, -row[i]), append(c.moves, moves)
	}
	return []chain{c}
}

// draw follows the chain, unless that would take too many jumps.
func (p *phaseType) draw(source rand.Source) (sum float64) {
	if p.fastest > 200*p.decay {
		return p.InverseSurvival(uniform(source))
	}
	// choose returns an index with its weight's share of a total, or else -1.
	choose := func(weights []float64, total float64) int {
		u := uniform(source) * total
		return slices.IndexFunc(weights, func(weight float64) bool {
			u -= max(weight, 0)
			return u < 0
		})
	}
	for state := choose(p.initial, 1-1e-15); state >= 0; {
		row := p.generator[state]
		sum += Exponential{-1 / row[state]}.draw(source)
		state = choose(row, -row[state])
	}
	return sum
}
