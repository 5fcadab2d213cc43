package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/scenarios"
)

// readStyle takes the charts group from the result's scenario. What cannot be done
// as it asks is told, and never costs the result its reports.
func (v *view) readStyle(tell func(string)) {
	var err error
	if v.style, _, err = scenarios.StoredCharts(v.Scenario); err != nil {
		tell(err.Error() + "; the charts are drawn in ruinsim's own style")
		v.style, _, _ = scenarios.StoredCharts(nil)
	}
	v.theme = chart.Theme{Color: v.style.Color, Palette: v.style.Palette, Grayscale: v.style.Grayscale}
	if v.style.Font == "" {
		return
	}
	if v.theme.Font, err = chart.LoadFont(v.style.Font); err != nil {
		tell("charts.font: " + err.Error() + "; the charts are drawn in ruinsim's own font")
	}
}

// frame gives a chart its headings, and the axes that the scenario asks for.
func (v *view) frame(d drawing) {
	frame, context := v.style.Frames[d.kind], text.Printable(v.Name)
	switch {
	case frame.Title != "":
		d.Title = frame.Title
		if v.style.Title != "" {
			context = v.style.Title
		}
		if d.subject != "" && v.Len() > 1 {
			context += ", " + d.subject
		}
	case v.style.Title != "":
		context = d.Title
		d.Title = v.style.Title
	}
	d.Subtitle = strings.TrimSuffix(context+". "+d.Subtitle, ". ")
	for _, p := range d.Panels {
		frameAxis(&p.X, frame.X)
		frameAxis(&p.Y, frame.Y)
	}
}

func frameAxis(a *chart.Axis, asked scenarios.ChartAxis) {
	if asked.Label != "" {
		a.Label = asked.Label
	}
	if asked.Min != nil {
		a.Min = asked.Min
	}
	if asked.Max != nil {
		a.Max = asked.Max
	}
	if a.Min != nil && *a.Min <= 0 || a.Max != nil && *a.Max <= 0 { // a logarithmic axis cannot reach it
		a.Log = false
	}
}

// unmet says what the charts group asks for that the charts do not show.
func (v *view) unmet(all []drawing) (messages []string) {
	drawn := func(kind string) bool {
		return slices.ContainsFunc(all, func(d drawing) bool { return d.kind == kind })
	}
	for _, kind := range slices.Sorted(maps.Keys(v.style.Frames)) {
		if !drawn(kind) {
			messages = append(messages, fmt.Sprintf("charts.%s has no effect: this result has no such chart", kind))
		}
	}
	if drawn("fan") {
		messages = append(messages, v.unmetByFans()...)
	}
	var lacking []rune
	for _, d := range all {
		lacking = append(lacking, v.theme.Lacks(d.Chart)...)
	}
	if slices.Sort(lacking); lacking != nil {
		lacking = slices.Compact(lacking)
		messages = append(messages, "the charts' font lacks letters such as "+string(lacking[:min(len(lacking), 5)])+
			"; set charts.font to the path of a font that has them")
	}
	return messages
}

func (v *view) unmetByFans() (messages []string) {
	const remedy = "; give it to `ruinsim run`, with --resume to keep the paths already simulated"
	fans := slices.DeleteFunc(v.single(), func(e *campaign.Entry) bool { return e.Fan == nil })
	f := fans[0].Fan
	held := heldBands(f)
	for _, share := range v.style.Bands {
		if low, _ := bandLevels(share); f.Quantiles[low] == nil {
			var words []string
			for _, other := range held {
				words = append(words, percent(other))
			}
			messages = append(messages, fmt.Sprintf("charts.bands: the result has no band of %s, only %s%s", percent(share),
				text.List(words), remedy))
		}
	}
	if v.style.Paths == "surviving" && f.Surviving == nil {
		messages = append(messages, "charts.paths: this result did not count the surviving paths; run the scenario again")
	}
	if asked := v.style.SamplePaths; asked > len(f.Paths) && int64(asked) <= fans[0].Paths {
		messages = append(messages, fmt.Sprintf("charts.sample_paths: the result holds %d, not %d%s", len(f.Paths), asked,
			remedy))
	}
	return messages
}
