package report

import (
	"bytes"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

func viewOf(t *testing.T, r *campaign.Result) *view {
	t.Helper()
	v := testkit.Must(newView(r))(t)
	v.readStyle(func(message string) { t.Error(message) })
	return v
}

// layer returns the first layer of a shape whose label begins so, in a panel of a chart.
func (v *view) layer(t *testing.T, name string, panel int, shape chart.Shape, label string) chart.Layer {
	t.Helper()
	for _, c := range testkit.Must(v.charts())(t) {
		for i := 0; c.Name == name && i < len(c.Panels[panel].Layers); i++ {
			if l := c.Panels[panel].Layers[i]; l.Shape == shape && strings.HasPrefix(l.Label, label) {
				return l
			}
		}
	}
	t.Fatalf("%s has no layer %q", name, label)
	return chart.Layer{}
}

func equal(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s is drawn as %v, and the result has %v", what, got, want)
	}
}

func TestChartsDrawTheResult(t *testing.T) {
	t.Parallel()
	v := viewOf(t, result(t, "optimum"))
	e := v.Results[0]
	equal(t, "the median", v.layer(t, "fan-01-best", 0, chart.Line, "Median").Y, e.Fan.Quantiles["0.5"]...)
	equal(t, "a band", v.layer(t, "fan-01-best", 0, chart.Band, "Middle 90%").Low, e.Fan.Quantiles["0.05"]...)
	equal(t, "the last mean", v.layer(t, "fan-01-best", 0, chart.Line, "Exact mean").Y[20:], e.Fan.ExactMean[20])
	testkit.Near(t, "the exact mean", e.Fan.ExactMean[20], e.Analytic[quantity.TerminalMean].Value, 1e-9)
	equal(t, "ruin by the horizon", v.layer(t, "ruin-over-time", 0, chart.Line, "best").Y[20:],
		e.Simulated[quantity.RuinProbability].Value)
	equal(t, "the value at risk", v.layer(t, "final-surplus", 0, chart.Upright, "Initial surplus less").X,
		8-e.Simulated[quantity.ValueAtRisk].Value)
	equal(t, "the optimum", v.layer(t, "optimum-2-01-best", 0, chart.Upright, "Optimum").X, e.Optimum.Values[1])
	equal(t, "the optimum on the map", v.layer(t, "optimum-map-01-best", 0, chart.Points, "Optimum").X, e.Optimum.Values[0])

	v = viewOf(t, result(t, "sweep"))
	last := v.Results[len(v.Results)-1]
	points := v.layer(t, "sweep-2-ultimate-dividends-value", 0, chart.Points, "gross, initial 1,000")
	equal(t, "the last error bar", points.High[20:], last.Simulated[quantity.UltimateDividendsValue].High)
	equal(t, "the exact curve's end", v.layer(t, "sweep-2-ultimate-ruin-probability", 2, chart.Line, "Exact").Y[20:],
		last.Analytic[quantity.UltimateRuinProbability].Value)
	if slices.ContainsFunc(testkit.Must(v.charts())(t), func(c drawing) bool { return strings.HasPrefix(c.Name, "fan") }) {
		t.Error("a large sweep has fans")
	}

	v = viewOf(t, result(t, "heavy"))
	equal(t, "the expected gain", v.layer(t, "risk-and-profit", 0, chart.Points, "../x").X,
		v.Results[1].Simulated[quantity.TerminalMean].Value-3e6)
	if outer := v.layer(t, "fans", 0, chart.Band, "Middle 99% (cut off)"); !outer.Loose {
		t.Error("a heavy tail's outer band sets the scale")
	}
}

// At the horizon the pixels of the nested bands must be in the proportions of the quantiles.
func TestFanPixelsFollowTheQuantiles(t *testing.T) {
	t.Parallel()
	r := result(t, "twelve")
	r.Results = r.Results[11:]
	r.Results[0].Fan.Paths = nil
	read, names := write(t, r, Options{})
	picture := testkit.Must(png.Decode(bytes.NewReader(read(names[0]))))(t)
	// rows returns the first and the last row of a colour in a column, below the legend.
	rows := func(x int, shade color.NRGBA) (top, bottom float64) {
		top = math.Inf(1)
		for y := 230; y < 900; y++ {
			if color.NRGBAModel.Convert(picture.At(x, y)) == shade {
				top, bottom = min(top, float64(y)), float64(y)
			}
		}
		return top, bottom
	}
	outer, inner, x := chart.Theme{}.Tint(0, 3), chart.Theme{}.Tint(2, 3), 1599
	for _, bottom := rows(x, outer); bottom == 0 && x > 0; _, bottom = rows(x, outer) {
		x--
	}
	q := r.Results[0].Fan.Quantiles
	top, bottom := rows(x-1, outer)
	innerTop, innerBottom := rows(x-1, inner)
	for want, row := range map[float64]float64{q["0.75"][20]: innerTop, q["0.25"][20]: innerBottom} {
		testkit.Near(t, names[0]+": a quartile", q["0.995"][20]+(q["0.005"][20]-q["0.995"][20])*(row-top)/(bottom-top),
			want, 0.01*(q["0.995"][20]-q["0.005"][20]))
	}
}

func TestTheFanUnderABarrierIsOfTheSurvivors(t *testing.T) {
	t.Parallel()
	r := result(t, "half", "dividends={type: barrier, level: 25, discount: 0.01}", "charts.sample_paths=10")
	f, v := r.Results[0].Fan, viewOf(t, r)
	band := v.layer(t, "fan-01-gross", 0, chart.Band, "Middle 99%")
	if slices.Max(band.High) > 25+1e-6 || slices.Min(band.Low) < 0 {
		t.Errorf("the band reaches from %v to %v", slices.Min(band.Low), slices.Max(band.High))
	}
	panel := v.fanChart(r.Results[0]).Panels[0]
	equal(t, "the share alive", panel.Strip.Layers[1].Y[10:], 1-r.Results[0].Simulated[quantity.RuinProbability].Value)

	// Earlier releases followed a sample path on after its ruin.
	f.Paths = []sim.Sketch{{Times: []float64{0, 2, 2, 10}, Surplus: []float64{15, 20, -3, 60}, RuinTime: new(2.0)}}
	equal(t, "a ruined path", v.layer(t, "fan-01-gross", 0, chart.Line, "Sample paths").Y, 15, 20, -3)

	v.style.Paths = "all"
	if all := v.layer(t, "fan-01-gross", 0, chart.Band, "Middle 99%"); slices.Max(all.High) <= 25 {
		t.Error("the fan of all paths is that of the survivors")
	}
}

func TestTheChartsGroupSetsTitlesAxesAndColours(t *testing.T) {
	t.Parallel()
	r := result(t, "half", "charts={color: maroon, bands: [0.6], sample_paths: 0, fan: {title: Own funds, y_label: Funds, y_max: 99}}")
	v := viewOf(t, r)
	charts := testkit.Must(v.charts())(t)
	last := charts[len(charts)-1]
	y := last.Panels[0].Y
	if last.Title != "Own funds" || !strings.Contains(last.Subtitle, ", half.") || y.Label != "Funds" || *y.Max != 99 ||
		y.Min != nil {
		t.Errorf("the fan has %q, %q and the axis %+v", last.Title, last.Subtitle, y)
	}
	equal(t, "the band", v.layer(t, last.Name, 0, chart.Band, "Middle 60%").High, r.Results[1].Fan.Quantiles["0.8"]...)
	if slices.ContainsFunc(last.Panels[0].Layers, func(l chart.Layer) bool { return l.Label == "Sample paths" }) {
		t.Error("there are sample paths")
	}
	if got := v.layer(t, "ruin-over-time", 0, chart.Line, "gross").Color; got != (color.NRGBA{R: 128, A: 255}) {
		t.Errorf("the first program is %v", got)
	}
}

// The view of a large sweep holds only some entries, and must still speak for all.
func TestALargeSweepIsReadInPasses(t *testing.T) {
	t.Parallel()
	s := testkit.Must(scenarios.Load("classical", "surplus.initial={from: 0, to: 300, step: 1}", "premium.loading={each: [1, 0.25]}"))(t)
	options := campaign.Options{Formulas: []quantity.Name{quantity.UltimateRuinProbability}}
	r := testkit.Must(campaign.Solve(t.Context(), s, options))(t)
	v := viewOf(t, r)
	if len(v.entries) > mostKept {
		t.Errorf("the view holds %d entries", len(v.entries))
	}
	// With exponential claims of mean 1, ruin is exp(-u loading / (1 + loading)) / (1 + loading).
	says(t, summaryOf(t, r), `for premium loading 1 and initial surplus 300, and highest, at 0\.8, for premium loading 0\.25 and`)
	curve := v.layer(t, "sweep-2-ultimate-ruin-probability", 1, chart.Line, "Exact")
	for i, u := range curve.X {
		testkit.Near(t, "the logarithm of ruin", math.Log(curve.Y[i]), math.Log(0.8)-0.2*u, 1e-6)
	}
	equal(t, "the last point", curve.X[len(curve.X)-1:], 300)
}
