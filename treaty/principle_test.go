package treaty_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/treaty"
)

// totalSurvival is P(S > x) for a Poisson number of exponential claims with a mean of 2.
func totalSurvival(rate, x float64) (p float64) {
	for n := 1.0; n < 300; n++ {
		p += distuv.Poisson{Lambda: rate}.Prob(n) * num.GammaTail(n, x/2)
	}
	return p
}

func TestExponentialPremiumsOfRemoteLayers(t *testing.T) {
	for _, c := range []struct{ a, from, limit float64 }{
		{0.1, 10, 20}, {0.3, 40, 100}, {0.45, 5, 500}, {0.6, 60, 200}, {1, 30, 60}, {0.7, 150, 300}, {0.2, 20, 1e9},
	} {
		top := min(c.limit, 1200)
		excess := num.IntegrateTo(func(z float64) float64 { return c.a * math.Exp(c.a*z) * totalSurvival(4, c.from+z) }, 1e-8,
			0, 0, top/4, top/2, top)
		stop := treaty.StopLoss{Retention: c.from, Limit: c.limit, Premium: treaty.Exponential{Loading: c.a}}
		got, want := testkit.Must(treaty.Price(plan(severity.Exponential{Mean: 2}, stop)))(t).Cessions[0].Premium,
			math.Log1p(excess)/c.a
		testkit.Near(t, "the price", got, want, 1e-3*want+1e-8)
	}
}

// With one claim a year the total is that claim, whose tail is heavy.
func TestExponentialPremiumOfALayerOnAHeavyTail(t *testing.T) {
	law := severity.Pareto{Shape: 8, Scale: 7}
	p := plan(law, treaty.StopLoss{Retention: 100, Limit: 2000, Premium: treaty.Exponential{Loading: 0.03}})
	p.Book.Arrivals = process.Fixed(1)
	want := math.Log1p(num.Integrate(func(z float64) float64 { return 0.03 * math.Exp(0.03*z) * law.Survival(100+z) }, 0,
		500, 1500, 2000)) / 0.03
	testkit.Near(t, "the price", testkit.Must(treaty.Price(p))(t).Cessions[0].Premium, want, 1e-3*want)
}

func TestHazardPremiumFollowsAChangingIntensity(t *testing.T) {
	for _, arrivals := range []process.Arrivals{process.Poisson{Rate: 4, Growth: 0.5},
		process.Sinusoidal{Mean: 4, Amplitude: 4, Period: 1}} {
		p := plan(severity.Exponential{Mean: 2})
		p.Book.Arrivals, p.Premium = arrivals, treaty.ProportionalHazard{Exponent: 0.8}
		gross := priced.Of(testkit.Must(treaty.Price(p))(t)).Gross
		for _, at := range []float64{0.2, 0.73, 1} {
			want := num.IntegrateTo(func(x float64) float64 { return math.Pow(totalSurvival(arrivals.Intensity(at), x), 0.8) },
				1e-7, 0, 0, 20, 200)
			testkit.Near(t, arrivals.String(), gross.At(at), want, 1e-4*want)
		}
	}
}

func TestOnlyTheGrossRateMayBeNegative(t *testing.T) {
	p := plan(severity.Exponential{Mean: 2})
	p.Premium = treaty.Rate(-3)
	testkit.Near(t, "the net rate", priced.Of(testkit.Must(treaty.Price(p))(t)).Net.At(0), -3, 0)
	p.Treaties = []treaty.Contract{treaty.NewExcessOfLoss(2, treaty.Rate(-1))}
	_, err := treaty.Price(p)
	testkit.Mentions(t, err, "treaty 1", "at least 0")
}

// The value is by Asmussen and Kroese's conditional Monte Carlo, good to about 0.01.
func TestHazardPremiumOfAVeryHeavyLayer(t *testing.T) {
	p := plan(severity.Pareto{Shape: 1.3, Scale: 0.3}, treaty.NewExcessOfLoss(2, treaty.ProportionalHazard{Exponent: 0.9}))
	p.Book.Arrivals = process.Poisson{Rate: 15}
	testkit.Near(t, "the price", testkit.Must(treaty.Price(p))(t).Cessions[0].Premium, 14.418, 0.015)
}
