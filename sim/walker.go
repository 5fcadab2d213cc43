package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// A walker carries one program's surplus along one path. Every engine uses it,
// so ruin, interest and dividends mean the same in all.
type walker struct {
	*course
	ledger *priced.Ledger
	noise  noise

	t, x    float64
	segment int
	// danger is the level below which ruin occurs, and -∞ once it has.
	danger float64
	paying bool
	// factor is the dividends' discount factor at the time factorAt.
	factor, factorAt float64
	// deflator is the like at the force of interest.
	deflator, deflatedAt float64
	// probe asks only whether ruin occurs, so the walk may stop there. With joins it may
	// also stop at the barrier, since a path that started there is known to survive.
	probe, joins bool
	// trace, if set, is told of every event.
	trace func(kind EventKind, gross, before float64)

	outcome
}

// An outcome is what one path came to.
type outcome struct {
	ruined            bool
	ruinTime, deficit float64
	// low is the lowest point of the surplus, with its height above the ruin level
	// discounted at the force of interest; on a reflected course, with the dividends
	// put back. It is followed only below the value that it starts with.
	low float64
	// fall is no less than the most by which the surplus has fallen from a peak, if it
	// has paid no dividends. Only an escort works it out, and peak with it.
	fall, peak float64
	dividends  float64 // discounted
	paidOut    float64 // not discounted
	// ceded is what the leading covers paid, where the ledger did not see it.
	ceded float64
	dates []float64
}

func newWalker(k *course) *walker {
	return &walker{course: k, ledger: k.NewLedger(), outcome: outcome{dates: make([]float64, k.steps)}}
}

// reset starts a path at x, following its lowest point below low.
func (w *walker) reset(x, low float64) {
	w.t, w.x, w.segment, w.danger, w.low = 0, x, 0, w.ruinLevel-w.slack, low
	w.ruined, w.dividends, w.paidOut, w.ceded, w.fall = false, 0, 0, 0, num.Inf
	w.paying, w.factor, w.factorAt, w.deflator, w.deflatedAt = w.Dividends.Active, 1, 0, 1, 0
	if !w.uniform || w.Leading < len(w.Covers) || w.ledger.Ceded != 0 {
		w.ledger.Reset()
	}
	if x < w.danger || x <= w.ruinLevel && w.Surplus.Volatility > 0 {
		w.ruin(0, max(w.ruinLevel-x, 0))
	}
	if w.paying {
		w.skim()
	}
}

// decided reports whether a probe has its answer.
func (w *walker) decided() bool { return w.probe && (w.ruined || w.dividends > 0 && w.joins) }

// watch returns the level above which nothing needs recording, without interest.
func (w *walker) watch() float64 {
	low := w.low
	if w.reflected {
		low -= w.paidOut
	}
	if w.danger > low {
		return w.danger
	}
	return low
}

func (w *walker) ruin(t, deficit float64) {
	w.ruined, w.ruinTime, w.deficit, w.danger, w.paying = true, t, deficit, math.Inf(-1), false
}

// note records a surplus at the present time as a candidate for the lowest point.
func (w *walker) note(x float64) {
	if interest := w.Surplus.Interest; interest != 0 {
		if w.low == math.Inf(-1) {
			return
		}
		w.deflate()
		x = w.ruinLevel + (x-w.ruinLevel)*w.deflator
	} else if w.reflected {
		x += w.paidOut
	}
	if x < w.low {
		w.low = x
	}
}

// deflate brings the discount factor at the force of interest up to date.
func (w *walker) deflate() {
	if w.deflatedAt != w.t {
		w.deflator -= w.deflator * w.Surplus.Interest * num.Accrual(-w.Surplus.Interest, w.t-w.deflatedAt)
		w.deflatedAt = w.t
	}
}

// pay takes a claim's net outgo from the surplus.
func (w *walker) pay(outgo float64) {
	w.x -= outgo
	if w.x < w.danger {
		w.ruin(w.t, w.ruinLevel-w.x)
	}
	w.note(w.x)
}

// claim moves on to a gross claim and passes it through the ledger.
func (w *walker) claim(t, gross float64, class int) {
	w.advance(t)
	before := w.x
	w.pay(w.ledger.Claim(gross, class))
	if w.trace != nil {
		w.trace(Claim, gross, before)
	}
}

// report moves on to the end of a stretch, settles what is due then, and records
// the surplus if it is the reporting date with that index; -1 means none.
func (w *walker) report(t float64, date int) {
	w.advance(t)
	for w.ledger.Next <= t*(1+1e-12) {
		w.settle()
	}
	if date >= 0 {
		w.dates[date] = w.x
		if w.trace != nil {
			w.trace(Date, 0, w.x)
		}
	}
}

// advance moves on to t, with no claim on the way.
func (w *walker) advance(t float64) {
	for w.t < t {
		s := &w.segments[w.segment]
		if s.end <= w.t {
			w.segment++
			continue
		}
		if w.ledger.Next <= w.t {
			w.settle()
		}
		end := t
		if s.end < end {
			end = s.end
		}
		if w.ledger.Next < end {
			end = w.ledger.Next
		}
		if w.Surplus.Volatility > 0 {
			w.diffuse(s, end)
		} else {
			w.flow(s, end)
		}
	}
}

// settle ends the contract periods that are due.
func (w *walker) settle() {
	before, settled := w.x, w.ledger.Close()
	if w.x += settled; w.paying {
		w.skim()
	}
	if w.trace != nil && settled > 0 {
		w.trace(Settlement, 0, before)
	}
}

// flow follows the surplus to the end of a gap within one segment.
func (w *walker) flow(s *segment, end float64) {
	if w.paying && w.x >= w.payLevel {
		if w.payOut(s, end); w.t == end {
			return
		}
	}
	x := s.move(w.x, w.t, end, 0)
	switch {
	case w.paying && x > w.payLevel:
		w.t, w.x = s.reach(w.x, w.t, end, 0, w.payLevel), w.payLevel
		w.mark()
		w.payOut(s, end)
		x = w.x
	case x < w.danger:
		w.ruin(s.reach(w.x, w.t, end, 0, w.ruinLevel), 0)
	}
	// The discounted height falls only where the income at the ruin level is negative.
	if w.t, w.x = end, x; s.income+s.interest*w.ruinLevel < 0 {
		w.note(x)
	}
}

// mark tells the trace of a corner in the path.
func (w *walker) mark() {
	if w.trace != nil {
		w.trace(corner, 0, w.x)
	}
}
