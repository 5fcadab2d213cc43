package scenarios_test

import (
	"image/color"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
)

const chartedBook = `claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.2}
charts:
`

func TestChartsSurviveStorageAndTakeSettings(t *testing.T) {
	dir := t.TempDir()
	written := chartedBook + "  {colour: teal, bands: [50%, 0.8], font: house.ttf, fan: {title: Own funds, y_min: -5}}\nname: Book\n"
	s := testkit.Must(scenarios.Read("book.yaml", strings.NewReader(written), dir))(t)
	want := scenarios.Charts{
		Color: &color.NRGBA{G: 128, B: 128, A: 255}, Font: filepath.Join(dir, "house.ttf"), Bands: []float64{0.8, 0.5},
		SamplePaths: 3,
		Frames:      map[string]scenarios.ChartFrame{"fan": {Title: "Own funds", Y: scenarios.ChartAxis{Min: new(-5.0)}}},
	}
	if diff := cmp.Diff(want, s.Charts); diff != "" {
		t.Error(diff)
	}

	_, stored, err := scenarios.StoredCharts(s.JSON(), "charts.colour=#07b", "charts.title=Option #2: keep",
		"charts.fan=null", "charts.greyscale=yes")
	testkit.Check(t, err)
	want.Color = &color.NRGBA{G: 0x77, B: 0xbb, A: 255}
	want.Title = "Option #2: keep"
	want.Grayscale = true
	clear(want.Frames)
	again := testkit.Must(scenarios.Read("stored", strings.NewReader(string(stored)), "."))(t)
	if diff := cmp.Diff(want, again.Charts); diff != "" || again.Name != "Book" {
		t.Errorf("%s is read as %q, with %s", stored, again.Name, diff)
	}
	if _, _, err := scenarios.StoredCharts(stored, "premium.loading=1"); err == nil ||
		!strings.Contains(err.Error(), "only its charts") {
		t.Errorf("a stored result's model was changed: %v", err)
	}
}

func TestFaultsInCharts(t *testing.T) {
	for written, want := range map[string]string{
		"color: #003366":                    "put a colour in quotes",
		"color: navvy":                      `did you mean "navy"`,
		`palette: [red, "#12345"]`:          "charts.palette.1",
		"{color: red, colour: blue}":        "both",
		"bands: [90]":                       "charts.bands.0 is 90",
		"y_max: 3":                          "as in charts.fan.y_max",
		"fan: {bands: [0.5]}":               "as charts.bands",
		"fan: {x_min: 3, x_max: 3}":         "above x_min",
		"sample_paths: {each: [1, 2]}":      "cannot be swept",
		"paths: some":                       "all, surviving",
		"ruin-over-tiem: {title: Solvency}": `did you mean "ruin_over_time"`,
	} {
		_, err := scenarios.Read("book.yaml", strings.NewReader(chartedBook+"  "+written+"\n"), ".")
		if err == nil || !strings.HasPrefix(err.Error(), "book.yaml:4: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q on line 4", written, err, want)
		}
	}
}
