package severity_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
)

// eachLaw runs a check on every law of the format, and on what treaties leave of them.
func eachLaw(t *testing.T, check func(t *testing.T, law severity.Law)) {
	for i, law := range testkit.Laws() {
		size := severity.Typical(law)
		kept := severity.Share(0.7).Plus(-0.7, severity.Layer(1.3*size, 2*size)).Of(law)
		for _, law := range []severity.Law{law, kept} {
			t.Run(fmt.Sprint(i, law), func(t *testing.T) { check(t, law) })
		}
	}
}

func TestQuantileInvertsSurvival(t *testing.T) {
	eachLaw(t, func(t *testing.T, law severity.Law) {
		for _, q := range []float64{0.999, 0.77, 0.41, 0.03, 1e-5, 1e-11} {
			x := severity.InverseSurvival(law, q)
			if after, before := law.Survival(x*(1+1e-9)), law.Survival(x*(1-1e-9)); after > q*(1+1e-6) || x > 1e-200 && before < q*(1-1e-6) {
				t.Errorf("at the quantile %g for %g, survival goes from %g to %g", x, q, before, after)
			}
		}
	})
}

// expect integrates g'(x) P(X > x) up to a limit by Gauss-Legendre panels, sharing no code with the package.
func expect(law severity.Law, limit float64, slope func(float64) float64) (sum float64) {
	cuts := append(severity.Breaks(law, 0, limit), 0)
	least := severity.Least(law) // the density may be infinite there
	for x := limit - least; x > limit*1e-25; x /= 1.5 {
		cuts = append(cuts, least+x)
	}
	for i := range 200 {
		cuts = append(cuts, limit*float64(i)/200)
	}
	slices.Sort(cuts)
	for i := 1; i < len(cuts); i++ {
		sum += quad.Fixed(func(x float64) float64 { return slope(x) * law.Survival(x) }, cuts[i-1], cuts[i], 24, nil, 0)
	}
	return sum
}

func TestLimitedMomentsAgreeWithQuadrature(t *testing.T) {
	eachLaw(t, func(t *testing.T, law severity.Law) {
		for _, q := range []float64{0.3, 1e-4} {
			limit := 1.01*severity.InverseSurvival(law, q) + 0.01
			for k := 1.0; k <= 3; k++ {
				want := expect(law, limit, func(x float64) float64 { return k * math.Pow(x, k-1) })
				testkit.Near(t, fmt.Sprint("moment ", k, " to ", limit), severity.LimitedMoment(law, int(k), limit), want, 1e-9*want)
			}
			for _, r := range []float64{-2 / limit, 3 / limit} {
				want := 1 + expect(law, limit, func(x float64) float64 { return r * math.Exp(r*x) })
				testkit.Near(t, fmt.Sprint("the generating function at ", r), severity.LimitedMGF(law, r, limit), want, 1e-9*want)
			}
		}
	})
}

func TestLawsAgreeWithTheirOwnSamples(t *testing.T) {
	eachLaw(t, func(t *testing.T, law severity.Law) {
		source, limit, sample := rand.NewPCG(1, 2), severity.InverseSurvival(law, 0.01), make([]float64, 20000)
		for i := range sample {
			sample[i] = min(severity.Draw(law, source), limit)
		}
		mean, sd := stat.MeanStdDev(sample, nil)
		testkit.Near(t, "the limited mean", mean, severity.LimitedMoment(law, 1, limit), 4.5*sd/math.Sqrt(20000))
	})
}

func TestTailClassSaysWhatIsFinite(t *testing.T) {
	eachLaw(t, func(t *testing.T, law severity.Law) {
		tail, far := law.Tail(), severity.InverseSurvival(law, 1e-120)
		for k := 1; k <= 3; k++ {
			if whole := severity.Moment(law, k); tail.HasMoment(k) {
				testkit.Near(t, fmt.Sprint("moment ", k), severity.LimitedMoment(law, k, far), whole, 1e-7*whole)
			} else if !math.IsInf(whole, 1) || severity.LimitedMoment(law, k, far) < 2*severity.LimitedMoment(law, k, math.Sqrt(far)) {
				t.Errorf("moment %d is %g, and should grow without end", k, whole)
			}
		}
		if r := min(0.6*tail.Rate, 1/severity.Mean(law)); r > 0 {
			whole := severity.LimitedMGF(law, r, math.Inf(1))
			testkit.Near(t, "the generating function", severity.LimitedMGF(law, r, far), whole, 1e-8*whole)
		} else if got := severity.LimitedMGF(law, 1e-9, math.Inf(1)); !math.IsInf(got, 1) {
			t.Errorf("a heavy tail has the generating function %g", got)
		}
	})
}

func TestMeansInClosedForm(t *testing.T) {
	for _, c := range []struct {
		law  severity.Law
		mean float64
	}{
		{severity.Lognormal{MeanLog: 6.5, SDLog: 1}, math.Exp(7)}, {severity.Pareto{Shape: 3, Scale: 2}, 1}, {severity.Pareto1{Shape: 3, Min: 2}, 3},
		{severity.Weibull{Shape: 0.5, Scale: 3}, 6}, {severity.GeneralizedPareto{Xi: 0.5, Scale: 2, Location: 1}, 5}, {severity.Geometric(0.2), 4},
		{severity.DiscreteUniform(99), 49.5}, {severity.DiscretePareto(2, 1), math.Pi*math.Pi/6 - 1}, {severity.Hypoexponential{Means: []float64{1, 1, 2}}, 4},
		{testkit.Must(severity.NewTruncated(severity.Exponential{Mean: 2}, 5))(t), 7},
	} {
		testkit.Near(t, c.law.String(), severity.Mean(c.law), c.mean, 1e-10*c.mean)
	}
}

func TestStrongTiltOfAGammaTail(t *testing.T) {
	law := severity.Gamma{Shape: 0.4, Scale: 2}
	for n := range 2 {
		want := severity.Integral(law, n, 0.45, 3, 2000) // by quadrature, as its end is finite
		testkit.Near(t, fmt.Sprint("power ", n), severity.Integral(law, n, 0.45, 3, math.Inf(1)), want, 1e-9*want)
	}
}

type rising struct{ severity.Exponential }

func (rising) Survival(x float64) float64 { return x }

func TestValidateRefusesWhatIsNoLaw(t *testing.T) {
	testkit.Mentions(t, severity.Validate(severity.Gamma{Shape: -1, Scale: 1}), "above 0")
	testkit.Mentions(t, severity.Validate(struct{ severity.Law }{rising{severity.Exponential{Mean: 1}}}), "must fall")
	testkit.Mentions(t, severity.Validate(nil), "missing")
}
