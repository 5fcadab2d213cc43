package path

import "math"

// attachGrace times each stay below the ruin level, for Parisian ruin. It changes nothing else.
func attachGrace(w *Walker) {
	p := w.Program
	// A stay that is as long but for rounding counts.
	grace := *p.Priced.Surplus.Grace * (1 - 1e-11)
	stayed := func(until float64) {
		if until-w.belowSince >= grace {
			w.Parisian = true
			w.guard = math.Inf(-1)
		}
	}
	w.hooks.onStart = append(w.hooks.onStart, func() {
		w.guard = p.Danger()
		w.belowSince = 0
	})
	w.hooks.onJump = append(w.hooks.onJump, func(before float64) {
		if w.X >= w.guard {
			return
		}
		if before >= w.guard {
			w.belowSince = w.Time
		}
		stayed(w.Time)
	})
	move := w.hooks.move
	w.hooks.move = func(s *Segment, end float64) {
		from, x := w.Time, w.X
		move(s, end)
		switch wasBelow := x < w.guard; {
		case w.X < w.guard:
			if !wasBelow {
				w.belowSince = w.fellAt(s, from)
			}
			stayed(end)
		case wasBelow:
			stayed(s.reach(x, from, end, 0, p.RuinLevel))
		}
	}
}
