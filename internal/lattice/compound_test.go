package lattice

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestSpectraMultiplyAsSequencesConvolve(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := 2; n <= 1<<13; n *= 2 {
		a, b, want := newSignal(n), newSignal(n), make([]float64, n)
		for i := range n {
			a.set(i, r.Float64())
		}
		for range 5 { // few enough to convolve directly
			shift, weight := r.IntN(n), r.Float64()
			b.set(shift, b.at(shift)+weight)
			for i := range n {
				want[(i+shift)%n] += weight * a.at(i)
			}
		}
		a.transform()
		b.transform()
		for i, z := range b {
			a[i] *= z
		}
		a.invert()
		for i, sum := range want {
			if !(math.Abs(a.at(i)-sum) < 1e-13) {
				t.Fatalf("length %d, at %d: got %v, want %v", n, i, a.at(i), sum)
			}
		}
	}
}

func TestPanjerAndTheTransformAgree(t *testing.T) {
	claim := []float64{0.1, 0.4, 0.3, 0, 0.2}
	for _, count := range []Count{{Poisson: 7}, {Terms: []Term{{Trials: 12, Prob: 0.4}}}, {Terms: []Term{{Trials: -2.5, Prob: -1.5}}}} {
		if a, b := Panjer(count, claim, 60), Transform(count, claim, nil, 0, 60); !slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-10 }) {
			t.Errorf("%+v: Panjer gives %v, and the transform %v", count, a, b)
		}
	}
}

func TestPanjerSurvivesAStartThatUnderflows(t *testing.T) {
	if got, want := Panjer(Count{Poisson: 5000}, []float64{0, 1}, 5001)[5000], (distuv.Poisson{Lambda: 5000}).Prob(5000); !(math.Abs(got/want-1) < 1e-9) {
		t.Errorf("got %g, want %g", got, want)
	}
}
