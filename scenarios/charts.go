package scenarios

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image/color"
	"path/filepath"
	"slices"
	"strings"
)

// Charts say how a result is drawn. They change no figure.
type Charts struct {
	// Title, if not empty, heads every chart.
	Title string
	// Color is the house colour, or nil. Palette has the colours of the programs, or is nil.
	Color     *color.NRGBA
	Palette   []color.NRGBA
	Grayscale bool
	// Font is the path of a TrueType or OpenType file, or empty.
	Font string
	// Bands has the share of paths within each band of a fan, the widest first.
	Bands       []float64
	SamplePaths int
	// Paths is "all" or "surviving", or empty to leave the choice to the report.
	Paths string
	// Frames has what is set for each kind of chart, by the kind's key.
	Frames map[string]ChartFrame
}

// A ChartFrame is the title and the axes of a kind of chart.
type ChartFrame struct {
	Title string
	X, Y  ChartAxis
}

// A ChartAxis has what is set for an axis. What is empty or nil is left to the chart.
type ChartAxis struct {
	Label    string
	Min, Max *float64
}

// charts reads the checked group.
func (f fields) charts() Charts {
	c := Charts{
		Title: f.text("title"), Grayscale: f.text("grayscale") == "true", Font: f.text("font"), Bands: f.numbers("bands"),
		SamplePaths: int(f.number("sample_paths")), Paths: f.text("paths"), Frames: map[string]ChartFrame{},
	}
	if f.has("color") {
		c.Color = new(parseColor(f.text("color")))
	}
	if palette := f.node.get("palette"); palette != nil {
		for _, item := range palette.items {
			c.Palette = append(c.Palette, parseColor(item.text))
		}
	}
	if c.Bands == nil {
		c.Bands = []float64{0.5, 0.9, 0.99}
	}
	slices.Sort(c.Bands)
	slices.Reverse(c.Bands)
	c.Bands = slices.Compact(c.Bands)
	for _, kind := range chartKinds {
		if frame := (fields{node: f.node.get(kind), form: frameForm}); frame.node != nil {
			c.Frames[kind] = ChartFrame{frame.text("title"), frame.chartAxis("x"), frame.chartAxis("y")}
		}
	}
	return c
}

func (f fields) chartAxis(name string) ChartAxis {
	a := ChartAxis{Label: f.text(name + "_label")}
	if f.has(name + "_min") {
		a.Min = new(f.number(name + "_min"))
	}
	if f.has(name + "_max") {
		a.Max = new(f.number(name + "_max"))
	}
	return a
}

// readCharts reads the group of a checked scenario. A font that a file names is
// looked for in dir, and one that a setting names in the working folder. Its path
// is made absolute, so that a stored result finds it from anywhere.
func readCharts(root *node, dir string) Charts {
	if font := root.get("charts").get("font"); font != nil && dir != "" && !filepath.IsAbs(font.text) {
		if font.line == 0 {
			dir = "."
		}
		if path, err := filepath.Abs(filepath.Join(dir, font.text)); err == nil {
			font.text = path
		}
	}
	return fields{node: root.get("charts"), form: chartsForm}.charts()
}

// StoredCharts returns the charts of a scenario as a result holds it, and that
// scenario, both with some settings applied. Each setting is a path=value within
// the charts group. Any error is an *Error.
func StoredCharts(scenario json.RawMessage, settings ...string) (Charts, json.RawMessage, error) {
	const name = "the result's scenario"
	before, group, after := cutMember(scenario, "charts")
	root, err := parse(name, fmt.Sprintf(`{"charts": %s}`, group))
	if err != nil {
		return Charts{}, nil, err
	}
	for _, setting := range settings {
		if !inCharts(setting) {
			return Charts{}, nil, place{"--set " + setting, 0}.errorf(
				"a stored result can change only its charts, as in charts.grayscale=true; for other figures, run the scenario again")
		}
		if err := override(root, setting); err != nil {
			return Charts{}, nil, err
		}
	}
	if n := root.get("charts"); n != nil {
		if err := (chartsShape{chartsForm}).check(n, "charts"); err != nil {
			return Charts{}, nil, err
		}
	}
	charts := readCharts(root, ".")
	if len(settings) == 0 {
		return charts, scenario, nil
	}
	if n := root.get("charts"); n != nil {
		member := bytes.NewBufferString(`"charts":`)
		n.appendJSON(member, nil)
		before = append(before, member.String())
	}
	return charts, json.RawMessage("{" + strings.Join(slices.Concat(before, after), ",") + "}"), nil
}

// cutMember returns the value of a JSON object's member, which is {} if there is
// none, and the members before and after it as they are written.
func cutMember(object json.RawMessage, name string) (before []string, value json.RawMessage, after []string) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if opening, _ := decoder.Token(); opening != json.Delim('{') {
		return nil, json.RawMessage("{}"), nil
	}
	for decoder.More() {
		key, _ := decoder.Token()
		var member json.RawMessage
		if decoder.Decode(&member) != nil {
			break
		}
		quoted, _ := json.Marshal(key) // it is a string
		switch written := string(quoted) + ":" + string(member); {
		case key == name:
			value = member
		case value == nil:
			before = append(before, written)
		default:
			after = append(after, written)
		}
	}
	if value == nil {
		value = json.RawMessage("{}")
	}
	return before, value, after
}
