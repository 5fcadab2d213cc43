package process

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Hawkes arrivals excite themselves. The intensity is Baseline plus
// Jump exp(-Decay age) for each past claim, of which there are none at time 0.
type Hawkes struct{ Baseline, Jump, Decay float64 }

// Intensity returns the long-run claim rate.
func (h Hawkes) Intensity(float64) float64 { return h.Baseline * h.Decay / (h.Decay - h.Jump) }

// Expected returns the number of claims between two times at the long-run rate.
func (h Hawkes) Expected(from, to float64) float64 { return h.Intensity(0) * (to - from) }

// Pattern is that of Dependent arrivals.
func (Hawkes) Pattern() Pattern { return dependentPattern }

// CountGrowth returns Baseline (E[(1 + w)^size] - 1), for the size of a cluster: a
// claim of the baseline with all that it sets off. If that expectation is 1 + v,
// then log(1 + v) - n v = log(1 + w), where n = Jump / Decay.
func (h Hawkes) CountGrowth(w float64) float64 {
	switch {
	case h.Baseline == 0:
		return 0
	case h.Jump == 0 || w == 0:
		return h.Baseline * w
	}
	n := h.Jump / h.Decay
	gap := func(v float64) float64 { return math.Log1p(v) - n*v - math.Log1p(w) }
	peak := 1/n - 1
	if !(gap(peak) >= 0) {
		return num.Inf
	}
	v, _ := num.RootAbove(func(v float64) float64 { return gap(min(v, peak)) }, w, num.Inf)
	return h.Baseline * min(v, peak)
}

func (h Hawkes) busiest(horizon float64) float64 { return h.Expected(0, horizon) }

func (h Hawkes) String() string {
	return fmt.Sprintf("Hawkes (baseline %.6g, jump %.6g, decay %.6g)", h.Baseline, h.Jump, h.Decay)
}

func (h Hawkes) validate() error {
	if err := checkRates(0, h.Baseline, h.Jump, h.Decay); err != nil {
		return err
	}
	if h.Jump >= h.Decay {
		return fmt.Errorf("jump is %g and decay is %g; jump must be below decay, or the claims multiply without end", h.Jump, h.Decay)
	}
	return nil
}
