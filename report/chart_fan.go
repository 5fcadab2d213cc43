package report

import (
	"maps"
	"slices"
	"strconv"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

func (v *view) timeAxis() chart.Axis {
	return chart.Axis{Label: v.titled("Time", quantity.Time), Tight: true}
}

// bandLevels returns the quantiles between which the middle share of the paths lies.
func bandLevels(share float64) (low, high sim.Probability) {
	name := func(p float64) sim.Probability {
		p, _ = strconv.ParseFloat(strconv.FormatFloat(p, 'f', 10, 64), 64)
		return sim.Probability(strconv.FormatFloat(p, 'f', -1, 64))
	}
	return name((1 - share) / 2), name((1 + share) / 2)
}

// heldBands returns the bands that a fan has the quantiles for, the widest first.
func heldBands(f *campaign.Fan) (shares []float64) {
	for _, level := range slices.Sorted(maps.Keys(f.Quantiles)) {
		if p, _ := strconv.ParseFloat(string(level), 64); p < 0.5 {
			shares = append(shares, 1-2*p)
		}
	}
	return shares
}

// quantiles are those of a fan, by level.
type quantiles map[sim.Probability][]float64

// spread returns the height that a band covers in all.
func (q quantiles) spread(share float64) float64 {
	low, high := bandLevels(share)
	if len(q[low]) == 0 || len(q[high]) == 0 {
		return 0
	}
	return slices.Max(q[high]) - slices.Min(q[low])
}

// squeezes reports whether a heavy tail's band would squeeze the rest into a line.
func (q quantiles) squeezes(share float64) bool {
	return q.spread(0.5) > 0 && q.spread(share) > 4*q.spread(0.9)
}

// A fan draws the surplus of some entries over time, on one scale.
type fan struct {
	*view
	peers []*campaign.Entry
	// surviving is set if it is of the paths that are not yet ruined.
	surviving bool
}

// wantsSurvivors reports whether the fans should be of the surviving paths. By default
// they are where a ruined path would stop its dividends, and so outgrow the others.
func (v *view) wantsSurvivors() bool {
	return v.style.Paths == "surviving" || v.style.Paths == "" &&
		v.some(func(e *campaign.Entry) bool { return e.Dividends != nil && !injects(e) })
}

func (v *view) newFan(peers ...*campaign.Entry) fan {
	lacks := func(e *campaign.Entry) bool { return e.Fan.Surviving == nil }
	return fan{v, peers, v.wantsSurvivors() && !slices.ContainsFunc(peers, lacks)}
}

func (f fan) quantilesOf(e *campaign.Entry) quantiles {
	if f.surviving {
		return e.Fan.Surviving
	}
	return e.Fan.Quantiles
}

// survival returns the strip that shows how many paths a fan of the survivors is of.
func (f fan) survival(e *campaign.Entry) *chart.Panel {
	alive := chart.Layer{Shape: chart.Band, X: e.Fan.Times, Low: make([]float64, len(e.Fan.Times)),
		Style: chart.Style{Color: chart.Pale}}
	for _, ruined := range e.Fan.RuinProbability {
		alive.High = append(alive.High, 1-ruined)
	}
	p := &chart.Panel{Y: chart.Axis{Label: "Still alive", Min: new(0.0), Max: new(1.0)}}
	p.Add(alive, chart.Layer{X: alive.X, Y: alive.High, Style: chart.Style{Color: chart.Ink, Width: 1.6}})
	return p
}

func (f fan) panel(e *campaign.Entry) *chart.Panel {
	p := &chart.Panel{X: f.timeAxis(), Y: chart.Axis{Label: f.titled("Surplus", quantity.Money)}}
	q, times := f.quantilesOf(e), e.Fan.Times
	p.Add(f.bands(e)...)
	var paths []sim.Sketch
	if len(f.peers) == 1 {
		paths = e.Fan.Paths[:min(len(e.Fan.Paths), f.style.SamplePaths)]
	}
	for _, s := range paths {
		s = untilRuin(s, e)
		p.Add(chart.Layer{Label: "Sample paths", X: s.Times, Y: s.Surplus,
			Style: chart.Style{Color: chart.Grey, Width: 0.6}, Loose: true})
	}
	median := q["0.5"][:min(len(q["0.5"]), len(times))]
	p.Add(chart.Layer{Label: "Median", X: times[:len(median)], Y: median,
		Style: chart.Style{Color: f.theme.Dark(), Width: 2.2}})
	if f.surviving {
		p.Strip = f.survival(e)
	} else {
		p.Add(f.mean(e))
	}
	alarm := f.theme.Accent(chart.Vermilion)
	ruin := chart.Layer{Shape: chart.Level, Label: "Ruin level", Y: []float64{e.Model.RuinLevel},
		Style: chart.Style{Color: alarm, Width: 1.1}}
	if all := q.spread(0.99); len(f.peers) == 1 && all > 0 && slices.Min(q["0.005"])-e.Model.RuinLevel > 6*all {
		ruin.Loose = true
		ruin.Label = "Ruin level (far below)"
	}
	p.Add(ruin)
	if d := e.Dividends; d != nil && d.Level != nil {
		style := chart.Style{Color: f.theme.Accent(chart.Green), Width: 1.6, Dash: chart.DashDotted}
		p.Add(chart.Layer{Shape: chart.Level, Label: "Dividend level", Y: []float64{float64(*d.Level)}, Style: style})
	}
	for _, s := range paths {
		if s.RuinTime != nil {
			style := chart.Style{Color: alarm, Width: 1.6, Marker: chart.Cross}
			p.Add(chart.Layer{Shape: chart.Points, Label: ruinEvent(e), X: []float64{*s.RuinTime}, Y: ruin.Y, Style: style})
		}
	}
	return p
}

func (f fan) bands(e *campaign.Entry) (layers []chart.Layer) {
	shares := slices.DeleteFunc(slices.Clone(f.style.Bands), func(share float64) bool {
		low, high := bandLevels(share)
		return e.Fan.Quantiles[low] == nil || e.Fan.Quantiles[high] == nil
	})
	if len(shares) == 0 {
		shares = heldBands(e.Fan)
	}
	q := f.quantilesOf(e)
	for i, share := range shares {
		low, high := bandLevels(share)
		dates := min(len(q[low]), len(q[high]), len(e.Fan.Times))
		l := chart.Layer{
			Shape: chart.Band, Label: "Middle " + percent(share), X: e.Fan.Times[:dates], Low: q[low][:dates],
			High:  q[high][:dates],
			Style: chart.Style{Color: f.theme.Tint(i, len(shares))},
		}
		squeezes := func(peer *campaign.Entry) bool { return f.quantilesOf(peer).squeezes(share) }
		if i < len(shares)-1 && slices.ContainsFunc(f.peers, squeezes) && f.style.Frames["fan"].Y.Min == nil {
			l.Loose = true
			l.Label += " (cut off)"
		}
		layers = append(layers, l)
	}
	return layers
}

// mean returns the exact mean if there is one, and else the simulated one in a style of its own.
func (f fan) mean(e *campaign.Entry) chart.Layer {
	switch {
	case e.Fan.ExactMean != nil:
		style := chart.Style{Color: f.theme.Accent(chart.Orange), Width: 2, Dash: chart.Dashed}
		return chart.Layer{Label: "Exact mean", X: e.Fan.Times, Y: e.Fan.ExactMean, Style: style}
	case e.Fan.Mean != nil:
		style := chart.Style{Color: f.theme.Accent(chart.Wine), Width: 2.4, Dash: chart.Dotted}
		return chart.Layer{Label: "Simulated mean", X: e.Fan.Times, Y: e.Fan.Mean, Style: style}
	}
	return chart.Layer{}
}

// injects reports whether an entry's owners make good a deficit, so that its paths go on.
func injects(e *campaign.Entry) bool { return e.Injections != nil }

func ruinEvent(e *campaign.Entry) string {
	if injects(e) {
		return "First injection"
	}
	return "Ruin"
}

// untilRuin ends a path at its ruin. Those of earlier releases go on.
func untilRuin(s sim.Sketch, e *campaign.Entry) sim.Sketch {
	if s.RuinTime == nil || injects(e) {
		return s
	}
	end := slices.IndexFunc(s.Times, func(t float64) bool { return t > *s.RuinTime })
	if end <= 0 {
		return s
	}
	s.Times, s.Surplus = slices.Clone(s.Times[:end]), slices.Clone(s.Surplus[:end])
	if s.Surplus[end-1] >= e.Model.RuinLevel {
		s.Times = append(s.Times, *s.RuinTime)
		s.Surplus = append(s.Surplus, e.Model.RuinLevel)
	}
	return s
}

// afterRuin explains why the surplus of all paths reaches below the ruin level, and above a barrier.
func afterRuin(entries []*campaign.Entry) string {
	ruined := slices.DeleteFunc(slices.Clone(entries), injects)
	switch {
	case len(ruined) == 0:
		return "; injections keep every path going"
	case slices.ContainsFunc(ruined, func(e *campaign.Entry) bool { return e.Dividends != nil }):
		return "; ruined paths are followed on and counted, and pay no dividends"
	}
	return "; ruined paths are followed on and counted"
}

func (f fan) title() string {
	if f.surviving {
		return "Surplus of the surviving paths"
	}
	return "Surplus over time"
}

func (f fan) footer() string {
	switch {
	case !f.surviving:
		return afterRuin(f.peers)
	case slices.ContainsFunc(f.peers, func(e *campaign.Entry) bool { return len(e.Fan.Surviving["0.5"]) < len(e.Fan.Times) }):
		return "; the bands end where too few paths are still alive"
	}
	return ""
}

func (v *view) fanChart(e *campaign.Entry) *chart.Chart {
	f := v.newFan(e)
	return &chart.Chart{
		Title: f.title(), Subtitle: "Ruin probability " + figureOf(e, quantity.RuinProbability).String(),
		Footer: f.footer(), Panels: []*chart.Panel{f.panel(e)},
	}
}

func (v *view) fansTogether(entries []*campaign.Entry) *chart.Chart {
	if len(entries) < 2 {
		return nil
	}
	f := v.newFan(entries...)
	c := &chart.Chart{Name: "fans", Title: f.title() + ", side by side", Subtitle: "All on one scale", Footer: f.footer(),
		Shared: true}
	for _, e := range entries {
		p := f.panel(e)
		p.Title = v.label(e, "")
		c.Panels = append(c.Panels, p)
	}
	return c
}
