package fit_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/fit"
	"github.com/ruinsim/ruinsim/process/severity"
)

// capped gives the claims each of some limits in turn.
func capped(claims []float64, each ...float64) (amounts, limits []float64) {
	for i, x := range claims {
		amounts, limits = append(amounts, min(x, each[i%len(each)])), append(limits, each[i%len(each)])
	}
	return amounts, limits
}

func among(t *testing.T, s *fit.Selection, name string) fit.Fit {
	t.Helper()
	i := slices.IndexFunc(s.Fits, func(f fit.Fit) bool { return f.Name == name })
	if i < 0 {
		t.Fatalf("there is no %s: %v", name, s.Notes)
	}
	return s.Fits[i]
}

// The exponential law's estimate is the total over the number of claims that are not capped.
func TestCensoredExponentialInClosedForm(t *testing.T) {
	t.Parallel()
	amounts, limits := capped(draw(severity.Exponential{Mean: 100}, 4000, 2), 80, 150, math.Inf(1))
	total, exact := 0.0, 0.0
	for i, x := range amounts {
		if total += x; x < limits[i] {
			exact++
		}
	}
	s := testkit.Must(fit.Select(amounts, limits, fit.Options{}, "claims.csv"))(t)
	f := among(t, s, "exponential")
	testkit.Near(t, "the mean", f.Parameters[0].Value, total/exact, 1e-4)
	testkit.Near(t, "its error", f.Parameters[0].Stderr, total/exact/math.Sqrt(exact), 1e-3)
	testkit.Near(t, "the log-likelihood", f.LogLikelihood, -exact*(1+math.Log(total/exact)), 1e-5)
}

func TestTheTrueLawIsSeldomFaulted(t *testing.T) {
	t.Parallel()
	const trials = 30
	faulted, distance := 0, 0.0
	for seed := range uint64(trials) {
		amounts, limits := capped(draw(severity.Lognormal{MeanLog: 4, SDLog: 1.2}, 300, seed), 80, 300, math.Inf(1))
		f := among(t, testkit.Must(fit.Select(amounts, limits, fit.Options{}, "claims.csv"))(t), "lognormal")
		if distance += f.AndersonDarling / trials; f.Warnings != nil || f.KSProbability < 0.05 {
			faulted++
		}
	}
	if faulted > trials/10 || distance < 0.2 || distance > 1 {
		t.Errorf("the true law is faulted in %d of %d listings, and its mean Anderson-Darling distance is %g", faulted, trials, distance)
	}
}

func TestASpliceIsRecoveredFromClaimsCappedOnBothSidesOfIt(t *testing.T) {
	t.Parallel()
	law := testkit.Must(severity.NewSpliced(severity.Lognormal{MeanLog: 7, SDLog: 1}, 4000, 0.2, severity.GeneralizedPareto{Xi: 0.4, Scale: 3000}))(t)
	amounts, limits := capped(draw(law, 6000, 3), 2000, 15000, 60000)
	f := among(t, testkit.Must(fit.Select(amounts, limits, fit.Options{Threshold: 4000}, "claims.csv"))(t), "spliced")
	for i, want := range []float64{7, 1, 0.2, 0.4, 3000} {
		testkit.Near(t, f.Parameters[i].Name, f.Parameters[i].Value, want, 3.5*f.Parameters[i].Stderr)
	}
}

// Condensing a large sample must not move an estimate from the root of the likelihood equations.
func TestLargeSamplesGiveTheExactEstimates(t *testing.T) {
	t.Parallel()
	claims := draw(severity.Weibull{Shape: 0.8, Scale: 50}, 30000, 4)
	f, _ := named(t, claims, fit.Options{}, "weibull")
	shape := f.Parameters[0].Value
	var powers, weighted, logs float64
	for _, x := range claims {
		powers += math.Pow(x, shape)
		weighted += math.Pow(x, shape) * math.Log(x)
		logs += math.Log(x)
	}
	testkit.Near(t, "the score of the shape", 1/shape+logs/30000-weighted/powers, 0, 2e-6)
	testkit.Near(t, "the scale", f.Parameters[1].Value, math.Pow(powers/30000, 1/shape), 1e-4)
}

func TestTheChoiceIsAdequate(t *testing.T) {
	t.Parallel()
	lognormal := severity.Lognormal{MeanLog: 7, SDLog: 0.6}
	heavy := testkit.Must(severity.NewSpliced(lognormal, 3000, 0.07, severity.GeneralizedPareto{Xi: 0.45, Scale: 9000}))(t)
	tied := draw(heavy, 3000, 5)
	for i := 0; i < len(tied); i += 4 {
		tied[i] = 1204
	}
	for want, claims := range map[string][]float64{"least AIC": draw(lognormal, 3000, 5), "best plain law": draw(heavy, 3000, 5), "claims themselves": tied} {
		c := testkit.Must(fit.Select(claims, nil, fit.Options{}, "claims.csv"))(t).Choice
		mean := 0.0
		for _, x := range claims {
			mean += x / float64(len(claims))
		}
		testkit.Near(t, want+": the mean", severity.Mean(c.Law), mean, 0.1*mean)
		if !c.Adequate || !strings.Contains(c.Reason, want) || c.UsesClaims != strings.Contains(c.Severity.String(), `file: "claims.csv"`) {
			t.Errorf("%s: the choice is %v, because %s", want, c.Severity, c.Reason)
		}
	}
}

func TestExposureTellsGrowthFromFrequency(t *testing.T) {
	var dates []time.Time
	var exposures []fit.Exposure
	for k := range 5 { // a claim for every ten policies, in a book that grows
		first := time.Date(2021+k, 1, 1, 0, 0, 0, 0, time.UTC)
		last := first.AddDate(1, 0, -1)
		exposures = append(exposures, fit.Exposure{Period: fit.Period{From: first, To: last}, Amount: float64(10 * last.YearDay() * (k + 1))})
		for day := range last.YearDay() * (k + 1) {
			dates = append(dates, first.AddDate(0, 0, day/(k+1)))
		}
	}
	yearly := slices.Clone(dates)
	for i, date := range dates {
		yearly[i] = date.AddDate(0, 0, 1-date.YearDay())
	}
	for i, dates := range [][]time.Time{dates, yearly} {
		plain := testkit.Must(fit.Arrivals(dates, fit.Period{}))(t)
		f := testkit.Must(fit.ArrivalsPerExposure(dates, fit.Period{}, exposures))(t)
		if !plain.Trend.Found || f.Trend.Found {
			t.Errorf("%d: the trend is %+v without the exposure, and %+v with it", i, plain.Trend, f.Trend)
		}
		testkit.Near(t, fmt.Sprint(i, " the frequency"), f.Exposure.Frequency.Value, 0.1, 1e-9)
		testkit.Near(t, fmt.Sprint(i, " the rate"), f.Rate.Value, 5*365.25, 1e-6)
	}
	_, err := fit.ArrivalsPerExposure(dates, fit.Period{}, slices.Delete(exposures, 2, 3))
	testkit.Mentions(t, err, "no exposure for 2023-01-01")
}

func TestQuartersAreNoSeasons(t *testing.T) {
	var dates []time.Time
	for i := range 1200 {
		dates = append(dates, time.Date(2020, time.Month(1+3*(i%12)), 1, 0, 0, 0, 0, time.UTC))
	}
	f := testkit.Must(fit.Arrivals(dates, fit.Period{}))(t)
	if testkit.Near(t, "the rate", f.Rate.Value, 400, 1); f.Seasonality != nil || f.To != "2022-12-31" {
		t.Errorf("got %+v", f)
	}
}

func TestAPeriodMayCutTheYearsThatDatesStandFor(t *testing.T) {
	dates := slices.Repeat([]time.Time{time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC), time.Date(2021, 1, 1, 0, 0, 0, 0, time.UTC)}, 50)
	period := fit.Period{From: time.Date(2020, 7, 1, 0, 0, 0, 0, time.UTC), To: time.Date(2021, 6, 30, 0, 0, 0, 0, time.UTC)}
	testkit.Near(t, "the rate", testkit.Must(fit.Arrivals(dates, period))(t).Rate.Value, 100, 0.1)
}

func BenchmarkSelectCapped(b *testing.B) {
	claims := draw(testkit.Must(severity.NewSpliced(severity.Lognormal{MeanLog: 7, SDLog: 1}, 4000, 0.2, severity.GeneralizedPareto{Xi: 0.4, Scale: 3000}))(b), 300_000, 1)
	amounts, limits := capped(claims, draw(severity.Uniform{Min: 1e4, Max: 1e5}, 1000, 2)...)
	for b.Loop() {
		testkit.Must(fit.Select(amounts, limits, fit.Options{}, "claims.csv"))(b)
	}
}
