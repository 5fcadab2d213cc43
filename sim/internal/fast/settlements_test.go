package fast_test

import (
	"fmt"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

// slips returns a scenario whose treaties settle, or depend on the times of claims.
func slips(seed uint64) string {
	surplus := []string{
		"{initial: 6}", "{initial: 15}", "{initial: 1}", "{initial: 6, interest: 0.1}",
		"{initial: 6}\ndividends: {type: barrier, level: 14}",
	}[seed%5]
	return fmt.Sprintf(`claims: {arrivals: {type: poisson, rate: %g}, severity: {type: gamma, shape: 2, scale: 1.5}}
premium: {loading: 0.35, expenses: 0.15}
programs: [{name: net, treaties: [%s]}]
simulation: {horizon: 2, level: 0.9}
surplus: %s
`, []float64{1, 12, 50}[seed%3], testkit.RandomSlips(seed), surplus)
}

func TestASlidingScaleIsReadFromTotalsWhereItsPeriodsEndWithCells(t *testing.T) {
	const share = "programs.0.treaties=[{type: quota_share, retained: 0.5, premium: {principle: proportional}, " +
		"sliding_commission: [{loss_ratio: 0.5, commission: 0.2}, {loss_ratio: 1, commission: 0}], period: %g}]"
	for period, want := range map[float64]string{1: "settled totals", 0.77: "cell by cell"} {
		if got := newBatch(t, 4, slips(2), fmt.Sprintf(share, period)).Plans[0].Shortcut(); got != want {
			t.Errorf("a period of %g is taken by %s", period, got)
		}
	}
}
