package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

func summaryOf(t *testing.T, r *campaign.Result) string {
	t.Helper()
	var s strings.Builder
	testkit.Check(t, Summary(&s, r, false))
	return s.String()
}

func fullSummaryOf(t *testing.T, r *campaign.Result) string {
	t.Helper()
	var s strings.Builder
	testkit.Check(t, FullSummary(&s, r, false))
	return s.String()
}

// says checks that a text has some patterns, wherever its lines break.
func says(t *testing.T, said string, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(strings.Join(strings.Fields(said), " ")) {
			t.Errorf("%q is not in:\n%s", pattern, said)
		}
	}
}

func solution(t *testing.T, name string, settings ...string) *campaign.Result {
	t.Helper()
	s := testkit.Must(scenarios.Load(name, settings...))(t)
	return testkit.Must(campaign.Solve(t.Context(), s, campaign.Options{}))(t)
}

func exactly(x float64) analytic.Value { return analytic.Value{Value: x, Kind: analytic.Exact} }

// Of expected claims of 200, the gross premium is 240. Half of them are ceded for 130,
// which costs 30 and leaves a profit of 10.
func TestOverviewByHand(t *testing.T) {
	t.Parallel()
	r := solution(t, "testdata/half.yaml")
	r.Results[0].Analytic[quantity.RequiredCapital] = exactly(50)
	r.Results[1].Analytic[quantity.RequiredCapital] = exactly(38)
	says(t, summaryOf(t, r),
		`Amounts in EUR, as totals over 10 years`, `Premium 240 `, `half quota share of 50%, premium 130 `,
		` gross 0\.\d+ 40 50 `, ` half 0\.\d+ 10 38 30 2\.50* `,
		`The safest program is "half": .* at a cost of 30 EUR in expected profit; it needs 12 EUR less capital\.`)
	says(t, fullSummaryOf(t, r), `Net premium exact 240 110 `, `Reinsurance premium exact 130 `, `Drift per year exact 4 1 `)
}

func TestOverviewShowsSimulatedFiguresAndTheirChecks(t *testing.T) {
	t.Parallel()
	for name, settings := range map[string][]string{"half": nil, "classical": {"simulation.paths=2000"}} {
		r := result(t, name, settings...)
		ruin := r.Results[1].Simulated[quantity.RuinProbability]
		says(t, summaryOf(t, r), regexp.QuoteMeta(fmt.Sprintf(" %.4f ± %.4f ✓", ruin.Value, ruin.Stderr))+"|"+
			regexp.QuoteMeta(fmt.Sprintf(" %.3f ± %.3f ✓", ruin.Value, ruin.Stderr)))
	}
}

func TestRatiosCarryTheirErrors(t *testing.T) {
	profit := figure{source: simulated, value: 30, err: 0.9, verdict: campaign.Agrees}
	capital := figure{source: simulated, value: 12, err: 0.48}
	if got := profit.over(capital).marked(); got != "2.50 ± 0.12" && got != "2.50 ± 0.13" { // 3% and 4% make 5%
		t.Errorf("the ratio is %s", got)
	}
	if got := profit.minus(given(10)).marked(); got != "20.00 ± 0.90 ✓" {
		t.Errorf("the difference is %s", got)
	}
}

func TestSummaryFitsAScreen(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("a long warning that goes on ", 30)
	for _, name := range unlike {
		r := result(t, name)
		if len(r.Swept) == 0 {
			r.Results = r.Results[:min(len(r.Results), 3)]
		}
		r.Results[0].Checks[0].Verdict = campaign.Disagrees
		r.Remarks = slices.Repeat([]string{long}, 20)
		brief := summaryOf(t, r)
		if lines := strings.Count(brief, "\n"); lines >= 40 {
			t.Errorf("%s takes %d lines:\n%s", name, lines, brief)
		}
		for line := range strings.Lines(brief + fullSummaryOf(t, r)) {
			if text.Width(strings.TrimSuffix(line, "\n")) > 100 || strings.Contains(line, "\x1b") || emptyRow.MatchString(line) {
				t.Errorf("%s has the line %q", name, line)
			}
		}
		var colored strings.Builder
		testkit.Check(t, Summary(&colored, r, true))
		says(t, brief, "DISAGREEMENT: 1 of", `--all prints \d+ more notes`)
		says(t, colored.String(), "\x1b\\[1;31mDISAGREEMENT")
	}
}

var emptyRow = regexp.MustCompile(`  (simulated|exact|bound|approx\.)\n$`)

func TestNoRuinIsNotAProbabilityOfZero(t *testing.T) {
	t.Parallel()
	r := result(t, "extremes")
	delete(r.Results[0].Analytic, quantity.RuinProbability)
	says(t, summaryOf(t, r), `never ruined below 0\.00096 `) // Wilson's bound is 3.84 / (4000 + 3.84)
}

func TestAnOptimumBySimulationHasTwoDigits(t *testing.T) {
	for _, c := range []struct {
		low, high, best float64
		want            string
	}{
		{0.5, 12, 1.83412, "about 1.8"}, {1, 20000, 8921.77, "about 8,900"},
		{0.95, 1, 0.97123, "about 0.971"}, {0.525, 12, 0.525, "0.525"},
	} {
		o := &campaign.Optimum{
			Goal: scenarios.Goal{By: scenarios.BySimulation}, Free: []scenarios.Free{{Low: c.low, High: c.high}},
			Values: []float64{c.best},
		}
		if got := chosen(o, 0); got != c.want {
			t.Errorf("%v is written %q", c, got)
		}
	}
}

func TestALineForEachFormula(t *testing.T) {
	t.Parallel()
	// Without its factor 1 / (1 + theta) the formula is 20% too high; with twice the exponent it gets ever worse.
	r := solution(t, "own-formula", "formulas.1.expression=exp(-2 * R * u)")
	says(t, summaryOf(t, r), `Formula "Cramér" holds at all 9 points; an error of \S+% would be caught`,
		`Formula "Lundberg" FAILS as an upper bound at 8 of 9 points, worst at initial surplus 40, where it is 96% too low`)
	v := viewOf(t, r)
	for _, c := range testkit.Must(v.charts())(t) {
		if c.Name == "sweep-1-ultimate-ruin-probability" {
			errors := c.Panels[0].Strip.Layers[slices.IndexFunc(c.Panels[0].Strip.Layers,
				func(l chart.Layer) bool { return l.Label == "Lundberg" })]
			testkit.Near(t, "the error at 0", errors.Y[0], 0.2, 1e-9)
			return
		}
	}
	t.Error("the formulas are not drawn")
}

func TestBoundsAndDoubtsAreShownAsSuch(t *testing.T) {
	t.Parallel()
	r := result(t, "half")
	e := r.Results[0]
	e.Bounds = map[quantity.Name]sim.Bounds{quantity.UltimateRuinProbability: {Low: 0.0113, High: 1}}
	e.Simulated[quantity.TerminalMean] = sim.Estimate{Value: 56, Stderr: 1.5, Unreliable: true}
	e.Checks = nil
	delete(e.Analytic, quantity.TerminalMean)
	delete(e.Analytic, quantity.UltimateRuinProbability)
	says(t, summaryOf(t, r), ` 41\.0 ± 1\.5 \? `, `\?: the error cannot be trusted`, ` from 0\.011 to 1 `)
	read, _ := write(t, r, Options{NoCharts: true})
	says(t, string(read("results.csv")), `gross,ultimate_ruin_probability,,,0\.0113,1,`)
}

func TestPoolingAndTheShortcutAreNamed(t *testing.T) {
	t.Parallel()
	r := result(t, "half")
	r.Results[0].Pooling = &sim.Pooling{Below: 20000, ClaimsDrawn: 6938.2, RuinError: 2.04e-6, ValueAtRiskError: 1300}
	r.Results[1].Pooling = &sim.Pooling{Below: 20000, ClaimsDrawn: 6938.2, RuinError: 3.1e-6, ValueAtRiskError: 650}
	says(t, summaryOf(t, r), `Pooled claims below 20,000; bias up to 3\.1e-6 in ruin and 1,300 in value at risk`)
	says(t, fullSummaryOf(t, r), `the engine's shortcut: \w`)
}

func TestLargeAmountsStayInOneTable(t *testing.T) {
	t.Parallel()
	r := result(t, "half", "claims.severity.mean=2e8", "surplus.initial=15e8")
	capital := r.Results[1].Simulated[quantity.RequiredCapital]
	summary := summaryOf(t, r)
	says(t, summary, "in millions", " "+regexp.QuoteMeta(withError(capital.Value/1e6, capital.Stderr/1e6)))
	if strings.Count(summary, "\nProgram ") != 1 {
		t.Errorf("the table is split:\n%s", summary)
	}
}
