package treaty_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/treaty"
	"github.com/ruinsim/ruinsim/treaty/internal/pilot"
)

func book(rate float64, law severity.Law, premium, horizon float64, treaties ...treaty.Contract) treaty.Plan {
	return treaty.Plan{
		Book: &process.Book{Arrivals: process.Poisson{Rate: rate}, Severity: law}, Premium: treaty.Rate(premium),
		Horizon: horizon, Treaties: treaties,
	}
}

func allTerms() treaty.QuotaShare {
	return treaty.QuotaShare{
		Retained: 0.35, Premium: treaty.Proportional{Commission: 0.3}, Period: 1,
		Corridor: &treaty.LossCorridor{From: 0.5, To: 0.7, Retained: 0.75}, LossRatioCap: new(1.1),
		SlidingCommission: &treaty.SlidingCommission{LossRatios: []float64{0.3, 0.6, 0.9},
			Commissions: []float64{0.42, 0.27, 0.15}},
		ProfitCommission: &treaty.ProfitCommission{Share: 0.3, Margin: 0.05},
	}
}

// The values are from transforms on fine grids, made independently of this package.
func TestExpectedValuesOfTerms(t *testing.T) {
	profit := func(carry bool) treaty.Contract {
		return treaty.QuotaShare{
			Retained: 0.5, Premium: treaty.Proportional{Commission: 0.2}, Period: 1,
			ProfitCommission: &treaty.ProfitCommission{Share: 0.5, Margin: 0.08, CarryForward: carry},
		}
	}
	proRata := book(0, severity.Layer(0, 200).Of(severity.Pareto{Shape: 3, Scale: 60}), 90, 2,
		layer(20, 30, func(x *treaty.ExcessOfLoss) {
			x.Premium, x.Period, x.Reinstatements, x.ProRataTime = treaty.RateOnLine(0.4), 1, []float64{1, 1}, true
		}))
	proRata.Book.Arrivals = process.Piecewise{Rates: []float64{4, 1, 1, 0.4}, Width: 0.25}
	finely := proRata
	finely.Book = &process.Book{Severity: proRata.Book.Severity, Arrivals: process.Piecewise{Width: 1.0 / 40, Rates: slices.Concat(
		slices.Repeat([]float64{4}, 10), slices.Repeat([]float64{1}, 20), slices.Repeat([]float64{0.4}, 10),
	)}}
	indexed := book(3, severity.Lognormal{MeanLog: 2.6, SDLog: 0.8}, 90, 3, layer(20, 30, func(x *treaty.ExcessOfLoss) {
		x.Premium, x.Period, x.Reinstatements, x.Indexation, x.AggregateDeductible = treaty.Rate(11), 1, []float64{1}, 0.1, 8
	}))
	indexed.Book.Scaling.Inflation.Rate = 0.15
	for name, c := range map[string]struct {
		plan           treaty.Plan
		paid, received float64
	}{
		"all of a quota share's": {book(5, severity.Lognormal{MeanLog: 2.4, SDLog: 0.8}, 120, 2, allTerms()), 84.40381,
			101.8323},
		"profit commission": {book(6, severity.Gamma{Shape: 1.5, Scale: 7}, 100, 5, profit(false)), 157.5, 176.7984},
		"carried forward":   {book(6, severity.Gamma{Shape: 1.5, Scale: 7}, 100, 5, profit(true)), 157.5, 182.3933},
		"pro rata to time":  {proRata, 25.39061, 31.12726},
		"in many seasons":   {finely, 25.39061, 31.12726},
		"indexation":        {indexed, 29.76755, 41.53712},
	} {
		cover := program(t, c.plan).Covers[0]
		testkit.Near(t, name+": payments", cover.Outlook.Mean.Value, c.paid, 1e-5*c.paid)
		testkit.Near(t, name+": premium", testkit.Must(cover.Receipts(c.plan.Horizon))(t).Value, c.received, 1e-5*c.received)
	}
}

// Bear and Nemlick (1990), treaties III and IV under Poisson counts: 3.67% of 10,000 at a 70% loss ratio, and 5.20%.
func TestBearAndNemlick(t *testing.T) {
	corridor := treaty.QuotaShare{Premium: treaty.Proportional{},
		Corridor: &treaty.LossCorridor{From: 0.7, To: 1.4, Retained: 1}}
	law := severity.Layer(100, 400).Of(severity.Pareto1{Shape: 1.1, Min: 100})
	testkit.Near(t, "the corridor", program(t, book(2.35436444, law, 500, 1,
		corridor)).Covers[0].Outlook.Mean.Value/0.7/100, 3.67, 0.005)
	both := severity.Mixture{
		Weights:    []float64{5.15407999 / 6.49658794, 1.34250795 / 6.49658794},
		Components: []severity.Law{severity.Pareto1{Shape: 0.9, Min: 40}, severity.Pareto1{Shape: 0.95, Min: 40}},
	}
	swing := layer(40, 160, func(x *treaty.ExcessOfLoss) { x.Swing = &treaty.Swing{Factor: 100.0 / 75, Min: 0.03, Max: 0.1} })
	cover := program(t, book(6.49658794, both, 12000, 1, swing)).Covers[0]
	testkit.Near(t, "the swing", testkit.Must(cover.Receipts(1))(t).Value/120, 5.20, 0.005)
}

// With a ceded premium of 65, a period's ceded claims of 52 leave 52 - 9.75 after the corridor.
func TestASettlementByHand(t *testing.T) {
	share := allTerms()
	share.ProfitCommission.CarryForward = true
	ledger := program(t, book(1, severity.Exponential{Mean: 1}, 100, 3.5, share)).NewLedger()
	testkit.Near(t, "what is kept", ledger.Claim(80, 0), 80-42.25, 1e-12)
	// At a loss ratio of 65% the commission is 25%, and the profit 5%.
	testkit.Near(t, "the first settlement", ledger.Close(), 65*(-0.05+0.3*0.05), 1e-12)
	ledger.Claim(1000, 0)
	testkit.Near(t, "a capped period's", ledger.Close(), -65*0.15, 1e-12)
	testkit.Near(t, "one that earns the deficit back", ledger.Close(), 65*(0.12+0.3*(0.53-0.3)), 1e-12)
	if !math.IsInf(ledger.Next, 1) || !ledger.Totals[0].Exhausted {
		t.Errorf("the last half period ends at %g, and the totals are %+v", ledger.Next, ledger.Totals[0])
	}
}

func TestBadTermsAreRefused(t *testing.T) {
	for said, change := range map[string]func(*treaty.QuotaShare){
		"out of order":     func(q *treaty.QuotaShare) { q.SlidingCommission.LossRatios[1] = 0.2 },
		"before it starts": func(q *treaty.QuotaShare) { q.Corridor.To = 0.2 },
		"proportional":     func(q *treaty.QuotaShare) { q.Premium = treaty.Rate(1) },
		"sees no event":    func(q *treaty.QuotaShare) { q.EventLimit = new(5.0) },
	} {
		share := allTerms()
		change(&share)
		_, err := treaty.Price(plan(severity.Exponential{Mean: 2}, share))
		testkit.Mentions(t, err, said)
	}
	for said, change := range map[string]func(*treaty.ExcessOfLoss){
		"above its max":   func(x *treaty.ExcessOfLoss) { x.Swing = &treaty.Swing{Factor: 1, Min: 0.2, Max: 0.1} },
		"and it has none": func(x *treaty.ExcessOfLoss) { x.ProRataTime = true },
	} {
		_, err := treaty.Price(plan(severity.Exponential{Mean: 2}, layer(1, 2, change)))
		testkit.Mentions(t, err, said)
	}
}

// The stop loss is expected to pay 8.590277, by a two-dimensional transform.
func TestAPilotPricesAStopLossOverAReinstatedLayer(t *testing.T) {
	p := book(6, severity.Lognormal{MeanLog: 2.3, SDLog: 0.9}, 120, 1,
		layer(20, 30, func(x *treaty.ExcessOfLoss) { x.AggregateDeductible, x.Reinstatements = 15, []float64{1} }),
		treaty.StopLoss{Retention: 100, Limit: 70, Premium: treaty.ExpectedValue{Loading: 0.5}})
	p.Cache = new(treaty.Cache)
	model := testkit.Must(treaty.Price(p))(t)
	c := model.Cessions[1]
	testkit.Near(t, "the price", c.Premium, 1.5*8.590277, 4*c.PremiumError)
	testkit.Near(t, "its error", c.PremiumError, 1.5*18.197/math.Sqrt(float64(c.PilotPaths)), 0.4*c.PremiumError)
	if said := fmt.Sprint(model.Warnings); !strings.Contains(said, "treaty 2: no formula gives its price") {
		t.Errorf("the warnings are %s", said)
	}
	p.Treaties[1] = treaty.StopLoss{Retention: 100, Limit: 70, Premium: treaty.StandardDeviation{Loading: 1}}
	c = testkit.Must(treaty.Price(p))(t).Cessions[1]
	testkit.Near(t, "by its deviation", c.Premium, 8.590277+18.197, 4*c.PremiumError)
}

// A corridor that nothing reaches leaves the layer to a pilot, and changes nothing else.
func TestAPilotAgreesWithTheFormulas(t *testing.T) {
	reinstated := layer(1, 3, func(x *treaty.ExcessOfLoss) {
		x.Period, x.Reinstatements, x.Indexation, x.Premium = 1, []float64{1, 0.5}, 0.2, treaty.ExpectedValue{Loading: 0.2}
	})
	share := treaty.QuotaShare{Retained: 0.8, Premium: treaty.Proportional{}}
	want := testkit.Must(treaty.Price(book(1.5, severity.Exponential{Mean: 3}, 9, 1.5, share, reinstated)))(t).Cessions[1]
	share.Corridor = &treaty.LossCorridor{From: 900, To: 901, Retained: 1}
	got := testkit.Must(treaty.Price(book(1.5, severity.Exponential{Mean: 3}, 9, 1.5, share, reinstated)))(t).Cessions[1]
	testkit.Near(t, "the base premium", got.Premium, want.Premium, 4*got.PremiumError)
	testkit.Near(t, "the payments", got.Payments, want.Payments, 4*got.Error)
	testkit.Near(t, "the reinstatement premiums", got.Reinstatements, want.Reinstatements, 4*got.Error)
	if want.PilotPaths != 0 || !(got.PremiumError > 0 && got.PremiumError < 0.005*got.Premium) {
		t.Errorf("by formula it is %+v, and by the pilot %+v", want, got)
	}
}

// A cover of unit claims pays their number.
func TestThePilotDrawsEveryKindOfArrivals(t *testing.T) {
	unit := testkit.Must(severity.NewDiscrete([]float64{1}, []float64{1}))(t)
	for _, c := range []struct {
		arrivals       process.Arrivals
		mean, variance float64
	}{
		{process.Sinusoidal{Mean: 4, Amplitude: 4, Period: 4}, 6 + (8+4*math.Sqrt2)/math.Pi, 6 + (8+4*math.Sqrt2)/math.Pi},
		{process.Poisson{Rate: 2, Growth: 1}, 2 * math.Expm1(1.5), 2 * math.Expm1(1.5)},
		{process.NegativeBinomial(2, 0.25), 9, 24 + 7.5},
		{process.Renewal{Waits: severity.Gamma{Shape: 2, Scale: 0.125}}, 5.75, 3.0625},
		{process.Hawkes{Baseline: 2, Jump: 1, Decay: 2}, 6 + 2*math.Expm1(-1.5), num.Inf},
		{process.MarkovModulated{Rates: []float64{0, 6}, Generator: [][]float64{{-1, 1}, {2, -2}}}, 3,
			3 + 16.0/3*(1.5+math.Expm1(-4.5)/3)},
	} {
		p := book(0, unit, 1, 1.5, layer(0, 1, nil))
		p.Book.Arrivals = c.arrivals
		mean, variance := stat.MeanVariance(pilot.New(program(t, p), []float64{1.5}).Draw(40000).Paid[0], nil)
		testkit.Near(t, c.arrivals.String(), mean, c.mean, 4.5*math.Sqrt(variance/40000))
		if num.Finite(c.variance) {
			testkit.Near(t, c.arrivals.String()+": variance", variance, c.variance, 0.05*c.variance)
		}
	}
}
