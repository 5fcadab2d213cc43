package ruin_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
)

// opaque hides a law's closed forms, so that the general solvers must do the work.
type opaque struct{ severity.Law }

func TestGeneralSolversMeetTheClosedFormsWithinTheirError(t *testing.T) {
	t.Parallel()
	for _, p := range []ruin.Process{
		{Premium: 1.3, Rate: 1, Claim: severity.Gamma{Shape: 2, Scale: 0.5}},
		{Premium: 6, Rate: 2, Claim: severity.Exponential{Mean: 2}, Volatility: 0.02},
		{Premium: 1.3, Rate: 1, Claim: severity.Exponential{Mean: 1}, Volatility: 1},
		{Premium: 0.9, Rate: 1, Claim: severity.Exponential{Mean: 1}, Interest: 0.05},
	} {
		general := p
		general.Claim = opaque{p.Claim}
		closed, solved := testkit.Must(p.Ultimate(80))(t), testkit.Must(general.Ultimate(80))(t)
		for _, u := range []float64{0.001, 3, 20, 80} {
			want, got := closed(u), solved(u)
			if testkit.Near(t, fmt.Sprintf("%+v from %g", p, u), got.Value, want.Value, got.Error+want.Error+1e-9*want.Value); got.Error > 1e-3*want.Value || got.Method == want.Method {
				t.Errorf("%+v from %g gives %+v, beside %+v", p, u, got, want)
			}
		}
		if p.Interest == 0 {
			want, got := testkit.Must(p.Finite(3, 10))(t), testkit.Must(general.Finite(3, 10))(t)
			testkit.Near(t, fmt.Sprintf("%+v by the time 10", p), got.Value, want.Value, min(got.Error+want.Error, 1e-4))
		}
	}
}

// With every claim 1, Erlang's formula for the M/D/1 queue gives ruin exactly. The kernel jumps at the atom.
func TestRuinAcrossAnAtomIsWithinItsStatedError(t *testing.T) {
	curve := testkit.Must(ruin.Process{Premium: 1, Rate: 0.8, Claim: severity.Layer(0, 1).Of(severity.Uniform{Min: 2, Max: 3})}.Ultimate(6))(t)
	for _, u := range []float64{0.5, 1, 2.3, 6} {
		sum := 0.0
		for k := 0.0; k <= u; k++ {
			sum += math.Exp(0.8*(u-k)) * math.Pow(0.8*(k-u), k) / math.Gamma(k+1)
		}
		testkit.Near(t, fmt.Sprint("from ", u), curve(u).Value, 1-0.2*sum, min(curve(u).Error, 1e-6))
	}
}

func TestDeVylderReturnsAnExponentialModelUnchanged(t *testing.T) {
	// The erratum's example: Segerdahl's formula gives 74.63%.
	testkit.Near(t, "with interest", ruin.DeVylder(10, 2e4, 6e6, 0.01, 100), 0.7463, 5e-5)
	testkit.Near(t, "without", ruin.DeVylder(10, 2e4, 6e6, 0, 100), math.Exp(-1.0/11)/1.1, 1e-12)
	testkit.Near(t, "where the gamma function overflows", ruin.DeVylder(10, 2e4, 6e6, 1e-9, 100), math.Exp(-1.0/11)/1.1, 1e-5)
}
