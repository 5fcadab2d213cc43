package scenarios_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
)

const withFormula = clean + `formulas:
  - name: mine
    quantity: terminal_mean
    where: {R: r + M, r: 1/4, M: program.treaties.0.retention, T: simulation.horizon, lambda: claims.arrivals.rate}
    expression: "R - r + lambda * T"
`

func TestNamesKeepTheirCaseAndFollowThePoint(t *testing.T) {
	s := testkit.Scenario(t, withFormula, "claims.arrivals.rate={each: [1, 2]}", "programs.layer.treaties.0.retention={between: [1, 9]}",
		"programs.layer.optimize={maximize: terminal_mean}", "formulas.mine.where.r=3")
	for _, s := range []*scenarios.Scenario{s, testkit.Scenario(t, string(s.JSON()))} {
		for i, want := range []float64{6, 7} {
			testkit.Near(t, "the formula", s.Cases[i].Formulas(5)[0].Value, want, 1e-15)
		}
	}
}

func TestFaultsInFormulasAreRefusedWithTheirPlace(t *testing.T) {
	for _, c := range []struct{ old, new, said string }{
		{"lambda * T", "lamda * T", `book.yaml:13: formula "mine", column 26: there is no name "lamda"; did you mean "lambda"?`},
		{`"R - r + lambda * T"`, ">\n      R - r\n      + t", `book.yaml:15: formula "mine", column 9: there is no name "t"; did you mean "T"?`},
		{"r + M", "r + m", `book.yaml:12: formula "mine", name R, column 20`},
		{"r: 1/4", "r: R / 2", "in terms of itself"},
		{"simulation.horizon", "simulation.horizn", `did you mean "horizon"`},
		{"claims.arrivals.rate", "claims.severity.rate", "not given"},
		{"claims.arrivals.rate", "claims.arrivals", "not a number"},
		{"treaties.0", "treaties.1", "it has 1 item"},
		{"formulas:", "  - name: gross\nformulas:", `for the program "gross"`},
		{"r: 1/4", "r: min(1, 2)", "in quotes"},
		{"quantity:", "program: lyer\n    quantity:", `did you mean "layer"`},
		{"terminal_mean", "drift", "cannot be"},
		{"expression:", "column:", "no use for where"},
	} {
		testkit.Mentions(t, price(strings.Replace(withFormula, c.old, c.new, 1)), c.said)
	}
	testkit.Mentions(t, price(clean+"penalty: exp(-tme)"), `book.yaml:9: penalty, column 15: there is no name "tme"; did you mean "time"?`)
}

func readPoints(t *testing.T, table string, settings ...string) (*scenarios.Scenario, error) {
	t.Helper()
	dir := t.TempDir()
	testkit.Check(t, os.WriteFile(filepath.Join(dir, "table.csv"), []byte(table), 0o600))
	content := clean + "points: {file: table.csv}\nformulas: [{name: printed, quantity: ruin_probability, column: psi}]\n"
	return scenarios.Read("book.yaml", strings.NewReader(content), dir, settings...)
}

func TestPointsAreRowsThatTravelWithTheScenario(t *testing.T) {
	s := testkit.Must(readPoints(t, "surplus.initial,programs.layer.treaties.0.retention,psi\n0,5,0.50\n0,7,1.5e-3\n2,5,\n", "premium.loading={each: [0.1, 0.2]}"))(t)
	var unpacked scenarios.Scenario
	testkit.Check(t, json.Unmarshal(testkit.Must(json.Marshal(s))(t), &unpacked))
	for _, s := range []*scenarios.Scenario{s, &unpacked} {
		var got [][]float64
		for _, c := range s.Cases[3:] {
			f, plan := c.Formulas()[0], testkit.Must(c.Model())(t).Plan
			got = append(got, []float64{plan.Surplus.Initial, float64(c.Point["programs.0.treaties.0.retention"]), f.Value, f.Tolerance})
		}
		want := [][]float64{{0, 5, 0.5, 0.005}, {0, 7, 0.0015, 0.00005}, {2, 5, 0, 0}}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 0)); diff != "" || s.Cases[5].Formulas()[0].Missing == "" {
			t.Errorf("the last cell should be missing, and the points differ: %s", diff)
		}
	}
}

func TestPointsAsPeopleSaveThem(t *testing.T) {
	for _, table := range []string{
		"surplus.initial,psi\n1200,0.6958\n0.5,0.1000\n",
		"\ufeffSurplus.Initial;psi\r\n1 200;0,6958\r\n0,5;0,1000\r\n",
		"# from the paper\nsurplus.initial\tpsi\n1200\t69,58 %\n\n1/2\t10,00 %\n",
		"surplus.initial,psi,\n1.2e3,6.958E-1,\n50%,1.000e-1,\n",
	} {
		s := testkit.Must(readPoints(t, table))(t)
		for i, want := range [][2]float64{{1200, 0.6958}, {0.5, 0.1}} {
			f := s.Cases[i].Formulas()[0]
			testkit.Near(t, table, float64(s.Cases[i].Point["surplus.initial"]), want[0], 0)
			testkit.Near(t, table, f.Value, want[1], 1e-15)
			testkit.Near(t, table, f.Tolerance, 5e-5, 1e-15)
		}
	}
}

func TestFaultsInPointsNameTheirLine(t *testing.T) {
	for table, said := range map[string]string{
		"surplus.initial,psi,note\n1,0.5,seen\n":         `table.csv:1: nothing uses the column "note"`,
		"surplus.intial,psi\n1,0.5\n":                    `did you mean "initial"`,
		"surplus.volatility,psi\n1,0.5\n-2,0.4\n":        "table.csv:3: surplus.volatility is -2",
		"surplus.initial,psi\n1,0.5\n#DIV/0!,0.4\n":      "table.csv:3:",
		"surplus.initial,psi\n1,0.5\n1,0.4\n":            "table.csv:3: this row is the same point",
		"surplus.initial,psi\n1,0.5\n,0.4\n":             "table.csv:3: the row has no value",
		"surplus.initial,psi\n1,0.5\n2,half\n":           "table.csv:3:",
		"surplus.initial,phi\n1,0.5\n":                   `no column "psi"`,
		"simulation.seed,psi\n1,0.5\n":                   "cannot be swept",
		"premium.loading,psi\n0.3,0.5\n":                 "is set by a column",
		"surplus.initial,Surplus.Initial,psi\n1,2,0.5\n": "two columns set",
	} {
		_, err := readPoints(t, table, "premium.loading={each: [0.1, 0.2]}")
		testkit.Mentions(t, err, said)
	}
}

func TestRulesAndCountsAreRead(t *testing.T) {
	plan := testkit.Models(t, clean+"penalty: time + 10 * deficit + 100 * surplus_before\ninjections: {discount: 5%}\n",
		"claims.arrivals={type: negative_binomial, mean: 6, sd: 3}")[0].Plan
	if p := plan.Book.Arrivals.Pattern(); plan.Penalty(1, 2, 3) != 321 || plan.Injections.Cost != 1 || p.Trials != -12 {
		t.Errorf("got the injections %v and the count %v", plan.Injections, p)
	}
	for setting, said := range map[string]string{
		"claims.arrivals={type: negative_binomial, mean: 6, variance: 6}":        "use poisson",
		"claims.arrivals={type: negative_binomial, mean: 6, sd: 3, variance: 9}": "both sd and variance",
		"claims.arrivals={type: negative_binomial, mean: 6}":                     "incomplete",
		"surplus.grace=1":      "injections with grace",
		"surplus.volatility=1": "injections with volatility",
	} {
		testkit.Mentions(t, price(clean+"injections: {}", setting), said)
	}
	hawkes := "claims.arrivals={type: hawkes, baseline: 1, jump: 1, decay: 2}"
	testkit.Mentions(t, price(clean, hawkes, "premium.principle=variance"), "not supported", "hawkes")
}
