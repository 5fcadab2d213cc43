package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// run takes the walker through a cell's claims, given their keys and outgos, and
// leaves it at the last. Where the income is steady, stretches in which nothing
// happens go by in a tight loop; whatever does happen is left to flow and pay.
func (w *walker) run(c *cell, keys []int32, outgos []float64) {
	for w.segments[w.segment].end <= c.start+1e-12*c.end && w.segment+1 < len(w.segments) {
		w.segment++
	}
	s := &w.segments[w.segment]
	steady := s.gained == nil && c.clock == nil && s.end >= c.end*(1-1e-12) && w.Surplus.Volatility == 0
	for i := 0; i < len(keys); i++ {
		switch {
		case !steady:
		case w.paying && w.Dividends.IsBarrier() && s.interest == 0 && s.income > 0:
			i += w.reflect(c, s, keys[i:], outgos[i:])
		default:
			i += w.glide(c, s, keys[i:], outgos[i:])
		}
		if i < len(keys) {
			w.advance(c.at(share(keys[i])))
			w.pay(outgos[i])
		}
	}
}

// glide takes claims while the surplus stays clear of ruin, of a new lowest point
// and of the dividend level. It returns how many it took.
func (w *walker) glide(c *cell, s *segment, keys []int32, outgos []float64) (taken int) {
	lo, hi, drain := w.watch(), num.Inf, 0.0
	if s.interest != 0 && w.low > math.Inf(-1) { // the lowest point is a discounted height
		w.deflate()
		height := (w.low - w.ruinLevel) / w.deflator
		lo = max(w.danger, w.ruinLevel+max(height, height*(1+s.interest*num.Accrual(s.interest, c.end-w.t))))
	}
	switch {
	case !w.paying:
	case w.x > w.payLevel:
		lo, drain = max(lo, w.payLevel), w.Dividends.Rate
	default:
		hi = w.payLevel
	}
	span, income, interest := (c.end-c.start)*vec.KeyUnit, s.income-drain, s.interest
	first, t, x := c.start+span/2, w.t, w.x
	for ; taken < len(keys); taken++ {
		at := first + span*float64(keys[taken])
		next := x + income*(at-t)
		if interest != 0 {
			next = x + (income+interest*x)*num.Accrual(interest, at-t)
		}
		if next > hi || next-outgos[taken] < lo {
			break
		}
		t, x = at, next-outgos[taken]
	}
	if drain > 0 {
		w.stream(drain, t)
	}
	w.t, w.x = t, x
	return taken
}

// reflect is glide under a barrier, which is met too often to stop for. What has
// been paid is the most by which the path without dividends has passed the barrier.
func (w *walker) reflect(c *cell, s *segment, keys []int32, outgos []float64) (taken int) {
	var hits [vec.Slots + 1]struct {
		key  int32
		paid uint64
	}
	span := (c.end - c.start) * vec.KeyUnit
	first, gain, lo := c.start+span/2, s.income*span, w.watch()-w.payLevel
	over, count, paid := w.x-w.payLevel+s.income*(first-w.t), 0, int64(0)
	for keys = keys[:min(len(keys), vec.Slots)]; taken < len(keys); taken++ {
		// Floats above 0 are in the order of their bits, which compare without a branch.
		free := over + gain*float64(keys[taken])
		more := max(paid, int64(math.Float64bits(free)))
		if free-outgos[taken]-math.Float64frombits(uint64(more)) < lo {
			break
		}
		hits[count].key, hits[count].paid = keys[taken], uint64(more)
		count += int(uint64(paid-more) >> 63)
		over, paid = over-outgos[taken], more
	}
	before := 0.0
	for _, hit := range hits[:count] {
		at, sofar := first+span*float64(hit.key), math.Float64frombits(hit.paid)
		w.t, before = at-(sofar-before)/s.income, sofar
		w.stream(s.income, at)
	}
	if taken > 0 {
		w.t, w.x = first+span*float64(keys[taken-1]), min(w.payLevel+(over+gain*float64(keys[taken-1])-before), w.payLevel)
	}
	return taken
}
