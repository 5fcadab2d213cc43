package claims

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/process"
)

func modulatedArrivals(of process.Arrivals) *Arrivals {
	m, ok := of.(process.MarkovModulated)
	if !ok {
		return nil
	}
	a := tiltChain(m, 0, slices.Repeat([]float64{1}, len(m.Rates)))
	a.tilt = func(w float64) *Arrivals {
		if _, vector := m.Dominant(w); vector != nil && floats.Min(vector) > 1e-8 { // below, an entry has too few digits
			return tiltChain(m, w, vector)
		}
		return nil
	}
	return a
}

// A regime is one state of the chain.
type regime struct {
	rate, meanGap, meanStay, factor float64
	// moves has the running totals of the rates to each state.
	moves []float64
}

// tiltChain multiplies the claim rates by 1 + w, and steers the chain by the dominant eigenvector at w.
func tiltChain(m process.MarkovModulated, w float64, vector []float64) *Arrivals {
	n := len(m.Rates)
	regimes := make([]regime, n)
	for i, row := range m.Generator {
		moves := floats.MulTo(make([]float64, n), row, vector)
		moves[i] = 0
		floats.CumSum(moves, moves)
		rate := m.Rates[i] * (1 + w)
		regimes[i] = regime{rate: rate, meanGap: 1 / rate, meanStay: vector[i] / moves[n-1], factor: vector[i], moves: moves}
	}
	starts := floats.MulTo(make([]float64, n), m.Initial(), vector)
	floats.CumSum(starts, starts)
	return &Arrivals{LeastFactor: floats.Min(vector), FirstFactor: starts[n-1], newState: func(random *variates) state {
		return &modulated{regimes: regimes, starts: starts, random: random}
	}}
}

// A modulated process is Poisson through each stay in a regime. Neither has a memory, so
// what was drawn beyond the end of a stay or a span is let go.
type modulated struct {
	regimes []regime
	starts  []float64
	random  *variates
	now     *regime
}

func (m *modulated) restart() { m.now = &m.regimes[m.random.pick(m.starts)] }

func (m *modulated) factor() float64 { return m.now.factor }

func (m *modulated) run(times []float64, span float64, length int) []float64 {
	exponentials := &m.random.exponentials
	for t := 0.0; ; m.now = &m.regimes[m.random.pick(m.now.moves)] {
		end := span
		if stay := m.now.meanStay * exponentials.one(); t+stay < span {
			end = t + stay
		}
		if m.now.rate > 0 {
			if times, _ = addUp(exponentials, times, t, m.now.meanGap, end, length); len(times) == length {
				return times
			}
		}
		if t = end; end == span {
			return times
		}
	}
}
