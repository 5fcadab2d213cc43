package copula_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/copula"
)

func pair(rho float64) copula.Correlation { return copula.Equicorrelation(2, rho) }

// draws returns joint draws of n variates, each with a stream of its own.
func draws(t *testing.T, c copula.Copula, n, count int) [][]float64 {
	t.Helper()
	if err := copula.Validate(c, n); err != nil {
		t.Fatal(err)
	}
	shared, own := rand.NewPCG(1, 0), make([]rand.Source, n)
	for i := range own {
		own[i] = rand.NewPCG(2, uint64(i))
	}
	sample, draw := make([][]float64, count), copula.NewSampler(c, n)
	for i := range sample {
		sample[i] = make([]float64, n)
		draw(sample[i], shared, own)
	}
	return sample
}

func share(sample [][]float64, event func(u []float64) bool) (hits float64) {
	for _, u := range sample {
		if event(u) {
			hits++
		}
	}
	return hits / float64(len(sample))
}

// studentTail is the coefficient of tail dependence (Demarta and McNeil 2005).
func studentTail(rho, df float64) float64 {
	return 2 * distuv.StudentsT{Sigma: 1, Nu: df + 1}.CDF(-math.Sqrt((df+1)*(1-rho)/(1+rho)))
}

// The taus of Frank's and Joe's copulas are from mpmath: the Debye integral, and 2 - π²/6.
var examples = []struct {
	copula            copula.Copula
	tau, lower, upper float64
}{
	{copula.Independent{}, 0, 0, 0},
	{copula.Comonotonic{}, 1, 1, 1},
	{copula.Gaussian{Correlation: pair(-0.5)}, -1.0 / 3, 0, 0},
	{copula.Gaussian{Correlation: pair(1)}, 1, 1, 1},
	{copula.Student{Correlation: pair(0), DF: 3}, 0, studentTail(0, 3), studentTail(0, 3)},
	{copula.Student{Correlation: pair(0.5), DF: 4}, 1.0 / 3, studentTail(0.5, 4), studentTail(0.5, 4)},
	{copula.Student{Correlation: pair(0.5), DF: 1.5}, 1.0 / 3, studentTail(0.5, 1.5), studentTail(0.5, 1.5)},
	{copula.Clayton{Theta: 2}, 0.5, math.Sqrt(0.5), 0},
	{copula.Clayton{Theta: 198}, 0.99, math.Pow(2, -1.0/198), 0},
	{copula.Clayton{Theta: -0.5}, -1.0 / 3, 0, 0},
	{copula.Survival{Of: copula.Clayton{Theta: 2}}, 0.5, 0, math.Sqrt(0.5)},
	{copula.Gumbel{Theta: 2}, 0.5, 0, 2 - math.Sqrt2},
	{copula.Frank{Theta: 5}, 0.456700958160117, 0, 0},
	{copula.Frank{Theta: -5}, -0.456700958160117, 0, 0},
	{copula.Frank{Theta: 0.5}, 0.0554172543248443, 0, 0},
	{copula.Joe{Theta: 2}, 2 - math.Pi*math.Pi/6, 0, 2 - math.Sqrt2},
}

func TestEachCopulaHasItsTau(t *testing.T) {
	const n = 60000
	for _, e := range examples {
		if tau := e.copula.Tau(0, 1); math.Abs(tau-e.tau) > 1e-9 {
			t.Errorf("%v: tau is %v, want %v", e.copula, tau, e.tau)
		}
		sample, sum := draws(t, e.copula, 2, n), 0.0
		for i := 0; i < n; i += 2 {
			sum += math.Copysign(1, (sample[i][0]-sample[i+1][0])*(sample[i][1]-sample[i+1][1]))
		}
		if tau := sum / (n / 2); math.Abs(tau-e.tau) > 4*math.Sqrt((1-e.tau*e.tau)/(n/2))+1e-9 {
			t.Errorf("%v: the draws have a tau of %v, want %v", e.copula, tau, e.tau)
		}
	}
}

// joint returns P(U_0 <= u, U_1 <= v), from the conditional law.
func joint(c copula.Copula, u, v float64) float64 {
	return num.IntegrateTo(func(w float64) float64 { return c.Conditional(0, 1, w, v) }, 1e-7, 0, num.Cuts(0, u, v, 1-v, u/100)...)
}

func TestDrawsFollowTheConditionalLawIntoBothTails(t *testing.T) {
	const n = 100000
	for _, e := range examples {
		sample := draws(t, e.copula, 2, n)
		for _, at := range [][2]float64{{0.01, 0.01}, {0.3, 0.6}, {0.99, 0.99}, {0.2, 1 - 1e-9}, {1 - 1e-9, 0.97}} {
			got := share(sample, func(u []float64) bool { return u[0] <= at[0] && u[1] <= at[1] })
			if want := joint(e.copula, at[0], at[1]); !(math.Abs(got-want) <= 4.2*math.Sqrt(want*(1-want)/n)+1e-6) {
				t.Errorf("%v: C(%v) is %v in the draws, want %v", e.copula, at, got, want)
			}
		}
	}
}

func TestEachCopulaHasItsTailDependence(t *testing.T) {
	const q = 1e-8
	for _, e := range examples {
		lower, upper := joint(e.copula, q, q)/q, joint(copula.Survival{Of: e.copula}, q, q)/q
		if !(math.Abs(lower-e.lower) < 2e-3 && math.Abs(upper-e.upper) < 2e-3) {
			t.Errorf("%v: tail dependence is %.4f and %.4f, want %.4f and %.4f", e.copula, lower, upper, e.lower, e.upper)
		}
	}
}

func TestGivenInvertsConditional(t *testing.T) {
	for _, e := range examples {
		for _, u := range []float64{1e-6, 0.3, 0.999} {
			for _, p := range []float64{1e-4, 0.5, 0.9} {
				if back := e.copula.Conditional(0, 1, u, e.copula.Given(0, 1, u, p)); e.tau < 1 && !(math.Abs(back-p) < 1e-7) {
					t.Errorf("%v: given %v, the %v quantile has the probability %v", e.copula, u, p, back)
				}
			}
		}
	}
}

func TestTheStrongestDependenceKeepsUniformMargins(t *testing.T) {
	const n = 40000
	for _, c := range []copula.Copula{
		copula.Clayton{Theta: 500}, copula.Gumbel{Theta: 500}, copula.Frank{Theta: 500}, copula.Frank{Theta: -500}, copula.Joe{Theta: 500},
		copula.Clayton{Theta: -1}, copula.Clayton{Theta: 1e-9}, copula.Joe{Theta: 1 + 1e-9}, copula.Student{Correlation: pair(0), DF: 0.2},
	} {
		sample := draws(t, c, 2, n)
		for _, p := range []float64{0.02, 0.5, 0.98} {
			if got := share(sample, func(u []float64) bool { return u[1] <= p }); math.Abs(got-p) > 4*math.Sqrt(p*(1-p)/n) {
				t.Errorf("%v: %v of the draws are at most %v", c, got, p)
			}
		}
	}
}

func TestTauGivesTheParameter(t *testing.T) {
	clayton, err1 := copula.ClaytonWithTau(0.5)
	gumbel, err2 := copula.GumbelWithTau(0.5)
	frank, err3 := copula.FrankWithTau(-0.456700958160117)
	joe, err4 := copula.JoeWithTau(2 - math.Pi*math.Pi/6)
	for i, got := range []float64{clayton.Theta, gumbel.Theta, frank.Theta, joe.Theta} {
		if want, err := []float64{2, 2, -5, 2}[i], []error{err1, err2, err3, err4}[i]; err != nil || math.Abs(got-want) > 1e-7 {
			t.Errorf("theta is %v (%v), want %v", got, err, want)
		}
	}
	if _, err := copula.JoeWithTau(-0.1); err == nil {
		t.Error("Joe's copula took a negative tau")
	}
}

func TestAFurtherVariateLeavesTheOthers(t *testing.T) {
	for _, of := range []func(n int) copula.Copula{
		func(n int) copula.Copula { return copula.Student{Correlation: copula.Equicorrelation(n, 0.3), DF: 4} },
		func(int) copula.Copula { return copula.Joe{Theta: 3} },
	} {
		two, three := draws(t, of(2), 2, 50), draws(t, of(3), 3, 50)
		if !slices.EqualFunc(two, three, func(a, b []float64) bool { return slices.Equal(a, b[:2]) }) {
			t.Errorf("%v: a third variate changed the first two", of(2))
		}
	}
}

func TestAnImpossibleMatrixIsRefusedWithTheNearest(t *testing.T) {
	// The example of Higham (2002), section 4.
	impossible := copula.Correlation{{1, 1, 0}, {1, 1, 1}, {0, 1, 1}}
	if near := impossible.Nearest(); math.Abs(near[0][1]-0.7607) > 5e-5 || math.Abs(near[0][2]-0.1573) > 5e-5 {
		t.Errorf("the nearest matrix is %v", [][]float64(near))
	}
	err := copula.Validate(copula.Gaussian{Correlation: impossible}, 3)
	if err == nil {
		t.Fatal("it was accepted")
	}
	var offered copula.Correlation
	_, written, _ := strings.Cut(err.Error(), "[[")
	if json.Unmarshal([]byte("[["+written), &offered) != nil || copula.Validate(copula.Gaussian{Correlation: offered}, 3) != nil {
		t.Errorf("the matrix that this offers is itself refused: %v", err)
	}
	for want, c := range map[string]copula.Copula{
		"not symmetric": copula.Gaussian{Correlation: copula.Correlation{{1, 0.2, 0}, {0.3, 1, 0}, {0, 0, 1}}},
		"diagonal":      copula.Gaussian{Correlation: copula.Correlation{{1, 0, 0}, {0, 0.5, 0}, {0, 0, 1}}},
		"2 rows":        copula.Student{Correlation: pair(0), DF: 3},
		"only between":  copula.Frank{Theta: -1},
	} {
		if err := copula.Validate(c, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: the error is %v, want %q", c, err, want)
		}
	}
}
