package report

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

var seeds = flag.Uint64("seeds", 2, "how many random scenarios of each kind to report on")

var noNumber = regexp.MustCompile(`NaN|[+-]Inf|%!|<nil>`)

// readable checks what holds for the reports of any result with up to three programs.
func readable(t *testing.T, about string, r *campaign.Result, options Options) {
	t.Helper()
	brief, full := summaryOf(t, r), fullSummaryOf(t, r)
	if strings.Count(brief, "\n") >= 40 {
		t.Errorf("the summary of %s is too long:\n%s", about, brief)
	}
	for line := range strings.Lines(brief + full) {
		if text.Width(line) > text.Columns+1 || noNumber.MatchString(line) || emptyRow.MatchString(line) {
			t.Errorf("%s has the line %q", about, line)
		}
	}
	read, names := write(t, r, options)
	for _, name := range names {
		if strings.HasSuffix(name, ".csv") || strings.HasSuffix(name, ".svg") || name == "report.html" && options.NoCharts {
			if fault := noNumber.Find(read(name)); fault != nil {
				t.Errorf("%s of %s has %s", name, about, fault)
			}
		}
	}
}

func TestRandomScenariosAreReadable(t *testing.T) {
	t.Parallel()
	options := small
	options.SVG = true
	quick := campaign.Options{Formulas: []quantity.Name{quantity.TerminalMean, quantity.Drift, quantity.ReinsurancePremium}}
	for seed := range *seeds {
		for _, random := range []func(uint64) string{
			testkit.RandomScenario, testkit.RandomScenarioWithRules, testkit.RandomCompany,
		} {
			written := random(seed)
			s := testkit.Must(scenarios.Read("random", strings.NewReader(written), ".", "simulation.paths=300"))(t)
			readable(t, written, testkit.Must(testkit.Must(campaign.Prepare(t.Context(), s, quick))(t).Run(t.Context()))(t), options)
		}
	}
}

func TestAResultOfTheFirstReleaseIsReadable(t *testing.T) {
	t.Parallel()
	file := testkit.Must(os.Open("../campaign/testdata/format1/result.json"))(t)
	r := testkit.Must(campaign.ReadResult("result.json", file))(t)
	testkit.Check(t, file.Close())
	options := small
	options.Notify = func(message string) { t.Error(message) }
	readable(t, "the stored result", r, options)
}

func TestEntriesWithoutAModelAreReadable(t *testing.T) {
	t.Parallel()
	goal := "programs.1.optimize={minimize: terminal_sd, subject_to: {terminal_mean: {min: 1000}}}"
	free := []string{"programs.1.treaties.0.retained={between: [0.1, 1]}", goal, "simulation.paths=200"}
	for _, more := range [][]string{nil, {"programs.0=null"}, {"programs.0=null", "surplus.initial={each: [1, 2]}"}} {
		r := result(t, "half", append(free[:3:3], more...)...)
		readable(t, strings.Join(more, " "), r, small)
		says(t, summaryOf(t, r), `no choice gives the least SD|no point`)
	}
}
