package tally

import (
	"math"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// Ends are some paths at the horizon. Each has the Income less Weight times what it Spent,
// and comes with what the reinsurers paid, and what they were paid beyond the base premiums:
// Adjusted, plus its own entry in Settled unless that is nil.
type Ends struct {
	Income, Weight, Adjusted float64
	Spent, Ceded, Settled    []float64
}

// Ends tallies paths at the horizon, so many times each.
func (r *Recorder) Ends(level kernel.Level, e Ends, count uint64) {
	s, f, p := &r.Sums, &r.Sums.Frame, r.program
	last := &f.Dates[p.Dates-1]
	danger, n := p.Danger(), float64(count)
	s.Paths += count * uint64(len(e.Spent))
	r.terminal.addAll(level, e.Spent, (e.Income-last.Centre)*last.Inverse, -e.Weight*last.Inverse, n)
	// Only the few that end low are looked at one by one.
	least := math.Inf(-1)
	if e.Weight > 0 {
		least = (e.Income - max(danger, -f.LossFloor)) / e.Weight
		least -= 1e-9*(math.Abs(least)+math.Abs(e.Income/e.Weight)) + math.SmallestNonzeroFloat64
	}
	r.scratch.picked = kernel.Above(level, r.scratch.picked[:0], e.Spent, least)
	for _, i := range r.scratch.picked {
		x := e.Income - e.Weight*e.Spent[i]
		if -x >= f.LossFloor {
			r.losses.add(&s.Loss, &f.Loss, -x, count)
		}
		s.Negative += count * negative(x-danger)
		s.EitherFails += count * negative(x-danger)
	}
	if room := r.reinsurer + e.Adjusted + p.Slack; len(p.Priced.Covers) > 0 || room < 0 {
		r.ceded.addAll(level, e.Ceded, -f.Ceded.Centre*f.Ceded.Inverse, f.Ceded.Inverse, n)
		var fails, both uint64
		for i, paid := range e.Ceded {
			if e.Settled != nil {
				paid -= e.Settled[i]
			}
			fails += negative(room - paid)
			both += negative(room-paid) & negative(e.Income-e.Weight*e.Spent[i]-danger)
		}
		s.ReinsurerFails += count * fails
		s.EitherFails += count * (fails - both)
	}
	if aversion := p.Priced.RiskAversion; aversion > 0 {
		for _, spent := range e.Spent {
			r.utility.Add(math.Exp(-aversion*(e.Income-e.Weight*spent-f.Worst)), n)
		}
	}
}

// negative returns the sign bit, which takes no branch.
func negative(x float64) uint64 { return math.Float64bits(x) >> 63 }
