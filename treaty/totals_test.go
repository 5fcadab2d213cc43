package treaty_test

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/treaty"
)

// A Poisson count whose rate is gamma is negative binomial.
func TestTermsUnderARateFactor(t *testing.T) {
	share := allTerms()
	for _, contract := range []treaty.Contract{share,
		treaty.StopLoss{Retention: 15, Limit: 30, Premium: treaty.StandardDeviation{Loading: 0.5}}} {
		mixed := book(6, severity.Exponential{Mean: 2}, 20, 1, contract)
		mixed.Book.Factors = &process.Factors{Variables: []process.Factor{{Name: "risk",
			Law: severity.Gamma{Shape: 2, Scale: 0.5}}}}
		mixed.Book.Scaling.RateFactor = "risk"
		counted := book(0, severity.Exponential{Mean: 2}, 20, 1, contract)
		counted.Book.Arrivals = process.NegativeBinomial(2, 0.25)
		got, want := program(t, mixed).Covers[0], program(t, counted).Covers[0]
		testkit.Near(t, "the payments", got.Outlook.Mean.Value, want.Outlook.Mean.Value, 1e-5)
		testkit.Near(t, "the premium", testkit.Must(got.Receipts(1))(t).Value, testkit.Must(want.Receipts(1))(t).Value, 1e-5)
		if got.Pilot != nil || got.Outlook.Mean.Error > 1e-4 {
			t.Errorf("it has the pilot %v and the error %g", got.Pilot, got.Outlook.Mean.Error)
		}
	}
}

// Of four years, one puts 5 into the layer and one 25, which its one reinstatement caps at 20.
func TestAYearTablePricesALayerExactly(t *testing.T) {
	years := testkit.Must(process.NewYearTable(4, []int32{1, 3, 3, 3, 4}, []float64{15, 40, 15, 20, 9}, nil))(t)
	p := treaty.Plan{Horizon: 3, Lines: []treaty.LinePremium{{Premium: treaty.Rate(40)}},
		Book: &process.Book{Company: &process.Company{
			Lines:  []process.Line{{Name: "home"}},
			Events: []process.Event{{Name: "storm", Years: years, Losses: []process.Loss{{Line: "home", Share: 1}}}},
		}}}
	p.Treaties = []treaty.Contract{layer(10, 10, func(x *treaty.ExcessOfLoss) {
		x.PerEvent, x.Period, x.Reinstatements, x.Premium = true, 1, []float64{1}, treaty.StandardDeviation{Loading: 1}
	})}
	c := testkit.Must(treaty.Price(p))(t).Cessions[0]
	testkit.Near(t, "the payments", c.Payments, 3*6.25, 1e-12)
	testkit.Near(t, "the base premium", c.Premium, (6.25+math.Sqrt(425.0/4-6.25*6.25))/1.375, 1e-12)
}

// Under a factor the payments have a formula, but an exponential price needs a pilot.
func TestAPilotsPriceAllowsForReinstatements(t *testing.T) {
	priceBy := func(principle treaty.Principle) treaty.Cession {
		p := book(1, severity.Exponential{Mean: 2}, 5, 1, layer(1, 2, func(x *treaty.ExcessOfLoss) {
			x.Reinstatements, x.Premium = []float64{1}, principle
		}))
		law := testkit.Must(severity.NewDiscrete([]float64{0.5, 2}, []float64{0.5, 0.5}))(t)
		p.Book.Factors = &process.Factors{Variables: []process.Factor{{Name: "prices", Law: law}}}
		p.Book.Scaling.SizeFactor = "prices"
		return testkit.Must(treaty.Price(p))(t).Cessions[0]
	}
	got, want := priceBy(treaty.Exponential{Loading: 1e-6}), priceBy(treaty.ExpectedValue{})
	testkit.Near(t, "the base premium", got.Premium, want.Premium, 4*got.PremiumError)
	testkit.Near(t, "the reinstatement premium", got.Reinstatements, want.Reinstatements, 0.02*want.Reinstatements)
}
