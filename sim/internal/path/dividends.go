package path

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

func attachDividends(w *Walker) { w.hooks.onStart = append(w.hooks.onStart, w.payExcess) }

// payExcess pays at once what lies above a barrier.
func (w *Walker) payExcess() {
	if p := w.Program; w.Paying && w.X > p.PayLevel && p.Dividends.IsBarrier() {
		w.payLump(w.X-p.PayLevel, w.Time)
		w.X = p.PayLevel
		w.noteLow(w.X)
	}
}

func (w *Walker) payLump(amount, t float64) {
	w.Dividends += amount * w.dividendFactor.at(t, w.Program.Dividends.Discount)
	w.PaidOut += amount
}

// PayRate records dividends at a steady rate from now until end. It moves the Time on, and leaves X to the caller.
func (w *Walker) PayRate(rate, end float64) {
	force := w.Program.Dividends.Discount
	value := w.dividendFactor.at(w.Time, force) * num.Accrual(-force, end-w.Time)
	w.Dividends += rate * value
	w.PaidOut += rate * (end - w.Time)
	w.dividendFactor = factor{w.dividendFactor.value - force*value, end}
	w.Time = end
}

// payOut follows a surplus that is at or above the dividend level, until the end
// of the gap or until it falls away below that level.
func (w *Walker) payOut(s *Segment, end float64) {
	p := w.Program
	rate := p.Dividends.Rate
	income := s.Income + s.Interest*p.PayLevel
	if (w.X > p.PayLevel || income > rate) && !math.IsInf(rate, 1) {
		x := s.Move(w.X, w.Time, end, rate)
		if x >= p.PayLevel || income > rate {
			w.PayRate(rate, end)
			w.X = max(x, p.PayLevel)
			w.noteLow(w.X)
			return
		}
		w.PayRate(rate, s.reach(w.X, w.Time, end, rate, p.PayLevel))
		w.X = p.PayLevel
		w.noteLow(w.X)
		w.trace(Corner)
	}
	switch {
	case income < 0:
	case s.Paid == nil:
		w.PayRate(income, end)
	default:
		w.Dividends += math.Exp(-p.Dividends.Discount*s.Start) * (s.Paid.At(end) - s.Paid.At(w.Time))
		if p.Reflected {
			w.PaidOut += s.Move(0, w.Time, end, 0)
		} else if w.Trace != nil {
			w.PaidOut += p.Priced.Net.Total(w.Time, end) + s.Interest*p.Dividends.Level*(end-w.Time)
		}
		w.Time = end
	}
}
