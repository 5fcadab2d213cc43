package treaty_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/treaty"
	"github.com/ruinsim/ruinsim/treaty/internal/pilot"
)

// company has a home and a motor line, which storms from a table and hail as a common shock both hit.
func company(t *testing.T, treaties ...treaty.Contract) treaty.Plan {
	t.Helper()
	table := testkit.Must(severity.NewEventTable([]severity.EventLoss{{Rate: 0.5, Mean: 20, SD: 10},
		{Rate: 0.25, Mean: 40}}))(t)
	book := &process.Book{Company: &process.Company{
		Lines: []process.Line{
			{Name: "home", Claims: &process.Book{Arrivals: process.Poisson{Rate: 2}, Severity: severity.Exponential{Mean: 5}}},
			{Name: "motor", Claims: &process.Book{Arrivals: process.Poisson{Rate: 3}, Severity: severity.Exponential{Mean: 2}}},
		},
		Events: []process.Event{
			{Name: "storm", Table: table, Losses: []process.Loss{{Line: "home", Share: 0.75}, {Line: "motor", Share: 0.25}}},
			{Name: "hail", Arrivals: process.Poisson{Rate: 0.5}, Losses: []process.Loss{
				{Line: "home", Severity: severity.Exponential{Mean: 4}, Spared: 0.5},
				{Line: "motor", Severity: severity.Uniform{Max: 8}},
			}},
		},
	}}
	lines := []treaty.LinePremium{{Premium: treaty.Rate(40), Expenses: 0.25}, {Premium: treaty.Rate(20)}}
	return treaty.Plan{Book: book, Lines: lines, Horizon: 2, Treaties: treaties}
}

func program(t *testing.T, p treaty.Plan) *priced.Program {
	t.Helper()
	return priced.Of(testkit.Must(treaty.Price(p))(t))
}

func layer(retention, limit float64, change func(*treaty.ExcessOfLoss)) treaty.ExcessOfLoss {
	x := treaty.NewExcessOfLoss(retention, treaty.Rate(1))
	if x.Limit = limit; change != nil {
		change(&x)
	}
	return x
}

func perEvent(x *treaty.ExcessOfLoss) { x.PerEvent = true }

func on(lines ...string) *treaty.Scope { return &treaty.Scope{Covers: lines} }

// A unit of time brings the home line a mean of 10 + 15 + 1, and a variance of 100 + 365.625 + 8.
func TestAPrinciplePricesAllThatHitsALine(t *testing.T) {
	for principle, want := range map[treaty.Principle]float64{
		treaty.ExpectedValue{Loading: 0.5}: 39, treaty.Variance{Loading: 0.1}: 73.3625,
		treaty.StandardDeviation{Loading: 1}:          26 + math.Sqrt(473.625),
		treaty.ProportionalHazard{Exponent: 1 - 1e-9}: 26,
	} {
		p := company(t)
		p.Lines[0].Premium = principle
		testkit.Near(t, fmt.Sprintf("%#v", principle), program(t, p).Net.At(0), 0.75*want+20, 1e-4)
	}
}

func TestPremiumFollowsPricesAndSeasons(t *testing.T) {
	p := company(t)
	home := p.Book.Company.Lines[0].Claims
	home.Arrivals, home.Scaling.Inflation.Rate = process.Piecewise{Rates: []float64{3, 1}, Width: 0.5}, 0.1
	p.Lines[0].Premium = treaty.StandardDeviation{Loading: 1}
	testkit.Near(t, "in the second winter", program(t, p).Lines[0].At(1.7), 5.5+16+math.Sqrt(60.5+373.625), 1e-9)
	p.Book.Factors = &process.Factors{Variables: []process.Factor{{Name: "weather", Law: severity.Uniform{Min: 1, Max: 3}}}}
	home.Scaling.RateFactor, home.Scaling.SizeFactor = "weather", "weather"
	_, err := treaty.Price(p)
	testkit.Mentions(t, err, `line "home"`, "not supported", "share a factor")
	p.Lines[0].Premium = treaty.ExpectedValue{}
	testkit.Near(t, "two years' premium", program(t, p).Lines[0].Total(0, 2), (10+11)*13.0/3+32, 1e-6)
}

func TestAnEventIsCreditedByWhatEachLineBrought(t *testing.T) {
	p := program(t, company(t,
		layer(10, 10, func(x *treaty.ExcessOfLoss) { x.Scope = on("home") }),
		layer(15, 12, func(x *treaty.ExcessOfLoss) { x.PerEvent, x.Reinstatements = true, []float64{1} }),
		treaty.QuotaShare{Retained: 0.5, Scope: on("motor"), EventLimit: new(2.0), Premium: treaty.Rate(1)},
	))
	ledger := p.NewLedger()
	// The storm leaves 20 and 10, the event layer pays 8 and 4, and the quota share 2 of its 3.
	outgo := ledger.Event(2, []float64{30, 10})
	if got := fmt.Sprint(outgo, ledger.Net, ledger.Paid, ledger.Recovered); got != "18 16 [10 12 2] [18 6]" {
		t.Errorf("the outgo, the net loss, the payments and the credits are %s", got)
	}
	testkit.Near(t, "an ordinary claim, which no event term sees", ledger.Claim(100, p.First[1]), 50, 0)
	if ledger.Event(2, []float64{30, 10}); !ledger.Totals[1].Exhausted || ledger.Totals[1].Premiums != 2 {
		t.Errorf("after a second storm the event layer has %+v", ledger.Totals[1])
	}
}

func randomTreaty(r *rand.Rand) treaty.Contract {
	scope := []*treaty.Scope{nil, on("home"), on("motor"), {Excludes: []string{"hail"}}}[r.IntN(4)]
	switch r.IntN(6) {
	case 0:
		return treaty.QuotaShare{Retained: 0.6, Scope: scope, Premium: treaty.Rate(1)}
	case 1:
		return treaty.QuotaShare{Retained: 0.6, Scope: scope, EventLimit: new(3.0), Premium: treaty.Rate(1)}
	case 2:
		return treaty.Tower{Scope: scope, PerEvent: true, Layers: []treaty.ExcessOfLoss{layer(2, 3, nil), layer(5, 9, nil)}}
	}
	return layer(2, 6, func(x *treaty.ExcessOfLoss) {
		x.Scope, x.PerEvent, x.Share = scope, r.IntN(2) == 0, 0.8
		x.Period, x.Indexation, x.AggregateDeductible = 1, 0.3*float64(r.IntN(2)), 3*float64(r.IntN(3)/2)
	})
}

// The formulas compose maps and convolve laws, while the pilot passes drawn claims through the ledger.
func TestExpectedPaymentsAreThoseOfTheLedger(t *testing.T) {
	known := 0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 1))
		plan := company(t, randomTreaty(r), randomTreaty(r), randomTreaty(r))
		plan.Book.Company.Events[0].Scaling.Inflation.Rate = 0.2 * float64(r.IntN(2))
		p := program(t, plan)
		if last := p.Covers[len(p.Covers)-1]; last.Outlook.Unknown == "" {
			mean, sd := stat.MeanStdDev(pilot.New(p, []float64{2}).Draw(10000).Paid[0], nil)
			testkit.Near(t, fmt.Sprint("seed ", seed), last.Outlook.Mean.Value, mean, 4.5*sd/100+1e-3)
			known++
		}
	}
	if known < 20 {
		t.Errorf("only %d programs have a formula", known)
	}
}

func TestIndependentLinesAreOneCompoundProcess(t *testing.T) {
	plan := company(t, treaty.QuotaShare{Retained: 0.5, Scope: on("motor"), Premium: treaty.Proportional{Commission: 0.2}})
	twin := testkit.Must(program(t, plan).Compound())(t)
	// Of a storm 0.875 is kept, and of hail the home loss and half of the motor one.
	second := 2*50 + 3*2 + 0.875*0.875*650 + 0.5*(16+2*2*2+16.0/3)
	testkit.Near(t, "the rate", twin.Average().Rate, 6.25, 1e-12)
	testkit.Near(t, "the variance rate", 6.25*severity.Moment(twin.Retained, 2), second, 1e-7)
	testkit.Near(t, "the drift", twin.Average().Drift(), 30+20-8-26-6.5, 1e-9)
	plan.Book.Company.Lines[0].Claims.Arrivals = process.Poisson{Rate: 2, Growth: 0.1}
	_, err := program(t, plan).Compound()
	testkit.Mentions(t, err, "same seasons and growth")
}

func TestATailIsLostOnlyWhereItIsCovered(t *testing.T) {
	plan := company(t, treaty.StopLoss{Retention: 50, Limit: num.Inf, Scope: on("home"), Premium: treaty.Rate(1)})
	for _, line := range plan.Book.Company.Lines {
		line.Claims.Severity = severity.Pareto{Shape: 1.5, Scale: 1}
	}
	p := program(t, plan)
	if !p.TailOf(priced.KeptPart(0)).HasMoment(2) || p.TailOf(priced.KeptPart(priced.AllLines)).HasMoment(2) ||
		p.TailOf(priced.TakenPart(0)).HasMoment(2) {
		t.Error("the home line alone should have a variance")
	}
}

func TestSmallClaimsMayBePooled(t *testing.T) {
	p := program(t, company(t,
		layer(6, 10, func(x *treaty.ExcessOfLoss) { x.Reinstatements = []float64{1} }),
		treaty.QuotaShare{Retained: 0.5, Premium: treaty.Rate(1)},
		treaty.StopLoss{Retention: 3, Limit: 9, Premium: treaty.Rate(1)},
	))
	bulk, singly, pooled := p.Bulk(0), p.NewLedger(), p.NewLedger()
	var want, got float64
	takes := make([]float64, 3)
	for _, x := range []float64{6, 1, 4} {
		want += singly.Claim(x, 0)
		got += bulk.Keep.At(x)
		takes[1], takes[2] = takes[1]+bulk.Takes[1].At(x), takes[2]+bulk.Takes[2].At(x)
	}
	pooled.Pool(1, 0, takes[1])
	even := pooled.Even(2, takes[2])
	paid, _ := pooled.Pool(2, 0, takes[2])
	if bulk.Below != 6 || even || got-paid != want || pooled.Recovered[0] != singly.Recovered[0] {
		t.Errorf("below %g the outgo is %g, not %g, with %v recovered, not %v", bulk.Below, got-paid, want, pooled.Recovered,
			singly.Recovered)
	}
}

func TestTreatiesThatCannotApplyAreRefused(t *testing.T) {
	for said, change := range map[string]func(*treaty.ExcessOfLoss){
		`did you mean "home"`: func(x *treaty.ExcessOfLoss) { x.Scope = on("hme") },
		`no event "flood"`:    func(x *treaty.ExcessOfLoss) { x.Scope = &treaty.Scope{Excludes: []string{"flood"}} },
		"can see nothing": func(x *treaty.ExcessOfLoss) {
			x.PerEvent, x.Scope = true, &treaty.Scope{Excludes: []string{"storm", "hail"}}
		},
		"share of the limit": func(x *treaty.ExcessOfLoss) { x.Premium = treaty.RateOnLine(0.1) },
		"no premium":         func(x *treaty.ExcessOfLoss) { x.Premium = nil },
	} {
		_, err := treaty.Price(company(t, layer(1, num.Inf, change)))
		testkit.Mentions(t, err, said)
	}
	_, err := treaty.Price(plan(severity.Exponential{Mean: 2}, layer(1, 2, perEvent)))
	testkit.Mentions(t, err, "there are no events")
}

func TestALossModelNeedsNoPremium(t *testing.T) {
	plan := company(t, layer(0, num.Inf, func(x *treaty.ExcessOfLoss) { x.Premium = nil }))
	plan.Lines, plan.LossModel = nil, true
	model := testkit.Must(treaty.Price(plan))(t)
	testkit.Near(t, "all the claims", model.Cessions[0].Payments, 78, 1e-9)
	plan.Treaties[0] = layer(1, 2, func(x *treaty.ExcessOfLoss) { x.Premium = treaty.OfPremium(0.1) })
	_, err := treaty.Price(plan)
	if testkit.Mentions(t, err, "there is none"); model.Warnings != nil {
		t.Errorf("it gets the warnings %v", model.Warnings)
	}
}
