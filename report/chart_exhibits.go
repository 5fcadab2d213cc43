package report

import (
	"cmp"
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// exceedance draws the claims at each return period, gross and net of each program.
func (v *view) exceedance(entries []*campaign.Entry) *chart.Chart {
	c := &chart.Chart{Name: "exceedance", Title: "Claims at each return period, gross and net",
		Subtitle: "Simulated, as far as the paths can tell"}
	for _, kind := range []struct {
		title, axis string
		gross, net  quantity.Name
	}{
		{"All claims (aggregate)", "Total", quantity.GrossAggregate, quantity.NetAggregate},
		{"Largest loss (occurrence)", "Largest loss", quantity.GrossOccurrence, quantity.NetOccurrence},
	} {
		p := &chart.Panel{
			Title: kind.title,
			X:     chart.Axis{Label: "Return period (1 in …)", Log: true, Tight: true},
			Y:     chart.Axis{Label: v.titled(kind.axis+" "+v.period(), quantity.Money), Zero: true},
		}
		var exact []chart.Layer
		series := 0
		add := func(e *campaign.Entry, name quantity.Name, label string) {
			p.Add(exceedanceCurve(e, name, label, v.theme.Series(series)))
			exact = append(exact, exactLosses(e, name))
			series++
		}
		for i, e := range entries {
			if i == 0 || e.Point.String() != entries[i-1].Point.String() {
				add(e, kind.gross, "Gross"+v.label(e, "")[len(text.Printable(e.Program)):])
			}
			if len(e.Treaties) > 0 {
				add(e, kind.net, "Net of "+v.label(e, ""))
			}
		}
		if len(p.Layers) == 0 {
			continue
		}
		if v.Run.Paths == 0 {
			c.Subtitle = "By formula"
		} else {
			p.Add(exact...)
		}
		c.Panels = append(c.Panels, p)
	}
	if c.Panels == nil {
		return nil
	}
	return c
}

// exceedanceCurve returns the simulated curve, or without one the figures at the return periods asked for.
func exceedanceCurve(e *campaign.Entry, name quantity.Name, label string, style chart.Style) chart.Layer {
	l := chart.Layer{Label: label, Style: style}
	if x := e.Exceedance; x != nil && len(x.Curves[name]) == len(x.ReturnPeriods) && len(x.ReturnPeriods) > 1 {
		l.X, l.Y = x.ReturnPeriods, x.Curves[name]
		return l
	}
	losses := slices.SortedFunc(slices.Values(e.Losses),
		func(a, b campaign.Loss) int { return cmp.Compare(a.ReturnPeriod, b.ReturnPeriod) })
	for _, loss := range losses {
		if f := leading(&loss.Exhibit, name); f.point() {
			addPoint(&l, loss.ReturnPeriod, f.value)
		}
	}
	if len(l.X) == 1 {
		l.Shape = chart.Points
	}
	return l
}

// exactStyle marks a formula's values on a simulated curve.
var exactStyle = chart.Style{Color: chart.Ink, Width: 0.9, Marker: chart.Ring}

func exactLosses(e *campaign.Entry, name quantity.Name) chart.Layer {
	l := chart.Layer{Shape: chart.Points, Label: "Exact", Style: exactStyle}
	for _, loss := range e.Losses {
		if f := solvedFigure(&loss.Exhibit, name); f.source == solved {
			addPoint(&l, loss.ReturnPeriod, f.value)
		}
	}
	return l
}

// mostLines is how many lines a chart names; the smaller ones are added together.
const mostLines = 6

// tailContributions draws each program's tail as a bar that is split by line.
func (v *view) tailContributions(entries []*campaign.Entry) *chart.Chart {
	entries = slices.DeleteFunc(slices.Clone(entries), func(e *campaign.Entry) bool {
		return len(e.Lines) < 2 || len(e.Lines) != len(entries[0].Lines) || !tailShare(e, 0).point()
	})
	if len(entries) == 0 {
		return nil
	}
	p := &chart.Panel{X: chart.Axis{Label: v.titled("Mean net claims in the tail", quantity.Money), Zero: true}}
	groups := lineGroups(entries[0])
	layers := make([]chart.Layer, len(groups))
	for g, lines := range groups {
		layers[g] = chart.Layer{Shape: chart.Boxes, Label: entries[0].Lines[lines[0]].Name,
			Style: chart.Style{Color: v.theme.Fill(g), Width: 0.5}}
		if len(lines) > 1 {
			layers[g].Label = text.Count(len(lines), "other line")
		}
	}
	for row, e := range slices.Backward(entries) {
		p.Y.Names = append(p.Y.Names, v.label(e, ""))
		y, left := float64(len(entries)-1-row), 0.0
		for g, lines := range groups {
			amount, share := 0.0, 0.0
			for _, line := range lines {
				amount += leading(&e.Lines[line].Exhibit, quantity.TailContribution).value
				share += tailShare(e, line).value
			}
			box := chart.Box{Left: left, Right: left + amount, Bottom: y - 0.33, Top: y + 0.33,
				Text: text.Fixed(100*share, 0) + "%\n" + layers[g].Label}
			layers[g].Boxes = append(layers[g].Boxes, box)
			left += amount
		}
	}
	p.Add(layers...)
	return &chart.Chart{
		Name: "tail-contribution", Title: "What each line brings to the tail", Panels: []*chart.Panel{p},
		Subtitle: "The tail is the worst " + returnPeriod(1/(1-entries[0].Model.Level)) + " of the company's net claims",
	}
}

// lineGroups returns each line by itself or, of too many, the largest and then the rest together.
func lineGroups(e *campaign.Entry) (groups [][]int) {
	lines := lineOrder(e, mostLines)
	if len(lines) <= mostLines {
		return slices.Collect(slices.Chunk(lines, 1))
	}
	return append(slices.Collect(slices.Chunk(lines[:mostLines-1], 1)), lines[mostLines-1:])
}
