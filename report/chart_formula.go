package report

import (
	"image/color"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// mostFormulas is how many of the user's formulas one chart draws.
const mostFormulas = 6

// formulasOf returns the user's formulas for a quantity, those that fail first.
func (v *view) formulasOf(name quantity.Name) (formulas []*formulaRecord) {
	for _, r := range v.formulasByOutcome() {
		if r.quantity == name && len(formulas) < mostFormulas {
			formulas = append(formulas, r)
		}
	}
	return formulas
}

func (s *series) hasFormula(name quantity.Name) bool {
	return slices.ContainsFunc(s.entries[0].Formulas, func(c campaign.FormulaCheck) bool { return c.Quantity == name })
}

// addUserFormulas draws formulas on a series' panel, over a strip of their errors.
func (v *view) addUserFormulas(p *chart.Panel, s *series, formulas []*formulaRecord) {
	strip := &chart.Panel{Y: chart.Axis{Label: "Error", Percent: true, Zero: true}}
	// A bound that holds may lie far off, which must not hide how near the others are.
	claimsValue := slices.ContainsFunc(formulas, func(r *formulaRecord) bool { return !r.isBound() })
	var lines []chart.Layer
	for i, r := range formulas {
		style := v.theme.Series(i + 1)
		values, errors := chart.Layer{Label: r.name, Style: style}, chart.Layer{Label: r.name, Style: style}
		failures := chart.Layer{Shape: chart.Points, Label: "Fails",
			Style: chart.Style{Color: chart.Ink, Width: 0.6, Marker: chart.Cross}}
		for k, e := range s.entries {
			c := r.at(e)
			addPoint(&values, s.at[k], orBlank(c.Value))
			addPoint(&errors, s.at[k], orBlank(c.RelativeError))
			if c.Verdict == campaign.Disagrees && c.RelativeError != nil && among(k, len(s.entries), mostMarks) {
				addPoint(&failures, s.at[k], *c.RelativeError)
			}
		}
		errors.Loose = claimsValue && r.isBound() && r.fails == 0
		p.Add(dotted(values)...)
		lines = append(append(lines, dotted(errors)...), failures)
	}
	strip.Add(undetected(s, formulas, v.theme.Tint(1, 3))...)
	strip.Add(chart.Layer{Shape: chart.Level, Y: []float64{0}, Style: chart.Style{Color: chart.Grey, Width: 0.6}})
	strip.Add(lines...)
	p.Strip = strip
}

func (k formulaKey) isBound() bool {
	return k.kind == scenarios.UpperBound || k.kind == scenarios.LowerBound
}

// at returns the formula's check at an entry, which is empty if there is none.
func (k formulaKey) at(e *campaign.Entry) campaign.FormulaCheck {
	if i := slices.IndexFunc(e.Formulas, func(c campaign.FormulaCheck) bool { return keyOf(c) == k }); i >= 0 {
		return e.Formulas[i]
	}
	return campaign.FormulaCheck{}
}

func orBlank(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

// dotted returns a line, and a mark for each of its points that has no neighbour to be joined to.
func dotted(line chart.Layer) []chart.Layer {
	blank := func(i int) bool { return i < 0 || i >= len(line.Y) || math.IsNaN(line.Y[i]) }
	marks := chart.Layer{Shape: chart.Points, Label: line.Label, Style: line.Style, Loose: line.Loose}
	drawn := false
	for i := range line.Y {
		if drawn = drawn || !blank(i); !blank(i) && blank(i-1) && blank(i+1) {
			addPoint(&marks, line.X[i], line.Y[i])
		}
	}
	if !drawn {
		return nil
	}
	return []chart.Layer{line, marks}
}

// undetected returns the band of the errors that might have passed, in a piece for
// each stretch of points that has one. Of several formulas it takes the widest.
func undetected(s *series, formulas []*formulaRecord, shade color.NRGBA) (pieces []chart.Layer) {
	empty := chart.Layer{Shape: chart.Band, Label: "Errors too small to be sure of catching",
		Style: chart.Style{Color: shade}}
	band := empty
	for k, e := range s.entries {
		width := 0.0
		for _, r := range formulas {
			if c := r.at(e); c.Detectable != nil {
				width = max(width, *c.Detectable)
			}
		}
		if width == 0 {
			pieces, band = append(pieces, band), empty
			continue
		}
		width = min(width, 1) // beyond that it says only that the point has no power
		band.X = append(band.X, s.at[k])
		band.Low = append(band.Low, -width)
		band.High = append(band.High, width)
	}
	return append(pieces, band)
}
