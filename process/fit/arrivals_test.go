package fit_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/fit"
)

// days draws claims for each day from 20 April 2015, at a rate a year.
func days(t *testing.T, count int, seed uint64, rate func(day time.Time, years float64) float64) *fit.Frequency {
	t.Helper()
	var dates []time.Time
	source := rand.NewPCG(seed, 8)
	for i := range count {
		day := time.Date(2015, 4, 20+i, 0, 0, 0, 0, time.UTC)
		for range int(distuv.Poisson{Lambda: rate(day, float64(i)/365.25) / 365.25, Src: source}.Rand()) {
			dates = append(dates, day)
		}
	}
	return testkit.Must(fit.Arrivals(dates, fit.Period{}))(t)
}

func TestSeasonsAndTrendAreRecoveredFromPartYears(t *testing.T) {
	season := func(m time.Month) float64 { return 20000 + 6000*math.Cos(float64(m)*math.Pi/6) }
	const count, growth = 1700, 0.08
	f := days(t, count, 1, func(day time.Time, years float64) float64 { return season(day.Month()) * math.Exp(growth*years) })
	if !f.Seasonality.Found || !f.Trend.Found || f.Arrivals.Type() != "piecewise" {
		t.Errorf("seasonality %+v, trend %+v, arrivals %v", f.Seasonality, f.Trend, f.Arrivals)
	}
	testkit.Near(t, "growth", f.Growth.Value, growth, 4*f.Growth.Stderr)
	level := math.Expm1(growth*count/365.25) / (growth * count / 365.25)
	for i, m := range f.Monthly {
		testkit.Near(t, m.Name, m.Value, level*season(time.Month(i+1)), 4*m.Stderr)
	}
	expected := func(arrivals *fit.Form) float64 {
		return testkit.Models(t, "claims: {arrivals: "+arrivals.String()+", severity: {type: exponential, mean: 1}}\npremium: {rate: 1}")[0].Plan.Book.Arrivals.Expected(0, 1)
	}
	testkit.Near(t, "a year of the written arrivals", expected(&f.Arrivals), 20000*level, 4*f.Rate.Stderr)
	testkit.Near(t, "2020 by the trend", expected(f.Trending)/(20000*math.Exp(growth*5.2)), 1, 0.03) // its middle is 5.2 years on
}

// Months differ in length, and a listing begins and ends within one. Neither is a season.
func TestASteadyRateRarelyShowsAnEffect(t *testing.T) {
	t.Parallel()
	found := 0.0
	for seed := range uint64(200) {
		f := days(t, 1500, seed, func(time.Time, float64) float64 { return 3000 })
		for _, test := range []*fit.Test{f.Seasonality, f.Trend, f.Overdispersion} {
			if test.Found {
				found++
			}
		}
	}
	testkit.Near(t, "the share of false findings", found/600, 0.05, 0.03)
}

func TestOverdispersionIsFoundAndIsNoSeason(t *testing.T) {
	f := days(t, 3600, 1, func(day time.Time, _ float64) float64 {
		return 3000 * (0.7 + 0.6*rand.New(rand.NewPCG(uint64(12*day.Year())+uint64(day.Month()), 1)).Float64())
	})
	if !f.Overdispersion.Found || f.Seasonality.Found || f.Scattered == nil {
		t.Errorf("overdispersion %+v, seasonality %+v", f.Overdispersion, f.Seasonality)
	}
	testkit.Near(t, "the dispersion", f.Dispersion, 1+250*0.03, 3)
}

func TestCoarseDatesCoverWholeMonthsOrYears(t *testing.T) {
	var monthly, yearly []time.Time
	for i := range 2400 {
		monthly, yearly = append(monthly, time.Date(2020, time.Month(1+i%24), 1, 0, 0, 0, 0, time.UTC)), append(yearly, time.Date(2020+i%2, 7, 1, 0, 0, 0, 0, time.UTC))
	}
	for _, dates := range [][]time.Time{monthly, yearly} {
		testkit.Near(t, "the rate", testkit.Must(fit.Arrivals(dates, fit.Period{}))(t).Rate.Value, 1200, 2)
	}
}
