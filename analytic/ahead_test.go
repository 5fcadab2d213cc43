package analytic_test

import (
	"reflect"
	"testing"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

const twoPrograms = `claims: {arrivals: {type: poisson, rate: 30}, severity: {type: gamma, shape: 2, scale: 1}}
premium: {loading: 0.2}
surplus: {initial: 35}
programs: [{name: gross}, {name: net, treaties: [{type: quota_share, retained: 0.7, premium: {loading: 0.25}}]}]`

func TestWorkersChangeNoValueOrReason(t *testing.T) {
	for _, setting := range []string{"name=plain", "premium={rate: 0}", "surplus.interest=0.05"} {
		models := testkit.Models(t, twoPrograms, setting)
		solve := func(workers int) []*analytic.Result {
			return analytic.Solve(analytic.Options{Budget: 1e9, Steps: 4, Spreads: true, Workers: workers}, models...)
		}
		if got, want := solve(5), solve(1); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: five workers give %+v, and one %+v", setting, got[0], want[0])
		}
	}
}

// Under a budget the value at risk is read from the distribution made for the final surplus, where that reaches it.
func TestASharedDistributionKeepsTheTailWithinItsError(t *testing.T) {
	models := testkit.Models(t, twoPrograms, "surplus.initial={each: [0, 20, 35, 60, 500]}")
	names := []quantity.Name{quantity.ValueAtRisk, quantity.TailValueAtRisk}
	own := analytic.Solve(analytic.Options{Only: names}, models...)
	for i, shared := range analytic.Solve(analytic.Options{Only: names, Budget: 1e9}, models...) {
		for _, name := range names {
			got, want := shared.Values[name], own[i].Values[name]
			testkit.Near(t, string(name), got.Value, want.Value, got.Error+want.Error)
			if !(0 < got.Error && got.Error < 1e-4*got.Value) {
				t.Errorf("model %d: %s is %+v", i, name, got)
			}
		}
	}
}
