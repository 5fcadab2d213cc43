package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// A series is the entries along one swept number, all else being equal.
type series struct {
	label   string
	at      []float64
	entries []*campaign.Entry
}

// mostSeries is the most that a chart shows, and mostMarks the most points on one.
const mostSeries, mostMarks = 12, 50

// along returns the series over a swept path, and how many there are in all. Of
// too many it takes an even choice.
func (v view) along(path string) (chosen []*series, count int) {
	entries := slices.DeleteFunc(slices.Clone(v.Results), func(e *campaign.Entry) bool { return e.Model == nil || e.Point[path] > 1e308 })
	slices.SortStableFunc(entries, func(a, b *campaign.Entry) int { return cmp.Compare(a.Point[path], b.Point[path]) })
	var all []*series
	byLabel := map[string]*series{}
	for _, e := range entries {
		label := v.label(e, path)
		if byLabel[label] == nil {
			byLabel[label] = &series{label: label}
			all = append(all, byLabel[label])
		}
		s := byLabel[label]
		s.at, s.entries = append(s.at, float64(e.Point[path])), append(s.entries, e)
	}
	for i := range min(len(all), mostSeries) {
		chosen = append(chosen, all[i*(len(all)-1)/max(min(len(all), mostSeries)-1, 1)])
	}
	return chosen, len(all)
}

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

func (s *series) simulatedLayer(name quantity.Name, label string, style chart.Style) chart.Layer {
	l := chart.Layer{Shape: chart.Points, Label: label, Style: style}
	for i := 0; i < len(s.entries); i += (len(s.entries) + mostMarks - 1) / mostMarks {
		if estimate, ok := s.entries[i].Simulated[name]; ok {
			addEstimate(&l, s.at[i], estimate)
		}
	}
	return l
}

// sweepCharts draws ruin, dividends and optima against each of the three longest sweeps.
func (v view) sweepCharts() (charts []*chart.Chart) {
	paths := slices.Clone(v.Swept)
	slices.SortStableFunc(paths, func(a, b string) int { return len(v.sweptValues(b)) - len(v.sweptValues(a)) })
	for i, path := range paths[:min(len(paths), 3)] {
		all, count := v.along(path)
		if len(all) == 0 || len(all[0].at) < 2 || i > 0 && len(all[0].at) < 4 {
			continue
		}
		x := chart.Axis{Label: v.termAxis(path), Log: wide(all[0].at)}
		own := []*chart.Chart{v.optimaAlong(all, x)}
		for _, name := range []quantity.Name{quantity.RuinProbability, quantity.UltimateRuinProbability, quantity.DividendsValue, quantity.UltimateDividendsValue} {
			own = append(own, v.sweepChart(describe(name), all, x))
		}
		for _, c := range slices.DeleteFunc(own, func(c *chart.Chart) bool { return c == nil }) {
			c.Name, c.Title = fmt.Sprintf("sweep-%d-%s", slices.Index(v.Swept, path)+1, c.Name), v.against(c.Title, path)
			if count > len(all) {
				c.Footer += fmt.Sprintf("; %d of %d curves are shown", len(all), count)
			}
			charts = append(charts, c)
		}
	}
	return charts
}

// sweepChart draws a quantity. A few series get a panel each, with the
// quantity's bounds and approximations; more share one panel, without them.
func (v view) sweepChart(q quantity.Info, all []*series, x chart.Axis) *chart.Chart {
	c := &chart.Chart{Name: text.Slug(string(q.Name)), Title: q.Label, Subtitle: "Lines are formulas", Shared: true}
	y := chart.Axis{Label: v.titled(q.Label, q.Unit), Log: q.Unit == quantity.Probability}
	apart, varies := len(all) <= 4 && y.Log, false
	for i, s := range all {
		if apart || i == 0 {
			c.Panels = append(c.Panels, &chart.Panel{X: x, Y: y})
		}
		p, style := c.Panels[len(c.Panels)-1], chart.Series(i)
		layers := []chart.Layer{s.formulaLayer(q.Name, s.label, style), s.simulatedLayer(q.Name, s.label, style)}
		if apart {
			p.Title = s.label
			layers = []chart.Layer{s.formulaLayer(q.Name, "Exact", chart.Series(0)), s.simulatedLayer(q.Name, "Simulated", chart.Style{Color: chart.Ink, Width: 1})}
			proxies := slices.DeleteFunc(quantity.All(), func(other quantity.Info) bool {
				// None of them allows for dividends, and a bound that does not hold here would mislead.
				first := s.entries[0]
				return other.Proxy != q.Name || other.Unit != q.Unit || first.Dividends != nil || other.Side != quantity.Neither && first.Analytic[other.Name].Kind == analytic.Approximation
			})
			for k, other := range proxies {
				l := s.formulaLayer(other.Name, other.Label, chart.Series([...]int{1, 2, 11, 22}[k%4]))
				l.Loose = len(layers[0].X)+len(layers[1].X) > 0 && other.Side == quantity.Neither
				p.Add(l)
				varies = varies || !l.Loose && len(l.Y) > 0 && slices.Min(l.Y) < slices.Max(l.Y)
			}
		}
		for _, l := range layers {
			varies = varies || len(l.Y) > 0 && (slices.Min(l.Y) < slices.Max(l.Y) || l.Shape == chart.Points && q.Name == quantity.RuinProbability)
		}
		if p.Add(layers...); len(layers[1].X) > 0 {
			c.Subtitle = "Points are simulated, with 95% intervals; lines are formulas"
		}
	}
	if !varies {
		return nil
	}
	return c
}

// optimaAlong draws each free number's best value.
func (v view) optimaAlong(all []*series, x chart.Axis) *chart.Chart {
	c := &chart.Chart{Name: "optimum", Title: "The best choice"}
	for i, s := range all {
		o := s.entries[0].Optimum
		if o == nil {
			continue
		}
		for d, f := range o.Free {
			k := slices.IndexFunc(c.Panels, func(p *chart.Panel) bool { return p.Y.Label == v.termAxis(f.Path) })
			if k < 0 {
				k, c.Panels = len(c.Panels), append(c.Panels, &chart.Panel{X: x, Y: chart.Axis{Label: v.termAxis(f.Path)}})
			}
			l := chart.Layer{Label: s.label, Style: chart.Series(i)}
			for j, e := range s.entries {
				if e.Optimum != nil && d < len(e.Optimum.Values) {
					addPoint(&l, s.at[j], e.Optimum.Values[d])
				}
			}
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

// riskAndProfit draws each program as a point, or as a line along the last sweep.
func (v view) riskAndProfit() *chart.Chart {
	var all []*series
	if len(v.Swept) == 0 {
		for _, e := range v.single() {
			all = append(all, &series{label: v.label(e, ""), entries: []*campaign.Entry{e}})
		}
	} else {
		all, _ = v.along(v.Swept[len(v.Swept)-1])
	}
	c := &chart.Chart{Name: "risk-and-profit", Title: "Risk against expected profit", Subtitle: "Lower and further right is better"}
	for _, name := range []quantity.Name{quantity.RuinProbability, quantity.TerminalSD} {
		q := describe(name)
		p := &chart.Panel{
			X: chart.Axis{Label: v.titled("Expected gain in surplus", quantity.Money)},
			Y: chart.Axis{Label: v.titled(q.Label, q.Unit), Percent: q.Unit == quantity.Probability, Zero: true},
		}
		var profits []float64
		for i, s := range all {
			l := chart.Layer{Label: s.label, Style: chart.Series(i)}
			for _, e := range s.entries {
				mean, hasMean := figureOf(e, quantity.TerminalMean)
				if risk, ok := figureOf(e, name); ok && hasMean {
					addPoint(&l, mean.value-e.Model.Initial, risk.value)
					l.Low, l.High = append(l.Low, max(risk.value-1.96*risk.stderr, 0)), append(l.High, risk.value+1.96*risk.stderr)
				}
			}
			if profits = append(profits, l.X...); len(l.X) > 1 {
				p.Add(l)
			}
			if l.Shape, l.Width = chart.Points, 3.5/float64(min(len(s.entries), 3)); len(l.X) <= mostMarks {
				p.Add(l)
			}
		}
		if len(profits) > 1 && (len(all) > 1 || slices.Max(profits)-slices.Min(profits) > 1e-6*max(slices.Max(profits), -slices.Min(profits))) {
			c.Panels = append(c.Panels, p)
		}
	}
	if c.Panels == nil {
		return nil
	}
	if len(v.Swept) > 0 {
		along, _ := v.term(v.Swept[len(v.Swept)-1])
		c.Subtitle += "; each line runs along the " + along
	}
	return c
}
