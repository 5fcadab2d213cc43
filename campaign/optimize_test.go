package campaign

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/analytic/optimum"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
)

const (
	anyShare     = "type: quota_share, retained: {between: [0.01, 1]}"
	anyRetention = "type: excess_of_loss, retention: {between: [0.01, 30]}"
)

func choosing(terms, premium, goal string) string {
	return fmt.Sprintf("%srisk_aversion: 0.15\nprograms: [{name: best, treaties: [{%s, premium: %s}], optimize: {%s}}]\n", classical, terms, premium, goal)
}

func TestOptimiserFindsTheClosedForms(t *testing.T) {
	t.Parallel()
	for _, cost := range []float64{0.25, 0.35, 0.6} {
		premium := fmt.Sprintf("{loading: %g}", cost)
		definetti, _ := optimum.DeFinettiRetention(1, severity.Exponential{Mean: 1}, 0.2, cost, 0.1)
		for _, c := range []struct {
			terms, premium, goal string
			want                 float64
		}{
			{anyShare, premium, "minimize: diffusion_ultimate_ruin_probability", optimum.DiffusionShare(0.2, cost)},
			{anyRetention, premium, "minimize: diffusion_ultimate_ruin_probability", optimum.DiffusionRetention(1, 0.2, cost)},
			{anyShare, premium, "maximize: adjustment_coefficient", optimum.SchmidliShare(0.2, cost)},
			{anyShare, fmt.Sprintf("{principle: exponential, loading: %g}", cost), "maximize: certainty_equivalent", optimum.UtilityShare(0.15, cost)},
			{anyRetention, premium, "maximize: certainty_equivalent", optimum.UtilityRetention(0.15, cost)},
			{anyShare, premium, "minimize: terminal_sd, subject_to: {drift: {min: 0.1}}", optimum.DeFinettiShare(1, 0.2, cost, 0.1)},
			{anyRetention, premium, "minimize: terminal_sd, subject_to: {drift: {min: 0.1}}", definetti},
		} {
			o := solve(t, choosing(c.terms, c.premium, c.goal)).Results[0].Optimum
			testkit.Near(t, fmt.Sprint(c), o.Values[0], c.want, 1e-5)
			if (c.want == 1) != o.BuysNothing || (c.want == 1) != (o.AtEnd != nil) {
				t.Errorf("%v: buys nothing is %v, and at an end are %v", c, o.BuysNothing, o.AtEnd)
			}
		}
		e := solve(t, choosing(anyRetention, premium, "maximize: adjustment_coefficient")).Results[0]
		testkit.Near(t, "log(1 + cost) / R", e.Optimum.Values[0], optimum.LundbergRetention(cost, e.Analytic[quantity.AdjustmentCoefficient].Value), 1e-5)
	}
}

func TestUnusualOptimaAreSaid(t *testing.T) {
	t.Parallel()
	for scenario, said := range map[string]string{
		choosing(anyShare, "{loading: 0.3}", "minimize: terminal_sd, subject_to: {drift: {min: 5}}"): "no point in the range meets the constraints",
		choosing(anyShare, "{loading: 0}", "maximize: drift"):                                        "one of many",
		choosing(anyShare, "{loading: 0.3}", "minimize: ruin_probability_at_steps"):                  "found by simulation",
	} {
		if note := solve(t, scenario).Results[0].Notes[OptimumTopic]; !strings.Contains(note, said) {
			t.Errorf("the note is %q, and should say %q", note, said)
		}
	}
	_, err := Solve(t.Context(), testkit.Scenario(t, choosing(anyShare, "{loading: 0.3}", "minimize: ruin_probability_at_steps, by: formula")), Options{})
	testkit.Mentions(t, err, "test.yaml:5", "by: simulation")
}

func TestSimulationFindsAndConfirmsAnOptimum(t *testing.T) {
	t.Parallel()
	scenario := func(by string) string {
		return choosing(anyRetention, "{loading: 0.35}", "maximize: certainty_equivalent, by: "+by) + "simulation: {horizon: 2, paths: 50000}"
	}
	want := optimum.UtilityRetention(0.15, 0.35)
	found := run(t, testkit.Scenario(t, scenario("simulation")), Options{}).Results[0]
	if math.Abs(found.Optimum.Values[0]-want) > 0.15*want {
		t.Errorf("simulation chose %g, and the optimum is %g", found.Optimum.Values[0], want)
	}
	o := run(t, testkit.Scenario(t, scenario("formula")), Options{}).Results[0].Optimum
	if o.Confirmation.Verdict != Agrees || len(o.Curves[0].Simulated) < 5 || len(o.Curves[0].Objective) < 40 {
		t.Errorf("the optimum by formula has %+v, and %d simulated points", o.Confirmation, len(o.Curves[0].Simulated))
	}
	// A wrong optimum, at the lowest point of the curve, must not be confirmed.
	o.Values, o.Confirmation = []float64{o.Curves[0].Simulated[0].At}, nil
	if note := o.confirm(4); o.Confirmation.Verdict != Disagrees || note == "" {
		t.Errorf("a wrong optimum has %+v", o.Confirmation)
	}
}
