package treaty_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim"
	"github.com/ruinsim/ruinsim/treaty"
)

func plan(law severity.Law, treaties ...treaty.Contract) treaty.Plan {
	return treaty.Plan{Book: &process.Book{Arrivals: process.Poisson{Rate: 4}, Severity: law}, Premium: treaty.Rate(10), Horizon: 1, Treaties: treaties}
}

// The whole of four exponential claims a year, with a mean of 2, has the mean 8 and the variance 32.
func TestPrinciplesInClosedForm(t *testing.T) {
	for principle, want := range map[treaty.Principle]float64{
		treaty.ExpectedValue{Loading: 0.1}: 8.8, treaty.Variance{Loading: 0.1}: 11.2, treaty.ModifiedVariance{Loading: 0.1}: 8.4,
		treaty.StandardDeviation{Loading: 0.1}: 8 + 0.1*math.Sqrt(32), treaty.Exponential{Loading: 0.1}: 10, treaty.ProportionalHazard{Exponent: 1}: 8,
		treaty.QuadraticUtility{RiskAversion: 0.05, Wealth: 5}: 8 + 15 - math.Sqrt(15*15-32), treaty.Proportional{Commission: 0.3}: 7, treaty.Rate(3): 3,
	} {
		model := testkit.Must(treaty.Price(plan(severity.Exponential{Mean: 2}, treaty.QuotaShare{Premium: principle})))(t)
		testkit.Near(t, fmt.Sprintf("%#v", principle), model.Cessions[0].Premium, want, 1e-6)
	}
}

func TestPrinciplesWithoutAFinitePriceAreRefused(t *testing.T) {
	for principle, said := range map[treaty.Principle]string{
		treaty.Variance{Loading: 0.1}: "variance", treaty.Exponential{Loading: 0.1}: "exponential", treaty.ProportionalHazard{Exponent: 0.5}: "tail",
	} {
		_, err := treaty.Price(plan(severity.Pareto{Shape: 1.5, Scale: 1}, treaty.QuotaShare{Premium: principle}))
		testkit.Mentions(t, err, said)
	}
}

func TestWarnings(t *testing.T) {
	fair := treaty.ExpectedValue{Loading: 0.3}
	for topic, treaties := range map[string][]treaty.Contract{
		"tower":    {treaty.NewExcessOfLoss(2, fair), treaty.NewExcessOfLoss(5, fair)},
		"drift":    {treaty.NewExcessOfLoss(2, treaty.Rate(9))},
		"riskless": {treaty.QuotaShare{Retained: 0.5, Premium: treaty.ExpectedValue{}}},
	} {
		warnings := testkit.Must(treaty.Price(plan(severity.Exponential{Mean: 2}, treaties...)))(t).Warnings
		if !slices.ContainsFunc(warnings, func(w treaty.Warning) bool { return strings.Contains(w.Text, topic) }) {
			t.Errorf("no warning speaks of %q: %v", topic, warnings)
		}
	}
	if warnings := testkit.Must(treaty.Price(plan(severity.Exponential{Mean: 2}, treaty.NewExcessOfLoss(2, fair))))(t).Warnings; warnings != nil {
		t.Errorf("an ordinary layer gets %v", warnings)
	}
}

// Three claims of 9 a year each put 3 into a layer of 4 above 6, whose base premium is 10.
func TestLimitsAreUsedInOrderAndRenewed(t *testing.T) {
	layer := treaty.NewExcessOfLoss(6, treaty.Rate(10))
	layer.Limit, layer.Reinstatements, layer.Period = 4, []float64{0.5}, 1
	p := plan(testkit.Must(severity.NewDiscrete([]float64{9}, []float64{1}))(t), layer)
	p.Book.Arrivals, p.Horizon = process.Fixed(3), 2
	var got [][2]float64
	testkit.Check(t, testkit.Must(sim.NewBatch(sim.Options{}, testkit.Must(treaty.Price(p))(t)))(t).Ledgers(0, 1, func(_ int64, e sim.Event) error {
		if e.Kind == sim.Claim {
			got = append(got, [2]float64{e.Ceded[0], e.Reinstatement})
		}
		return nil
	}))
	if want := slices.Repeat([][2]float64{{3, 3.75}, {3, 1.25}, {2, 0}}, 2); !slices.Equal(got, want) {
		t.Errorf("recoveries and reinstatement premiums are %v, want %v", got, want)
	}
}
