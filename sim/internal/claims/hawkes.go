package claims

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
)

func hawkesArrivals(of process.Arrivals) *Arrivals {
	h, ok := of.(process.Hawkes)
	if !ok {
		return nil
	}
	a := tiltClusters(h, 1)
	a.tilt = func(w float64) *Arrivals {
		if cluster := 1 + h.CountGrowth(w)/h.Baseline; num.Finite(cluster) {
			return tiltClusters(h, cluster)
		}
		return nil
	}
	return a
}

// tiltClusters returns the process under a tilt that gives a cluster of claims some mean
// weight. That multiplies both the baseline and the number of claims that each sets off.
func tiltClusters(h process.Hawkes, weight float64) *Arrivals {
	shared := hawkes{baseline: h.Baseline * weight, decay: h.Decay, weight: weight}
	mean := h.Jump / h.Decay * weight
	p, total := math.Exp(-mean), 0.0
	for k := range shared.limits {
		total += p
		p *= mean / float64(k+1)
		shared.limits[k] = int64(math.Round(total*0x1p32)) - 1
	}
	shared.limits[len(shared.limits)-1] = math.MaxInt64
	return &Arrivals{LeastFactor: 1, FirstFactor: 1, newState: func(random *variates) state {
		own := shared
		own.random = random
		return &own
	}}
}

// A hawkes process is drawn as the branching process that it is. Each claim sets off a Poisson
// number of others, each after an exponential delay, so that the number pending is all
// that there is to remember.
type hawkes struct {
	baseline, decay, weight float64
	// A claim sets off more than k others if 32 random bits exceed limits[k].
	limits [16]int64

	random  *variates
	pending int64
}

func (h *hawkes) restart() { h.pending = 0 }

func (h *hawkes) factor() float64 { return math.Pow(h.weight, float64(h.pending)) }

// exceeds is 1 if a > b and else 0, with no branch to mispredict.
func exceeds(a, b int64) int64 { return int64(uint64(b-a) >> 63) }

func (h *hawkes) run(times []float64, span float64, length int) []float64 {
	pending := h.pending
	for t := 0.0; len(times) < length; {
		rate := h.baseline + h.decay*float64(pending)
		if t += h.random.exponentials.one() / rate; !(t <= span && rate > 0) {
			break
		}
		times = append(times, t)
		word := h.random.words.one()
		// The claim is one of those pending with the probability pending / (pending + baseline / decay).
		u := (float64(int64(word>>32)) + 0.5) * 0x1p-32
		pending -= exceeds(pending, int64(min(h.baseline/h.decay*u/(1-u), 1e18)))
		bits := int64(uint32(word))
		pending += exceeds(bits, h.limits[0]) + exceeds(bits, h.limits[1]) + exceeds(bits, h.limits[2])
		for k := 3; bits > h.limits[k]; k++ {
			pending++
		}
	}
	h.pending = pending
	return times
}
