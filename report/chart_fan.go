package report

import (
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

func (v view) timeAxis() chart.Axis {
	return chart.Axis{Label: v.titled("Time", quantity.Time), Tight: true}
}

// lopsided reports whether a heavy tail's outer band would squeeze the rest into a line.
func lopsided(e *campaign.Entry) bool {
	inner := spread(e.Fan, "0.05", "0.95")
	return spread(e.Fan, "0.25", "0.75") > 0 && spread(e.Fan, "0.005", "0.995") > 4*inner
}

// fanPanel draws an entry's quantiles among those of its peers. Alone, it has its sample paths.
func (v view) fanPanel(e *campaign.Entry, peers ...*campaign.Entry) *chart.Panel {
	paths := len(peers) == 1
	f, p := e.Fan, &chart.Panel{X: v.timeAxis(), Y: chart.Axis{Label: v.titled("Surplus", quantity.Money)}}
	for i, band := range []struct {
		low, high sim.Probability
		label     string
	}{{"0.005", "0.995", "Middle 99%"}, {"0.05", "0.95", "Middle 90%"}, {"0.25", "0.75", "Middle 50%"}} {
		if f.Quantiles[band.low] == nil || f.Quantiles[band.high] == nil {
			continue
		}
		l := chart.Layer{Shape: chart.Band, Label: band.label, X: f.Times, Low: f.Quantiles[band.low], High: f.Quantiles[band.high], Style: chart.Style{Color: chart.Blues[i]}}
		if l.Loose = i == 0 && slices.ContainsFunc(peers, lopsided); l.Loose {
			l.Label += " (cut off)"
		}
		p.Add(l)
	}
	if paths {
		for _, s := range f.Paths {
			p.Add(chart.Layer{Label: "Sample paths", X: s.Times, Y: s.Surplus, Style: chart.Style{Color: chart.Grey, Width: 0.6}, Loose: true})
		}
	}
	p.Add(chart.Layer{Label: "Median", X: f.Times, Y: f.Quantiles["0.5"], Style: chart.Style{Color: chart.Navy, Width: 2}})
	mean := chart.Layer{Label: "Exact mean", X: f.Times, Y: f.ExactMean, Style: chart.Style{Color: chart.Orange, Width: 2, Dash: chart.Dashed}}
	if f.ExactMean == nil {
		mean.Label, mean.Y = "Simulated mean", f.Mean
	}
	if mean.Y != nil {
		p.Add(mean)
	}
	ruin := chart.Layer{Shape: chart.Level, Label: "Ruin level", Y: []float64{e.Model.RuinLevel}, Style: chart.Style{Color: chart.Vermilion, Width: 1.4}}
	if all := spread(f, "0.005", "0.995"); paths && all > 0 && slices.Min(f.Quantiles["0.005"])-e.Model.RuinLevel > 6*all {
		ruin.Loose, ruin.Label = true, "Ruin level (far below)"
	}
	p.Add(ruin)
	if d := e.Dividends; d != nil && d.Level != nil {
		p.Add(chart.Layer{Shape: chart.Level, Label: "Dividend " + d.Type, Y: []float64{float64(*d.Level)}, Style: chart.Style{Color: chart.Green, Width: 1.6, Dash: chart.DashDotted}})
	}
	for _, s := range f.Paths {
		if paths && s.RuinTime != nil {
			p.Add(chart.Layer{Shape: chart.Points, Label: "Ruin", X: []float64{*s.RuinTime}, Y: ruin.Y, Style: chart.Style{Color: chart.Vermilion, Width: 1.6, Marker: chart.Cross}})
		}
	}
	return p
}

// spread returns the height that a band covers in all.
func spread(f *campaign.Fan, low, high sim.Probability) float64 {
	if f.Quantiles[low] == nil || f.Quantiles[high] == nil {
		return 0
	}
	return slices.Max(f.Quantiles[high]) - slices.Min(f.Quantiles[low])
}

// ruinInWords gives an entry's simulated ruin probability as a percentage.
func ruinInWords(e *campaign.Entry) string {
	s := e.Simulated[quantity.RuinProbability]
	switch {
	case s.Value == 0:
		return "below " + text.Number(100*s.High, 2) + "%"
	case s.Value < 1e-5:
		return text.WithError(s.Value, s.Stderr)
	}
	return text.WithError(100*s.Value, 100*s.Stderr) + "%"
}

// afterRuin explains why a fan reaches below the ruin level, and above a barrier.
func afterRuin(entries ...*campaign.Entry) string {
	if slices.ContainsFunc(entries, func(e *campaign.Entry) bool { return e.Dividends != nil }) {
		return "; paths go on after ruin, and then pay no dividends"
	}
	return "; paths go on after ruin"
}

func (v view) fanChart(e *campaign.Entry) *chart.Chart {
	return &chart.Chart{
		Name: v.fileName("fan", e), Title: "Surplus over time: " + v.label(e, ""), Subtitle: "Ruin probability " + ruinInWords(e),
		Footer: afterRuin(e), Panels: []*chart.Panel{v.fanPanel(e, e)},
	}
}

func (v view) fansTogether(entries []*campaign.Entry) *chart.Chart {
	if len(entries) < 2 {
		return nil
	}
	c := &chart.Chart{Name: "fans", Title: "Surplus over time, side by side", Subtitle: "All on one scale", Footer: afterRuin(entries...), Shared: true}
	for _, e := range entries {
		p := v.fanPanel(e, entries...)
		p.Title, c.Panels = v.label(e, ""), append(c.Panels, p)
	}
	return c
}

func (v view) ruinOverTime(entries []*campaign.Entry) *chart.Chart {
	if len(entries) == 0 {
		return nil
	}
	c := &chart.Chart{Name: "ruin-over-time", Title: "Probability of ruin by each date", Subtitle: "Simulated, with 95% bands"}
	p := &chart.Panel{X: v.timeAxis(), Y: chart.Axis{Label: "Ruined so far", Percent: true, Zero: true}}
	for i, e := range entries {
		f, label := e.Fan, v.label(e, "")
		p.Add(chart.Layer{Shape: chart.Band, Label: label, X: f.Times, Low: f.RuinLow, High: f.RuinHigh, Style: chart.Series(i).Faint()},
			chart.Layer{Label: label, X: f.Times, Y: f.RuinProbability, Style: chart.Series(i)})
		if len(f.Times) <= 7 { // the lines between so few dates are only a guide
			p.Add(chart.Layer{Shape: chart.Points, Label: label, X: f.Times[1:], Y: f.RuinProbability[1:], Style: chart.Series(i)})
		}
	}
	if !slices.ContainsFunc(entries, func(e *campaign.Entry) bool { return slices.Max(e.Fan.RuinProbability) > 0 }) {
		c.Subtitle = "No path was ruined; the band shows how large the probability could still be (95%)"
	}
	c.Panels = []*chart.Panel{p}
	return c
}

// finalSurplus draws each entry's distribution at the horizon.
func (v view) finalSurplus(entries []*campaign.Entry) *chart.Chart {
	c := &chart.Chart{Name: "final-surplus", Title: "Distribution of the surplus at the horizon", Subtitle: "Far tails are left out", Shared: true}
	var widths []float64
	for _, e := range entries {
		d := e.Fan.Final
		if d == nil {
			continue
		}
		p := &chart.Panel{X: chart.Axis{Label: v.titled("Final surplus", quantity.Money)}, Y: chart.Axis{Label: "Density", Zero: true, Bare: true}}
		bars := chart.Layer{Shape: chart.Band, Label: "Simulated paths", Style: chart.Style{Color: chart.Blues[2]}}
		for i, share := range d.Shares {
			density := share / (d.Edges[i+1] - d.Edges[i])
			bars.X, bars.Low, bars.High = append(bars.X, d.Edges[i], d.Edges[i+1]), append(bars.Low, 0, 0), append(bars.High, density, density)
		}
		p.Add(bars, chart.Layer{Shape: chart.Upright, Label: "Ruin level", X: []float64{e.Model.RuinLevel}, Style: chart.Style{Color: chart.Vermilion, Width: 1.4}, Loose: true})
		p.Title = v.label(e, "")
		if atRisk, ok := e.Simulated[quantity.ValueAtRisk]; ok {
			if len(entries) <= 6 {
				p.Title += ": VaR " + text.Supported(atRisk.Value, 5*atRisk.Stderr)
			}
			p.Add(chart.Layer{
				Shape: chart.Upright, Label: "Initial surplus less the " + chart.Percent(e.Model.Level) + " value at risk (VaR)",
				X: []float64{e.Model.Initial - atRisk.Value}, Style: chart.Style{Color: chart.Ink, Width: 1.6, Dash: chart.Dashed},
			})
		}
		c.Panels, widths = append(c.Panels, p), append(widths, d.Edges[1]-d.Edges[0])
	}
	if c.Panels == nil {
		return nil
	}
	if slices.Max(widths) > 8*slices.Min(widths) {
		c.Shared, c.Subtitle = false, c.Subtitle+", and each has a scale of its own"
	}
	return c
}
