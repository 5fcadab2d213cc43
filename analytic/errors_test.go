package analytic_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ruinsim/ruinsim/analytic/internal/dividend"
	"github.com/ruinsim/ruinsim/analytic/internal/kolmogorov"
	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/analytic/internal/staircase"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// The tests of this file hold each numerical method's stated error against a method
// that shares nothing with it, on laws with atoms, corners and poles.

var draws = flag.Int("draws", 6, "how many random processes to hold each method's error against")

func equationOf(p ruin.Process) *kolmogorov.Model {
	return &kolmogorov.Model{
		Claim: p.Claim, Intensity: func(float64) float64 { return p.Rate }, Premium: func(float64) float64 { return p.Premium },
		Cuts: []float64{0, 1}, Stepwise: true, Volatility: p.Volatility, Interest: p.Interest,
	}
}

func agree(t *testing.T, what string, a ruin.Answer, b kolmogorov.Answer) {
	t.Helper()
	testkit.Near(t, what, a.Value, b.Value, a.Error+b.Error)
}

var (
	hurried = kolmogorov.Effort{Tolerance: 1e-3, Grids: 3, Limit: 1e9, Work: 4e7}
	careful = kolmogorov.Effort{Tolerance: 1e-7, Grids: 3, Limit: 1e9, Work: 6e7}
)

func TestErrorsByAHorizonHoldOnAndNearALattice(t *testing.T) {
	t.Parallel()
	for i := range *draws {
		r := rand.New(rand.NewPCG(uint64(i), 1))
		heavy := 0.5 + 0.49*r.Float64()
		values := [][]float64{{1, 2}, {1, 0.35}, {1, 2.05}, {1, 1.1}, {1, 7}, {0.05, 1}}[i%6]
		claim := testkit.Must(severity.NewDiscrete(values, []float64{heavy, 1 - heavy}))(t)
		p := ruin.Process{Rate: 0.3 * math.Pow(150, r.Float64()), Claim: claim}
		p.Premium = p.Rate * severity.Mean(claim) * (0.8 + 0.7*r.Float64())
		u := 2.5 * r.Float64() * math.Sqrt((1+p.Rate)*severity.Moment(claim, 2))
		if r.IntN(2) == 0 {
			u = math.Round(u)
		}
		exact := staircase.Process{
			Claim: claim, Span: severity.Span(claim), Proportional: true, Negligible: 1e-22,
			Income: func(t float64) float64 { return p.Premium * t }, Claims: func(t float64) float64 { return p.Rate * t },
		}
		name := fmt.Sprintf("draw %d, %.4g of %v at %.6g, premium %.6g, from %.6g: ", i, heavy, values, p.Rate, p.Premium, u)
		truth, slack := exact.Ruin(u, []float64{1})
		agree(t, name+"ruin by the transform", testkit.Must(p.Finite(u, 1))(t), kolmogorov.Answer{Value: truth[0], Error: slack})
		agree(t, name+"ruin by the equation", ruin.Answer{Value: truth[0], Error: slack}, testkit.Must(equationOf(p).From(u, nil, hurried))(t).Ruin)
		capital, slack, err := exact.Capital(1, 0.01, p.CapitalGuess(1, 0.01))
		testkit.Check(t, err)
		agree(t, name+"capital by the transform", testkit.Must(p.Capital(1, 0.01))(t), kolmogorov.Answer{Value: capital, Error: slack})
		agree(t, name+"capital by the equation", ruin.Answer{Value: capital, Error: slack}, testkit.Must(equationOf(p).Capital(0.01, hurried))(t))
	}
}

func roughProcess(t *testing.T, r *rand.Rand, kind int) ruin.Process {
	a := 0.1 + 1.5*r.Float64()
	claim := []severity.Law{
		severity.Layer(0, a).Of(severity.Exponential{Mean: 1}),
		severity.Gamma{Shape: 60 * a, Scale: 1 / (60 * a)},
		testkit.Must(severity.NewDiscrete([]float64{1, math.Pi * a}, []float64{0.8, 0.2}))(t),
		severity.Gamma{Shape: a / 3, Scale: 3 / a},
		severity.Uniform{Min: 1, Max: 1 + a},
		severity.Share(1).Plus(-1, severity.Layer(a, 2)).Of(severity.Pareto{Shape: 2.5, Scale: 1.5}),
	}[kind%6]
	p := ruin.Process{Rate: 0.3 * math.Pow(150, r.Float64()), Claim: claim}
	p.Premium = p.Rate * severity.Mean(claim) * (1.05 + 0.5*r.Float64())
	if r.IntN(4) == 0 {
		p.Volatility = math.Sqrt(p.Rate) * severity.Mean(claim) * math.Pow(30, -r.Float64())
	}
	return p
}

func TestErrorsByAHorizonHoldOnAtomsAndCorners(t *testing.T) {
	t.Parallel()
	for i := range *draws {
		r := rand.New(rand.NewPCG(uint64(i), 2))
		p := roughProcess(t, r, i)
		u := 2.5 * r.Float64() * math.Sqrt((1+p.Rate)*severity.Moment(p.Claim, 2))
		name := fmt.Sprintf("draw %d, %+v from %g: ", i, p, u)
		agree(t, name+"ruin", testkit.Must(p.Finite(u, 1))(t), testkit.Must(equationOf(p).From(u, nil, careful))(t).Ruin)
		agree(t, name+"capital", testkit.Must(p.Capital(1, 0.01))(t), testkit.Must(equationOf(p).Capital(0.01, careful))(t))
	}
}

func TestErrorsWithoutAHorizonHoldOnAtomsAndCorners(t *testing.T) {
	t.Parallel()
	for i := range *draws {
		r := rand.New(rand.NewPCG(uint64(i), 3))
		p := roughProcess(t, r, i)
		if r.IntN(3) == 0 {
			p.Interest = 0.03 * p.Rate
		}
		u, level := 6*r.Float64()*r.Float64(), 6*r.Float64()
		name, m := fmt.Sprintf("draw %d, %+v from %g, level %g: ", i, p, u, level), equationOf(p)
		agree(t, name+"ruin", testkit.Must(p.Ultimate(u))(t)(u), testkit.Must(m.RuinEver(u, careful))(t))
		m.Dividends = process.Barrier(level, 0.05*p.Rate)
		agree(t, name+"a barrier", testkit.Must(dividend.Value(p, m.Dividends, u))(t), testkit.Must(m.DividendsEver(u, careful))(t))
		if p.Interest == 0 && p.Volatility == 0 {
			m.Dividends = process.Threshold(level, 0.04*p.Premium, 0.05*p.Rate)
			agree(t, name+"a threshold", testkit.Must(dividend.Value(p, m.Dividends, u))(t), testkit.Must(m.DividendsEver(u, careful))(t))
			agree(t, name+"ruin under it", testkit.Must(dividend.Ruin(p, m.Dividends, u))(t), testkit.Must(m.RuinEver(u, careful))(t))
			m.Dividends.Rate = 1.5 * p.Premium
			agree(t, name+"one that takes all", testkit.Must(dividend.Value(p, m.Dividends, u))(t), testkit.Must(m.DividendsEver(u, careful))(t))
		}
	}
}
