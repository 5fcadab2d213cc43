package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

func (v *view) optimumStyle() chart.Style {
	return chart.Style{Color: v.theme.Accent(chart.Vermilion), Width: 1.6, Dash: chart.Dashed, Marker: chart.Star}
}

func (v *view) optimumCharts() (all []drawing) {
	for _, e := range v.single() {
		if e.Optimum == nil {
			continue
		}
		all = append(all, drawings("optimum_map", v.heatMap(e))...)
		for d := range e.Optimum.Curves {
			all = append(all, drawings("optimum", v.objectiveChart(e, d))...)
		}
	}
	return all
}

// objectiveChart draws the goal against a free number, with the simulated curve
// on the same axes, or beside it if the goal only stands for what is simulated.
func (v *view) objectiveChart(e *campaign.Entry, d int) *chart.Chart {
	o := e.Optimum
	curve, q := o.Curves[d], describe(o.Goal.Quantity)
	allowed := chart.Layer{Label: "Formula", Style: v.theme.Series(0)}
	barred := chart.Layer{Label: "Breaks a constraint", Style: chart.Style{Color: chart.Grey, Width: 1.4, Dash: chart.Dotted}}
	var at []float64
	for _, s := range curve.Objective {
		addPoint(&allowed, s.At, map[bool]float64{true: s.Value, false: math.NaN()}[s.Feasible])
		addPoint(&barred, s.At, s.Value)
		at = append(at, s.At)
	}
	if !slices.ContainsFunc(curve.Objective, func(s campaign.Sample) bool { return !s.Feasible }) {
		barred = chart.Layer{}
	}
	simulated := chart.Layer{Shape: chart.Points, Label: "Simulated, with 95% interval",
		Style: chart.Style{Color: chart.Ink, Width: 1}}
	var paths int64
	for _, p := range curve.Simulated {
		if p.Estimate != nil {
			addRange(&simulated, p.At, p.Estimate.Value, p.Estimate.Low, p.Estimate.High)
			paths = p.Paths
		}
	}
	f := o.Free[d]
	x := chart.Axis{Label: v.termAxis(f.Path), Log: f.Low > 0 && f.High > 30*f.Low && o.Values[d] < 0.15*f.High}
	panel := func(q quantity.Info, layers ...chart.Layer) *chart.Panel {
		p := &chart.Panel{X: x, Y: chart.Axis{Label: v.titled(q.Label, q.Unit)}}
		p.Add(layers...)
		p.Y.Log = q.Unit == quantity.Probability && spansDecades(p)
		p.Add(chart.Layer{Shape: chart.Upright, Label: "Optimum, " + chosen(o, d), X: []float64{o.Values[d]},
			Style: v.optimumStyle()})
		return p
	}
	c := &chart.Chart{Name: v.fileName(fmt.Sprint("optimum-", d+1), e), Title: v.against(q.Label, f.Path),
		Subtitle: v.label(e, "") + ": " + v.goal(o.Goal)}
	switch {
	case len(at)+len(simulated.X) == 0:
		return nil
	case o.Truth == q.Name || len(simulated.X) == 0:
		c.Panels = []*chart.Panel{panel(q, barred, allowed, simulated)}
	case len(at) == 0:
		c.Panels = []*chart.Panel{panel(describe(o.Truth), simulated)}
	default:
		c.Panels = []*chart.Panel{panel(q, barred, allowed), panel(describe(o.Truth), simulated)}
		c.Panels[0].Title, c.Panels[1].Title = "The criterion", "What it stands for"
	}
	if paths > 0 {
		c.Footer = "; " + text.Count(paths, "path") + " for each point here"
	}
	if len(o.Free) > 1 {
		c.Footer += "; the other numbers are at their best"
	}
	return c
}

func (v *view) heatMap(e *campaign.Entry) *chart.Chart {
	o, s := e.Optimum, e.Optimum.Surface
	if s == nil || len(s.X) < 2 || len(s.Y) < 2 {
		return nil
	}
	cells := chart.Layer{Shape: chart.Cells, X: s.X, Y: s.Y}
	for _, value := range s.Values {
		if cells.Low = append(cells.Low, math.NaN()); value != nil {
			cells.Low[len(cells.Low)-1] = *value
		}
	}
	p := &chart.Panel{X: chart.Axis{Label: v.termAxis(o.Free[0].Path), Log: wide(s.X)},
		Y: chart.Axis{Label: v.termAxis(o.Free[1].Path), Log: wide(s.Y)}}
	p.Add(cells, chart.Layer{
		Shape: chart.Points, Label: "Optimum: " + chosen(o, 0) + " and " + chosen(o, 1), X: o.Values[:1], Y: o.Values[1:],
		Style: v.optimumStyle(),
	})
	q := describe(o.Goal.Quantity)
	return &chart.Chart{
		Name: v.fileName("optimum-map", e), Title: v.titled(q.Label, q.Unit) + " over both free numbers",
		Subtitle: v.label(e, "") + ": " + v.goal(o.Goal),
		Footer:   "; by " + string(o.Goal.By) + "; blank cells have no value or break a constraint", Panels: []*chart.Panel{p},
	}
}
