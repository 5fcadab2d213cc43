package aggregate_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ruinsim/ruinsim/analytic/internal/aggregate"
	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

var draws = flag.Int("draws", 36, "how many random totals to hold against their exact law")

// A term is a shift plus a gamma variate of scale 1, which is 0 for a shape of 0.
// A law is a sum of terms with weights, of either sign.
type term struct{ weight, shift, shape float64 }

// compound returns the terms of a Poisson sum of claims, each of which has the terms given.
func compound(claims float64, claim []term) []term {
	all := []term{{weight: 1}}
	for _, c := range claim {
		var next []term
		for n, p := 0.0, math.Exp(-claims*c.weight); n < claims || math.Abs(p) > 1e-15; n++ {
			for _, t := range all {
				if math.Abs(t.weight*p) > 1e-17 {
					next = append(next, term{t.weight * p, t.shift + n*c.shift, t.shape + n*c.shape})
				}
			}
			p *= claims * c.weight / (n + 1)
		}
		all = next
	}
	return all
}

func tail(shape, x float64) float64 {
	switch {
	case x < 0:
		return 1
	case shape == 0:
		return 0
	}
	return num.GammaTail(shape, x)
}

func survival(law []term, x float64) (sum float64) {
	for _, t := range law {
		sum += t.weight * tail(t.shape, x-t.shift)
	}
	return sum
}

func excess(law []term, x float64) (sum float64) {
	for _, t := range law {
		sum += t.weight * (t.shape*tail(t.shape+1, x-t.shift) - (x-t.shift)*tail(t.shape, x-t.shift))
	}
	return sum
}

// roughLaw draws a law with atoms, corners or a pole, and its terms.
func roughLaw(t *testing.T, r *rand.Rand, kind int) (severity.Law, []term) {
	a, w := 0.2+2*r.Float64(), 0.05+0.9*r.Float64()
	unit := severity.Exponential{Mean: 1}
	switch kind % 6 {
	case 0:
		return testkit.Must(severity.NewDiscrete([]float64{1, math.Sqrt2 * a}, []float64{w, 1 - w}))(t), []term{{w, 1, 0},
			{1 - w, math.Sqrt2 * a, 0}}
	case 1:
		q := math.Exp(-a)
		return severity.Layer(0, a).Of(unit), []term{{1, 0, 1}, {q, a, 0}, {-q, a, 1}}
	case 2:
		return severity.Map{{Value: 4 * a, Slope: 1}}.Of(unit), []term{{1, 4 * a, 1}}
	case 3:
		return severity.Gamma{Shape: w / 2, Scale: 1}, []term{{1, 0, w / 2}}
	case 4:
		atom := testkit.Must(severity.NewDiscrete([]float64{a}, []float64{1}))(t)
		return severity.Mixture{Weights: []float64{w, 1 - w}, Components: []severity.Law{atom, unit}}, []term{{w, a, 0},
			{1 - w, 0, 1}}
	}
	q, beyond := math.Exp(-a), math.Exp(-a-w) // a layer, which most claims miss
	return severity.Layer(a, w).Of(unit), []term{{1 - q, 0, 0}, {q, 0, 1}, {beyond, w, 0}, {-beyond, w, 1}}
}

func TestStatedErrorsHoldOnAtomsCornersAndFewClaims(t *testing.T) {
	t.Parallel()
	for i := range *draws {
		r := rand.New(rand.NewPCG(uint64(i), 13))
		claim, terms := roughLaw(t, r, i)
		claims := 0.1 * math.Pow(50, r.Float64())
		if len(terms) < 3 { // terms of one sign keep their digits
			claims *= math.Pow(12, r.Float64())
		}
		truth, total := compound(claims, terms), aggregate.Total{Arrivals: process.Poisson{Rate: claims}, Horizon: 1,
			Claim: claim}
		sum := lattice.Sum{Count: lattice.Count{Poisson: claims}, Claim: claim}
		near := func(what string, got aggregate.Answer, want float64) {
			t.Helper()
			testkit.Near(t, fmt.Sprintf("draw %d, %.3g claims of %v: %s", i, claims, terms, what), got.Value, want,
				got.Error+1e-10)
		}
		// Half the points lie at or just beside a multiple of an atom or a corner.
		mean, corner := excess(truth, 0), terms[len(terms)-1].shift
		for _, beside := range []float64{1e-9, -1e-9, 1e-3, -0.02} {
			x := (0.05 + 2*r.Float64()) * max(mean, corner)
			near(fmt.Sprint("P(S <= x) at ", x), total.CDF(x), 1-survival(truth, x))
			if corner > 0 {
				x = math.Ceil(x/corner) * corner * (1 + beside)
				near(fmt.Sprint("P(S <= x) at ", x), total.CDF(x), 1-survival(truth, x))
			}
			top := x * (1 + r.Float64())
			value, err := sum.UpTo(top).Expect(func(s float64) float64 { return min(max(s-x, 0), top-x) })
			near(fmt.Sprint("the layer from ", x, " to ", top), aggregate.Answer{Value: value, Error: err},
				excess(truth, x)-excess(truth, top))
		}
		if len(terms) == 1 {
			powered := func(x float64) float64 { return math.Pow(max(survival(truth, x), 0), 0.8) }
			value, err := sum.Hazard(0.8, 0, num.Inf)
			cuts := num.Cuts(0, 60+12*mean, num.Multiples(cmp.Or(corner, 1), 0, 60+12*mean)...)
			near("the proportional hazard premium", aggregate.Answer{Value: value, Error: err},
				num.IntegrateTo(powered, 1e-9, 0, cuts...))
		}
		for _, level := range []float64{0.8, 0.95, 0.995} {
			got, want := testkit.Must(total.Tail(level))(t), 0.0
			if survival(truth, 0) > 1-level {
				want = num.RootTo(func(x float64) float64 { return 1 - level - survival(truth, x) }, 0, 50+10*mean, 1e-11)
			}
			near(fmt.Sprint("value at risk at ", level), got.Quantile, want)
			near(fmt.Sprint("tail value at risk at ", level), got.Mean, want+excess(truth, want)/(1-level))
		}
	}
}
