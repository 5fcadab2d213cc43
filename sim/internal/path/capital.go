package path

import "math"

// SearchHalvings is how finely a path's need is searched for.
const SearchHalvings = 10

// Decided reports whether the walk may stop: it was asked only whether ruin occurs, and it knows.
func (w *Walker) Decided() bool { return w.probe && (w.Ruined || w.Dividends > 0 && w.joins) }

// Survives walks a path from x, no further than its ruin, and reports whether it has none.
func (w *Walker) Survives(x float64, follow func(*Walker)) bool {
	w.probe = true
	w.Reset(x, math.Inf(-1))
	follow(w)
	w.probe = false
	return !w.Ruined
}

// MayNeed reports whether the path just walked may need more headroom than floor.
func (w *Walker) MayNeed(floor float64) bool {
	return w.Low < -floor || w.Ruined && w.Program.Dividends.Active
}

// Need returns the least headroom above the ruin level from which the path just
// walked would survive. A need of at most floor may be given as any such value.
//
// Without dividends, more capital lifts the whole path alike, so the need is its
// lowest point. So it is under a barrier without interest, on the path that pays no
// dividends, unless that path falls from a peak by more than the barrier's height.
// Otherwise the same claims are walked again from other starts, in strides of
// scale: survival never falls as capital rises.
func (w *Walker) Need(follow func(*Walker), floor, scale float64) float64 {
	p := w.Program
	lowest := -w.Low
	switch {
	case !p.Dividends.Active || p.Reflected && (!w.Ruined || w.PaidOut == 0 && w.Drawdown < p.PayLevel-p.RuinLevel):
		return lowest
	case p.Reflected && (w.PaidOut > 0 || lowest > p.PayLevel-p.RuinLevel+p.Slack):
		return math.Inf(1)
	}
	survived := !w.Ruined
	headroom, most := -p.RuinLevel, math.Inf(1)
	survives := func(h float64) bool {
		if survived == (h >= headroom) || h == headroom {
			return survived
		}
		w.joins = h < most && p.Dividends.IsBarrier()
		return w.Survives(p.RuinLevel+h, follow)
	}
	if p.Dividends.IsBarrier() { // capital above it is paid out at once
		most = p.PayLevel - p.RuinLevel
		if !survives(most) {
			return math.Inf(1)
		}
	}
	if p.Reflected {
		return lowest
	}
	if floor >= most || survives(floor) {
		return floor
	}
	lo, stride := floor, scale
	for ; lo+stride < most && !survives(lo+stride); stride *= 2 {
		lo += stride
		if stride > 1e200 {
			return math.Inf(1)
		}
	}
	hi := min(lo+stride, most)
	for range SearchHalvings {
		if mid := (lo + hi) / 2; survives(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return (lo + hi) / 2
}
