package fitreport

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process/severity"
)

var observed = chart.Style{Color: chart.Grey, Width: 0.2}

// mostCharted is the number of lines that get charts.
const mostCharted = 12

func (s *Study) charts() (charts []*chart.Chart) {
	books := slices.Clone(s.books())
	slices.SortStableFunc(books, func(a, b *Book) int { return cmp.Compare(b.Total, a.Total) })
	for _, b := range books[:min(len(books), mostCharted)] {
		if len(b.Fits) == 0 {
			continue
		}
		p := newPlot(b, s.options.Threshold)
		own := []*chart.Chart{p.quantiles(), p.tail(), p.meanExcess()}
		if f := b.Frequency; f != nil && f.Months != nil {
			own = append(own, p.months())
		}
		for _, c := range own {
			if b.Capped > 0 && c.Name != "months" {
				c.Footer = "; the points allow for capped claims, by Kaplan and Meier's estimate"
			}
			c.Footer = fmt.Sprintf("ruinsim: %s in %s%s", text.Count(b.Claims, "claim"), text.Printable(filepath.Base(s.File)), c.Footer)
			if s.Lines != nil {
				c.Name = strings.TrimRight(fmt.Sprintf("%s-%d-%s", c.Name, slices.Index(s.Lines, b)+1, text.Slug(b.Name)), "-")
				c.Title = text.Shorten(b.Name, text.Within(30)) + ": " + strings.ToLower(c.Title[:1]) + c.Title[1:]
			}
		}
		charts = append(charts, own...)
	}
	return charts
}

// A plot is a book as its charts show it.
type plot struct {
	*Book
	// sizes are as many as the claims, and ascend. The first known of them are below the highest limit.
	sizes []float64
	known int
	// laws are the chosen one, and then the best of the others.
	laws      []namedLaw
	threshold float64
}

type namedLaw struct {
	name string
	severity.Law
}

func newPlot(b *Book, threshold float64) *plot {
	p := &plot{Book: b, sizes: b.amounts, known: b.Claims, threshold: cmp.Or(b.Chosen.Threshold, threshold)}
	p.laws = []namedLaw{{b.Chosen.Name + " (chosen)", b.Chosen.Law}}
	if b.Chosen.UsesClaims {
		p.laws[0].name = "empirical body (chosen)"
	}
	for _, f := range b.Fits {
		if !b.isChosen(f) && len(p.laws) < 6 {
			p.laws = append(p.laws, namedLaw{f.Name, f.Law})
		}
	}
	if b.Capped == 0 {
		return p
	}
	p.sizes = make([]float64, 0, b.Claims)
	weight := 0.0
	for i, x := range b.selection.Amounts {
		p.known = len(p.sizes)
		for weight += b.selection.Weights[i]; float64(len(p.sizes))+0.5 < weight || i == len(b.selection.Amounts)-1; {
			if len(p.sizes) == b.Claims {
				break
			}
			p.sizes = append(p.sizes, x)
		}
	}
	p.known = max(p.known, 2)
	return p
}

// marks returns the indices of the claims to draw: all of a few, and otherwise
// ever closer together towards both ends.
func (s *plot) marks() (indices []int) {
	for i := 0; i < s.known; i += max(min(s.Claims/150, i/8, (s.Claims-i)/30), 1) {
		indices = append(indices, i)
	}
	return indices
}

// beyond returns the plotting position of a claim, as a chance of being exceeded.
func (s *plot) beyond(i int) float64 { return (float64(s.Claims-i) - 0.5) / float64(s.Claims) }

func add(l *chart.Layer, x, y float64) { l.X, l.Y = append(l.X, x), append(l.Y, y) }

func (s *plot) quantiles() *chart.Chart {
	c := &chart.Chart{Name: "qq", Title: "Claims against each law's quantiles", Subtitle: "Above the line, claims are larger than the law expects", Shared: true}
	ends := []float64{s.sizes[0], s.sizes[s.Claims-1]}
	for _, f := range s.laws {
		points := chart.Layer{Shape: chart.Points, Label: "Claims", Style: chart.Style{Color: chart.Blue, Width: 0.2}}
		for _, i := range s.marks() {
			if x := severity.InverseSurvival(f.Law, s.beyond(i)); x > ends[0]/10 && x < ends[1]*100 {
				add(&points, x, s.sizes[i])
			}
		}
		p := &chart.Panel{Title: f.name, X: chart.Axis{Label: "Fitted quantile", Log: true}, Y: chart.Axis{Label: "Claim", Log: true}}
		p.Add(points, chart.Layer{Label: "Perfect fit", X: ends, Y: ends, Style: chart.Style{Color: chart.Vermilion, Width: 1.2}})
		c.Panels = append(c.Panels, p)
	}
	return c
}

// curves adds each law's line over the range of some points.
func (s *plot) curves(p *chart.Panel, points chart.Layer, value func(law severity.Law, x float64) float64) {
	p.Add(points)
	from, to := points.X[0], points.X[len(points.X)-1]
	for k, f := range s.laws {
		line := chart.Layer{Label: f.name, Style: chart.Series(k), Loose: true}
		for i := range 121 {
			x := from * math.Pow(to/from, float64(i)/120)
			if y := value(f.Law, x); !math.IsNaN(y) {
				add(&line, x, y)
			}
		}
		p.Add(line)
	}
	if t := s.threshold; t > 0 {
		p.Add(chart.Layer{Shape: chart.Upright, Label: "Threshold", X: []float64{t}, Style: chart.Style{Color: chart.Grey, Width: 0.8}, Loose: true})
	}
}

func (s *plot) tail() *chart.Chart {
	points := chart.Layer{Shape: chart.Points, Label: "Claims", Style: observed}
	for _, i := range s.marks() {
		if i >= s.known/20 {
			add(&points, s.sizes[i], s.beyond(i))
		}
	}
	p := &chart.Panel{X: chart.Axis{Label: "Claim", Log: true}, Y: chart.Axis{Label: "Share of claims that are larger", Log: true}}
	s.curves(p, points, severity.Law.Survival)
	return &chart.Chart{Name: "tail", Title: "The tail, on logarithmic scales", Subtitle: "A straight line is a Pareto tail. A law below the points understates large claims", Panels: []*chart.Panel{p}}
}

func (s *plot) meanExcess() *chart.Chart {
	above := make([]float64, s.Claims+1) // the total of the claims from each on
	for i, x := range slices.Backward(s.sizes) {
		above[i] = above[i+1] + x
	}
	points := chart.Layer{Shape: chart.Points, Label: "Claims", Style: observed}
	for _, i := range s.marks() {
		first, _ := slices.BinarySearch(s.sizes, math.Nextafter(s.sizes[i], math.Inf(1)))
		if larger := s.Claims - first; larger >= 5 || i == 0 {
			add(&points, s.sizes[i], above[first]/float64(larger)-s.sizes[i])
		}
	}
	p := &chart.Panel{X: chart.Axis{Label: "Retention"}, Y: chart.Axis{Label: "Mean excess of the claims above it", Zero: true}}
	top, subtitle := num.Inf, "Flat for an exponential tail; a rising straight line for a Pareto tail"
	if s.Capped > 0 {
		top = s.sizes[s.Claims-1]
		subtitle = "Claims and laws alike are cut off at " + text.Number(top, 6)
	}
	s.curves(p, points, func(law severity.Law, x float64) float64 {
		if excess := severity.Integral(law, 0, 0, x, top) / law.Survival(x); num.Finite(excess) {
			return excess
		}
		return math.NaN()
	})
	return &chart.Chart{
		Name: "mean-excess", Title: "Mean excess over a retention", Subtitle: subtitle,
		Footer: "; each point rests on at least five claims; a law with no mean has no line", Panels: []*chart.Panel{p},
	}
}

func (s *plot) months() *chart.Chart {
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
	if f.Exposure != nil {
		seasons.Y.Label += ", at the latest exposure"
	}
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
