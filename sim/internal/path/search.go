package path

import "math"

// SearchHalvings is how finely a path's need is searched for.
const SearchHalvings = 10

// A search walks one path from several starts, for the least headroom from which it survives.
type search struct {
	walker *Walker
	follow func(*Walker)
	// The headroom is sought from floor to most, in strides of scale.
	floor, most, scale float64
	// The path is ruined from fails and below, and survives from holds and above.
	fails, holds float64
}

func newSearch(w *Walker, follow func(*Walker), floor, scale float64) search {
	p := w.Program
	s := search{walker: w, follow: follow, floor: floor, scale: scale, most: math.Inf(1), fails: math.Inf(-1), holds: math.Inf(1)}
	if p.Dividends.IsBarrier() {
		s.most = p.PayLevel - p.RuinLevel
	}
	s.note(-p.RuinLevel, !w.Ruined)
	return s
}

func (s *search) note(headroom float64, survived bool) {
	if survived {
		s.holds = headroom
	} else {
		s.fails = headroom
	}
}

func (s *search) known(headroom float64) bool { return headroom <= s.fails || headroom >= s.holds }

// survives walks the path from a headroom, unless it knows.
func (s *search) survives(headroom float64) bool {
	if !s.known(headroom) {
		s.walker.stopsAtRuin = true
		s.walk(headroom, math.Inf(-1))
	}
	return headroom >= s.holds
}

// margin walks the path from a headroom, and returns its least height above the ruin level, up to the scale.
func (s *search) margin(headroom float64) float64 {
	ruinLevel := s.walker.Program.RuinLevel
	s.walk(headroom, ruinLevel+s.scale)
	return s.walker.Low - ruinLevel
}

func (s *search) walk(headroom, low float64) {
	w := s.walker
	w.stopsAtBarrier = w.Program.Dividends.IsBarrier() && s.holds <= s.most
	w.Reset(w.Program.RuinLevel+headroom, low)
	s.follow(w)
	w.stopsAtRuin, w.stopsAtBarrier = false, false
	s.note(headroom, !w.Ruined)
}

// bracket returns the ends of the step in which survival begins: by strides that double, and then by halving.
func (s *search) bracket(survives func(headroom float64) bool) (lo, hi float64) {
	if survives(s.floor) {
		return s.floor, s.floor
	}
	lo, stride := s.floor, s.scale
	for ; lo+stride < s.most && !survives(lo+stride); stride *= 2 {
		lo += stride
		if stride > 1e200 {
			return lo, math.Inf(1)
		}
	}
	hi = min(lo+stride, s.most)
	for range SearchHalvings {
		if mid := (lo + hi) / 2; survives(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return lo, hi
}

// aim tries the steps that the margins point to, by the secant rule from a first guess. It
// changes nothing of what bracket finds, but mostly leaves it no walk to take.
func (s *search) aim(guess float64) {
	const mostTries = 8
	slope, last, lastMargin := 1.0, math.NaN(), 0.0
	for range mostTries {
		lo, hi := s.bracket(func(headroom float64) bool { return headroom > s.fails && headroom >= min(guess, s.holds) })
		next := lo
		if s.known(lo) {
			next = hi
		}
		if s.known(next) {
			return
		}
		margin := s.margin(next)
		if secant := (margin - lastMargin) / (next - last); 0.05 < secant && secant < 1.01 {
			slope = secant
		}
		last, lastMargin = next, margin
		guess = next - margin/slope
	}
}
