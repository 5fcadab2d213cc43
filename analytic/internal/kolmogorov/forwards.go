package kolmogorov

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// A tally adds up what accrues as the law of the surplus goes forwards.
type tally struct {
	model *Model
	dates []float64

	ruin, time, deficit, dividends float64
	curve                          []float64
	// finalRate is that of ruin in the last step.
	finalRate float64
}

// An accrual holds a rate at each stage of a step.
type accrual [stages]float64

// by returns what has accrued by a stage of a step.
func (a *accrual) by(stage int, over step) float64 {
	return over.length * floats.Dot(tableau[stage][:], a[:])
}

// weighted returns the integral of a function of time against what accrues in a
// step, given its derivative. It is taken by parts, because a rate may be far
// from smooth where its integral is not.
func (a *accrual) weighted(over step, f, derivative func(t float64) float64) float64 {
	sum := f(over.from+over.length) * a.by(stages-1, over)
	for i, weight := range tableau[stages-1] {
		sum -= over.length * weight * derivative(over.from+stageTimes[i]*over.length) * a.by(i, over)
	}
	return sum
}

func (a *accrual) discounted(over step, force float64) float64 {
	discount := func(t float64) float64 { return math.Exp(-force * t) }
	return a.weighted(over, discount, func(t float64) float64 { return -force * discount(t) })
}

// partly returns what accrues in the first share of a step, by the parabola
// through the start, the middle and the end.
func (a *accrual) partly(over step, share float64) float64 {
	const middle = 3 // the stage at half the step
	half, whole := a.by(middle, over), a.by(stages-1, over)
	return share * (4*half - whole + share*(2*whole-4*half))
}

// accruals are all the rates of one step.
type accruals struct{ ruin, deficit, dividends accrual }

// add adds what accrues in a step, with a weight.
func (t *tally) add(over step, a *accruals, weight float64) {
	m := t.model
	force, _ := m.deficitTerms()
	t.deficit += weight * a.deficit.discounted(over, force)
	t.dividends += weight * a.dividends.discounted(over, m.Dividends.Discount)
	if m.Injected {
		return
	}
	ruined, end := weight*a.ruin.by(stages-1, over), over.from+over.length
	t.ruin += ruined
	t.time += weight * a.ruin.weighted(over, func(t float64) float64 { return t }, func(float64) float64 { return 1 })
	if end > m.horizon()-over.length/2 {
		t.finalRate += ruined / over.length
	}
	// Until the end, the curve holds what each date adds to the one before.
	counted := 0.0
	for i := sort.SearchFloat64s(t.dates, over.from); i < len(t.dates) && counted != ruined; i++ {
		sofar := ruined
		if t.dates[i] < end {
			sofar = weight * a.ruin.partly(over, (t.dates[i]-over.from)/over.length)
		}
		t.curve[i] += sofar - counted
		counted = sofar
	}
}

// forwards takes the law of the surplus from u to the horizon.
func (g *grid) forwards(u float64, r rung, dates []float64) *tally {
	t := &tally{model: g.model, dates: dates, curve: make([]float64, len(dates))}
	if g.model.Counts != nil {
		newCounter(g).forwards(g.point(u), r.timeline, t)
	} else {
		s := newStepper(g, 1)
		across(g.point(u), r.timeline, r.mixing, func(v []float64, over step, factor, weight float64) {
			var a accruals
			s.advance(v, over, factor, func(stage int, x []float64) {
				g.matrix.solveTransposed(x)
				a.ruin[stage] = floats.Dot(x, g.ruin)
				a.deficit[stage] = floats.Dot(x, g.deficit)
				a.dividends[stage] = floats.Dot(x, g.dividends)
			})
			t.add(over, &a, weight)
		})
	}
	floats.CumSum(t.curve, t.curve)
	return t
}
