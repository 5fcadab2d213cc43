package severity_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
)

func sum(t *testing.T, a, b severity.Law) severity.Law {
	t.Helper()
	law, ok := severity.Sum(a, b)
	if !ok {
		t.Fatalf("%v and %v have no sum", a, b)
	}
	return law
}

func TestGammaShapesAddUp(t *testing.T) {
	got, want := sum(t, severity.Gamma{Shape: 0.6, Scale: 2}, severity.Gamma{Shape: 3, Scale: 2}),
		severity.Gamma{Shape: 3.6, Scale: 2}
	for _, x := range []float64{0, 0.1, 3, 20, 90} {
		testkit.Near(t, fmt.Sprint("survival at ", x), got.Survival(x), want.Survival(x), 1e-7*want.Survival(x))
	}
	for _, c := range []struct {
		n       int
		r, a, b float64
	}{{0, 0, 0, num.Inf}, {2, 0, 0, num.Inf}, {1, 0.49, 0, num.Inf}, {1, 0.49, 5, num.Inf}, {0, -1, 0, num.Inf},
		{1, 0.1, 2, 9}, {0, 0, 30, num.Inf}} {
		exact := severity.Integral(want, c.n, c.r, c.a, c.b)
		testkit.Near(t, fmt.Sprint("the integral ", c), severity.Integral(got, c.n, c.r, c.a, c.b), exact, 1e-6*exact)
	}
}

func TestASumKeepsItsAtomsAndItsHeavyTail(t *testing.T) {
	coin := testkit.Must(severity.NewDiscrete([]float64{0, 4}, []float64{0.7, 0.3}))(t)
	for _, law := range []severity.Law{severity.Layer(0, 3).Of(severity.Exponential{Mean: 2}),
		severity.Pareto{Shape: 1.5, Scale: 2}} {
		got := sum(t, law, coin)
		for _, x := range []float64{0, 2.9, 3, 4, 6.99, 7, 1e3, 1e9} {
			want := 0.7*law.Survival(x) + 0.3
			if x >= 4 {
				want = 0.7*law.Survival(x) + 0.3*law.Survival(x-4)
			}
			testkit.Near(t, fmt.Sprint(law, " at ", x), got.Survival(x), want, 1e-7*want)
		}
		if variance := severity.Moment(got, 2); math.IsInf(variance, 1) == law.Tail().HasMoment(2) {
			t.Errorf("the sum with %v has the second moment %g", law, variance)
		}
	}
}
