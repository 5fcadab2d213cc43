package analytic_test

import (
	"testing"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/testkit"
)

// BenchmarkMotor times the formulas of the motor book as a run asks for them, and in full.
func BenchmarkMotor(b *testing.B) {
	models := testkit.Models(b, book("{type: piecewise, rates: [69, 66, 60, 60, 60, 60, 73, 74, 60, 60, 93, 96]}",
		"{type: lognormal, meanlog: 6.5, sdlog: 1}", "premium: {loading: 0.1}", "surplus: {initial: 30000}", "simulation: {horizon: 12}",
		"programs: [{name: gross}, {name: share, treaties: [{type: quota_share, retained: 0.5, premium: {loading: 0.15}}]},",
		"  {name: layer, treaties: [{type: excess_of_loss, retention: 3000, premium: {loading: 0.15}}]}]"))
	for name, options := range map[string]analytic.Options{"run": {Budget: 1e9, Steps: 12, Spreads: true}, "solve": {}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				analytic.Solve(options, models...)
			}
		})
	}
}
