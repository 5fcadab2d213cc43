package scenarios_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
)

const stopLoss = `claims: {arrivals: {type: poisson, rate: 3}, severity: {type: exponential, mean: 1000}}
premium: {loading: 20%}
programs: [{name: net, treaties: [{type: stop_loss, retention: 80%, limit: 40 %, premium: {loading: 0.3}}]}]
`

// The value is that of a Poisson mixture of gamma laws.
func TestAStopLossInSharesOfThePremium(t *testing.T) {
	s, stored := testkit.Scenario(t, stopLoss), new(scenarios.Scenario)
	testkit.Check(t, json.Unmarshal(testkit.Must(json.Marshal(s))(t), stored))
	swept := testkit.Scenario(t, stopLoss, "programs.0.treaties.0.limit={from: 0, to: 40%, step: 20%}")
	for _, c := range []*scenarios.Case{s.Cases[0], stored.Cases[0], swept.Cases[2],
		testkit.Scenario(t, string(swept.JSON())).Cases[2]} {
		testkit.Near(t, "the payments", testkit.Must(c.Model())(t).Cessions[0].Payments, 482.75584257, 1e-3)
		if terms := c.Describe().Treaties[0]; terms.Limit != nil || *terms.LimitRatio != 0.4 || *terms.LossRatio != 0.8 {
			t.Errorf("it is described as %+v", terms)
		}
	}
	if s.Remarks != nil {
		t.Errorf("it gets the remarks %q", s.Remarks)
	}
	testkit.Mentions(t, price(stopLoss, "programs.0.treaties.0.limit={each: [40%, 500]}"), "mixes", "500")
}

func TestAPercentageOfNothingGetsAWarning(t *testing.T) {
	for setting, warned := range map[string]bool{
		"surplus.initial=50%": true, "programs.0.treaties.0.retention={each: [1, 10%]}": true, "premium={rate: 5%}": true,
		"claims.severity.scale=30%": true, "programs.0.treaties.0.aggregate_limit={from: 10%, to: 20%, step: 10%}": true,
		"surplus.interest=3%": false, "simulation.level=99%": false, "programs.0.treaties.0.share=50%": false,
		"claims.arrivals.rate=5%": false,
	} {
		if said := fmt.Sprint(testkit.Scenario(t, clean, setting).Remarks); strings.Contains(said, "is an amount") != warned {
			t.Errorf("%s gets the remarks %s", setting, said)
		}
	}
}

func TestFractions(t *testing.T) {
	for written, want := range map[string]float64{"1/2": 0.5, "-3 / 4": -0.75, "1e3/8": 125, "100/8%": 0.125} {
		model := testkit.Models(t, clean, "premium={rate: "+written+"}")[0]
		testkit.Near(t, written, priced.Of(model).Gross.At(0), want, 0)
	}
	for _, written := range []string{"1/0", "1/2/3", "/2", "1/inf"} {
		testkit.Mentions(t, price(clean, "surplus.initial="+written), "must be a number")
	}
}

func TestDamageRatiosAboveOneGetAWarning(t *testing.T) {
	for law, warned := range map[string]bool{"{type: exponential, mean: 1000}": true,
		"{type: uniform, min: 0, max: 100%}": false} {
		s := testkit.Scenario(t, clean, "claims.profile={sums_insured: [1e6, 5e6], weights: [3, 1]}", "claims.severity="+law)
		if said := fmt.Sprint(testkit.Must(s.Cases[0].Model())(t).Warnings); strings.Contains(said,
			"damage ratio") != warned || s.Remarks != nil {
			t.Errorf("%s gets %s and %q", law, said, s.Remarks)
		}
	}
}
