package volterra

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// The equation y = 1 + 0.8 ∫ y, over the last unit of u, is that of claims which
// all meet a retention of 1. Its kernel jumps there, and its solution is Erlang's.
func TestOrderIsFourAcrossAnAtom(t *testing.T) {
	const end = 5.5
	want := 0.0
	for k := 0.0; k <= end; k++ {
		want += math.Exp(0.8*(end-k)) * math.Pow(0.8*(k-end), k) / math.Gamma(k+1)
	}
	e := Equation{
		Factor: One, Forcing: One, Kernel: Kernel{Curve: num.Fit(One, []float64{0, 1}, 1e-12, 0), Scale: 0.8}, End: end,
		Claim: severity.Layer(0, 1).Of(severity.Uniform{Min: 2, Max: 3}),
	}
	solve := func(tolerance float64) (blocks, off float64) {
		s, err := e.Solve(tolerance)
		if err != nil {
			t.Fatal(err)
		}
		return float64(s.Blocks()), math.Abs(s.At(end) - want)
	}
	few, coarse := solve(1e-5)
	many, fine := solve(1e-8)
	if order := math.Log(coarse/fine) / math.Log(many/few); !(order > 3.5 && many > 4*few) {
		t.Errorf("%g blocks are off by %g, and %g by %g: the order is %.2f", few, coarse, many, fine, order)
	}
}
