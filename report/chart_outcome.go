package report

import (
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/quantity"
)

func (v *view) ruinOverTime(entries []*campaign.Entry) *chart.Chart {
	if len(entries) == 0 {
		return nil
	}
	c := &chart.Chart{Name: "ruin-over-time", Title: "Probability of ruin by each date",
		Subtitle: "Simulated, with 95% bands"}
	p := &chart.Panel{X: v.timeAxis(), Y: chart.Axis{Label: "Ruin probability", Zero: true}}
	var exact []chart.Layer
	for i, e := range entries {
		f, label, style := e.Fan, v.label(e, ""), v.theme.Series(i)
		p.Add(chart.Layer{Shape: chart.Band, Label: label, X: f.Times, Low: f.RuinLow, High: f.RuinHigh, Style: style.Faint()},
			chart.Layer{Label: label, X: f.Times, Y: f.RuinProbability, Style: style})
		if len(f.Times) <= 7 { // the lines between so few dates are only a guide
			p.Add(chart.Layer{Shape: chart.Points, Label: label, X: f.Times[1:], Y: f.RuinProbability[1:], Style: style})
		}
		if len(f.ExactRuin) == len(f.Times) && len(entries) <= 6 { // more would hide the curves
			curve := chart.Layer{X: f.Times, Y: f.ExactRuin, Style: chart.Style{Color: chart.Silver}}
			marks := chart.Layer{Shape: chart.Points, Label: "Exact", X: evenly(f.Times, 13), Y: evenly(f.ExactRuin, 13),
				Style: exactStyle}
			p.Layers = slices.Insert(p.Layers, len(p.Layers)-1, curve) // beneath the simulated line, whose dashes must show
			exact = append(exact, marks)
		}
	}
	p.Add(exact...)
	if !slices.ContainsFunc(entries, func(e *campaign.Entry) bool { return slices.Max(e.Fan.RuinProbability) > 0 }) {
		c.Subtitle = "No path was ruined; the 95% band shows how large the probability could still be"
	}
	c.Panels = []*chart.Panel{p}
	return c
}

// finalSurplus draws each entry's distribution at the horizon.
func (v *view) finalSurplus(entries []*campaign.Entry) *chart.Chart {
	c := &chart.Chart{
		Name: "final-surplus", Title: "Distribution of the surplus at the horizon", Subtitle: "Far tails are left out",
		Footer: afterRuin(entries), Shared: true,
	}
	var widths []float64
	for _, e := range entries {
		d := e.Fan.Final
		if d == nil {
			continue
		}
		p := &chart.Panel{
			Title: v.label(e, ""),
			X:     chart.Axis{Label: v.titled("Final surplus", quantity.Money)},
			Y:     chart.Axis{Label: "Density", Zero: true, Bare: true},
		}
		bars := chart.Layer{Shape: chart.Band, Label: "Simulated paths", Style: chart.Style{Color: v.theme.Tint(2, 3)}}
		for i, share := range d.Shares {
			density := share / (d.Edges[i+1] - d.Edges[i])
			bars.X = append(bars.X, d.Edges[i], d.Edges[i+1])
			bars.Low = append(bars.Low, 0, 0)
			bars.High = append(bars.High, density, density)
		}
		ruin := chart.Style{Color: v.theme.Accent(chart.Vermilion), Width: 1.4}
		p.Add(bars, chart.Layer{Shape: chart.Upright, Label: "Ruin level", X: []float64{e.Model.RuinLevel}, Style: ruin,
			Loose: true})
		if atRisk := simulatedFigure(own(e), quantity.ValueAtRisk); atRisk.point() {
			if len(entries) <= 6 {
				p.Title += ": VaR " + atRisk.rounded()
			}
			p.Add(chart.Layer{
				Shape: chart.Upright, Label: "Initial surplus less the value at risk (VaR) at " + number(e.Model.Level),
				X: []float64{e.Model.Initial - atRisk.value}, Style: chart.Style{Color: chart.Ink, Width: 1.6, Dash: chart.Dashed},
			})
		}
		c.Panels = append(c.Panels, p)
		widths = append(widths, d.Edges[1]-d.Edges[0])
	}
	if c.Panels == nil {
		return nil
	}
	if slices.Max(widths) > 8*slices.Min(widths) {
		c.Shared = false
		c.Subtitle += ", and each has a scale of its own"
	}
	return c
}

// riskAndProfit draws each program as a point, or as a line along the last sweep.
func (v *view) riskAndProfit(sweeps []sweep) *chart.Chart {
	c := &chart.Chart{Name: "risk-and-profit", Title: "Risk against expected profit",
		Subtitle: "Lower and further right is better"}
	var all []*series
	if len(v.Swept) == 0 {
		for _, e := range v.single() {
			all = append(all, &series{label: v.label(e, ""), entries: []*campaign.Entry{e}})
		}
	} else if len(sweeps) > 0 {
		all = sweeps[0].series
		along, _ := v.term(sweeps[0].path)
		c.Subtitle += "; each line runs along the " + along
	}
	names := []quantity.Name{quantity.RuinProbability, quantity.TerminalSD}
	if v.some(paysOwners) { // the final surplus then says little
		names = names[:1]
	}
	for _, name := range names {
		if p := v.riskPanel(describe(name), all); p != nil {
			c.Panels = append(c.Panels, p)
		}
	}
	if c.Panels == nil {
		return nil
	}
	return c
}

// riskPanel returns nil if profit does not vary.
func (v *view) riskPanel(q quantity.Info, all []*series) *chart.Panel {
	p := &chart.Panel{
		X: chart.Axis{Label: v.titled("Expected profit", quantity.Money)},
		Y: chart.Axis{Label: v.titled(q.Label, q.Unit), Zero: true},
	}
	var profits []float64
	for i, s := range all {
		l := chart.Layer{Label: s.label, Style: v.theme.Series(i)}
		for _, e := range s.entries {
			if profit, risk := v.profit(e), figureOf(e, q.Name); profit.point() && risk.known() {
				addRange(&l, profit.value, risk.value, max(risk.low, 0), risk.high)
			}
		}
		if profits = append(profits, l.X...); len(l.X) > 1 {
			p.Add(l)
		}
		l.Shape = chart.Points
		l.Width = 3.5 / float64(min(len(s.entries), 3))
		if len(l.X) <= mostMarks {
			p.Add(l)
		}
	}
	varies := func(s *series) bool {
		first := v.profit(s.entries[0])
		return slices.ContainsFunc(s.entries, func(e *campaign.Entry) bool { return v.profit(e).differs(first) })
	}
	if len(profits) < 2 || len(all) == 1 && !varies(all[0]) ||
		len(v.Swept) > 0 && len(v.programs) == 1 && !slices.ContainsFunc(all, varies) {
		return nil
	}
	return p
}
