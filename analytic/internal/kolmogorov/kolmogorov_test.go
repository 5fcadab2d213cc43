package kolmogorov

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/analytic/diffusion"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

var usual = Effort{Tolerance: 1e-6, Grids: 3, Limit: 1e9, Work: 1e8}

func steadyModel(rate, premium, horizon float64, claim severity.Law) *Model {
	return &Model{
		Claim: claim, Cuts: []float64{0, horizon}, Stepwise: true,
		Intensity: func(float64) float64 { return rate }, Premium: func(float64) float64 { return premium },
	}
}

func TestAHessenbergMatrixIsSolvedBothWays(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	const size = 3
	h := newHessenberg(size, []int{0, 0, 0, 2, 2})
	n := len(h.rows)
	dense, b := mat.NewDense(n, n, nil), make([]float64, n)
	for i, row := range h.rows {
		first := h.first[i/size]
		for j := range row {
			row[j] = r.NormFloat64()
			dense.Set(i, first+j, row[j])
		}
		for j := 0; j < size && i+size < n; j++ {
			h.above[i][j] = r.NormFloat64() / 4
			dense.Set(i, first+len(row)+j, h.above[i][j])
		}
		b[i] = r.NormFloat64()
	}
	h.factorise()
	for matrix, solve := range map[mat.Matrix]func([]float64){dense: h.solve, dense.T(): h.solveTransposed} {
		x := slices.Clone(b)
		solve(x)
		var back mat.VecDense
		if back.MulVec(matrix, mat.NewVecDense(n, x)); !floats.EqualApprox(back.RawVector().Data, b, 1e-9) {
			t.Errorf("got back %v, want %v", back.RawVector().Data, b)
		}
	}
}

func TestWithoutClaimsItIsABrownianMotion(t *testing.T) {
	for _, drift := range []float64{-3, 0, 0.7} {
		m := steadyModel(0, drift, 2, severity.Exponential{Mean: 1})
		m.Volatility = 0.8
		o, exact := testkit.Must(m.From(1.5, []float64{0.3}, usual))(t), diffusion.Brownian{Distance: 1.5, Drift: drift,
			Variance: 0.64}
		testkit.Near(t, "ruin", o.Ruin.Value, exact.CDF(2), min(o.Ruin.Error, 1e-6))
		testkit.Near(t, "early ruin", o.Curve[0].Value, exact.CDF(0.3), o.Curve[0].Error)
		testkit.Near(t, "the deficit", o.Deficit.Value, 0, 0)
	}
}

// From no capital, Takács's ballot theorem gives survival as E[(1 - claims / premium)+]. Its normal
// approximation is off by about a thousandth of itself here.
func TestAMillionClaimsTakeNoMoreGridsThanAFew(t *testing.T) {
	const claims = 1e6
	o := testkit.Must(steadyModel(claims, claims, 1, severity.Exponential{Mean: 1}).From(0, nil, usual))(t)
	want := math.Sqrt(2*claims) / math.Sqrt(2*math.Pi) / claims
	testkit.Near(t, "survival", 1-o.Ruin.Value, want, 1e-3*want)
}

// At a barrier on the ruin level, all the premium is paid until the first claim, which ruins.
func TestASurplusRestsAtTheBarrier(t *testing.T) {
	m := steadyModel(2, 3, 1, severity.Uniform{Min: 1, Max: 2})
	m.Dividends = process.Barrier(0, 0.5)
	o := testkit.Must(m.From(4, nil, usual))(t)
	testkit.Near(t, "ruin", o.Ruin.Value, -math.Expm1(-2), o.Ruin.Error)
	testkit.Near(t, "dividends", o.Dividends.Value, 4-3*math.Expm1(-2.5)/2.5, o.Dividends.Error)
	testkit.Near(t, "the deficit", o.Deficit.Value, -1.5*math.Expm1(-2), o.Deficit.Error)
}

func TestWorkBeyondTheLimitIsRefusedBeforehand(t *testing.T) {
	_, err := steadyModel(2, 3, 1, severity.Exponential{Mean: 1}).From(1, nil, Effort{Grids: 3, Limit: 1e4})
	if !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
