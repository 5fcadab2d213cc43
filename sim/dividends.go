package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// discountAt returns the dividends' discount factor at t.
func (w *walker) discountAt(t float64) float64 {
	force := w.Dividends.Discount
	w.factor -= w.factor * force * num.Accrual(-force, t-w.factorAt)
	w.factorAt = t
	return w.factor
}

// skim pays at once what lies above a barrier.
func (w *walker) skim() {
	if w.x > w.payLevel && w.Dividends.IsBarrier() {
		w.lump(w.x-w.payLevel, w.t)
		w.x = w.payLevel
		w.note(w.x)
	}
}

func (w *walker) lump(amount, t float64) {
	w.dividends, w.paidOut = w.dividends+amount*w.discountAt(t), w.paidOut+amount
}

// stream pays a steady rate from now until end.
func (w *walker) stream(rate, end float64) {
	force := w.Dividends.Discount
	value := w.discountAt(w.t) * num.Accrual(-force, end-w.t)
	w.dividends, w.paidOut = w.dividends+rate*value, w.paidOut+rate*(end-w.t)
	w.factor, w.factorAt, w.t = w.factor-force*value, end, end
}

// payOut follows a surplus that is at or above the dividend level, until the end
// of the gap or until it falls away below that level.
func (w *walker) payOut(s *segment, end float64) {
	rate, income := w.Dividends.Rate, s.income+s.interest*w.payLevel
	if (w.x > w.payLevel || income > rate) && !math.IsInf(rate, 1) {
		x := s.move(w.x, w.t, end, rate)
		if x >= w.payLevel || income > rate {
			w.stream(rate, end)
			w.x = max(x, w.payLevel)
			w.note(w.x)
			return
		}
		w.stream(rate, s.reach(w.x, w.t, end, rate, w.payLevel))
		w.x = w.payLevel
		w.note(w.x)
		w.mark()
	}
	switch {
	case income < 0:
	case s.paid == nil:
		w.stream(income, end)
	default:
		w.dividends += math.Exp(-w.Dividends.Discount*s.start) * (s.paid.At(end) - s.paid.At(w.t))
		if w.reflected {
			w.paidOut += s.move(0, w.t, end, 0)
		} else if w.trace != nil {
			w.paidOut += w.Net.Total(w.t, end) + s.interest*w.Dividends.Level*(end-w.t)
		}
		w.t = end
	}
}
