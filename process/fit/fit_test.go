package fit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/listing"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/fit"
	"github.com/ruinsim/ruinsim/process/severity"
)

func draw(law severity.Law, n int, seed uint64) []float64 {
	source, claims := rand.NewPCG(seed, 5), make([]float64, n)
	for i := range claims {
		claims[i] = severity.Draw(law, source)
	}
	return claims
}

func named(t *testing.T, claims []float64, options fit.Options, name string) (found fit.Fit, aboveBest float64) {
	t.Helper()
	fits, notes, err := fit.Severities(claims, options)
	i := slices.IndexFunc(fits, func(f fit.Fit) bool { return f.Name == name })
	if i < 0 {
		t.Fatalf("there is no %s: %v, %v", name, notes, err)
	}
	return fits[i], fits[i].AIC - fits[0].AIC
}

func TestKnownParametersAreRecovered(t *testing.T) {
	t.Parallel()
	lognormal := severity.Lognormal{MeanLog: 7, SDLog: 1.2}
	for _, c := range []struct {
		name    string
		law     severity.Law
		options fit.Options
		want    []float64
	}{
		{"exponential", severity.Exponential{Mean: 300}, fit.Options{}, []float64{300}},
		{"gamma", severity.Gamma{Shape: 0.6, Scale: 2e6}, fit.Options{}, []float64{0.6, 2e6}},
		{"gamma", severity.Gamma{Shape: 900, Scale: 1e-5}, fit.Options{}, []float64{900, 1e-5}},
		{"lognormal", lognormal, fit.Options{}, []float64{7, 1.2}},
		{"weibull", severity.Weibull{Shape: 0.7, Scale: 50}, fit.Options{}, []float64{0.7, 50}},
		{"pareto", severity.Pareto{Shape: 2.5, Scale: 4000}, fit.Options{}, []float64{2.5, 4000}},
		{"pareto1", severity.Pareto1{Shape: 1.7, Min: 10}, fit.Options{}, []float64{1.7, 10}},
		{"loglogistic", severity.Loglogistic{Shape: 2.2, Scale: 3e5}, fit.Options{}, []float64{2.2, 3e5}},
		{"burr", severity.Burr{Shape1: 2.5, Shape2: 1.4, Scale: 90}, fit.Options{}, []float64{2.5, 1.4, 90}},
		{"inverse_gamma", severity.InverseGamma{Shape: 2.6, Scale: 8}, fit.Options{}, []float64{2.6, 8}},
		{"inverse_gaussian", severity.InverseGaussian{Mean: 300, Shape: 50}, fit.Options{}, []float64{300, 50}},
		{"lognormal", testkit.Must(severity.NewTruncated(lognormal, 800))(t), fit.Options{Truncation: 800}, []float64{7, 1.2}},
		{"spliced", testkit.Must(severity.NewSpliced(lognormal, 6000, 0.15, severity.GeneralizedPareto{Xi: 0.4, Scale: 3000}))(t), fit.Options{Threshold: 6000}, []float64{7, 1.2, 0.15, 0.4, 3000}},
	} {
		f, aboveBest := named(t, draw(c.law, 8000, 1), c.options, c.name)
		for i, p := range f.Parameters {
			testkit.Near(t, fmt.Sprint(c.law, " ", p.Name), p.Value, c.want[i], min(4*p.Stderr, 0.3*c.want[i]))
		}
		if aboveBest > 6 || f.KSProbability < 0.01 {
			t.Errorf("%v: the true family is %.1f behind the best, with the p-value %g", c.law, aboveBest, f.KSProbability)
		}
		// The form that is written is the law that was fitted.
		written := testkit.Models(t, "claims: {arrivals: {type: poisson, rate: 1}, severity: "+f.Severity.String()+"}\npremium: {rate: 1}")[0].Plan.Book.Severity
		testkit.Near(t, f.Severity.String(), severity.Quantile(written, 0.9)/severity.Quantile(f.Law, 0.9), 1, 1e-12)
	}
}

func TestStandardErrorsAreTheSpreadOfTheEstimates(t *testing.T) {
	t.Parallel()
	var estimates [2][]float64
	var errors [2]float64
	for seed := range uint64(60) {
		f, _ := named(t, draw(severity.Gamma{Shape: 2, Scale: 50}, 300, seed), fit.Options{}, "gamma")
		for i, p := range f.Parameters {
			estimates[i], errors[i] = append(estimates[i], p.Value), errors[i]+p.Stderr/60
		}
	}
	for i, stated := range errors {
		testkit.Near(t, "the spread over the stated error", stat.StdDev(estimates[i], nil)/stated, 1, 3/math.Sqrt(2*59))
	}
}

func TestTailWarnings(t *testing.T) {
	t.Parallel()
	claims := draw(severity.Pareto1{Shape: 0.8, Min: 1}, 3000, 1)
	for name, said := range map[string]string{"pareto1": "no mean", "lognormal": "understates the largest"} {
		if f, _ := named(t, claims, fit.Options{}, name); !strings.Contains(strings.Join(f.Warnings, " "), said) {
			t.Errorf("%s has the warnings %q", name, f.Warnings)
		}
	}
	if _, notes, _ := fit.Severities(draw(severity.Uniform{Min: 1, Max: 2}, 500, 1), fit.Options{}); !strings.HasPrefix(strings.Join(notes, " "), "pareto is left out") {
		t.Errorf("for bounded claims the notes are %q", notes)
	}
}

func TestUnfittableClaimsAreRefused(t *testing.T) {
	claims := draw(severity.Exponential{Mean: 1}, 50, 1)
	for said, c := range map[string]struct {
		claims  []float64
		options fit.Options
	}{
		"at least 10": {claims[:3], fit.Options{}}, "every claim is 4": {slices.Repeat([]float64{4}, 20), fit.Options{}},
		"each side needs": {claims, fit.Options{Threshold: 99}}, "reporting threshold": {claims, fit.Options{Truncation: 1}},
	} {
		_, _, err := fit.Severities(c.claims, c.options)
		testkit.Mentions(t, err, said)
	}
}

// The figures are those of fitdistrplus and SciPy. The data are not ours to ship.
func TestDanishFireLosses(t *testing.T) {
	t.Parallel()
	const path = "../../../shared/data/danish.csv"
	if _, err := os.Stat(path); err != nil {
		t.Skip("the Danish fire losses are not beside the repository")
	}
	for _, unit := range []float64{1, 1e6} {
		claims := testkit.Must(listing.Read(path, listing.Options{}))(t).Amounts
		for i := range claims {
			claims[i] *= unit
		}
		for name, want := range map[string][3]float64{
			"lognormal": {0.786950 + math.Log(unit), 0.716555, -4057.897}, "gamma": {1.297608, unit / 0.383331, -4767.096}, "weibull": {0.958520, 3.290749 * unit, -4803.621},
			"pareto": {5.36893, 13.8413 * unit, -4622.833}, "pareto1": {1.270729, unit, -3353.128}, "spliced": {0.496986, 6.975468 * unit},
		} {
			f, _ := named(t, claims, fit.Options{Threshold: 10 * unit}, name)
			for i, p := range f.Parameters[len(f.Parameters)-2:] {
				testkit.Near(t, fmt.Sprint(name, " ", p.Name, " in units of ", unit), p.Value, want[i], 1e-5*want[i])
			}
			if name != "spliced" {
				testkit.Near(t, name+" log-likelihood", f.LogLikelihood+2167*math.Log(unit), want[2], 1e-3)
			}
		}
	}
}
