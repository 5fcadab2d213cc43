package process_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

func TestNeutralSettingsGrowAsPoisson(t *testing.T) {
	for _, a := range []process.Dependent{
		process.Renewal{Waits: severity.Exponential{Mean: 0.25}},
		process.MarkovModulated{Rates: []float64{4, 4}, Generator: [][]float64{{-1, 1}, {3, -3}}},
		process.Hawkes{Baseline: 4, Decay: 2},
	} {
		testkit.Near(t, a.String(), a.Expected(1, 3), 8, 1e-12)
		for _, w := range []float64{1e-9, 0.3, 20} {
			testkit.Near(t, a.String(), a.CountGrowth(w), 4*w, 1e-11*w)
		}
	}
}

func TestCountGrowthMatchesClosedForms(t *testing.T) {
	const w = 0.1
	erlang := process.Renewal{Waits: severity.Gamma{Shape: 2, Scale: 0.5}}
	testkit.Near(t, "Erlang waits", erlang.CountGrowth(w), 2*(math.Sqrt(1+w)-1), 1e-12)
	constant := process.Renewal{Waits: testkit.Must(severity.NewDiscrete([]float64{0.5}, []float64{1}))(t)}
	testkit.Near(t, "constant waits", constant.CountGrowth(1e30), 2*math.Log1p(1e30), 1e-9)

	chain := process.MarkovModulated{Rates: []float64{1, 5}, Generator: [][]float64{{-0.5, 0.5}, {1.5, -1.5}}}
	a, d := w-0.5, 5*w-1.5
	testkit.Near(t, "two states", chain.CountGrowth(w), (a+d+math.Sqrt((a-d)*(a-d)+3))/2, 1e-13)
	testkit.Near(t, "their rate", chain.Intensity(0), 2, 1e-14)

	// A cluster's size has Borel's law.
	hawkes, sum := process.Hawkes{Baseline: 3, Jump: 1, Decay: 2}, 0.0
	for k := 1.0; k < 500; k++ {
		factorial, _ := math.Lgamma(k + 1)
		sum += math.Exp(k*math.Log1p(w) - k/2 + (k-1)*math.Log(k/2) - factorial)
	}
	testkit.Near(t, "Hawkes", hawkes.CountGrowth(w), 3*(sum-1), 1e-12)
	testkit.Near(t, "beyond the clusters' moments", hawkes.CountGrowth(0.3), math.Inf(1), 0)
}

func TestCountLawsAgreeWithTheirProbabilities(t *testing.T) {
	for _, a := range []process.Arrivals{
		process.Counts(0.2, 0, 0.5, 0.3, 0),
		process.ZeroModified(0.4, process.Poisson{Rate: 3}),
		process.ZeroModified(0, process.Poisson{Rate: 1e-7}),
		process.ZeroModified(0, process.NegativeBinomial(0.5, 0.4)),
		process.ZeroModified(0.1, process.Binomial(6, 0.3)),
		process.ZeroModified(0.5, process.Binomial(3, 1)),
	} {
		law := a.Pattern().Law
		var mean, pairs float64
		var transform complex128
		for n, p := range law.Probs() {
			mean += p * float64(n)
			pairs += p * float64(n*(n-1))
			transform += complex(p, 0) * cmplx.Pow(0.3+0.6i, complex(float64(n), 0))
		}
		testkit.Near(t, a.String()+" mean", a.Intensity(0), mean, 1e-12)
		testkit.Near(t, a.String()+" pairs", law.FactorialMoment(2), pairs, 1e-11)
		testkit.Near(t, a.String()+" transform", cmplx.Abs(cmplx.Exp(law.ComplexLogPGF(-0.7+0.6i))-transform), 0, 1e-12)
		for _, w := range []float64{-1, -0.8, 0.01, 0.2} {
			want := 0.0
			for n, p := range law.Probs() {
				want += p * math.Pow(1+w, float64(n))
			}
			testkit.Near(t, a.String()+" generating function", math.Exp(law.LogPGF(w)), want, 1e-11)
		}
		testkit.Near(t, a.String()+" tilted", law.Tilted(0.1).LogPGF(0.2), law.LogPGF(0.32)-law.LogPGF(0.1), 1e-12)
	}
	testkit.Near(t, "truncated Poisson", process.ZeroModified(0, process.Poisson{Rate: 2}).Intensity(0), 2/(1-math.Exp(-2)), 1e-14)
}

func TestImpossibleArrivalsAreRefused(t *testing.T) {
	two := [][]float64{{-1, 1}, {1, -1}}
	for said, a := range map[string]process.Arrivals{
		"finite and above 0":  process.Renewal{Waits: severity.Pareto{Shape: 0.9, Scale: 1}},
		"below decay":         process.Hawkes{Baseline: 1, Jump: 2, Decay: 2},
		"2 rows of 2":         process.MarkovModulated{Rates: []float64{1, 2}, Generator: two[:1]},
		"diagonal entry -1":   process.MarkovModulated{Rates: []float64{1, 2}, Generator: [][]float64{{-2, 1}, {1, -1}}},
		"never get from":      process.MarkovModulated{Rates: []float64{1, 2}, Generator: [][]float64{{-1, 1}, {0, 0}}},
		"a state from 0 to 1": process.MarkovModulated{Rates: []float64{1, 2}, Generator: two, Start: new(2)},
		"changes of state":    process.MarkovModulated{Rates: []float64{1, 2}, Generator: [][]float64{{-1e9, 1e9}, {1, -1}}},
		"add up to 0.9":       process.Counts(0.5, 0.4),
		"without growth":      process.ZeroModified(0.1, process.Poisson{Rate: 1, Growth: 0.1}),
		"never has a claim":   process.ZeroModified(0.1, process.Poisson{}),
	} {
		testkit.Mentions(t, (&process.Book{Arrivals: a, Severity: severity.Exponential{Mean: 1}}).Validate(1), said)
	}
}
