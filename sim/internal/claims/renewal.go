package claims

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// leastAcceptance is the share of waits that a tilt must keep to be worth drawing.
const leastAcceptance = 0.005

func renewalArrivals(of process.Arrivals) *Arrivals {
	r, ok := of.(process.Renewal)
	if !ok {
		return nil
	}
	plain := renewal{atoms: severity.Span(r.Waits) > 0 || len(severity.Breaks(r.Waits, 0, num.Inf)) > 0, least: severity.Least(r.Waits)}
	a := plain.arrivals(NewSampler(r.Waits))
	a.tilt = func(w float64) *Arrivals {
		tilted := plain
		tilted.force = r.CountGrowth(w)
		if !(math.Exp(tilted.force*tilted.least)/(1+w) >= leastAcceptance && num.Finite(tilted.force)) {
			return nil
		}
		return tilted.arrivals(a.waits)
	}
	return a
}

// A renewal process adds up its waits.
type renewal struct {
	// atoms is set if the waits may add up to a date exactly.
	atoms bool
	// A tilt keeps a wait with the probability exp(-force (wait - least)).
	force, least float64

	random *variates
	// due is the time until the next claim, or negative if that is not yet drawn.
	due float64
}

func (r renewal) arrivals(waits *Sampler) *Arrivals {
	return &Arrivals{waits: waits, LeastFactor: 1, FirstFactor: 1, newState: func(random *variates) state {
		own := r
		own.random = random
		return &own
	}}
}

func (r *renewal) restart() { r.due = -1 }

func (*renewal) factor() float64 { return 1 }

// early shortens a wait by more than a sum of them can be rounded, so that a claim
// which falls on a date counts by then.
const early = 1 - 1e-13

func (r *renewal) wait() float64 {
	for {
		if wait := r.random.waits.one(); r.force == 0 || r.force*(wait-r.least) <= r.random.exponentials.one() {
			return wait * early
		}
	}
}

func (r *renewal) run(times []float64, span float64, length int) []float64 {
	t := r.due
	if t < 0 {
		t = r.wait()
	}
	for lost := 0.0; t <= span; {
		if times = append(times, t); len(times) == length {
			r.due = -1
			return times
		}
		if !r.atoms && r.force == 0 {
			if times, t = addUp(&r.random.waits, times, t, 1, span, length); len(times) == length {
				r.due = -1
				return times
			}
			break
		}
		step := r.wait() - lost // Kahan's sum
		sum := max(t+step, t)
		lost = (sum - t) - step
		t = sum
	}
	r.due = t - span
	return times
}
