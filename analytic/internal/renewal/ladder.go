package renewal

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Ladder is the law of the deepest fall of a surplus with phase-type claims.
// As Asmussen and Rolski showed, it is phase-type too: the phases of the claims
// that set new lows follow one another.
type Ladder struct {
	// entry is the law of the phase in which the first low is passed, and sums to less than 1.
	entry     []float64
	generator *mat.Dense
	// slack is the relative error of entry.
	slack, root float64
}

// mostMoves bounds the work of one iteration, in multiplications.
const mostMoves = 2e7

// NewLadder solves entry = start E[exp((generator + exits entry) premium wait)].
// root is the adjustment coefficient. Every iterate is scaled to have it, which
// makes them converge as fast at a thin loading as at a fat one.
func NewLadder(waits severity.Law, premium, root float64, start []float64, generator *mat.Dense) (*Ladder, error) {
	n, fastest := len(start), 0.0
	exits, shifted := mat.NewVecDense(n, nil), mat.NewDense(n, n, nil)
	shifted.Scale(-1, generator)
	for i := range n {
		exits.SetVec(i, max(-floats.Sum(generator.RawRowView(i)), 0))
		shifted.Set(i, i, shifted.At(i, i)-root)
		fastest = max(fastest, -generator.At(i, i))
	}
	var tilted mat.VecDense // E exp(root claim), from each phase
	end := min(severity.InverseSurvival(waits, 1e-17), 40/(root*premium))
	if tilted.SolveVec(shifted, exits) != nil || mat.Min(&tilted) <= 0 || end*fastest*premium*float64(n*n+50) > mostMoves {
		return nil, errors.New("the phases of the claims span too wide a range for their ladder heights")
	}
	moves := movesInAWait(waits, end, fastest*premium)
	l := &Ladder{entry: make([]float64, n), generator: mat.NewDense(n, n, nil), root: root}
	next, before := append([]float64(nil), start...), num.Inf
	for range 500 {
		floats.Scale(1/floats.Dot(next, tilted.RawVector().Data), next)
		change := floats.Distance(next, l.entry, 1) / floats.Sum(next)
		copy(l.entry, next)
		l.generator.RankOne(generator, 1, exits, mat.NewVecDense(n, l.entry))
		if l.slack = change / max(1-change/before, 1e-3); l.slack < 1e-11 {
			break
		}
		before = change
		l.afterAWait(next, start, moves, fastest)
	}
	l.slack += 1e-10 / floats.Sum(l.entry)
	return l, nil
}

// movesInAWait returns the law of the number of events of a Poisson process with a
// rate, during a wait. Waits beyond end count as ending there.
func movesInAWait(waits severity.Law, end, rate float64) []float64 {
	curve := lattice.SurvivalCurve(waits, 0, end)
	cuts := curve.Knots
	for k := 1.0; k*k < rate*end; k++ {
		cuts = append(cuts, k*k/rate)
	}
	cuts = num.Cuts(0, end, cuts...)
	reach := func(mean float64) float64 { return 9*math.Sqrt(mean) + 25 }
	beyond := make([]float64, int(rate*end+reach(rate*end))+2) // P(more than k)
	const points = 12
	nodes, weights := make([]float64, points), make([]float64, points)
	for i := 1; i < len(cuts); i++ {
		quad.Legendre{}.FixedLocations(nodes, weights, cuts[i-1], cuts[i])
		for q, w := range nodes {
			mean := rate * w
			k := math.Floor(max(mean-reach(mean), 0))
			p := weights[q] * rate * curve.At(w) * math.Exp(k*math.Log(mean)-mean-num.LogGamma(k+1))
			for last := mean + reach(mean); k < last; k++ {
				beyond[int(k)] += p
				p *= mean / (k + 1)
			}
		}
	}
	return lattice.Spread(beyond)
}

// afterAWait sets sum to the law of the ladder's phase after a wait's premium, by uniformisation.
func (l *Ladder) afterAWait(sum, start, moves []float64, fastest float64) {
	phase, moved := append([]float64(nil), start...), make([]float64, len(start))
	clear(sum)
	for _, p := range moves {
		floats.AddScaled(sum, p, phase)
		copy(moved, phase)
		for i, share := range phase {
			floats.AddScaled(moved, share/fastest, l.generator.RawRowView(i))
		}
		phase, moved = moved, phase
	}
}

// Ruin returns the probability of ruin ever from the surplus u >= 0.
func (l *Ladder) Ruin(u float64) Answer {
	var scaled mat.Dense
	var reached mat.VecDense
	scaled.Scale(u, l.generator)
	reached.MulVec(num.Exp(&scaled).T(), mat.NewVecDense(len(l.entry), l.entry))
	value := min(mat.Sum(&reached), 1)
	return Answer{value, value * (10*l.slack + 1e-9*l.root*u + 1e-15*mat.Norm(&scaled, 1))}
}
