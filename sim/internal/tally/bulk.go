package tally

import (
	"math"
	"slices"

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
	r.picked = kernel.Above(level, r.picked[:0], e.Spent, least)
	for _, i := range r.picked {
		x := e.Income - e.Weight*e.Spent[i]
		if -x >= f.LossFloor {
			s.Loss.add(&f.Loss, -x, count)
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

// A recentBand has the last paths that Date was given. Its narrow counts stay in the cache
// when many programs take turns.
type recentBand struct {
	counts   bins[uint16]
	min, max float64
}

// Date tallies many paths on one date, each at offset + weight times its value.
func (r *Recorder) Date(level kernel.Level, date int, values []float64, offset, weight float64) {
	if r.recent == nil {
		r.recent = slices.Repeat([]recentBand{{min: math.Inf(1), max: math.Inf(-1)}}, r.program.Dates)
	}
	on, b := &r.Sums.Frame.Dates[date], &r.recent[date]
	binner := kernel.Binner{Offset: offset, Weight: weight, Centre: on.Centre, Inverse: on.Inverse}
	r.bins = slices.Grow(r.bins[:0], len(values))[:len(values)]
	binner.Bin(level, values, r.bins)
	r.dateSums[date] += binner.Sum
	if binner.Min < b.min || binner.Max > b.max {
		b.min, b.max = min(b.min, binner.Min), max(b.max, binner.Max)
		b.counts.cover(on.position(b.min)>>kernel.BinShift, on.position(b.max)>>kernel.BinShift+1)
	}
	counts, first := b.counts.Bins, b.counts.First
	for _, bin := range r.bins {
		counts[bin-first]++
	}
}

// flush adds the recent bands to the Sums.
func (r *Recorder) flush() {
	for date := range r.recent {
		recent, b := &r.recent[date], &r.Sums.Bands[date]
		b.Min, b.Max = min(b.Min, recent.min), max(b.Max, recent.max)
		for i, count := range recent.counts.Bins {
			if count > 0 {
				*b.Counts.at(recent.counts.First + int64(i)) += uint64(count)
			}
		}
		clear(recent.counts.Bins)
	}
	r.flushed = r.Sums.Paths
}
