package lattice_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Near the limit of its tilt, most of a law's weight lies where its survival underflows.
func TestTiltedSurvivalKeepsItsWeightNearTheLimit(t *testing.T) {
	gaussian := severity.InverseGaussian{Mean: 5, Shape: 1}
	mixture := severity.Mixture{Weights: []float64{0.5, 0.5}, Components: []severity.Law{gaussian, severity.Exponential{Mean: 1}}}
	for _, law := range []severity.Law{gaussian, severity.Share(0.7).Of(mixture), severity.Gamma{Shape: 0.3, Scale: 2}} {
		for _, short := range []float64{1e-2, 1e-5, 1e-9} {
			rate := law.Tail().Rate
			tilt := rate * (1 - short)
			want := severity.Integral(law, 0, tilt, 0, math.Inf(1))
			got := lattice.SurvivalCurve(law, tilt, 60/(rate-tilt)).Remainder(0).At(0)
			testkit.Near(t, fmt.Sprint(law, " short by ", short), got, want, 1e-5*want)
		}
	}
}
