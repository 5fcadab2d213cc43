package path

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// attachInjections restores a surplus below the ruin level to it, and lets dividends go on after ruin.
func attachInjections(w *Walker) {
	p := w.Program
	force := p.Priced.Injections.Discount
	restoreAtOnce := func(float64) {
		if w.X < w.guard {
			w.restore((p.RuinLevel - w.X) * math.Exp(-force*w.Time))
		}
	}
	w.hooks.onStart = append(w.hooks.onStart, func() {
		w.guard = p.Danger()
		restoreAtOnce(0)
	})
	w.hooks.onJump = append(w.hooks.onJump, restoreAtOnce)
	w.hooks.onRuin = append(w.hooks.onRuin, func(float64) { w.Paying = p.Dividends.Active })
	move := w.hooks.move
	w.hooks.move = func(s *Segment, end float64) {
		from := w.Time
		move(s, end)
		if w.X >= w.guard {
			return
		}
		// The income at the ruin level is negative, and is made good as it falls due.
		from = w.fellAt(s, from)
		income := s.Income + s.Interest*p.RuinLevel
		if s.gained == nil {
			w.restore(-income * math.Exp(-force*from) * num.Accrual(-force, end-from))
			return
		}
		w.restore(-num.Integrate(func(t float64) float64 {
			return (p.Priced.Net.At(t) + s.Interest*p.Priced.Surplus.RuinLevel) * math.Exp(-force*t)
		}, from, end))
	}
}

// restore lifts the surplus to the ruin level, by injections of some discounted value.
func (w *Walker) restore(value float64) {
	level := w.Program.RuinLevel
	w.Injections += value
	w.Injected += level - w.X
	// The capital that would have saved the path stands in for all that was injected.
	w.restored += (level - w.X) * w.Discount()
	w.Low = min(w.Low, level-w.restored)
	w.X = level
}

// fellAt returns when the surplus fell through the ruin level, in a gap from some time until now.
// It works back from now, since dividends may have been paid before the fall and not after.
func (w *Walker) fellAt(s *Segment, from float64) float64 {
	level := w.Program.RuinLevel
	gap := func(t float64) float64 { return s.Move(level, t, w.Time, 0) - w.X }
	if gap(from) >= 0 {
		return from
	}
	return num.RootTo(gap, from, w.Time, 1e-13*(w.Time-from))
}
