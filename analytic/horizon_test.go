package analytic_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
)

// book returns a scenario. rest holds its other keys, a line each.
func book(arrivals, claim string, rest ...string) string {
	return fmt.Sprintf("claims: {arrivals: %s, severity: %s}\n%s\n", arrivals, claim, strings.Join(rest, "\n"))
}

const (
	unitClaims   = "{type: discrete, values: [1], probs: [1]}"
	exponentials = "{type: exponential, mean: 1}"
	// disguised are exponential claims for which no closed form is tried.
	disguised = "{type: weibull, shape: 1, scale: 1}"
)

func poisson(rate float64) string { return fmt.Sprintf("{type: poisson, rate: %g}", rate) }

func solveOnly(t *testing.T, scenario string, names ...quantity.Name) *analytic.Result {
	t.Helper()
	return analytic.Solve(analytic.Options{Only: names}, testkit.Models(t, scenario)...)[0]
}

func valueOf(t *testing.T, scenario string, name quantity.Name) analytic.Value {
	t.Helper()
	r := solveOnly(t, scenario, name)
	if absence := r.Absent[name]; absence != nil {
		t.Fatalf("%s is absent (%v), in\n%s", name, absence, scenario)
	}
	return r.Values[name]
}

// A known value has ten digits. The value found must be within its stated error of
// it, and that error must be at most a share of it.
type known struct {
	scenario    string
	name        quantity.Name
	value, most float64
}

func holdKnown(t *testing.T, cases ...known) {
	t.Helper()
	for _, c := range cases {
		got := valueOf(t, c.scenario, c.name)
		testkit.Near(t, fmt.Sprintf("%s of\n%s", c.name, c.scenario), got.Value, c.value, got.Error+1e-9*math.Abs(c.value))
		if got.Error > c.most*math.Abs(c.value) {
			t.Errorf("%s is only %+v, in\n%s", c.name, got, c.scenario)
		}
	}
}

func TestRuinOnALatticeIsExact(t *testing.T) {
	t.Parallel()
	few := book(poisson(2), unitClaims, "premium: {rate: 3}", "simulation: {horizon: 5}")
	capped := "programs: [{name: net, treaties: [{type: excess_of_loss, retention: 1, premium: {rate: 15}}]}]"
	holdKnown(t,
		known{book(poisson(10), unitClaims, "premium: {rate: 10}", "surplus: {initial: 8}", "simulation: {horizon: 2}"),
			quantity.RuinProbability, 0.08081455061825, 1e-9},
		known{book(poisson(20), unitClaims, "premium: {rate: 22}", "surplus: {initial: 20}"), quantity.RuinProbability,
			1.7033392237131e-05, 1e-8},
		known{few, quantity.RuinProbability, 0.6597680880142, 1e-9},
		known{few, quantity.RequiredCapital, 6.013850425302, 1e-7},
		known{book(poisson(10), "{type: discrete, values: [2, 3, 4], probs: [0.25, 0.5, 0.25]}", "premium: {rate: 33}",
			"surplus: {initial: 10}"), quantity.RuinProbability, 0.2128696314595, 1e-9},
		known{book(poisson(20), "{type: pareto1, shape: 2.5, min: 1}", "premium: {rate: 37}", "surplus: {initial: 5}",
			capped), quantity.RuinProbability, 0.1573454662306, 1e-9},
		// To survive, no claim may come in the first half of the year, and at most one in the second.
		known{book("{type: piecewise, rates: [1, 3], width: 0.5}", unitClaims, "premium: {rate: 2}"),
			quantity.RuinProbability, 1 - math.Exp(-2)*2.5, 1e-9},
	)
}

func TestAnUnlimitedStopLossEndsTheTimeOfRuin(t *testing.T) {
	t.Parallel()
	stopped := func(initial string) string {
		return book(poisson(2), unitClaims, "premium: {rate: 3}", "surplus: {initial: "+initial+"}", "simulation: {level: 0.9}",
			"programs: [{name: net, treaties: [{type: stop_loss, retention: 1.5, premium: {rate: 1}}]}]")
	}
	// From 0 the first claim ruins before 0.5, and the second before 0.75. From u above 1 only the second does, before (1.5 - u) / 2.
	capital := 1.5 - num.Root(func(m float64) float64 { return math.Exp(-m)*(1+m) - 0.99 }, 0, 1)
	holdKnown(t,
		known{stopped("0"), quantity.RuinProbability, 1 - math.Exp(-1.5)*1.5, 1e-9},
		known{stopped("1.5"), quantity.RuinProbability, 0, 0},
		known{strings.Replace(stopped("0"), "0.9", "0.99", 1), quantity.RequiredCapital, capital, 1e-6},
	)
	limited := strings.Replace(stopped("0"), "retention: 1.5", "retention: 1.5, limit: 1", 1)
	testkit.Mentions(t, solveOnly(t, limited, quantity.RuinProbability).Absent[quantity.RuinProbability],
		"treaty 1 has terms per period")
}

func TestNegativeBinomialCountsAreMixedPoisson(t *testing.T) {
	t.Parallel()
	want := num.IntegrateTo(func(rate float64) float64 { // the gamma law of shape 3 and scale 2
		a := testkit.Must(ruin.Process{Premium: 7, Rate: rate, Claim: severity.Exponential{Mean: 1}}.Finite(4, 1))(t)
		return a.Value * rate * rate * math.Exp(-rate/2) / 16
	}, 1e-8, 0, 0, 5, 15, 70)
	got := valueOf(t, book("{type: negative_binomial, size: 3, prob: 1/3}", exponentials, "premium: {rate: 7}",
		"surplus: {initial: 4}"), quantity.RuinProbability)
	testkit.Near(t, "ruin", got.Value, want, min(got.Error+2e-8, 1e-5))
}

// With one claim at a uniform time t of each unit, ruin in the first has the probability E exp(-u - 2t).
// Three unit claims ruin a surplus of 1 + 3t unless the second comes after 1/3 and the third after 2/3.
func TestCountsOfAnyLawAreFollowedClaimByClaim(t *testing.T) {
	t.Parallel()
	const one = "{type: fixed, count: 1}"
	first := -math.Expm1(-2) / 2
	second := 2 * math.Exp(-3) * first // the first claim is at most 1 + 2t, and both together exceed 3 + 2s
	holdKnown(t,
		known{book(one, exponentials, "premium: {rate: 2}", "surplus: {initial: 1}", "simulation: {horizon: 2}"),
			quantity.RuinProbability, first/math.E + second, 1e-5},
		known{book(one, exponentials, "premium: {rate: 2}"), quantity.RequiredCapital, math.Log(first / 0.005), 1e-5},
		known{book("{type: binomial, trials: 1, prob: 0.3}", exponentials, "premium: {rate: 2}",
			"simulation: {horizon: 0.5}"), quantity.RuinProbability, -0.15 * math.Expm1(-1), 1e-5},
		known{book("{type: counts, probs: [0.5, 0, 0, 0.5]}", unitClaims, "premium: {rate: 3}", "surplus: {initial: 1}"),
			quantity.RuinProbability, 0.5 * 11 / 27, 1e-2},
	)
}

func TestAStopLossBeyondAllFundsDoesNotMatter(t *testing.T) {
	rest := "surplus: {initial: 2, interest: 0.1}\ndividends: {type: barrier, level: 3, discount: 0}"
	without := valueOf(t, book(poisson(3), exponentials, "premium: {rate: 3}", rest), quantity.RuinProbability)
	stopped := book(poisson(3), exponentials, "premium: {rate: 4}", rest,
		"programs: [{name: net, treaties: [{type: stop_loss, retention: 5.6, limit: 2, premium: {rate: 1}}]}]")
	testkit.Near(t, "ruin", valueOf(t, stopped, quantity.RuinProbability).Value, without.Value, 1e-9)
	within := strings.Replace(stopped, "5.6", "5.2", 1)
	testkit.Mentions(t, solveOnly(t, within, quantity.RuinProbability).Absent[quantity.RuinProbability], "per period")
}

func TestTheEquationMeetsTheClosedForms(t *testing.T) {
	t.Parallel()
	const seasons = "{type: sinusoidal, mean: 3, amplitude: 2, period: 1.5, growth: 0.1}"
	moments := []quantity.Name{quantity.RuinTimeMean, quantity.DeficitMean}
	for _, c := range []struct {
		arrivals, rest string
		names, closed  []quantity.Name
	}{
		{seasons, "surplus: {initial: 2}\nsimulation: {horizon: 2}", moments, moments},
		{poisson(3), "surplus: {initial: 2, volatility: 1.5, ruin_level: -1}", moments, moments},
		// By these horizons all has happened that ever will.
		{poisson(1), "surplus: {initial: 3, interest: 0.1}\nsimulation: {horizon: 200}",
			[]quantity.Name{quantity.RuinProbability,
				quantity.RequiredCapital}, []quantity.Name{quantity.UltimateRuinProbability, quantity.UltimateRequiredCapital}},
		{poisson(1), "surplus: {initial: 7}\ndividends: {type: barrier, level: 5, discount: 0.3}\nsimulation: {horizon: 80}",
			[]quantity.Name{quantity.DividendsValue}, []quantity.Name{quantity.UltimateDividendsValue}},
		{poisson(1), "surplus: {initial: 3}\ndividends: {type: threshold, level: 5, rate: 0.1, discount: 0.3}\nsimulation: {horizon: 80}",
			[]quantity.Name{quantity.DividendsValue}, []quantity.Name{quantity.UltimateDividendsValue}},
	} {
		solved := solveOnly(t, book(c.arrivals, disguised, "premium: {loading: 0.2}", c.rest), c.names...)
		closed := solveOnly(t, book(c.arrivals, exponentials, "premium: {loading: 0.2}", c.rest), c.closed...)
		for i, name := range c.names {
			got, want := solved.Values[name], closed.Values[c.closed[i]]
			testkit.Near(t, fmt.Sprintf("%s with %s", name, c.rest), got.Value, want.Value, got.Error+want.Error)
			if !strings.Contains(got.Method, "finite elements") || strings.Contains(want.Method, "finite elements") ||
				got.Error > 1e-4*want.Value {
				t.Errorf("%s with %s is %+v, beside %+v", name, c.rest, got, want)
			}
		}
	}
}

func TestInterestIsNotLostOnExponentialClaims(t *testing.T) {
	t.Parallel()
	solved := func(claim string) *analytic.Result {
		options := analytic.Options{Only: []quantity.Name{quantity.RuinProbability, quantity.RuinTimeMean}, Steps: 2,
			Budget: 1e9}
		return analytic.Solve(options, testkit.Models(t,
			book(poisson(3), claim, "premium: {rate: 3}", "surplus: {initial: 1, interest: 0.2}"))...)[0]
	}
	got, want := solved(exponentials), solved(disguised)
	testkit.Near(t, "the time of ruin", got.Values[quantity.RuinTimeMean].Value, want.Values[quantity.RuinTimeMean].Value, 1e-5)
	testkit.Near(t, "ruin by half time", got.RuinCurve[1], want.RuinCurve[1], 1e-5)
}

func TestAFlatPremiumUnderSeasonsAgreesWithTheRecursion(t *testing.T) {
	t.Parallel()
	scenario := book("{type: piecewise, rates: [1, 6, 0], width: 0.3}",
		"{type: discrete, values: [0.5, 2], probs: [0.7, 0.3]}", "premium: {rate: 2.5}")
	exact := valueOf(t, scenario+"surplus: {initial: 1.2}", quantity.RuinProbability)
	// So little interest changes nothing but the method.
	got := valueOf(t, scenario+"surplus: {initial: 1.2, interest: 1e-12}", quantity.RuinProbability)
	testkit.Near(t, "ruin", got.Value, exact.Value, min(got.Error, 1e-4))
	if got.Method == exact.Method {
		t.Errorf("both are by %s", got.Method)
	}
}

func TestTheCurveOfRuinIsRuinByEachDate(t *testing.T) {
	t.Parallel()
	stopLoss := "programs: [{name: net, treaties: [{type: stop_loss, retention: 4, premium: {rate: 1}, period: 2}]}]"
	for _, c := range [][2]string{{exponentials, ""}, {disguised, ""}, {unitClaims, ""}, {disguised, stopLoss}} {
		scenario := func(horizon float64) string {
			return book(poisson(3), c[0], "premium: {rate: 4}", "surplus: {initial: 1}", c[1],
				fmt.Sprintf("simulation: {horizon: %g}", horizon))
		}
		options := analytic.Options{Only: []quantity.Name{quantity.RuinProbability}, Steps: 8, Budget: 1e9}
		curve := analytic.Solve(options, testkit.Models(t, scenario(2))...)[0].RuinCurve
		if len(curve) != 9 || curve[0] != 0 || !slices.IsSorted(curve) {
			t.Fatalf("%v has the curve %v", c, curve)
		}
		for _, date := range []int{1, 5} {
			testkit.Near(t, fmt.Sprint(c, date), curve[date],
				valueOf(t, scenario(float64(date)/4), quantity.RuinProbability).Value, 1e-4)
		}
	}
}

func TestSurplusesAtTheSolversEdges(t *testing.T) {
	t.Parallel()
	pinned := book(poisson(2), exponentials, "premium: {rate: 3}", "surplus: {initial: 2, volatility: 1}",
		"dividends: {type: barrier, level: 0, discount: 0.05}")
	r := analytic.Solve(analytic.Options{Steps: 2}, testkit.Models(t, pinned)...)[0]
	testkit.Near(t, "ruin under a barrier at the ruin level", r.Values[quantity.RuinProbability].Value, 1, 0)
	// One claim, which is always 2, ruins any surplus below 2 plus what the premium takes. Two are rare enough.
	sinking := book(poisson(0.08), "{type: uniform, min: 2, max: 2.000001}", "premium: {rate: -2.56}", "simulation: {level: 0.95}",
		"dividends: {type: threshold, level: 50, rate: 0.01, discount: 0}")
	r = analytic.Solve(analytic.Options{Only: []quantity.Name{quantity.RequiredCapital}, Budget: 1e9}, testkit.Models(t, sinking)...)[0]
	got := r.Values[quantity.RequiredCapital]
	testkit.Near(t, "capital at a jump", got.Value, 4.56, got.Error)
}

func TestNoCapitalIsEnoughUnderALowBarrier(t *testing.T) {
	scenario := book(poisson(5), exponentials, "premium: {loading: 0.2}", "dividends: {type: barrier, level: 3, discount: 0}")
	testkit.Mentions(t, solveOnly(t, scenario, quantity.RequiredCapital).Absent[quantity.RequiredCapital],
		"does not exist", "barrier")
}

func TestABivariateGammaAboveEitherMarginIsRemarkedOn(t *testing.T) {
	remarks := 0
	for _, retention := range []string{"0.3", "1", "3"} {
		r := solveOnly(t, book(poisson(2), "{type: lognormal, meanlog: 0, sdlog: 0.5}", "premium: {loading: 0.2}",
			"surplus: {initial: 30}",
			"programs: [{name: net, treaties: [{type: excess_of_loss, retention: "+retention+", premium: {loading: 3}}]}]"),
			quantity.JointSurvivalBivariateGamma, quantity.TerminalNegativeProbability, quantity.ReinsurerSurvivalProbability)
		v := r.Values[quantity.JointSurvivalBivariateGamma]
		most := min(1-r.Values[quantity.TerminalNegativeProbability].Value,
			r.Values[quantity.ReinsurerSurvivalProbability].Value)
		if (v.Value > most) != strings.Contains(v.Remark, "own survival probability") {
			t.Errorf("with a retention of %s it is %+v, beside %g", retention, v, most)
		}
		if v.Remark != "" {
			remarks++
		}
	}
	if remarks == 0 {
		t.Error("no case has a remark")
	}
}
