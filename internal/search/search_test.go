package search

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestAwkwardFunctions(t *testing.T) {
	unit := Range{Low: 0, High: 10}
	for name, c := range map[string]struct {
		ranges []Range
		f      func(x []float64) Score
		want   []float64
	}{
		"a corner": {[]Range{unit}, func(x []float64) Score { return Score{Value: math.Abs(x[0] - math.Pi)} }, []float64{math.Pi}},
		"a jump":   {[]Range{unit}, func(x []float64) Score { return Score{Value: -math.Mod(x[0], 7.3)} }, []float64{7.3}},
		"a narrow second valley": {[]Range{unit}, func(x []float64) Score {
			return Score{Value: min(math.Abs(x[0]-2), 20*math.Abs(x[0]-8.03)-0.1)}
		}, []float64{8.03}},
		"whole numbers": {[]Range{{1, 900, true}}, func(x []float64) Score { return Score{Value: math.Mod(x[0]*37, 907)} }, []float64{858}},
		"a slanting edge": {[]Range{unit, unit}, func(x []float64) Score {
			return Score{max(5-x[0]-2*x[1], 0), x[0]*x[0] + x[1]*x[1]}
		}, []float64{1, 2}},
	} {
		for d, x := range Minimize(c.ranges, 2, c.f).At {
			if math.Abs(x-c.want[d]) > 1e-4 {
				t.Errorf("%s: got %g, want %g", name, x, c.want[d])
			}
		}
	}
}

func TestAnyTiltedBowlIsFoundOrItsEnd(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, twist := rapid.Float64Range(-2, 12).Draw(t, "a"), rapid.Float64Range(0, 10).Draw(t, "b"), rapid.Float64Range(-0.9, 0.9).Draw(t, "twist")
		f := func(x, y float64) float64 { return (x-a)*(x-a) + 2*twist*(x-a)*(y-b) + (y-b)*(y-b) }
		x := min(max(a, 0), 10)
		want := f(x, min(max(b-twist*(x-a), 0), 10))
		if got := Minimize([]Range{{0, 10, false}, {0, 10, false}}, 1, func(at []float64) Score { return Score{Value: f(at[0], at[1])} }); got.Value > want+1e-5 {
			t.Fatalf("got %g at %v, and %g can be had", got.Value, got.At, want)
		}
	})
}
