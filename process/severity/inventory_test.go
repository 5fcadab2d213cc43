package severity_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
)

// The values are those of the textbook formulas, worked to 60 digits with mpmath.
func TestSurvivalNearAndFar(t *testing.T) {
	phases := testkit.Must(severity.NewPhaseType([]float64{0.7, 0.3, 0}, [][]float64{{-3, 1.5, 0.5}, {0, -1.2, 0.6}, {0.2, 0, -0.8}}))(t)
	for _, c := range []struct {
		law severity.Law
		at  map[float64]float64
	}{
		{severity.Burr{Shape1: 3.2, Shape2: 1.7, Scale: 10}, map[float64]float64{4: 0.5424673134353, 1e+06: 6.309573380954e-28}},
		{severity.Loglogistic{Shape: 1.8, Scale: 4}, map[float64]float64{3: 0.626639676897, 1e+09: 7.65081999832e-16}},
		{severity.InverseGamma{Shape: 2.6, Scale: 8}, map[float64]float64{3: 0.5982624574495, 1e+25: 5.995682379647e-64}},
		{severity.InverseWeibull{Shape: 3.6, Scale: 5}, map[float64]float64{6: 0.40472830309, 1e+07: 2.071533760837e-23}},
		{severity.InverseGaussian{Mean: 3, Shape: 5}, map[float64]float64{2: 0.5830743986059, 900: 1.666280412169e-112}},
		{severity.InverseGaussian{Mean: 1, Shape: 1e-4}, map[float64]float64{0.5: 0.0111848161032, 2e+06: 1.03415660193e-51}},
		{severity.TransformedGamma{Shape1: 2.5, Shape2: 0.7, Scale: 3}, map[float64]float64{9: 0.5049637762158, 3000: 2.275579871176e-52}},
		{severity.TransformedBeta{Shape1: 3.5, Shape2: 1.6, Shape3: 0.8, Scale: 20}, map[float64]float64{7: 0.4543007508077, 1e+18: 2.001199791947e-94}},
		{severity.Loggamma{ShapeLog: 2.5, RateLog: 3.4}, map[float64]float64{2: 0.4518481918711, 1e+09: 1.141515716694e-28}},
		{severity.SwissRe(3, 1), map[float64]float64{0.01: 0.6557413913372, 0.99: 0.03286828433389}},
		{phases, map[float64]float64{1.3: 0.4043883979756, 200: 4.039164174028e-55}},
	} {
		for x, want := range c.at {
			testkit.Near(t, fmt.Sprint(c.law, " at ", x), c.law.Survival(x), want, 1e-11*want)
		}
	}
}

func TestMeansOfTheInventory(t *testing.T) {
	for _, c := range []struct {
		law  severity.Law
		mean float64
	}{
		{severity.Loglogistic{Shape: 1.001, Scale: 2}, 2 * math.Pi / 1.001 / math.Sin(math.Pi/1.001)},
		{severity.Loggamma{ShapeLog: 3, RateLog: 1.01}, 101 * 101 * 101},
		{severity.MBBEFD{B: 0.2, G: 40, Max: 1}, math.Log(8) * 0.8 / (math.Log(0.2) * (1 - 8))},
		{severity.MBBEFD{B: 0.1, G: 10, Max: 5}, 5 * (0.1 - 1) / math.Log(0.1)},
		{severity.MBBEFD{B: 3, G: 1, Max: 5}, 5},
		{testkit.Must(severity.NewTable([]float64{0, 1, 3, 7, 9}, []float64{0, 0, 0.75, 1, 1}))(t), 0.75*2 + 0.25*5},
		{testkit.Must(severity.NewPiecewisePareto([]float64{1, 2}, []float64{1, 3}))(t), 1 + math.Ln2 + 0.5},
		{testkit.Must(severity.NewShifted(severity.Pareto1{Shape: 3, Min: 2}, -2))(t), 1},
		{testkit.Must(severity.NewAtMost(severity.Exponential{Mean: 1}, 2))(t), 1 - 2/math.Expm1(2)},
		{testkit.Must(severity.NewWeightedEmpirical([]float64{4, 1, 9}, []float64{3, 1, 0}))(t), 3.25},
	} {
		testkit.Near(t, c.law.String(), severity.Mean(c.law), c.mean, 1e-10*c.mean)
	}
}

func TestStrongTiltOfAnInverseGaussianTail(t *testing.T) {
	law := severity.InverseGaussian{Mean: 2, Shape: 4}
	for n := range 2 {
		for _, from := range []float64{0, 1, 7} {
			want := severity.Integral(law, n, 0.45, from, 1200) // by quadrature, as its end is finite
			testkit.Near(t, fmt.Sprint("power ", n, " from ", from), severity.Integral(law, n, 0.45, from, math.Inf(1)), want, 1e-9*want)
		}
	}
}

func TestAPhaseTypeLawIsTheErlangLawThatItDescribes(t *testing.T) {
	const stages = 12
	initial, generator := make([]float64, stages), make([][]float64, stages)
	for i := range generator {
		generator[i] = make([]float64, stages+1)
		generator[i][i], generator[i][i+1] = -3, 3
		generator[i] = generator[i][:stages]
	}
	initial[0] = 1
	law, erlang := testkit.Must(severity.NewPhaseType(initial, generator))(t), severity.Gamma{Shape: stages, Scale: 1.0 / 3}
	testkit.Near(t, "the decay", law.Tail().Rate, 3, 1e-14)
	for _, x := range []float64{0.5, 4, 150} {
		testkit.Near(t, fmt.Sprint("survival at ", x), law.Survival(x)/erlang.Survival(x), 1, 1e-11)
	}
	// Its phases outlast a quota share, so that the closed forms apply.
	_, got, ok := severity.PhaseType(severity.Share(0.5).Of(law))
	_, want, _ := severity.PhaseType(severity.Share(0.5).Of(erlang))
	if !ok || !mat.EqualApprox(got, want, 1e-14) {
		t.Errorf("the generator of half the claim is\n%v", mat.Formatted(got))
	}
}

func TestImpossibleParametersAreRefused(t *testing.T) {
	refusal := func(_ severity.Law, err error) error { return err }
	for said, err := range map[string]error{
		"never ends":        refusal(severity.NewPhaseType([]float64{1, 0}, [][]float64{{-1, 1}, {2, -2}})),
		"adds up to 1":      refusal(severity.NewPhaseType([]float64{1, 0}, [][]float64{{-1, 2}, {0, -2}})),
		"2 rows of 2":       refusal(severity.NewPhaseType([]float64{1, 0}, [][]float64{{-1, 0}, {-2}})),
		"from 0 to 1":       refusal(severity.NewTable([]float64{1, 2}, []float64{0.5, 1})),
		"cannot fall":       refusal(severity.NewTable([]float64{1, 2, 3, 4}, []float64{0, 0.5, 0.2, 1})),
		"negative claims":   refusal(severity.NewShifted(severity.Exponential{Mean: 1}, -0.1)),
		"last one above 0":  refusal(severity.NewPiecewisePareto([]float64{1, 2}, []float64{1, 0})),
		"next to no claims": refusal(severity.NewAtMost(severity.Pareto1{Shape: 1, Min: 5}, 4)),
	} {
		testkit.Mentions(t, err, said)
	}
}
