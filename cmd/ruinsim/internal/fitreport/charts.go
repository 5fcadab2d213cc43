package fitreport

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process/severity"
)

var observed = chart.Style{Color: chart.Grey, Width: 0.2}

func (s *Study) charts() []*chart.Chart {
	charts := []*chart.Chart{s.quantiles(), s.tail(), s.meanExcess()}
	if f := s.Frequency; f != nil && f.Months != nil {
		charts = append(charts, s.months())
	}
	for _, c := range charts {
		c.Footer = fmt.Sprintf("ruinsim: %s in %s%s", text.Count(s.Claims, "claim"), text.Printable(filepath.Base(s.File)), c.Footer)
	}
	return charts
}

// marks returns the indices of the claims to draw: all of a few, and otherwise
// ever closer together towards both ends.
func (s *Study) marks() (indices []int) {
	for i := 0; i < s.Claims; i += max(min(s.Claims/150, i/8, (s.Claims-i)/30), 1) {
		indices = append(indices, i)
	}
	return indices
}

// beyond returns the plotting position of a claim, as a chance of being exceeded.
func (s *Study) beyond(i int) float64 { return (float64(s.Claims-i) - 0.5) / float64(s.Claims) }

func add(l *chart.Layer, x, y float64) { l.X, l.Y = append(l.X, x), append(l.Y, y) }

func (s *Study) quantiles() *chart.Chart {
	c := &chart.Chart{Name: "qq", Title: "Claims against each law's quantiles", Subtitle: "Best fit first. Above the line, claims are larger than the law expects", Shared: true}
	ends := []float64{s.amounts[0], s.amounts[s.Claims-1]}
	for _, f := range s.Fits[:min(len(s.Fits), 6)] {
		points := chart.Layer{Shape: chart.Points, Label: "Claims", Style: chart.Style{Color: chart.Blue, Width: 0.2}}
		for _, i := range s.marks() {
			if x := severity.InverseSurvival(f.Law, s.beyond(i)); x > ends[0]/10 && x < ends[1]*100 {
				add(&points, x, s.amounts[i])
			}
		}
		p := &chart.Panel{Title: f.Name, X: chart.Axis{Label: "Fitted quantile", Log: true}, Y: chart.Axis{Label: "Claim", Log: true}}
		p.Add(points, chart.Layer{Label: "Perfect fit", X: ends, Y: ends, Style: chart.Style{Color: chart.Vermilion, Width: 1.2}})
		c.Panels = append(c.Panels, p)
	}
	return c
}

// curves adds each law's line over the range of some points.
func (s *Study) curves(p *chart.Panel, points chart.Layer, value func(law severity.Law, x float64) float64) {
	p.Add(points)
	from, to := points.X[0], points.X[len(points.X)-1]
	for k, f := range s.Fits {
		line := chart.Layer{Label: f.Name, Style: chart.Series(k), Loose: true}
		for i := range 121 {
			x := from * math.Pow(to/from, float64(i)/120)
			if y := value(f.Law, x); !math.IsNaN(y) {
				add(&line, x, y)
			}
		}
		p.Add(line)
	}
	if t := s.options.Threshold; t > 0 {
		p.Add(chart.Layer{Shape: chart.Upright, Label: "Threshold", X: []float64{t}, Style: chart.Style{Color: chart.Grey, Width: 0.8}, Loose: true})
	}
}

func (s *Study) tail() *chart.Chart {
	points := chart.Layer{Shape: chart.Points, Label: "Claims", Style: observed}
	for _, i := range s.marks() {
		if i >= s.Claims/20 {
			add(&points, s.amounts[i], s.beyond(i))
		}
	}
	p := &chart.Panel{X: chart.Axis{Label: "Claim", Log: true}, Y: chart.Axis{Label: "Share of claims that are larger", Log: true}}
	s.curves(p, points, severity.Law.Survival)
	return &chart.Chart{Name: "tail", Title: "The tail, on logarithmic scales", Subtitle: "A straight line is a Pareto tail. A law below the points understates large claims", Panels: []*chart.Panel{p}}
}

func (s *Study) meanExcess() *chart.Chart {
	above := make([]float64, s.Claims+1) // the total of the claims from each on
	for i, x := range slices.Backward(s.amounts) {
		above[i] = above[i+1] + x
	}
	points := chart.Layer{Shape: chart.Points, Label: "Claims", Style: observed}
	for _, i := range s.marks() {
		first, _ := slices.BinarySearch(s.amounts, math.Nextafter(s.amounts[i], math.Inf(1)))
		if larger := s.Claims - first; larger >= 5 || i == 0 {
			add(&points, s.amounts[i], above[first]/float64(larger)-s.amounts[i])
		}
	}
	p := &chart.Panel{X: chart.Axis{Label: "Retention"}, Y: chart.Axis{Label: "Mean excess of the claims above it", Zero: true}}
	s.curves(p, points, func(law severity.Law, x float64) float64 {
		if !law.Tail().HasMoment(1) {
			return math.NaN()
		}
		return severity.StopLoss(law, x) / law.Survival(x)
	})
	return &chart.Chart{
		Name: "mean-excess", Title: "Mean excess over a retention", Subtitle: "Flat for an exponential tail; a rising straight line for a Pareto tail",
		Footer: "; each point rests on at least five claims; a law with no mean has no line", Panels: []*chart.Panel{p},
	}
}

func (s *Study) months() *chart.Chart {
	f := s.Frequency
	counts := chart.Layer{Shape: chart.Points, Label: "Observed", Style: chart.Style{Color: chart.Ink, Width: 0.4}}
	fitted := chart.Layer{Label: "Fitted", Style: chart.Series(0)}
	for _, m := range f.Months {
		t := float64(m.Year) + (float64(m.Month)-0.5)/12
		add(&counts, t, m.Claims)
		add(&fitted, t, m.Expected)
	}
	history := &chart.Panel{Title: "Month by month", X: chart.Axis{Label: "Year", Years: true}, Y: chart.Axis{Label: "Claims in the month", Zero: true}}
	history.Add(fitted, counts)
	c := &chart.Chart{Name: "months", Title: "Claims by month", Subtitle: "From " + f.From + " to " + f.To, Panels: []*chart.Panel{history}}
	if f.Monthly == nil {
		return c
	}
	seasons := &chart.Panel{Title: "By calendar month", X: chart.Axis{Label: "Month"}, Y: chart.Axis{Label: "Claims a year", Zero: true}}
	rates := chart.Layer{Shape: chart.Points, Label: "Rate, with 95% interval", Style: chart.Series(1)}
	for i, m := range f.Monthly {
		add(&rates, float64(i), m.Value)
		rates.Low, rates.High = append(rates.Low, max(m.Value-1.96*m.Stderr, 0)), append(rates.High, m.Value+1.96*m.Stderr)
		seasons.X.Names = append(seasons.X.Names, m.Name[:3])
	}
	seasons.Add(chart.Layer{Shape: chart.Level, Label: "Average", Y: []float64{f.Rate.Value}, Style: chart.Style{Color: chart.Grey, Width: 1.2, Dash: chart.Dashed}}, rates)
	c.Subtitle += map[bool]string{true: "; the seasons are real", false: "; the seasons are within noise"}[f.Seasonality.Found] + " (p " + chance(f.Seasonality.Probability) + ")"
	c.Panels = append(c.Panels, seasons)
	return c
}
