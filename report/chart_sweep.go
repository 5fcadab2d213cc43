package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// formulaLayer returns a series' analytic values, as a line unless there is only one.
func (s *series) formulaLayer(name quantity.Name, label string, style chart.Style) chart.Layer {
	l := chart.Layer{Label: label, Style: style}
	for i, e := range s.entries {
		if a, ok := e.Analytic[name]; ok {
			addPoint(&l, s.at[i], a.Value)
		}
	}
	if len(l.X) == 1 {
		l.Shape, l.Marker = chart.Points, chart.Ring
	}
	return l
}

// simulatedLayer returns a series' estimates. One that has only bounds is a bar with no mark.
func (s *series) simulatedLayer(name quantity.Name, label string, style chart.Style) chart.Layer {
	l := chart.Layer{Shape: chart.Points, Label: label, Style: style}
	for i, e := range s.entries {
		f := simulatedFigure(own(e), name)
		switch {
		case !f.known() || !among(i, len(s.entries), mostMarks):
		case f.point() || f.value == f.low || f.value == f.high:
			addRange(&l, s.at[i], f.value, f.low, f.high)
		default:
			addRange(&l, s.at[i], math.NaN(), f.low, f.high)
		}
	}
	return l
}

// swept returns the quantities that are drawn against a swept number.
func (v *view) swept() []quantity.Name {
	names := []quantity.Name{
		quantity.RuinProbability, quantity.UltimateRuinProbability, quantity.DividendsValue, quantity.UltimateDividendsValue,
		quantity.RequiredCapital,
	}
	if v.lossModel() {
		names = []quantity.Name{quantity.NetClaimsMean, quantity.NetClaimsTailMean}
	}
	for _, name := range v.asked() {
		if describe(name).Simulated && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// sweepCharts draws optima, ruin and what else the scenario asks for against each sweep.
func (v *view) sweepCharts(sweeps []sweep) (all []drawing) {
	for _, s := range sweeps {
		if len(s.series) == 0 {
			continue
		}
		x, against := chart.Axis{Label: "Point of the table", Whole: true}, " at each point"
		if s.path != "" {
			x, against = chart.Axis{Label: v.termAxis(s.path), Log: wide(s.series[0].at)}, v.against("", s.path)
		}
		charts := []*chart.Chart{s.withCount(v.optimaAlong(s.series, x), len(s.series))}
		for _, name := range v.swept() {
			drawn := s.series
			if v.formulasOf(name) != nil { // each then needs a panel
				drawn = slices.DeleteFunc(slices.Clone(drawn), func(one *series) bool { return !one.hasFormula(name) })
				drawn = evenly(drawn, mostPanels)
			}
			if c := v.sweepChart(describe(name), drawn, x); c != nil {
				charts = append(charts, s.withCount(c, len(drawn)))
			}
		}
		for _, d := range drawings("sweep", charts...) {
			d.Name = fmt.Sprintf("sweep-%d-%s", max(slices.Index(v.Swept, s.path), 0)+1, d.Name)
			d.Title += against
			all = append(all, d)
		}
	}
	return all
}

// withCount says on a chart, which may be nil, that it has only some of the sweep's series.
func (s sweep) withCount(c *chart.Chart, drawn int) *chart.Chart {
	if c != nil && drawn < s.count {
		c.Footer += fmt.Sprintf("; %d of %s are shown", drawn, text.Count(s.count, "curve"))
	}
	return c
}

// mostPanels is the most series that get a panel each.
const mostPanels = 4

// sweepChart draws a quantity. A few series of a probability get a panel each, with
// its bounds and approximations; more share one panel, without them.
func (v *view) sweepChart(q quantity.Info, all []*series, x chart.Axis) *chart.Chart {
	c := &chart.Chart{Name: text.Slug(string(q.Name)), Title: q.Label, Subtitle: "Lines are formulas", Shared: true}
	y := chart.Axis{Label: v.titled(q.Label, q.Unit)}
	formulas := v.formulasOf(q.Name)
	apart := len(all) <= mostPanels && q.Unit == quantity.Probability || formulas != nil
	for i, s := range all {
		if apart || i == 0 {
			c.Panels = append(c.Panels, &chart.Panel{X: x, Y: y})
		}
		p := c.Panels[len(c.Panels)-1]
		if !apart {
			p.Add(s.formulaLayer(q.Name, s.label, v.theme.Series(i)), s.simulatedLayer(q.Name, s.label, v.theme.Series(i)))
			continue
		}
		if len(all) > 1 || v.Len() > len(s.entries) {
			p.Title = s.label
		}
		exact := s.formulaLayer(q.Name, "Exact", v.theme.Series(0))
		estimates := s.simulatedLayer(q.Name, "Simulated", chart.Style{Color: chart.Ink, Width: 1})
		if p.Add(exact); formulas == nil {
			p.Add(v.proxies(q, s, len(exact.X)+len(estimates.X) > 0)...)
		} else {
			v.addUserFormulas(p, s, formulas)
		}
		p.Add(estimates)
	}
	varies, simulated := formulas != nil, false
	for _, p := range c.Panels {
		for _, l := range p.Layers {
			simulated = simulated || l.Low != nil
			always := l.Low != nil && q.Name == quantity.RuinProbability
			varies = varies || !l.Loose && (always || !steady(l.Y))
		}
	}
	if !varies || c.Panels == nil {
		return nil
	}
	if simulated {
		c.Subtitle = "Points are simulated, with 95% intervals; lines are formulas"
	}
	logarithmic := q.Unit == quantity.Probability && spansDecades(c.Panels...)
	for _, p := range c.Panels {
		p.Y.Log = logarithmic
	}
	dropUnseen(c.Panels)
	return c
}

// steady reports whether some values differ by no more than a numerical method's would.
func steady(values []float64) bool {
	lo, hi := slices.Min(values), slices.Max(values)
	return hi-lo <= 1e-3*max(hi, -lo)
}

// dropUnseen removes the loose layers that lie wholly outside what the others span,
// so that the legend names nothing that cannot be seen.
func dropUnseen(panels []*chart.Panel) {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, p := range panels {
		for _, l := range p.Layers {
			for _, y := range l.Y {
				if !l.Loose && !math.IsNaN(y) {
					lo, hi = min(lo, y), max(hi, y)
				}
			}
		}
	}
	for _, p := range panels {
		p.Layers = slices.DeleteFunc(p.Layers, func(l chart.Layer) bool {
			return l.Loose && (slices.Max(l.Y) < 0.9*lo || slices.Min(l.Y) > 1.1*hi)
		})
	}
}

// proxies returns the bounds and approximations of a quantity. Beside the quantity
// itself, approximations do not widen the axes.
func (v *view) proxies(q quantity.Info, s *series, beside bool) (layers []chart.Layer) {
	first, count := s.entries[0], 0
	if first.Dividends != nil { // none of them allows for dividends
		return nil
	}
	for _, other := range quantity.All() {
		// A bound that does not hold here would mislead.
		if other.Proxy != q.Name || other.Unit != q.Unit ||
			other.Side != quantity.Neither && first.Analytic[other.Name].Kind == analytic.Approximation {
			continue
		}
		l := s.formulaLayer(other.Name, other.Label, v.theme.Series([...]int{1, 2, 11, 22}[count%4]))
		l.Loose = beside && other.Side == quantity.Neither
		layers = append(layers, l)
		count++
	}
	return layers
}

// spansDecades reports whether the values above 0 that some panels must show are of very different sizes.
func spansDecades(panels ...*chart.Panel) bool {
	lo, hi := math.Inf(1), 0.0
	for _, p := range panels {
		for _, l := range p.Layers {
			for _, y := range l.Y {
				if y > 0 && !l.Loose {
					lo, hi = min(lo, y), max(hi, y)
				}
			}
		}
	}
	return hi > 15*lo
}

// optimaAlong draws each free number's best value.
func (v *view) optimaAlong(all []*series, x chart.Axis) *chart.Chart {
	c := &chart.Chart{Name: "optimum", Title: "The best choice"}
	for i, s := range all {
		o := s.entries[0].Optimum
		if o == nil {
			continue
		}
		for d, f := range o.Free {
			k := slices.IndexFunc(c.Panels, func(p *chart.Panel) bool { return p.Y.Label == v.termAxis(f.Path) })
			if k < 0 {
				k = len(c.Panels)
				c.Panels = append(c.Panels, &chart.Panel{X: x, Y: chart.Axis{Label: v.termAxis(f.Path)}})
			}
			l := s.choices(d, v.theme.Series(i))
			c.Panels[k].Add(l)
			if l.Shape = chart.Points; len(l.X) <= mostMarks {
				c.Panels[k].Add(l)
			}
		}
	}
	if c.Panels == nil {
		return nil
	}
	return c
}

func (s *series) choices(d int, style chart.Style) chart.Layer {
	l := chart.Layer{Label: s.label, Style: style}
	for i, e := range s.entries {
		if e.Optimum != nil && d < len(e.Optimum.Values) {
			addPoint(&l, s.at[i], e.Optimum.Values[d])
		}
	}
	return l
}
