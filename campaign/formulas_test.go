package campaign

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

// cramer is the classical model with its exact ruin ever, times a factor, as a formula of some kind.
func cramer(kind string, factor float64) string {
	return classical + fmt.Sprintf(`formulas:
  - name: mine
    quantity: ultimate_ruin_probability
    kind: %s
    where: {u: surplus.initial, theta: premium.loading}
    expression: %v * exp(-theta / (1 + theta) * u) / (1 + theta)
simulation: {paths: 5000, steps: 1}
`, kind, factor)
}

func TestFormulasAreJudgedByTheirKind(t *testing.T) {
	for _, c := range []struct {
		kind           string
		factor         float64
		byRun, bySolve Verdict
	}{
		{"exact", 1, Agrees, Agrees},
		{"exact", 1.03, Disagrees, Disagrees},
		{"exact", 0.97, Disagrees, Disagrees},
		{"exact", 1.001, Agrees, Disagrees},
		{"upper_bound", 1.2, Agrees, Agrees},
		{"upper_bound", 0.97, Disagrees, Disagrees},
		{"lower_bound", 0.5, Agrees, Agrees},
		{"lower_bound", 1.03, Disagrees, Disagrees},
		{"approximation", 1.2, "", ""},
	} {
		content := cramer(c.kind, c.factor)
		for i, r := range []*Result{run(t, testkit.Scenario(t, content), Options{}), solve(t, content)} {
			f, want := r.Results[0].Formulas[0], [2]Verdict{c.byRun, c.bySolve}[i]
			if f.Verdict != want || slices.Contains(r.FailedFormulas(), "mine") != (want == Disagrees) {
				t.Errorf("%s, times %v: the verdict is %q, want %q", c.kind, c.factor, f.Verdict, want)
			}
			testkit.Near(t, "the relative error", *f.RelativeError, c.factor-1, 1e-9)
		}
	}
}

func TestAnErrorJustOverTheDetectableIsCaught(t *testing.T) {
	check := func(factor float64) FormulaCheck {
		return run(t, testkit.Scenario(t, cramer("exact", factor)), Options{}).Results[0].Formulas[0]
	}
	least := *check(1).Detectable
	if check(1+1.01*least).Verdict != Disagrees || check(1-1.01*least).Verdict != Disagrees {
		t.Errorf("an error of over %v was not caught", least)
	}
	if check(1+0.99*least).Verdict != Agrees && check(1-0.99*least).Verdict != Agrees {
		t.Errorf("a smaller error than %v is caught on both sides", least)
	}
}

// With 200 seeds, the promised rate gives an alarm in one such test of 25.
func TestARightFormulaRaisesNoAlarm(t *testing.T) {
	content := classical + `formulas:
  - {name: mean, quantity: terminal_mean, where: {u: surplus.initial}, expression: u + 0.2}
  - {name: spread, quantity: terminal_sd, expression: sqrt(2)}
  - {name: ever, quantity: ultimate_ruin_probability, where: {u: surplus.initial}, expression: exp(-u / 6) / 1.2}
`
	squares := 0.0
	for seed := range 200 {
		r := run(t, testkit.Scenario(t, content, fmt.Sprintf("simulation={paths: 2000, steps: 1, seed: %d}", seed)), Options{Formulas: []quantity.Name{quantity.Drift}})
		if failed := r.FailedFormulas(); failed != nil {
			t.Errorf("seed %d: %v", seed, failed)
		}
		squares += math.Pow(*r.Results[0].Formulas[2].Z, 2)
	}
	testkit.Near(t, "the mean square of z", squares/200, 1, 0.35)
}

func TestWhatCannotBeJudgedSaysWhy(t *testing.T) {
	r := solve(t, classical+`formulas:
  - {name: pole, quantity: terminal_mean, where: {u: surplus.initial}, expression: 1 / (u - 4)}
  - {name: dates, quantity: ruin_probability_at_steps, expression: 0.1}
`)
	for i, said := range []string{"not finite", "ruinsim run"} {
		if f := r.Results[0].Formulas[i]; f.Verdict != "" || !strings.Contains(f.Note, said) {
			t.Errorf("%s has the verdict %q and the note %q", f.Name, f.Verdict, f.Note)
		}
	}
}

func TestCasesWithOneModelKeepTheirOwnFormulaValues(t *testing.T) {
	s := testkit.Scenario(t, classical+`programs:
  - name: gross
  - {name: layer, treaties: [{type: excess_of_loss, retention: {from: 1, to: 30, step: 1}, premium: {rate: 0}}]}
formulas: [{name: mine, program: gross, quantity: ceded_mean, where: {M: programs.layer.treaties.0.retention}, expression: M - 1}]
`)
	r := testkit.Must(Solve(t.Context(), s, Options{Formulas: []quantity.Name{quantity.CededMean}}))(t)
	seen := 0.0
	for e, err := range r.Entries() {
		testkit.Check(t, err)
		if e.Program == "gross" {
			testkit.Near(t, "the formula", *e.Formulas[0].Value, seen, 0)
			seen++
		}
	}
	if seen != 30 || len(r.FailedFormulas()) != 1 {
		t.Errorf("saw %v points, and these failed: %v", seen, r.FailedFormulas())
	}
}
