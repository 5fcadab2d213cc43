package analytic_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

func TestEveryQuantityHasAValueOrAReason(t *testing.T) {
	t.Parallel()
	for seed := range uint64(40) {
		scenario := testkit.RandomScenario(2000 + seed)
		r := analytic.Solve(analytic.Options{Budget: 3e7}, testkit.Models(t, scenario)...)[0]
		for _, q := range quantity.All() {
			if slices.Contains(quantity.OfClaims(), q) { // solved only with exhibits
				continue
			}
			v, has := r.Values[q.Name]
			if absence := r.Absent[q.Name]; has == (absence != nil) || has && (v.Method == "" || v.Kind == "" || v.Error < 0 || q.Unit == quantity.Probability && (v.Value < 0 || v.Value > 1)) {
				t.Errorf("%s is %+v, and absent for %v, in\n%s", q.Name, v, absence, scenario)
			}
			if truth, ok := r.Values[q.Proxy]; has && ok && v.Kind == analytic.Bound && float64(q.Side)*(v.Value-truth.Value) < -v.Error-truth.Error-1e-9 {
				t.Errorf("%s is %+v, and does not bound %+v, in\n%s", q.Name, v, truth, scenario)
			}
		}
	}
}

func TestABudgetSkipsLongFormulasAndSaysSo(t *testing.T) {
	model := testkit.Models(t, "claims: {arrivals: {type: poisson, rate: 800}, severity: {type: lognormal, meanlog: 0, sdlog: 1}}\npremium: {loading: 0.1}\nsurplus: {initial: 40}")[0]
	r := analytic.Solve(analytic.Options{Budget: 1000}, model)[0]
	if testkit.Mentions(t, r.Absent[quantity.RuinProbability], "skipped", "ruinsim solve"); r.Values[quantity.TerminalMean].Kind != analytic.Exact {
		t.Error("the mean was skipped too")
	}
}

func TestManualListsEveryQuantity(t *testing.T) {
	var table strings.Builder
	table.WriteString("| Name | Meaning | Unit | Simulated |\n|---|---|---|---|\n")
	for _, q := range quantity.All() {
		fmt.Fprintf(&table, "| `%s` | %s | %s | %s |\n", q.Name, q.Meaning, q.Unit, map[bool]string{true: "yes", false: "no"}[q.Simulated])
	}
	testkit.Generated(t, "../docs/quantities.md", "quantities", table.String())
}
