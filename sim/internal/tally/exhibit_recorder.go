package tally

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// An exhibitRecorder tallies one worker's paths for the exhibits.
type exhibitRecorder struct {
	*observer
	sums  *Exhibits
	axes  []ExhibitAxis
	level kernel.Level
	// columns has the variables of the last so many paths.
	columns []column
	held    uint
}

// RecordExhibits makes the recorder tally the exhibits too, of the paths of a source. Its frame must have their axes.
func (r *Recorder) RecordExhibits(source claims.ByLine) {
	o := newObserver(r.program.Priced, source)
	r.Sums.Exhibits = newExhibits(o.variables(), o.Lines, len(o.Contracts))
	r.exhibits = &exhibitRecorder{
		observer: o, sums: r.Sums.Exhibits, axes: r.Sums.Frame.Exhibits, level: r.level,
		columns: make([]column, o.variables()),
	}
}

func (r *exhibitRecorder) add(w *path.Walker) {
	v := r.observe(w)
	columns, held := r.columns[:len(v)], r.held%heldPaths
	for i, x := range v {
		columns[i][held] = x
	}
	r.held++
	if net, on := v[NetTotal], &r.axes[NetTotal]; r.Lines > 0 && net >= on.TailFloor && net > 0 {
		shares := r.sums.shares(on.position(net) >> fineShift)
		for line := range shares {
			shares[line].add(v[r.OfLine(line, LineNet)] / net)
		}
	}
	for i, contract := range r.Contracts {
		if v[r.OfContract(i, Payments)] > w.Program.Slack {
			r.sums.Attached[i]++
		}
		exhausted := true
		for cover := contract.First; cover < contract.Next; cover++ {
			exhausted = exhausted && w.Ledger.Totals[cover].Exhausted
		}
		if exhausted {
			r.sums.Exhausted[i]++
		}
	}
}

// flush adds up the variables of the paths that are held.
func (r *exhibitRecorder) flush() {
	for i := range companyVariables {
		r.addFrom(&r.sums.Company[i], i, r.axes[i].Floor)
	}
	for line := range r.Lines {
		i := r.OfLine(line, LineNet)
		r.addFrom(&r.sums.Lines[line], i, r.axes[i].TailFloor)
	}
	for i := range r.columns {
		on, values := &r.axes[i].Axis, r.columns[i][:r.held]
		for k, x := range values {
			values[k] = (x - on.Centre) * on.Inverse
		}
		var powers Powers
		powers.addAll(r.level, values, 0, 1, 1)
		r.sums.Moments[i].Absorb(&powers)
	}
	pair := 0
	for line := range r.Lines {
		for before := range line {
			r.sums.Products[pair].Add(dot(r.columns[r.OfLine(line, LineGross)][:r.held], &r.columns[r.OfLine(before, LineGross)]))
			pair++
		}
	}
	r.held = 0
}

// addFrom adds to a histogram those held values of a variable that reach a floor.
func (r *exhibitRecorder) addFrom(h *Histogram, variable int, floor float64) {
	var high [heldPaths]float64
	n := 0
	for _, x := range r.columns[variable][:r.held] {
		if high[n] = x; x >= floor {
			n++
		}
	}
	h.addEach(&r.axes[variable].Axis, high[:n])
}

// dot is written out, since gonum's adds in an order that depends on where the slices lie in memory.
func dot(a []float64, b *column) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// FitExhibits makes the pilot fit the axes of the exhibits too, on the paths of a source.
func (p *Pilot) FitExhibits(source claims.ByLine, returnPeriods []float64) {
	p.shortestPeriod = slices.Min(append([]float64{10}, returnPeriods...))
	p.observer = newObserver(p.walker.Program.Priced, source)
	p.observed = make([][]float64, p.observer.variables())
}

func (p *Pilot) observe() {
	for i, x := range p.observer.observe(p.walker) {
		p.observed[i] = append(p.observed[i], x)
	}
}

// exhibitAxes fits each variable's axis on its own values alone where they vary, so that
// a line's figures do not depend on the other lines.
func (p *Pilot) exhibitAxes() (axes []ExhibitAxis) {
	for _, sample := range p.observed {
		fallback := slices.Max(sample)
		if !(fallback > 0) {
			fallback = p.fallback
		}
		on := ExhibitAxis{Axis: fitAxis(sample, fallback/16)}
		on.TailFloor = floorBelow(sample, 1-p.walker.Program.Priced.Level, on.Axis)
		on.Floor = min(floorBelow(sample, 1/p.shortestPeriod, on.Axis), on.TailFloor)
		axes = append(axes, on)
	}
	return axes
}

// floorBelow returns an amount that more than a share of all paths reach, unless a sorted sample is
// off by a chance of about 1e-9. It lies some bins under an observation, so that an atom there is kept.
func floorBelow(sample []float64, share float64, on Axis) float64 {
	expected := share * float64(len(sample))
	spare := int(expected + 6*math.Sqrt(expected) + 13)
	if spare >= len(sample) {
		return math.Inf(-1)
	}
	floor := sample[len(sample)-1-spare]
	return floor - (on.Scale+math.Abs(floor-on.Centre))/128
}
