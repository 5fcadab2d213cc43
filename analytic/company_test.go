package analytic_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

func solveCompany(t *testing.T, scenario string, settings ...string) *analytic.Result {
	t.Helper()
	options := analytic.Options{Exhibits: &analytic.ExhibitOptions{ReturnPeriods: []float64{10, 200}}}
	return analytic.Solve(options, testkit.Models(t, scenario, settings...)[0])[0]
}

// holds wants a value within its own stated error of the truth, and that error below a share of it.
func holds(t *testing.T, r *analytic.Result, name quantity.Name, want, share float64) {
	t.Helper()
	v, ok := r.Values[name]
	if !ok || v.Error > share*math.Abs(want) || math.Abs(v.Value-want) > v.Error+1e-11*math.Abs(want) {
		t.Errorf("%s is %.10g with the error %.2g (%v), want %.10g", name, v.Value, v.Error, r.Absent[name], want)
	}
}

// A Poisson count with a gamma factor of shape 1 is geometric, so the total of exponential claims is
// 0 or exponential, and the largest claim is above x with the odds 4 exp(-x).
func TestAGammaFactorMakesTheCountGeometric(t *testing.T) {
	r := solveCompany(t, `
factors: {variables: [{name: f, law: {type: exponential, mean: 1}}]}
claims: {arrivals: {type: poisson, rate: 4}, severity: {type: exponential, mean: 1}, rate_factor: f}
premium: {rate: 6}
surplus: {initial: 10}`)
	quantile := func(q float64) float64 { return 5 * math.Log(0.8/q) }
	holds(t, r, quantity.TerminalSD, math.Sqrt(24), 1e-4)
	holds(t, r, quantity.TerminalNegativeProbability, 0.8*math.Exp(-16.0/5), 2e-3)
	holds(t, r, quantity.ValueAtRisk, quantile(0.005)-6, 2e-3)
	holds(t, r, quantity.NetClaimsTailMean, quantile(0.005)+5, 5e-3)
	for i, period := range []float64{10, 200} {
		holds(t, r.Exhibits.Losses[i], quantity.GrossAggregate, quantile(1/period), 2e-3)
		holds(t, r.Exhibits.Losses[i], quantity.NetOccurrence, math.Log(4*(period-1)), 1e-4)
	}
}

func TestRuinUnderAFactorIsTheMixtureOfItsBooks(t *testing.T) {
	const book = "claims: {arrivals: {type: poisson, rate: 4}, severity: {type: exponential, mean: 1}}\n" +
		"premium: {rate: 6}\nsurplus: {initial: 3}\n"
	ruin := func(settings ...string) float64 {
		only := analytic.Options{Only: []quantity.Name{quantity.RuinProbability}}
		return analytic.Solve(only, testkit.Models(t, book, settings...)...)[0].Values[quantity.RuinProbability].Value
	}
	want := 0.75*ruin("claims.arrivals.rate=2", "claims.severity.mean=0.5") + 0.25*ruin("claims.arrivals.rate=8", "claims.severity.mean=2")
	got := ruin("claims.rate_factor=f", "claims.size_factor=f",
		"factors={variables: [{name: f, law: {type: discrete, values: [0.5, 2], probs: [0.75, 0.25]}}]}")
	testkit.Near(t, "ruin", got, want, 1e-7)
}

// Lognormal factors with a Gaussian copula have lognormal products.
func TestMomentsUnderCorrelatedFactors(t *testing.T) {
	const factor = "law: {type: lognormal, meanlog: 0, sdlog: 0.3}}"
	r := solveCompany(t, `
factors:
  period: 1
  variables: [{name: a, `+factor+`, {name: b, `+factor+`, {name: c, `+factor+`]
  copula: {type: gaussian, correlation: 0.5}
lines:
  - {name: x, claims: {arrivals: {type: poisson, rate: 7}, severity: {type: exponential, mean: 1}, rate_factor: a, size_factor: b}, premium: {rate: 0}}
  - {name: y, claims: {arrivals: {type: binomial, trials: 10, prob: 0.3}, severity: {type: exponential, mean: 2}, size_factor: c}, premium: {rate: 0}}
simulation: {horizon: 2}`)
	mean := func(a, b, c float64) float64 { return math.Exp(0.09 * (a*a + b*b + c*c + a*b + a*c + b*c) / 2) }
	x := 14*mean(1, 2, 0) + 49*(mean(2, 2, 0)-math.Pow(mean(1, 1, 0), 2))
	y := (3*4+2.1*4+36)*mean(0, 0, 2) - 36*math.Pow(mean(0, 0, 1), 2)
	both := 42 * (mean(1, 1, 1) - mean(1, 1, 0)*mean(0, 0, 1))
	holds(t, r.Exhibits.Lines[0], quantity.GrossClaimsMean, 14*mean(1, 1, 0), 1e-4)
	holds(t, r.Exhibits.Lines[0], quantity.GrossClaimsSD, math.Sqrt(2*x), 1e-3)
	holds(t, r.Exhibits.Lines[1], quantity.NetClaimsSD, math.Sqrt(2*y), 1e-4)
	holds(t, r, quantity.TerminalSD, math.Sqrt(2*(x+y+2*both)), 1e-3)
}

// For uniform losses, E[X Y] is a quarter plus a twelfth of Spearman's rho.
func TestAShocksCopulaAddsItsCovariance(t *testing.T) {
	const loss = "severity: {type: uniform, min: 0, max: 1}"
	r := solveCompany(t, `
lines: [{name: x, premium: {rate: 0}}, {name: y, premium: {rate: 0}}]
events:
  - name: hail
    arrivals: {type: poisson, rate: 3}
    losses: [{line: x, `+loss+`}, {line: y, probability: 0.5, `+loss+`}]
    copula: {type: gaussian, correlation: 0.6}`)
	product := 0.25 + 6/math.Pi*math.Asin(0.3)/12
	holds(t, r, quantity.GrossClaimsSD, math.Sqrt(3*(1.5/3+product)), 1e-3)
}

// Every claim is a total loss to the layer, so its payments count them.
func TestALayersChancesAreThoseOfItsCount(t *testing.T) {
	const scenario = `
claims: {arrivals: {type: poisson, rate: 1.5}, severity: {type: discrete, values: [1, 10], probs: [0.5, 0.5]}, inflation: 0}
premium: {rate: 10}
programs: [{name: a, treaties: [{type: excess_of_loss, retention: 4, limit: 2, premium: {rate: 1}}]}]`
	count := distuv.Poisson{Lambda: 0.75}
	free := solveCompany(t, scenario).Exhibits.Treaties[0]
	holds(t, free, quantity.PaymentsSD, 2*math.Sqrt(0.75), 1e-6)
	holds(t, free, quantity.AttachmentProbability, count.Survival(0), 1e-6)
	holds(t, free, quantity.ExpectedReinsurerDeficit, 1.5-count.Survival(0), 1e-6)
	limited := solveCompany(t, scenario, "programs.0.treaties.0.reinstatements=[1]", "programs.0.treaties.0.aggregate_deductible=2")
	holds(t, limited.Exhibits.Treaties[0], quantity.AttachmentProbability, count.Survival(1), 1e-6)
	holds(t, limited.Exhibits.Treaties[0], quantity.ExhaustionProbability, count.Survival(2), 1e-5)
}

func TestInflationAndInterestWeighEachPeriod(t *testing.T) {
	r := solveCompany(t, `
claims: {arrivals: {type: poisson, rate: 5}, severity: {type: exponential, mean: 1}, inflation: 0.2}
premium: {rate: 0}
surplus: {interest: 0.1}
simulation: {horizon: 2}`)
	grown := func(power float64) float64 {
		return math.Expm1(0.1*power) / (0.1 * power) * (math.Exp(0.1*power) + math.Pow(1.2, power))
	}
	holds(t, r, quantity.TerminalMean, -5*grown(1), 1e-6)
	holds(t, r, quantity.TerminalSD, math.Sqrt(10*grown(2)), 1e-6)
}
