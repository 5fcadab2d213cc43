package sim

import (
	"math"
	"slices"
)

// An EventKind says what happened on a path.
type EventKind string

// The kinds of event.
const (
	// Start is time 0, after any dividend that is paid at once.
	Start EventKind = "start"
	Claim EventKind = "claim"
	// Settlement is a recovery that is paid when a period ends.
	Settlement EventKind = "settlement"
	// Date is a reporting date.
	Date EventKind = "date"
	// corner is any other point that a drawing of the path needs.
	corner EventKind = "corner"
)

// An Event is one line of a path's ledger. Amounts are those since the line before.
type Event struct {
	Kind EventKind
	Time float64
	// Gross is the claim, and Ceded what each of the model's Cessions paid.
	Gross float64
	Ceded []float64
	// Income is net premium, interest and the diffusion's movement.
	Income float64
	// Reinstatement is the reinstatement premium paid.
	Reinstatement float64
	Dividends     float64
	// Surplus is the one after the event.
	Surplus float64
	// Ruined is set from the first line at or after ruin.
	Ruined bool
}

// replay walks the first paths of model i again, calling begin before each.
func (b *Batch) replay(i int, paths int64, begin func(w *walker) (ok bool)) {
	from, w := b.stage.newSource(b.options.Engine), newWalker(b.entries[i].course)
	for path := range paths {
		if size := b.BlockPaths(); path%size == 0 {
			from.start(b.key(forPaths, path/size))
		}
		from.next()
		w.trace = nil
		if w.reset(0, math.Inf(-1)); !begin(w) {
			return
		}
		w.trace(Start, 0, w.x)
		from.follow(w)
	}
}

// Ledgers replays the first paths of model i, the very ones that were tallied,
// and gives visit each event with its path's number, from 1. It stops after the
// path on which visit returns an error. An event's Ceded is valid only in the call.
func (b *Batch) Ledgers(i int, paths int64, visit func(path int64, e Event) error) (err error) {
	var path int64
	b.replay(i, paths, func(w *walker) bool {
		path++
		var surplus, paidOut, reinstated float64
		none := make([]float64, len(w.Covers))
		w.trace = func(kind EventKind, gross, _ float64) {
			if kind == corner || err != nil {
				return
			}
			e := Event{kind, w.t, gross, none, 0, w.ledger.Reinstated - reinstated, w.paidOut - paidOut, w.Surplus.Initial + w.x, w.ruined}
			if kind == Claim || kind == Settlement {
				e.Ceded = w.ledger.Paid
			}
			e.Income = w.x - surplus + gross + e.Reinstatement + e.Dividends
			for _, paid := range e.Ceded {
				e.Income -= paid
			}
			surplus, paidOut, reinstated = w.x, w.paidOut, w.ledger.Reinstated
			err = visit(path, e)
		}
		return err == nil
	})
	return err
}

// A Sketch is one path as a line to draw. A jump has two points at one time. A
// long path is thinned to the highest and lowest point of each short stretch.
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
	b.replay(i, paths, func(w *walker) bool {
		sketches = append(sketches, Sketch{})
		s := &sketches[len(sketches)-1]
		stretch, first := 0, 0
		w.trace = func(_ EventKind, _, before float64) {
			if now := int(w.t / w.Horizon * sketchStretches); now > stretch {
				s.thin(first)
				stretch, first = now, len(s.Times)
			}
			if before != w.x {
				s.Times, s.Surplus = append(s.Times, w.t), append(s.Surplus, w.Surplus.Initial+before)
			}
			s.Times, s.Surplus = append(s.Times, w.t), append(s.Surplus, w.Surplus.Initial+w.x)
			if w.ruined && s.RuinTime == nil {
				s.RuinTime = new(w.ruinTime)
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
