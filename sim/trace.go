package sim

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// An EventKind says what happened on a path.
type EventKind string

// The kinds of event.
const (
	// Start is time 0, after any dividend that is paid at once.
	Start EventKind = "start"
	Claim EventKind = "claim"
	// Settlement is what falls due when a period ends: a recovery, a swing premium or a commission.
	Settlement EventKind = "settlement"
	// Date is a reporting date.
	Date EventKind = "date"
)

// An Event is one line of a path's ledger. Amounts are those since the line before.
type Event struct {
	Kind EventKind
	Time float64
	// Line is that of an ordinary claim, in a book with lines.
	Line string
	// Name is that of a claim that is an event. ByLine then has its gross amount on each of the book's lines.
	Name   string
	ByLine []float64
	// Gross is the claim, and Ceded what each of the model's Cessions paid.
	Gross float64
	Ceded []float64
	// Income is net premium, interest and the diffusion's movement.
	Income float64
	// Reinstatement is the reinstatement premium paid.
	Reinstatement float64
	// Settlement is the premium paid when a period ends, less the commission received then.
	Settlement float64
	Dividends  float64
	// Injection is the capital that the owners put in.
	Injection float64
	// Surplus is the one after the event.
	Surplus float64
	// Ruined is set from the first line at or after ruin.
	Ruined bool
}

// replay walks the first paths of model i again by the plain rules, calling begin to set the trace of each.
func (b *Batch) replay(i int, paths int64, begin func(w *path.Walker) (ok bool)) {
	source := b.fast.NewRunner(b.engine()).Source
	w := path.NewWalker(b.fast.Plans[i].Program)
	size := b.BlockPaths()
	for n := range paths {
		if n%size == 0 {
			source.Start(b.key(forPaths, n/size))
		}
		source.Next()
		w.Trace = nil
		w.Reset(0, math.Inf(-1))
		if !begin(w) {
			return
		}
		w.Trace(path.Start, nil, w.X)
		w.Follow(source)
	}
}

var eventKinds = map[path.StepKind]EventKind{path.Start: Start, path.Claim: Claim, path.Settlement: Settlement, path.Date: Date}

// Ledgers replays the first paths of model i, the very ones that were tallied,
// and gives visit each event with its path's number, from 1. It stops after the
// path on which visit returns an error. An event's Ceded is valid only in the call.
func (b *Batch) Ledgers(i int, paths int64, visit func(path int64, e Event) error) (err error) {
	var number int64
	b.replay(i, paths, func(w *path.Walker) bool {
		number++
		var surplus, paidOut, reinstated, settled, injected float64
		none := make([]float64, len(w.Ledger.Paid))
		w.Trace = func(kind path.StepKind, o *claims.Occurrence, _ float64) {
			if kind == path.Corner || err != nil {
				return
			}
			e := Event{
				Kind:          eventKinds[kind],
				Time:          w.Time,
				Ceded:         none,
				Reinstatement: w.Ledger.Reinstated - reinstated,
				Settlement:    w.Ledger.Settled - settled,
				Dividends:     w.PaidOut - paidOut,
				Injection:     w.Injected - injected,
				Surplus:       w.Program.Priced.Surplus.Initial + w.X,
				Ruined:        w.Ruined,
			}
			if o != nil {
				e.setClaim(o, w.Program.Priced)
			}
			if kind == path.Claim || kind == path.Settlement {
				e.Ceded = w.Ledger.Paid
			}
			e.Income = w.X - surplus + e.Gross + e.Reinstatement + e.Settlement + e.Dividends - e.Injection
			injected = w.Injected
			settled = w.Ledger.Settled
			for _, paid := range e.Ceded {
				e.Income -= paid
			}
			surplus, paidOut, reinstated = w.X, w.PaidOut, w.Ledger.Reinstated
			err = visit(number, e)
		}
		return err == nil
	})
	return err
}

func (e *Event) setClaim(o *claims.Occurrence, p *priced.Program) {
	source := p.Sources[o.Source]
	if e.Gross = o.Gross; o.Hits == nil {
		e.Line = source.Name
		return
	}
	e.Name, e.ByLine = source.Name, make([]float64, len(p.Lines))
	for i, hit := range source.Hits {
		e.ByLine[hit.Line] = o.Hits[i]
	}
}

// A Sketch is one path as a line to draw. A jump has two points at one time. A
// long path is thinned to the highest and lowest point of each short stretch.
// It ends at ruin, unless injections restore it.
type Sketch struct {
	Times   []float64 `json:"times"`
	Surplus []float64 `json:"surplus"`
	// RuinTime is set if the path was ruined.
	RuinTime *float64 `json:"ruin_time,omitempty"`
}

// sketchStretches is the number of stretches into which a sketch is thinned.
const sketchStretches = 400

// Sketches returns the first paths of model i, for drawing.
func (b *Batch) Sketches(i int, paths int64) []Sketch {
	sketches := make([]Sketch, 0, paths)
	b.replay(i, paths, func(w *path.Walker) bool {
		sketches = append(sketches, Sketch{})
		s := &sketches[len(sketches)-1]
		stretch, first := 0, 0
		initial, horizon := w.Program.Priced.Surplus.Initial, w.Program.Priced.Horizon
		endsAtRuin := !w.Program.Priced.Injections.Active
		w.Trace = func(_ path.StepKind, _ *claims.Occurrence, before float64) {
			if endsAtRuin && s.RuinTime != nil {
				return
			}
			if endsAtRuin && w.Ruined && w.RuinTime < w.Time { // it sank to the ruin level since the last point
				s.RuinTime = new(w.RuinTime)
				s.Times, s.Surplus = append(s.Times, w.RuinTime), append(s.Surplus, initial+w.Program.RuinLevel-w.Deficit)
				return
			}
			if now := int(w.Time / horizon * sketchStretches); now > stretch {
				s.thin(first)
				stretch, first = now, len(s.Times)
			}
			if before != w.X {
				s.Times, s.Surplus = append(s.Times, w.Time), append(s.Surplus, initial+before)
			}
			s.Times, s.Surplus = append(s.Times, w.Time), append(s.Surplus, initial+w.X)
			if w.Ruined && s.RuinTime == nil {
				s.RuinTime = new(w.RuinTime)
			}
		}
		return true
	})
	return sketches
}

// thin keeps, of the points from first on, the highest and the lowest. If they
// are few it keeps them all.
func (s *Sketch) thin(first int) {
	stretch := s.Surplus[first:]
	if len(stretch) <= 4 {
		return
	}
	lo, hi := first+slices.Index(stretch, slices.Min(stretch)), first+slices.Index(stretch, slices.Max(stretch))
	keep := slices.Compact([]int{min(lo, hi), max(lo, hi)})
	if first == 0 && keep[0] > 0 {
		first = 1 // the start stays
	}
	for j, k := range keep {
		s.Times[first+j], s.Surplus[first+j] = s.Times[k], s.Surplus[k]
	}
	s.Times, s.Surplus = s.Times[:first+len(keep)], s.Surplus[:first+len(keep)]
}
