package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// takeEnds tallies paths at the horizon, so many times each. Each has income less weight
// times what it spent, and comes with what the reinsurers paid and were paid for reinstatements.
func (l *lane) takeEnds(level vec.Level, spent []float64, income, weight float64, ceded []float64, reinstated float64, count uint64) {
	s, f, n := &l.tally.s, &l.frame, float64(count)
	last, danger, room := &f.Dates[l.steps-1], l.ruinLevel-l.slack, l.reinsurer+reinstated+l.slack
	s.Paths += count * uint64(len(spent))
	l.terminal.add6(level, spent, (income-last.Centre)*last.Inverse, -weight*last.Inverse, n)
	// Only the few that end low are looked at one by one.
	least := math.Inf(-1)
	if weight > 0 {
		least = (income - max(danger, -f.LossFloor)) / weight
		least -= 1e-9*(math.Abs(least)+math.Abs(income/weight)) + math.SmallestNonzeroFloat64
	}
	l.picked = vec.Above(level, l.picked[:0], spent, least)
	for _, i := range l.picked {
		x := income - weight*spent[i]
		if -x >= f.LossFloor {
			s.Loss.add(&f.Loss, -x, count)
		}
		below := count * (math.Float64bits(x-danger) >> 63)
		s.Negative, s.EitherFails = s.Negative+below, s.EitherFails+below
	}
	if len(l.Covers) > 0 || room < 0 {
		l.ceded.add6(level, ceded, -f.Ceded.Centre*f.Ceded.Inverse, f.Ceded.Inverse, n)
		var fails, both uint64
		for i, paid := range ceded {
			broke := math.Float64bits(room-paid) >> 63
			fails, both = fails+broke, both+broke&(math.Float64bits(income-weight*spent[i]-danger)>>63)
		}
		s.ReinsurerFails, s.EitherFails = s.ReinsurerFails+count*fails, s.EitherFails+count*(fails-both)
	}
	if l.RiskAversion > 0 {
		for _, v := range spent {
			l.utility.add3(math.Exp(-l.RiskAversion*(income-weight*v-f.Worst)), n)
		}
	}
}
