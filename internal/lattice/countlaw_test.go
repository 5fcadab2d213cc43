package lattice

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/process"
)

func TestAListedBinomialCountIsTheBinomial(t *testing.T) {
	listed := CountOf(process.Counts(0.343, 0.441, 0.189, 0.027), 0.5, 3.25).Thin(0.8)
	known := CountOf(process.Binomial(3, 0.3), 0.5, 3.25).Thin(0.8)
	claim, moments := []float64{0.1, 0.6, 0.3}, []float64{1, 3, 10, 50}
	for what, pair := range map[string][2][]float64{
		"probabilities": {listed.Probabilities(8), known.Probabilities(8)},
		"cumulants":     {listed.Cumulants(moments), known.Cumulants(moments)},
		"transform":     {Transform(listed, claim, nil, 0, 32), Transform(known, claim, nil, 0, 32)},
		"generating":    {{listed.LogPGF(2), listed.LogPGF(-1)}, {known.LogPGF(2), known.LogPGF(-1)}},
	} {
		for i, want := range pair[1] {
			if got := pair[0][i]; !(math.Abs(got-want) < 1e-9) {
				t.Errorf("%s %d: got %v, want %v", what, i, got, want)
			}
		}
	}
}
