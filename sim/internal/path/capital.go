package path

import "math"

// Decided reports whether the walk may stop: it was asked only whether ruin occurs, and it knows.
func (w *Walker) Decided() bool {
	return w.stopsAtRuin && w.Ruined || w.stopsAtBarrier && w.Dividends > 0
}

// Survives walks a path from x, no further than its ruin, and reports whether it has none.
func (w *Walker) Survives(x float64, follow func(*Walker)) bool {
	w.stopsAtRuin = true
	w.Reset(x, math.Inf(-1))
	follow(w)
	w.stopsAtRuin = false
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
// scale, unless its falls are too small: survival never falls as capital rises.
func (w *Walker) Need(follow func(*Walker), floor, scale float64) float64 {
	p := w.Program
	lowest := -w.Low
	switch {
	case !p.Dividends.Active || p.Reflected && (!w.Ruined || w.PaidOut == 0 && w.Drawdown < p.PayLevel-p.RuinLevel):
		return lowest
	case p.Reflected && (w.PaidOut > 0 || lowest > p.PayLevel-p.RuinLevel+p.Slack):
		return math.Inf(1)
	}
	s := newSearch(w, follow, floor, scale)
	if !p.Reflected && (w.survivesByDrawdown(floor) || lowest <= floor && floor < s.most && s.survives(floor)) {
		return floor
	}
	if p.Dividends.IsBarrier() && !s.survives(s.most) { // capital above it is paid out at once
		return math.Inf(1)
	}
	if p.Reflected {
		return lowest
	}
	if floor >= s.most {
		return floor
	}
	s.aim(lowest)
	lo, hi := s.bracket(s.survives)
	return (lo + hi) / 2
}

// survivesByDrawdown reports whether the path just walked is known to survive from some headroom. To be ruined
// it would have to fall from there, or from the dividend level, with no more dividends than it has paid now.
func (w *Walker) survivesByDrawdown(headroom float64) bool {
	p := w.Program
	if !p.FallsAlike || w.Dividends > 0 || w.PaidOut > 0 {
		return false
	}
	fall := w.Drawdown + p.Interest*p.Priced.Horizon*max(w.Peak-p.RuinLevel, 0) // it may earn that much less
	if p.Volatility > 0 && !p.Dividends.IsBarrier() {
		fall += p.Dividends.Rate * p.FineStep // a step may pay beyond the threshold
	}
	return fall+p.Slack < min(headroom, p.PayLevel-p.RuinLevel)
}
