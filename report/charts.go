package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/sim"
)

// The most entries that get charts of their own: of a sweep, and otherwise.
const mostPoints, mostPrograms = 12, 24

// single returns the entries that get charts of their own.
func (v view) single() []*campaign.Entry {
	if len(v.Results) > mostPoints && len(v.Swept) > 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(v.Results[:min(len(v.Results), mostPrograms)]), func(e *campaign.Entry) bool { return e.Model == nil })
}

// charts returns those that apply to the result, in the page's order.
func (v view) charts() []*chart.Chart {
	simulated := slices.DeleteFunc(v.single(), func(e *campaign.Entry) bool { return e.Fan == nil })
	charts := slices.Concat(v.sweepCharts(), []*chart.Chart{v.fansTogether(simulated)}, v.optimumCharts())
	charts = append(charts, v.ruinOverTime(simulated), v.finalSurplus(simulated), v.riskAndProfit())
	for _, e := range simulated {
		charts = append(charts, v.fanChart(e))
	}
	if len(simulated) == 1 { // its fan leads
		charts = slices.Concat(charts[len(charts)-1:], charts[:len(charts)-1])
	}
	charts = slices.DeleteFunc(charts, func(c *chart.Chart) bool { return c == nil })
	for _, c := range charts {
		c.Subtitle = strings.TrimSuffix(text.Printable(v.Name)+". "+c.Subtitle, ". ")
		c.Footer = "ruinsim: " + v.provenance() + c.Footer
		if len(v.Results) > mostPrograms && len(v.Swept) == 0 {
			c.Footer += fmt.Sprintf("; charts show the first %d of %d programs", mostPrograms, len(v.Results))
		}
	}
	return charts
}

// fileName names an entry's chart. The entry's position keeps names apart.
func (v view) fileName(kind string, e *campaign.Entry) string {
	return strings.TrimSuffix(fmt.Sprintf("%s-%02d-%s", kind, slices.Index(v.Results, e)+1, text.Slug(v.label(e, ""))), "-")
}

// addPoint adds a point to a layer.
func addPoint(l *chart.Layer, x, y float64) { l.X, l.Y = append(l.X, x), append(l.Y, y) }

// addEstimate adds a point with its interval.
func addEstimate(l *chart.Layer, x float64, e sim.Estimate) {
	addPoint(l, x, e.Value)
	l.Low, l.High = append(l.Low, e.Low), append(l.High, e.High)
}

// wide reports whether ascending values are better shown on a logarithmic axis.
func wide(values []float64) bool {
	n := len(values)
	return n > 2 && values[0] > 0 && values[n-1] > 30*values[0] && values[n/2] < 0.3*values[n-1]
}
