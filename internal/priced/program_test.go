package priced_test

import (
	"fmt"
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
)

func TestPeriodDatesEndEveryPeriod(t *testing.T) {
	const scenario = `
claims: {arrivals: {type: poisson, rate: %g}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.2}
programs: [{name: a, treaties: [{type: stop_loss, retention: 50, period: %g, premium: {rate: 1}}]}]
simulation: {horizon: 5}`
	for _, c := range []struct {
		rate, period float64
		dates        int
	}{{100, 1, 5}, {100, 2, 5}, {100, 0.25, 20}, {100, 7, 1}, {100, 1.0001, 1}, {2, 1, 1}} {
		model := testkit.Models(t, fmt.Sprintf(scenario, c.rate, c.period))[0]
		if got := priced.Of(model).PeriodDates(); got != c.dates {
			t.Errorf("%+v: got %d dates", c, got)
		}
	}
}
