package sim

import (
	"math"
	"slices"
)

// A lane is one worker's share of one model: it walks each path and tallies it.
// Sums of floats are kept for a block at a time, then added exactly.
type lane struct {
	*entry
	index  int
	walker *walker
	tally  Tally
	rows   []row

	terminal, ceded, ruinTime, deficit, dividends, utility powers
	// runners holds this worker's state for the estimators with paths of their own.
	runners [3]runner
}

// A row is one date's band, with what recording it needs at hand.
type row struct {
	axis
	band
	sum float64
}

func newLane(index int, e *entry) *lane {
	l := &lane{entry: e, index: index, walker: newWalker(e.course), rows: make([]row, e.steps)}
	l.tally.s.makeRoom(e.steps)
	for i := range l.rows {
		l.rows[i].axis, l.rows[i].band = e.frame.Dates[i], l.tally.s.Bands[i]
	}
	return l
}

// take walks the source's path and tallies it so many times.
func (l *lane) take(from source, times int) {
	w, s, f := l.walker, &l.tally.s, &l.frame
	count, n := uint64(times), float64(times)
	w.reset(0, -f.Floor)
	from.follow(w)
	s.Paths += count
	l.takeDates(count, n)

	x, ceded := w.dates[len(w.dates)-1], w.ceded+w.ledger.Ceded
	last := &l.rows[len(l.rows)-1].axis
	l.terminal.add6((x-last.Centre)*last.Inverse, n)
	s.Loss.add(&f.Loss, -x, count)
	if len(l.Covers) > 0 {
		l.ceded.add6((ceded-f.Ceded.Centre)*f.Ceded.Inverse, n)
	}
	var negative, fails uint64
	if x < l.ruinLevel-l.slack {
		negative = count
	}
	if l.reinsurer+w.ledger.Reinstated-ceded < -l.slack {
		fails = count
	}
	s.Negative, s.ReinsurerFails, s.EitherFails = s.Negative+negative, s.ReinsurerFails+fails, s.EitherFails+(negative|fails)
	if l.Dividends.Active {
		l.dividends.add3((w.dividends-f.Dividends.Centre)*f.Dividends.Inverse, n)
	}
	if l.RiskAversion > 0 {
		l.utility.add3(math.Exp(-l.RiskAversion*(x-f.Worst)), n)
	}
	if w.ruined {
		s.RuinedIn[min(max(int(math.Ceil(w.ruinTime/l.Horizon*float64(l.steps)))-1, 0), l.steps-1)] += count
		l.ruinTime.add3(w.ruinTime/l.Horizon, n)
		l.deficit.add3(w.deficit*last.Inverse, n)
		if slices.ContainsFunc(w.dates, func(x float64) bool { return x < l.ruinLevel-l.slack }) {
			s.AtSteps += count
		}
	}
	if w.low < -f.Floor || w.ruined && l.Dividends.Active {
		switch need := w.need(from, f.Floor, f.Need.Scale); {
		case math.IsInf(need, 1):
			s.Beyond += count
		case need > f.Floor:
			s.Need.add(&f.Need, need, count)
		}
	}
}

func (l *lane) takeDates(count uint64, n float64) {
	rows := l.rows[:len(l.walker.dates)]
	for i, x := range l.walker.dates {
		r := &rows[i]
		r.sum += n * (x - r.Centre)
		if x < r.Min {
			r.Min = x
		}
		if x > r.Max {
			r.Max = x
		}
		bin := r.position(x) >> coarseShift
		if j := uint64(bin - r.Counts.First); j < uint64(len(r.Counts.Bins)) {
			r.Counts.Bins[j] += count
		} else {
			r.Counts.cover(bin, bin+1)[0] += count
		}
	}
}

func (l *lane) closeBlock() {
	s := &l.tally.s
	for i := range l.rows {
		s.DateSums[i].Add(l.rows[i].sum)
		l.rows[i].sum = 0
	}
	s.Terminal.absorb(&l.terminal)
	s.Ceded.absorb(&l.ceded)
	s.RuinTime.absorb(&l.ruinTime)
	s.Deficit.absorb(&l.deficit)
	s.Dividends.absorb(&l.dividends)
	s.Utility.absorb(&l.utility)
}

func (l *lane) finish() *sums {
	for i := range l.rows {
		l.tally.s.Bands[i] = l.rows[i].band
	}
	l.tally.s.Frame = l.frame
	return &l.tally.s
}
