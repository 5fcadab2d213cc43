package claims

import (
	"math"
	"math/bits"
	"slices"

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
	shared.unit = 1 << 32
	for shared.unit > 1 && float64(shared.unit)*shared.baseline/h.Decay > 0x1p61 {
		shared.unit /= 2
	}
	shared.others = int64(math.Round(min(float64(shared.unit)*shared.baseline/h.Decay, 0x1p61)))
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
	// The rates of one pending claim and of the baseline are as unit to others.
	unit, others int64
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
	for t := 0.0; len(times) < length && (h.baseline > 0 || h.pending > 0); {
		gaps, words := h.random.exponentials.some(), h.random.words.some()
		first, n := len(times), min(len(gaps), len(words), length-len(times))
		times = slices.Grow(times, n)[:first+n]
		taken := h.fill(times[first:], gaps, words, t, span)
		h.random.words.use(taken)
		if taken < n {
			h.random.exponentials.use(taken + 1)
			return times[:first+taken]
		}
		h.random.exponentials.use(n)
		t = times[len(times)-1]
	}
	return times
}

// fill draws the claims after t until one would pass the end, and returns how many it drew.
func (h *hawkes) fill(times, gaps []float64, words []uint64, t, end float64) (taken int) {
	gaps, words = gaps[:len(times)], words[:len(times)]
	pending := h.pending
	for ; taken < len(times); taken++ {
		if t += gaps[taken] / (h.baseline + h.decay*float64(pending)); t > end {
			break
		}
		times[taken] = t
		// The high bits say whether it is one of those pending, and the low ones how many it sets off.
		word := words[taken]
		own := pending * h.unit
		point, _ := bits.Mul64(word, uint64(own+h.others))
		low := int64(uint32(word))
		more := exceeds(low, h.limits[0]) + exceeds(low, h.limits[1]) + exceeds(low, h.limits[2])
		if low > h.limits[3] {
			for more++; low > h.limits[more]; {
				more++
			}
		}
		pending += more - exceeds(own, int64(point))
	}
	h.pending = pending
	return taken
}
