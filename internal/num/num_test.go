package num

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestKnownValues(t *testing.T) {
	root, _ := RootAbove(func(x float64) float64 { return x*x - 2e18 }, 1, Inf)
	decay := Fit(func(x float64) float64 { return math.Exp(-x) }, []float64{0, 200}, 1e-12, 0)
	for _, c := range []struct {
		name           string
		got, want, rel float64
	}{
		{"singular end", Integrate(math.Sqrt, 0, 1), 2.0 / 3, 1e-11},
		{"slow power tail", IntegrateTail(func(x float64) float64 { return math.Pow(1+x, -1.05) }, 0, Inf, 1, 0), 20, 1e-9},
		{"root", Root(math.Cos, 0, 3), math.Pi / 2, 1e-15},
		{"far root", root, math.Sqrt2 * 1e9, 1e-15},
		{"log gamma tail", LogGammaTail(2, 2000), math.Log(2001) - 2000, 1e-14},
		{"log normal tail", LogNormalTail(31), math.Log(NormalTail(31)), 1e-13},
		{"power exp", PowerExp(1, 2, 3), (5*math.Exp(6) + 1) / 4, 1e-14},
		{"power exp to infinity", PowerExp(3, -2, Inf), 6.0 / 16, 1e-14},
		{"accrual", Accrual(0.019, 1), math.Expm1(0.019) / 0.019, 1e-15},
		{"common step", CommonStep(0.7*1.5, 0.7*20, 1e6), 0.35, 1e-13},
		{"curve far out", decay.At(150), math.Exp(-150), 1e-11},
		{"remainder far out", decay.Remainder(0).At(100), math.Exp(-100), 1e-11},
		{"integral", decay.Integral().At(1), 1 - 1/math.E, 1e-12},
		{"descend", decay.Descend(1e-30), 30 * math.Ln10, 1e-12},
		{"averages", decay.Averages(0.5, 100)[99], 2 * (math.Exp(-49.5) - math.Exp(-50)), 1e-11},
	} {
		if !(math.Abs(c.got-c.want) <= c.rel*math.Abs(c.want)) {
			t.Errorf("%s: got %.17g, want %.17g", c.name, c.got, c.want)
		}
	}
	if step := CommonStep(math.Pi, 1, 1e5); step != 0 {
		t.Errorf("π and 1 have the common step %g", step)
	}
}

func TestExactSumEqualsBigArithmeticInAnyGrouping(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var parts [3]ExactSum
		want := new(big.Float).SetPrec(2300)
		for range 50 {
			x := math.Ldexp(r.NormFloat64(), r.IntN(2060)-1074)
			parts[r.IntN(3)].Add(x)
			want.Add(want, big.NewFloat(x))
		}
		parts[1].Merge(&parts[2])
		parts[0].Merge(&parts[1])
		if w, _ := want.Float64(); parts[0].Value() != w {
			t.Fatalf("got %g, want %g", parts[0].Value(), w)
		}
	}
}
