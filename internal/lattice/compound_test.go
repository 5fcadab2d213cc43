package lattice

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestSpectraMultiplyAsSequencesConvolve(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := 2; n <= 256; n *= 2 {
		a, b, want := make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range a {
			a[i], b[i] = r.Float64(), r.Float64()
		}
		for i := range n * n {
			want[(i/n+i%n)%n] += a[i/n] * b[i%n]
		}
		product := newSpectrum(a)
		for i, z := range newSpectrum(b) {
			product[i] *= z
		}
		if product.invert(a); !floats.EqualApprox(a, want, 1e-12) {
			t.Errorf("length %d: got %v, want %v", n, a, want)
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
