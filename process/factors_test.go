package process_test

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/copula"
	"github.com/ruinsim/ruinsim/process/severity"
)

func TestASizeFactorIsWeightedByTheRateFactor(t *testing.T) {
	size, rate := severity.Lognormal{MeanLog: 0.1, SDLog: 0.3}, severity.Lognormal{MeanLog: -0.2, SDLog: 0.5}
	// Weighting shifts the logarithm of the size by its covariance with that of the rate.
	for _, rho := range []float64{-1, -0.4, 0.7, 1} {
		f := &process.Factors{
			Variables: []process.Factor{{Name: "size", Law: size}, {Name: "rate", Law: rate}},
			Copula:    copula.Gaussian{Correlation: copula.Equicorrelation(2, rho)},
		}
		got, want := f.Weighted(0, 1), severity.Lognormal{MeanLog: 0.1 + rho*0.3*0.5, SDLog: 0.3}
		testkit.Near(t, "mean", severity.Mean(got), severity.Mean(want), 1e-7)
		testkit.Near(t, "tail", got.Survival(3), want.Survival(3), 1e-5*want.Survival(3))
		testkit.Near(t, "quantile", severity.Quantile(got, 0.9), severity.Quantile(want, 0.9), 1e-6)
	}
	both := &process.Factors{Variables: []process.Factor{{Name: "both", Law: severity.Gamma{Shape: 4, Scale: 0.25}}}}
	testkit.Near(t, "size-biased gamma", both.Weighted(0, 0).Survival(2), severity.Gamma{Shape: 5, Scale: 0.25}.Survival(2), 1e-8)
	both.Variables[0].Law = testkit.Must(severity.NewDiscrete([]float64{1, 3}, []float64{0.5, 0.5}))(t)
	testkit.Near(t, "size-biased atoms", severity.Mean(both.Weighted(0, 0)), 2.5, 1e-8)
	both.Variables[0].Law = severity.Pareto{Shape: 3, Scale: 1}
	testkit.Near(t, "size-biased tail index", both.Weighted(0, 0).Tail().Index, 2, 1e-12)
}

func TestAPolicyPaysWhatItsLawSays(t *testing.T) {
	loss := severity.Exponential{Mean: 10}
	for _, e := range []struct {
		policy     process.Policy
		mean, paid float64
	}{
		{process.Policy{Deductible: 4, Limit: 20}, 10 * (math.Exp(-0.4) - math.Exp(-2.4)), 3},
		{process.Policy{Deductible: 4, Limit: 20, Franchise: true}, 14*math.Exp(-0.4) - 10*math.Exp(-2), 7},
		{process.Policy{Deductible: 4, Limit: 3, Franchise: true}, 3 * math.Exp(-0.4), 3},
	} {
		testkit.Near(t, e.policy.String(), severity.Mean(e.policy.Of(loss)), e.mean, 1e-10)
		if e.policy.Pay(4) != 0 || e.policy.Pay(7) != e.paid {
			t.Errorf("%v pays %v of 4 and %v of 7", &e.policy, e.policy.Pay(4), e.policy.Pay(7))
		}
	}
}
