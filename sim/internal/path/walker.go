package path

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
)

// A Walker carries one program's surplus along one path. Every engine uses it,
// so ruin, interest and dividends mean the same in all.
type Walker struct {
	Program *Program
	Ledger  *priced.Ledger
	Motion  claims.Motion
	// X is the surplus at the Time reached.
	Time, X float64
	// Volatility is the program's, with that of any pools in the cell in hand.
	Volatility float64
	// Paying is set while dividends may be paid.
	Paying bool
	// Trace, if set, is told of every step. o is nil but for a claim.
	Trace func(kind StepKind, o *claims.Occurrence, before float64)
	Outcome

	hooks   hooks
	segment int
	// danger is the level below which ruin occurs, and -∞ once it has.
	danger float64
	// guard is a level below which a rule acts also after ruin, or -∞.
	guard float64
	// belowSince is when a stay below the ruin level began. restored is what has been
	// injected, discounted at the force of interest.
	belowSince, restored float64
	// The discount factors of dividends and at the force of interest.
	dividendFactor, interestFactor factor
	// A walk that asks only whether ruin occurs may stop there. It may also stop at
	// a barrier, if a path that started there is known to survive.
	stopsAtRuin, stopsAtBarrier bool
}

// An Outcome is what one path came to.
type Outcome struct {
	Ruined            bool
	RuinTime, Deficit float64
	// Before is the height above the ruin level just before ruin.
	Before float64
	// Parisian is set once a stay below the ruin level has outlasted the grace.
	Parisian bool
	// Injections are discounted, and Injected is not.
	Injections, Injected float64
	// Low is the lowest point of the surplus, with its height above the ruin level
	// discounted at the force of interest; in a Reflected program, with the dividends
	// put back. It is followed only below the value that it starts with.
	Low float64
	// Drawdown is no less than the most by which the surplus has fallen from a Peak, if it
	// has paid no dividends. It is infinite unless a shortcut works it out.
	Drawdown, Peak float64
	// Dividends are discounted, and PaidOut is not.
	Dividends, PaidOut float64
	// Ceded is what the leading covers paid, where a shortcut kept it from the ledger.
	Ceded float64
	// LargestNet is the largest occurrence after its own recoveries. Only the shortcuts for a company keep it.
	LargestNet float64
	// Dates has the surplus on each reporting date.
	Dates []float64
}

// A StepKind says what a Trace is told of.
type StepKind int

// The kinds of step. A Corner is any other point that a drawing of the path needs.
const (
	Start StepKind = iota
	Claim
	Settlement
	Date
	Corner
)

// NewWalker returns a walker that must be Reset before each path.
func NewWalker(p *Program) *Walker {
	w := &Walker{Program: p, Ledger: p.Priced.NewLedger(), Outcome: Outcome{Dates: make([]float64, p.Dates)}}
	w.hooks.move = w.flow
	w.Volatility = p.Volatility
	for _, rule := range rules {
		if rule.attach != nil && slices.Contains(p.Rules, rule.name) {
			rule.attach(w)
		}
	}
	return w
}

// Random reports whether two paths with the same occurrences can differ.
func (w *Walker) Random() bool { return w.hooks.random }

// Reset starts a path at x, following its lowest point below low.
func (w *Walker) Reset(x, low float64) {
	p := w.Program
	w.Time, w.X, w.segment = 0, x, 0
	w.danger, w.guard = p.Danger(), math.Inf(-1)
	w.restored = 0
	w.Paying = p.Dividends.Active
	dates := w.Dates
	w.Outcome = Outcome{} // in place: a copy would wait for the stores that made it
	w.Low, w.Drawdown, w.Dates = low, num.Inf, dates
	w.dividendFactor, w.interestFactor = factor{value: 1}, factor{value: 1}
	w.Ledger.Reset()
	if x < w.danger || x <= p.RuinLevel && p.Volatility > 0 {
		w.ruin(0, x, max(p.RuinLevel-x, 0))
	}
	for _, hook := range w.hooks.onStart {
		hook()
	}
}

// Resume starts a walker that has reached the horizon on another, with its surplus and all that
// it remembers of ruin. Time, discounts, dividends and injections count from 0 again.
func (w *Walker) Resume() {
	w.belowSince -= w.Time
	w.Time, w.segment = 0, 0
	w.Dividends, w.Injections = 0, 0
	w.dividendFactor, w.interestFactor = factor{value: 1}, factor{value: 1}
	w.Ledger.Reset()
}

// Follow takes the walker along the source's path by the plain rules, from time 0 to the horizon.
func (w *Walker) Follow(source claims.Source) {
	if w.Random() {
		w.Motion = source.Motion()
	}
	cells := source.Cells()
	for c := range cells {
		cell := &cells[c]
		if w.Random() {
			w.Motion.Enter(c, cell.End-cell.Start, w.Program.Interest)
		}
		w.Begin(cell)
		occurrences := source.Occurrences(c)
		for i := range occurrences {
			w.Occur(&occurrences[i])
		}
		w.Finish(cell)
		if w.Decided() {
			return
		}
	}
}

// Occur moves on to an occurrence and passes it through the ledger.
func (w *Walker) Occur(o *claims.Occurrence) {
	w.Advance(o.Time)
	before := w.X
	w.Pay(w.Pass(o))
	if w.Trace != nil {
		w.Trace(Claim, o, before)
	}
}

// Pass passes an occurrence through the ledger, and returns the outgo. It leaves the surplus where it is.
func (w *Walker) Pass(o *claims.Occurrence) (outgo float64) {
	if w.Ledger.Now = o.Time; o.Hits == nil {
		outgo = w.Ledger.Claim(o.Gross, o.Class)
	} else {
		outgo = w.Ledger.Event(o.Source, o.Hits)
	}
	if w.Ledger.Net > w.LargestNet {
		w.LargestNet = w.Ledger.Net
	}
	return outgo
}

// Pay takes a net outgo from the surplus.
func (w *Walker) Pay(outgo float64) {
	before := w.X
	w.X -= outgo
	if w.X < w.danger {
		w.ruin(w.Time, before, w.Program.RuinLevel-w.X)
	}
	w.noteLow(w.X)
	for _, hook := range w.hooks.onJump {
		hook(before)
	}
}

// Begin starts a cell. Only random returns need to know.
func (w *Walker) Begin(c *claims.Cell) {
	for _, hook := range w.hooks.onBegin {
		hook(c)
	}
}

// Finish moves on from a cell's last claim to its end, settles what is due then, and
// records the surplus if that is a reporting date.
func (w *Walker) Finish(c *claims.Cell) {
	if w.Time < c.End {
		w.Advance(c.End)
	}
	for _, hook := range w.hooks.onFinish {
		hook()
	}
	for w.Ledger.Next <= c.End*(1+1e-12) {
		w.settle()
	}
	if c.Date >= 0 {
		w.Dates[c.Date] = w.X
		w.trace(Date)
	}
}

// Advance moves on to t, with no claim on the way.
func (w *Walker) Advance(t float64) {
	for w.Time < t {
		s := &w.Program.Segments[w.segment]
		if s.End <= w.Time {
			w.segment++
			continue
		}
		if w.Ledger.Next <= w.Time {
			w.settle()
		}
		end := t // min would cost its tests for NaN
		if s.End < end {
			end = s.End
		}
		if w.Ledger.Next < end {
			end = w.Ledger.Next
		}
		w.hooks.move(s, end)
	}
}

// settle ends the contract periods that are due. What the insurer owes then can ruin it.
func (w *Walker) settle() {
	before := w.X
	settled := w.Ledger.Close()
	if settled < 0 {
		w.Drawdown = num.Inf // no shortcut has allowed for this fall
		w.Pay(-settled)
	} else {
		w.X += settled
		w.payExcess()
	}
	if w.Trace != nil && settled != 0 {
		w.Trace(Settlement, nil, before)
	}
}

// flow follows a surplus without volatility to the end of a gap within one segment.
func (w *Walker) flow(s *Segment, end float64) {
	p := w.Program
	if w.Paying && w.X >= p.PayLevel {
		w.payOut(s, end)
		if w.Time == end {
			return
		}
	}
	x := s.Move(w.X, w.Time, end, 0)
	switch {
	case w.Paying && x > p.PayLevel:
		w.Time, w.X = s.reach(w.X, w.Time, end, 0, p.PayLevel), p.PayLevel
		w.trace(Corner)
		w.payOut(s, end)
		x = w.X
	case x < w.danger:
		w.ruin(s.reach(w.X, w.Time, end, 0, p.RuinLevel), p.RuinLevel, 0)
	}
	w.Time, w.X = end, x
	// The discounted height falls only where the income at the ruin level is negative.
	if s.Income+s.Interest*p.RuinLevel < 0 {
		w.noteLow(x)
	}
}

func (w *Walker) ruin(t, before, deficit float64) {
	w.Ruined, w.RuinTime, w.Deficit = true, t, deficit
	w.Before = max(before-w.Program.RuinLevel, 0)
	w.danger = math.Inf(-1)
	w.Paying = false
	for _, hook := range w.hooks.onRuin {
		hook(before)
	}
}

// trace tells of a point at which the surplus does not jump.
func (w *Walker) trace(kind StepKind) {
	if w.Trace != nil {
		w.Trace(kind, nil, w.X)
	}
}
