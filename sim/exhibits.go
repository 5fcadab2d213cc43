package sim

import (
	"errors"
	"slices"

	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim/internal/estimate"
)

// ExhibitOptions ask for the exhibits. With them a plain book is drawn as a
// company of one line, so a seed gives other paths than without.
type ExhibitOptions struct {
	// ReturnPeriods are in horizons, and above 1.
	ReturnPeriods []float64
}

func (o *ExhibitOptions) validate() error {
	if o != nil && slices.ContainsFunc(o.ReturnPeriods, func(period float64) bool { return !(period > 1) }) {
		return errors.New("a return period must be above 1")
	}
	return nil
}

// Exhibits are what the paths show of the parts of a model. Each part is a Result
// that has only Paths, Estimates and Notes, and can Score.
type Exhibits struct {
	// Lines is nil for a book without lines. Losses go with the return periods.
	Lines, Treaties, Losses []*Result
	// Layers has those of each treaty. One that is no tower is its own only layer.
	Layers [][]*Result
	// Correlations are between the lines' gross claims, and NaN where there is
	// none. CorrelationNote says why, or what to beware of.
	Correlations    [][]float64
	CorrelationNote string
	// Curves has each quantity of the Losses at each of the CurvePeriods, for drawing.
	CurvePeriods []float64
	Curves       map[quantity.Name][]float64
}

func newExhibits(read *estimate.Exhibits, paths int64) *Exhibits {
	if read == nil {
		return nil
	}
	results := func(parts []estimate.Result) (all []*Result) {
		for _, part := range parts {
			all = append(all, newResult(part, paths))
		}
		return all
	}
	e := &Exhibits{
		Lines: results(read.Lines), Treaties: results(read.Treaties), Losses: results(read.Losses),
		Correlations: read.Correlations, CorrelationNote: read.CorrelationNote,
		CurvePeriods: read.CurvePeriods, Curves: read.Curves,
	}
	for _, covers := range read.Covers {
		e.Layers = append(e.Layers, results(covers))
	}
	return e
}

// newResult returns the estimates that were read, with their notes.
func newResult(read estimate.Result, paths int64) *Result {
	r := &Result{Paths: paths, Estimates: map[quantity.Name]Estimate{}, Notes: read.Notes, scorers: read.Scorers}
	for name, e := range read.Estimates {
		r.Estimates[name] = Estimate(e)
	}
	return r
}
