package sim

import "math"

// searchHalvings is how finely a path's need is searched for.
const searchHalvings = 10

// mayNeed reports whether the path just walked may need more headroom than floor.
func (w *walker) mayNeed(floor float64) bool { return w.low < -floor || w.ruined && w.Dividends.Active }

// need returns the least headroom above the ruin level from which the path just
// walked would survive. A need of at most floor may be given as any such value.
//
// Without dividends, more capital lifts the whole path alike, so the need is its
// lowest point. So it is under a barrier without interest, on the path that pays no
// dividends, unless that path falls from a peak by more than the barrier's height.
// Otherwise the same claims are walked again from other starts, in strides of
// scale: survival never falls as capital rises.
func (w *walker) need(from source, floor, scale float64) float64 {
	lowest := -w.low
	switch {
	case !w.Dividends.Active || w.reflected && (!w.ruined || w.paidOut == 0 && w.fall < w.payLevel-w.ruinLevel):
		return lowest
	case w.reflected && (w.paidOut > 0 || lowest > w.payLevel-w.ruinLevel+w.slack):
		return math.Inf(1)
	}
	survived, headroom, most := !w.ruined, -w.ruinLevel, math.Inf(1)
	survives := func(h float64) bool {
		if survived == (h >= headroom) || h == headroom {
			return survived
		}
		w.probe, w.joins = true, h < most && w.Dividends.IsBarrier()
		w.reset(w.ruinLevel+h, math.Inf(-1))
		from.follow(w)
		w.probe = false
		return !w.ruined
	}
	if w.Dividends.IsBarrier() { // capital above it is paid out at once
		if most = w.payLevel - w.ruinLevel; !survives(most) {
			return math.Inf(1)
		}
	}
	if w.reflected {
		return lowest
	}
	if floor >= most || survives(floor) {
		return floor
	}
	lo, stride := floor, scale
	for ; lo+stride < most && !survives(lo+stride); stride *= 2 {
		if lo += stride; stride > 1e200 {
			return math.Inf(1)
		}
	}
	hi := min(lo+stride, most)
	for range searchHalvings {
		if mid := (lo + hi) / 2; survives(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return (lo + hi) / 2
}
