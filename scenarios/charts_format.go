package scenarios

import (
	"encoding/hex"
	"image/color"
	"maps"
	"slices"
	"strings"

	"golang.org/x/image/colornames"

	"github.com/ruinsim/ruinsim/internal/text"
)

// chartKinds are the keys under which a kind of chart gets its title and axes.
var chartKinds = []string{
	"fan", "ruin_over_time", "final_surplus", "risk_and_profit", "sweep", "optimum", "optimum_map",
	"exceedance", "tail_contribution", "layers", "ceded_result",
}

var (
	frameForm = &form{name: "a kind of chart", doc: "its title and axes", keys: []key{
		{"title", phrase{}, optional, ""},
		{"x_label", phrase{}, optional, ""},
		{"y_label", phrase{}, optional, ""},
		{"x_min", anyNumber.unswept(), optional, ""},
		{"x_max", anyNumber.unswept(), optional, ""},
		{"y_min", anyNumber.unswept(), optional, ""},
		{"y_max", anyNumber.unswept(), optional, ""},
	}}

	chartsForm = func() *form {
		f := &form{name: "charts", doc: "how the result is drawn; it changes no figure", keys: []key{
			{"title", phrase{}, optional, "heads every chart"},
			{"color", colorShape{}, optional, "the house colour"},
			{"palette", listOf{colorShape{}, 1}, optional, "the colours of the programs, in order"},
			{"grayscale", flag{}, "false", "for print"},
			{"font", phrase{}, optional, "a TrueType or OpenType file"},
			{"bands", listOf{numeric{min: 0.01, max: 0.9999, fixed: true}, 1}, "[0.5, 0.9, 0.99]",
				"the share of paths within each band of a fan"},
			{"sample_paths", wholeNumber(0, 100).unswept(), "3", "drawn on a program's own fan"},
			{"paths", choice{"all", "surviving"}, optional, "those that a fan is of; surviving where there are dividends"},
		}}
		for _, kind := range chartKinds {
			f.keys = append(f.keys, key{kind, frameShape{frameForm}, optional, ""})
		}
		return f
	}()
)

// chartsShape is the charts group. It takes British spellings too.
type chartsShape struct{ *form }

func (s chartsShape) check(n *node, path string) error {
	for _, spelling := range [][2]string{{"colour", "color"}, {"greyscale", "grayscale"}} {
		i := slices.Index(n.keys, spelling[0])
		if i < 0 {
			continue
		}
		item := n.items[i]
		if n.get(spelling[1]) != nil && item.line != 0 { // a setting may replace it
			return item.errorf("%s has both %s and %s; give one", path, spelling[0], spelling[1])
		}
		n.keys = slices.Delete(n.keys, i, i+1)
		n.items = slices.Delete(n.items, i, i+1)
		n.set(spelling[1], item)
	}
	for i, name := range n.keys {
		if s.key(name) == nil && frameForm.key(name) != nil {
			return n.items[i].keyPlace.errorf("%s is set for one kind of chart, as in %s.fan.%s; the kinds are %s",
				name, path, name, strings.Join(chartKinds, ", "))
		}
	}
	return s.form.check(n, path)
}

// frameShape is the title and axes of a kind of chart.
type frameShape struct{ *form }

func (s frameShape) check(n *node, path string) error {
	for i, name := range n.keys {
		if s.key(name) == nil && chartsForm.key(name) != nil {
			return n.items[i].keyPlace.errorf("%s is set for all charts; write it as charts.%s", name, name)
		}
	}
	if err := s.form.check(n, path); err != nil {
		return err
	}
	for _, axis := range []string{"x", "y"} {
		if low, high := n.get(axis+"_min"), n.get(axis+"_max"); low != nil && high != nil && low.value >= high.value {
			return high.errorf("%s.%s_max is %g; it must be above %s_min, which is %g", path, axis, high.value, axis, low.value)
		}
	}
	return nil
}

// A colorShape is a colour, in hexadecimal or by its name in CSS.
type colorShape struct{}

func (colorShape) describe() string { return `a colour, such as "#0b4a75" or teal` }

func (colorShape) schema() *schema { return &schema{Type: "string"} }

func (s colorShape) check(n *node, path string) error {
	switch {
	case n.kind == nothing:
		return n.errorf(`%s is empty; put a colour in quotes, as in "#0b4a75", since # begins a comment`, path)
	case n.kind == word && parseColor(n.text).A != 0:
		return nil
	}
	if near := text.Nearest(n.text, slices.Sorted(maps.Keys(colornames.Map))); near != "" {
		return n.errorf("%s is %s, which is no colour; did you mean %q?", path, n.describe(), near)
	}
	return n.errorf("%s is %s; it must be %s", path, n.describe(), s.describe())
}

// parseColor reads #0b4a75, 0b4a75, #07b or teal. Anything else is transparent.
func parseColor(written string) color.NRGBA {
	written = strings.ReplaceAll(text.Fold(written), "_", "")
	if named, ok := colornames.Map[written]; ok {
		return color.NRGBA(named)
	}
	digits, marked := strings.CutPrefix(written, "#")
	if marked && len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	parts, err := hex.DecodeString(digits)
	if err != nil || len(parts) != 3 {
		return color.NRGBA{}
	}
	return color.NRGBA{R: parts[0], G: parts[1], B: parts[2], A: 255}
}

// inCharts reports whether a setting's path lies in the charts group.
func inCharts(setting string) bool {
	path, _, _ := strings.Cut(setting, "=")
	first, _, _ := strings.Cut(path, ".")
	return text.Fold(first) == "charts"
}

// verbatim reports whether a setting gives a chart's text or colour without quotes.
// Read as YAML, it would end at a # and be split at a colon.
func verbatim(path, written string) bool {
	last := text.Fold(path[strings.LastIndex(path, ".")+1:])
	written = strings.TrimSpace(written)
	words := []string{"penalty", "expression"}
	if inCharts(path) {
		words = []string{"title", "x_label", "y_label", "font", "color", "colour"}
	}
	return slices.Contains(words, last) && written != "null" && !strings.ContainsAny(written[:1], `"'`)
}
