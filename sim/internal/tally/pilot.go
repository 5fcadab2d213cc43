package tally

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// A Frame fixes where a program's tallies are centred and how finely they count.
// It comes from a few pilot paths that are then thrown away, so it decides the
// resolution of the results and never their expectation.
type Frame struct {
	Dates                        []Axis
	Loss, Need, Ceded, Dividends Axis
	// Floor is a need that far more paths exceed than the required capital allows.
	// Lesser needs are not worked out. LossFloor is the like for the value at risk.
	Floor, LossFloor float64
	// Worst is a low final surplus, from which utilities are measured.
	Worst float64
	// Surviving are the axes of the paths not yet ruined. They are nil where those of Dates serve.
	Surviving []Axis
	// Exhibits has an axis for each of their variables, or is nil.
	Exhibits []ExhibitAxis
}

// Equal reports whether sums counted in the two can be merged.
func (f *Frame) Equal(g *Frame) bool { return reflect.DeepEqual(f, g) }

// axisPaths is the most paths on which an axis is fitted. The floors use them all.
const axisPaths = 256

// PilotPaths returns how many paths a pilot takes, if each has so many claims and cells.
func PilotPaths(work float64) int {
	switch {
	case work > 1e5:
		return 64
	case work > 2e3:
		return axisPaths
	}
	return 1024
}

// A Pilot fits a Frame to a few paths of one program.
type Pilot struct {
	walker *path.Walker
	follow func(*path.Walker)
	// fallback is the scale where the paths show no spread: a claim, or the premium.
	fallback float64
	// largest are the largest needs so far, ascending. The least becomes the floor, if there are more paths.
	largest, finals, cessions, dividends []float64
	surpluses, surviving                 [][]float64
	// observed has the values of each variable of the exhibits, if there is an observer.
	observer *observer
	observed [][]float64
	// shortestPeriod is the shortest return period that they must reach.
	shortestPeriod float64
}

// NewPilot returns a pilot that will take so many paths, along which follow leads a walker.
func NewPilot(program *path.Program, follow func(*path.Walker), paths int) *Pilot {
	priced := program.Priced
	claim := usualClaim(priced)
	p := &Pilot{walker: path.NewWalker(program), follow: follow, surpluses: make([][]float64, program.Dates)}
	if program.Dividends.Active {
		p.surviving = make([][]float64, program.Dates)
	}
	p.fallback = cmp.Or(claim+program.Volatility*math.Sqrt(priced.Horizon), priced.Gross.Size(priced.Horizon), 1)
	if spare := int(math.Ceil(3*(1-priced.Level)*float64(paths))) + 12 + paths/256; spare < paths {
		p.largest = make([]float64, spare+1)
	}
	return p
}

// usualClaim returns the size of what is kept of a claim; for a company, of a gross occurrence.
func usualClaim(p *priced.Program) (claim float64) {
	if !p.Book.Plain() {
		if total, _ := p.Mean(priced.GrossPart(priced.AllLines), 0, p.Horizon); total > 0 && num.Finite(total) {
			return total / p.Claims()
		}
		return severity.Typical(p.Sources[0].Severity(0))
	}
	if claim = severity.Typical(p.Retained); claim > 0 && p.Retained.Tail().HasMoment(1) {
		claim = max(claim, severity.Mean(p.Retained))
	}
	return claim
}

// Walk takes one path.
func (p *Pilot) Walk() {
	w := p.walker
	floor := num.Inf
	if p.largest != nil {
		floor = p.largest[0]
	}
	w.Reset(0, -floor)
	p.follow(w)
	p.finals = append(p.finals, w.X)
	if p.observer != nil {
		p.observe()
	}
	if len(p.finals) <= axisPaths {
		for i, x := range w.Dates {
			p.surpluses[i] = append(p.surpluses[i], x)
			date := w.Program.Priced.Horizon * float64(i+1) / float64(len(w.Dates))
			if p.surviving != nil && (!w.Ruined || w.RuinTime > date) {
				p.surviving[i] = append(p.surviving[i], x)
			}
		}
		p.cessions = append(p.cessions, w.Ceded+w.Ledger.Ceded)
		p.dividends = append(p.dividends, w.Dividends)
	}
	if num.Finite(floor) && w.MayNeed(floor) {
		p.largest[0] = max(floor, w.Need(p.follow, floor, max(-w.Low/4, p.fallback)))
		slices.Sort(p.largest)
	}
}

// Frame returns the frame that fits the paths.
func (p *Pilot) Frame() Frame {
	program := p.walker.Program
	slices.Sort(p.finals)
	claim := p.fallback
	if book := program.Priced.Book; book.Plain() {
		claim = severity.Typical(book.Claim())
	}
	f := Frame{
		Ceded:     fitAxis(p.cessions, cmp.Or(claim, 1)),
		Exhibits:  p.exhibitAxes(),
		Dividends: fitAxis(p.dividends, p.fallback),
		Worst:     p.finals[0],
		LossFloor: math.Inf(-1),
	}
	for _, surpluses := range p.surpluses {
		f.Dates = append(f.Dates, fitAxis(surpluses, p.fallback))
	}
	last := f.Dates[program.Dates-1]
	f.Loss = NewAxis(-last.Centre, last.Scale)
	if p.largest != nil {
		// Just under the order statistic, so that an atom there is kept.
		f.Floor = p.largest[0] * (1 - 1e-6)
		f.LossFloor = -p.finals[len(p.largest)-1] - 1e-6*last.Scale - program.Slack
	}
	if program.Dividends.IsBarrier() {
		f.Floor = min(f.Floor, program.PayLevel-program.RuinLevel)
	}
	// Interest, or a long horizon, spreads the final surplus far more widely than the needs.
	f.Need = NewAxis(f.Floor, max(f.Floor/4, min(last.Scale/4, max(f.Floor, p.fallback))))
	if p.surviving != nil {
		f.Surviving = survivingAxes(p.surviving, NewAxis(program.RuinLevel, p.fallback), p.fallback)
	}
	return f
}

// fitAxis sorts a sample, and centres an axis on its median with a scale near
// its standard deviation, had it been normal.
func fitAxis(sample []float64, fallback float64) Axis {
	slices.Sort(sample)
	n := len(sample)
	scale := max((sample[3*n/4]-sample[n/4])/1.35, (sample[n-1-n/16]-sample[n/16])/12)
	if !(scale > 1e-9*fallback) {
		scale = fallback
	}
	return NewAxis(sample[n/2], scale)
}
