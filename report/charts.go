package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/text"
)

// The most entries that get charts of their own: of a sweep, and otherwise.
const mostPoints, mostPrograms = 12, 24

// A drawing is a chart, with what the scenario's charts group needs to know of it.
type drawing struct {
	*chart.Chart
	// kind is its key in that group.
	kind string
	// subject is the entry that its title names, if any.
	subject string
}

// drawings returns those of some charts that are not nil.
func drawings(kind string, charts ...*chart.Chart) (all []drawing) {
	for _, c := range charts {
		if c != nil {
			all = append(all, drawing{Chart: c, kind: kind})
		}
	}
	return all
}

// eachOf returns a chart for each entry that gets one, with the entry's name in its title.
func (v *view) eachOf(kind string, entries []*campaign.Entry, draw func(e *campaign.Entry) *chart.Chart) (all []drawing) {
	for _, e := range entries {
		if c := draw(e); c != nil {
			c.Name = v.fileName(text.Slug(kind), e)
			c.Title += ": " + v.label(e, "")
			all = append(all, drawing{c, kind, v.label(e, "")})
		}
	}
	return all
}

// single returns the entries that get charts of their own.
func (v *view) single() []*campaign.Entry {
	if v.Len() > mostPoints && len(v.Swept) > 0 {
		return nil
	}
	return modelled(v.entries[:min(len(v.entries), mostPrograms)])
}

// charts returns those that apply to the result, in the page's order.
func (v *view) charts() ([]drawing, error) {
	sweeps, err := v.sweeps()
	if err != nil {
		return nil, err
	}
	single := v.single()
	simulated := slices.DeleteFunc(slices.Clone(single), func(e *campaign.Entry) bool { return e.Fan == nil })
	var lead []drawing
	fans := v.eachOf("fan", simulated, v.fanChart)
	if len(fans) == 1 {
		lead, fans = fans, nil
	}
	all := slices.Concat(
		lead,
		v.sweepCharts(sweeps),
		drawings("fan", v.fansTogether(simulated)),
		v.optimumCharts(),
		drawings("ruin_over_time", v.ruinOverTime(simulated)),
		drawings("final_surplus", v.finalSurplus(simulated)),
		drawings("risk_and_profit", v.riskAndProfit(sweeps)),
		drawings("exceedance", v.exceedance(single)),
		drawings("tail_contribution", v.tailContributions(single)),
		v.eachOf("layers", single, v.layersChart),
		v.eachOf("ceded_result", single, v.cededResult),
		fans,
	)
	for _, d := range all {
		d.Footer = "ruinsim: " + v.provenance() + d.Footer
		if v.Len() > mostPrograms && len(v.Swept) == 0 {
			d.Footer += fmt.Sprintf("; charts show the first %d of %d programs", mostPrograms, v.Len())
		}
		v.frame(d)
	}
	return all, nil
}

// fileName names an entry's chart. The entry's position keeps names apart.
func (v *view) fileName(kind string, e *campaign.Entry) string {
	return strings.TrimSuffix(fmt.Sprintf("%s-%02d-%s", kind, slices.Index(v.entries, e)+1, text.Slug(v.label(e, ""))), "-")
}

// addPoint adds a point to a layer.
func addPoint(l *chart.Layer, x, y float64) {
	l.X = append(l.X, x)
	l.Y = append(l.Y, y)
}

// addRange adds a point with its interval.
func addRange(l *chart.Layer, x, y, low, high float64) {
	addPoint(l, x, y)
	l.Low = append(l.Low, low)
	l.High = append(l.High, high)
}

// wide reports whether ascending values are better shown on a logarithmic axis.
func wide(values []float64) bool {
	n := len(values)
	return n > 2 && values[0] > 0 && values[n-1] > 30*values[0] && values[n/2] < 0.3*values[n-1]
}
