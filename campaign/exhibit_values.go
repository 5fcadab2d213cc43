package campaign

import (
	"maps"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

// CorrelationsTopic is that of the note on an entry's Correlations.
const CorrelationsTopic Topic = "correlations"

func newExhibit() Exhibit {
	return Exhibit{
		Simulated: map[quantity.Name]sim.Estimate{}, Analytic: map[quantity.Name]analytic.Value{},
		Checks: []Check{}, Notes: map[Topic]string{},
	}
}

// addExhibits gives a described entry the empty exhibits of its treaties and return periods.
func (e *Entry) addExhibits(returnPeriods []float64) {
	for i := range e.Treaties {
		t := &e.Treaties[i]
		t.Exhibit = new(newExhibit())
		for k := range t.Layers {
			t.Layers[k].Exhibit = new(newExhibit())
		}
	}
	for _, period := range returnPeriods {
		e.Losses = append(e.Losses, Loss{ReturnPeriod: period, Exhibit: newExhibit()})
	}
}

// inOrder lays out what belongs to each of an entry's exhibits in the order of Entry.Exhibits.
func inOrder[T any](e *Entry, lines, treaties []*T, layers [][]*T, losses []*T) []*T {
	at := func(list []*T, i int) *T {
		if i < len(list) {
			return list[i]
		}
		return nil
	}
	var all []*T
	for i := range e.Lines {
		all = append(all, at(lines, i))
	}
	for i, t := range e.Treaties {
		all = append(all, at(treaties, i))
		for k := range t.Layers {
			if all = append(all, nil); i < len(layers) {
				all[len(all)-1] = at(layers[i], k)
			}
		}
	}
	for i := range e.Losses {
		all = append(all, at(losses, i))
	}
	return all
}

// solvedExhibits returns the formulas of each of the entry's exhibits.
func (e *Entry) solvedExhibits(solved *analytic.Result) []*analytic.Result {
	all := make([]*analytic.Result, len(e.Exhibits()))
	if x := solved.Exhibits; x != nil {
		all = inOrder(e, x.Lines, x.Treaties, x.Layers, x.Losses)
	}
	for i := range all {
		if all[i] == nil {
			all[i] = &analytic.Result{}
		}
	}
	return all
}

// solveExhibits gives the exhibits their analytic values. Without a simulation it also says why any is absent.
func (e *Entry) solveExhibits(solved *analytic.Result, simulating bool) {
	all := e.solvedExhibits(solved)
	for i, exhibit := range e.Exhibits() {
		if premium, ok := all[i].Values[quantity.PremiumMean]; ok && premium.Value == 0 && e.Model.LossModel { // none was given
			delete(all[i].Values, quantity.PremiumMean)
			delete(all[i].Absent, quantity.ExpectedReinsurerDeficit)
		}
		maps.Copy(exhibit.Analytic, all[i].Values)
		for name, v := range all[i].Values {
			exhibit.note(Topic(name), v.Remark)
		}
		for name, absence := range all[i].Absent {
			if !simulating {
				exhibit.note(Topic(name), absence.Error())
			}
		}
	}
}

// compareExhibits gives the exhibits their simulated values, and scores their formulas against those.
func (e *Entry) compareExhibits(solved *analytic.Result, simulated *sim.Exhibits, curves bool) {
	if simulated == nil {
		return
	}
	formulas, results := e.solvedExhibits(solved), inOrder(e, simulated.Lines, simulated.Treaties, simulated.Layers, simulated.Losses)
	quantities := slices.Concat(quantity.OfLine(), quantity.OfTreaty(), quantity.OfReturnPeriod())
	for i, exhibit := range e.Exhibits() {
		exhibit.Simulated = results[i].Estimates
		exhibit.compare(quantities, formulas[i], results[i])
	}
	for _, row := range simulated.Correlations {
		known := make([]*float64, len(row))
		for i := range row {
			if !math.IsNaN(row[i]) {
				known[i] = &row[i]
			}
		}
		e.Correlations = append(e.Correlations, known)
	}
	e.note(CorrelationsTopic, simulated.CorrelationNote)
	if curves && len(simulated.CurvePeriods) > 1 {
		e.Exceedance = &Exceedance{ReturnPeriods: simulated.CurvePeriods, Curves: simulated.Curves}
	}
}
