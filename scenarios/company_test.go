package scenarios_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/scenarios"
)

const company = `factors:
  variables:
    - {name: weather, law: {type: gamma, shape: 25, scale: 0.04}}
    - {name: prices, law: {type: lognormal, mean: 1, sd: 0.05}}
    - {name: courts, law: {type: uniform, min: 0.5, max: 2}}
  copula: {type: gaussian, correlation: 0.4}
lines:
  - name: motor
    claims:
      arrivals: {type: poisson, rate: 8}
      severity: {type: exponential, mean: 2}
      rate_factor: weather
      size_factor: prices
    premium: {loading: 0.3}
  - name: home
    premium: {rate: 30}
events:
  - name: storm
    table: {rows: [{rate: 0.5, mean: 20}]}
    size_factor: courts
    losses:
      - {line: home, share: 0.9}
programs:
  - name: net
    treaties:
      - {type: excess_of_loss, covers: [home], retention: 5, premium: {rate: 1}}
`

func TestACompanysFaultsAreNamedWithTheirLines(t *testing.T) {
	testkit.Check(t, price(company))
	for _, c := range []struct{ old, new, where, said string }{
		{"line: home", "line: hone", ":22:", `did you mean "home"`},
		{"rate_factor: weather", "rate_factor: wether", ":12:", `did you mean "weather"`},
		{"    size_factor: courts\n", "", ":5:", `nothing uses the factor "courts"`},
		{"name: courts", "name: prices", ":5:", "two factors"},
		{"name: home", "name: motor", ":15:", "two lines"},
		{"correlation: 0.4", "correlation: -0.7", ":6:", "nearest that is, is [[1, -0.5, -0.5]"},
		{"correlation: 0.4", "correlation: [[1, 0], [0, 1]]", ":6:", "2 rows for 3"},
		{"gaussian, correlation: 0.4", "gumbel, tau: -0.1", ":6:", "at least 0"},
		{"gaussian, correlation: 0.4", "frank, tau: -0.1", ":6:", "only between two"},
		{"rate: 0.5", "rate: -0.5", ":19:", "at least 0"},
		{"mean: 20", "mean: 20, exposure: 10", ":19:", "above the exposure"},
		{"20}]}", "20}], seasons: [0, 0]}", ":19:", "not all 0"},
		{"{rows: [{rate: 0.5, mean: 20}]}", "{file: absent.csv}", ":19:", "absent.csv"},
		{"share: 0.9", "severity: {type: exponential, mean: 1}", ":22:", "takes a share"},
		{"type: poisson, rate: 8", "type: fixed, count: 8", ":12:", "Poisson intensity"},
		{"line: home", "line: motor", ":15:", "no claims and no event"},
		{"    premium: {rate: 30}\n", "", ":15:", `"home" has no premium`},
		{"size_factor: prices", "size_factor: prices\n      franchise: true", ":14:", "needs a deductible"},
		{"size_factor: prices", "size_factor: prices\n      inflation: -1", ":14:", "above -1"},
		{"lines:", "premium: {rate: 1}\nlines:", ":7:", "move it into a line"},
		{"covers: [home]", "covers: [hone]", ":26:", `"home"`},
		{"covers: [home]", "excludes: [strom]", ":26:", `"storm"`},
		{"covers: [home]", "covers: [home], excludes: [storm]", ":26:", "nothing"},
		{"programs:", "simulation: {exhibits: false, return_periods: [10]}\nprograms:", ":23:", "exhibits are off"},
		{"programs:", "simulation: {return_periods: [1]}\nprograms:", ":23:", "above 1"},
	} {
		testkit.Mentions(t, price(strings.Replace(company, c.old, c.new, 1)), "book.yaml"+c.where, c.said)
	}
}

func TestOnlyASweepOfTheRiskMakesAnotherBook(t *testing.T) {
	models := testkit.Models(t, company, "factors.copula.correlation={each: [0, 0.5]}", "lines.home.premium.rate={each: [30, 40]}")
	if len(models) != 4 || models[0].Plan.Book != models[1].Plan.Book || models[0].Plan.Book == models[2].Plan.Book {
		t.Fatalf("%d models do not share their books as they should", len(models))
	}
	testkit.Near(t, "tau", models[2].Plan.Book.Factors.Copula.Tau(0, 1), 1.0/3, 1e-12)
}

func TestPolicyTermsAloneLeaveABookPlain(t *testing.T) {
	const book = "claims: {arrivals: {type: poisson, rate: 2}, severity: {type: uniform, min: 0, max: 10}, deductible: 2, limit: 4}\n"
	plan := testkit.Models(t, book+"premium: {loading: 0}")[0].Plan
	if testkit.Near(t, "mean claim", severity.Mean(plan.Book.Claim()), 2.4, 1e-12); !plan.Book.Plain() {
		t.Error("the book is not plain")
	}
	if testkit.Models(t, book+"premium: {loading: 0}", "claims.inflation=3%")[0].Plan.Book.Plain() {
		t.Error("the book is plain under inflation")
	}
}

func TestNoPremiumMakesALossModel(t *testing.T) {
	const book = "claims: {arrivals: {type: poisson, rate: 2}, severity: {type: exponential, mean: 1}}\n"
	s := testkit.Scenario(t, book+"surplus: {initial: 5}")
	if !testkit.Must(s.Cases[0].Model())(t).Plan.LossModel || s.Simulation.Exhibits == nil {
		t.Error("it is no loss model with exhibits")
	}
	if !slices.ContainsFunc(s.Remarks, func(remark string) bool { return strings.Contains(remark, "to use surplus") }) {
		t.Errorf("nothing says that the surplus is not used: %q", s.Remarks)
	}
	testkit.Mentions(t, price(book+"simulation: {precision: {quantity: ruin_probability, relative_error: 0.1}}"), ":2:", "loss model")
}

func TestAStoredScenarioHoldsItsTables(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"events.csv": "RATE,PERSPVALUE,STDDEVI,STDDEVC,EXPVALUE\n0.5,40,18,14,400\n0.25,110,45,40,600\n",
		"dated.csv":  "year,day,loss\n3,200,7\n1,5,9\n3,11,2.5\n", "plain.csv": "year,loss\n2,4\n",
	} {
		testkit.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	const tables = `lines: [{name: home}]
events:
  - {name: a, table: {file: events.csv}, losses: [{line: home, share: 1}]}
  - {name: b, years: {file: dated.csv, count: 4}, losses: [{line: home, share: 1}]}
  - {name: c, years: {file: plain.csv, count: 4}, losses: [{line: home, share: 1}]}
`
	_, err := scenarios.Read("book.yaml", strings.NewReader(tables), dir, "events.b.years.count=2")
	testkit.Mentions(t, err, "dated.csv:2:")
	packed := testkit.Must(json.Marshal(testkit.Must(scenarios.Read("book.yaml", strings.NewReader(tables), dir))(t)))(t)
	testkit.Check(t, os.RemoveAll(dir))
	var stored scenarios.Scenario
	testkit.Check(t, json.Unmarshal(packed, &stored))
	events := testkit.Must(stored.Cases[0].Model())(t).Plan.Book.Company.Events
	losses, days := events[1].Years.Year(2)
	plain, none := events[2].Years.Year(1)
	got := []any{events[0].Table.Rows()[1], losses, days, plain, none}
	want := []any{severity.EventLoss{Rate: 0.25, Mean: 110, SD: 85, Exposure: 600}, []float64{2.5, 7}, []uint16{11, 200}, []float64{4}, []uint16(nil)}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the tables came back as %v", got)
	}
	if again := testkit.Must(json.Marshal(&stored))(t); string(again) != string(packed) {
		t.Errorf("stored again, it is\n%s, not\n%s", again, packed)
	}
}

func TestManualFollowsTheCompanyFormat(t *testing.T) {
	for name, table := range scenarios.CompanyTables() {
		testkit.Generated(t, "../docs/company.md", name, table)
	}
}
