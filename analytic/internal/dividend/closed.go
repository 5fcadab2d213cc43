package dividend

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// closedForm uses that, for phase-type claims, W and its convolutions J with the
// phases solve a linear differential equation with constant coefficients. It
// reports false where that does not apply, or has lost its digits.
func (q *problem) closedForm() (ruin.Answer, bool) {
	start, generator, ok := severity.PhaseType(q.Claim)
	if !ok || q.Interest != 0 || q.Volatility > 0 || q.barrier && q.u > q.level {
		return ruin.Answer{}, false
	}
	// The state is (J, W). Its growth is taken out, so that nothing overflows.
	n, growth := len(start), q.classical(q.Premium).Discounted(q.force)
	system := mat.NewDense(n+1, n+1, nil)
	system.Copy(generator)
	exits := make([]float64, n)
	for i := range n {
		exits[i] = -mat.Sum(generator.RowView(i))
		system.Set(i, n, exits[i])
		system.Set(n, i, -q.Rate/q.Premium*start[i])
	}
	system.Set(n, n, (q.Rate+q.force)/q.Premium)
	origin := mat.NewVecDense(n+1, nil)
	origin.SetVec(n, 1)
	atLevel := evolve(system, growth, q.level, origin)

	// The multiple is numerator / (row · state at the level).
	row, numerator := mat.VecDenseCopyOf(system.RowView(n)), 1.0
	var ladder mat.VecDense
	if !q.barrier {
		shifted := mat.DenseCopyOf(generator.T())
		for i := range n {
			shifted.Set(i, i, shifted.At(i, i)-q.root)
		}
		if ladder.SolveVec(shifted, mat.NewVecDense(n, start)) != nil {
			return ruin.Answer{}, false
		}
		ladder.ScaleVec(-q.Rate/q.paying, &ladder)
		for i := range n {
			row.SetVec(i, -ladder.AtVec(i))
		}
		row.SetVec(n, 1)
		numerator = q.constant
	}
	denominator := mat.Dot(row, atLevel)
	lost := 1e-15 * (1 + q.level*mat.Norm(system, 1)) * row.AtVec(n) * atLevel.AtVec(n) / denominator
	value := numerator / denominator
	if q.u <= q.level {
		value *= evolve(system, growth, q.u, origin).AtVec(n) * math.Exp(growth*(q.u-q.level))
	} else {
		// Above the level V = constant + ladder · J, and the state is (J, 1).
		system.Zero()
		for i := range n {
			for j := range n {
				system.Set(i, j, generator.At(i, j)+exits[i]*ladder.AtVec(j))
			}
			system.Set(i, n, exits[i]*q.constant)
		}
		atLevel.ScaleVec(value, atLevel)
		atLevel.SetVec(n, 1)
		value = q.constant + mat.Dot(&ladder, evolve(system, 0, q.u-q.level, atLevel).SliceVec(0, n))
	}
	return ruin.Answer{Value: value, Error: lost * value, Method: "closed form for phase-type claims"}, lost > 0 && lost < 1e-7 && num.Finite(value)
}

// evolve returns exp((system - growth) x) times a state.
func evolve(system *mat.Dense, growth, x float64, state *mat.VecDense) *mat.VecDense {
	var scaled mat.Dense
	scaled.Scale(x, system)
	for i := range state.Len() {
		scaled.Set(i, i, scaled.At(i, i)-growth*x)
	}
	var next mat.VecDense
	next.MulVec(num.Exp(&scaled), state)
	return &next
}
