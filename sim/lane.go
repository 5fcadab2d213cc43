package sim

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// A lane is one worker's share of one model: it tallies its paths. Sums of floats
// are kept for a block at a time, then added exactly.
type lane struct {
	*entry
	index  int
	walker *walker
	// team has a walker for each path of an escort, if the course has legs.
	team  []*walker
	tally Tally
	// dateSums go with the tally's DateSums. bins and picked are scratch.
	dateSums []float64
	bins     []int64
	picked   []int32
	// recent holds the paths since the tally had so many flushed.
	recent  []recent
	flushed uint64
	diary   diary

	terminal, ceded, ruinTime, deficit, dividends, utility powers
	// runners holds this worker's state for the estimators with paths of their own.
	runners [3]runner
}

func newLane(index int, e *entry) *lane {
	l := &lane{entry: e, index: index, walker: newWalker(e.course), dateSums: make([]float64, e.steps)}
	for len(l.team) < vec.Abreast && e.legs() != nil {
		l.team = append(l.team, newWalker(e.course))
	}
	if e.sparse {
		l.diary = diary{outgos: make([]float64, e.steps)}
	} else if e.plain {
		l.recent = slices.Repeat([]recent{{min: math.Inf(1), max: math.Inf(-1)}}, e.steps)
	}
	l.tally.s.makeRoom(e.steps)
	l.tally.s.Frame = e.frame
	return l
}

// take walks the source's path and tallies it so many times.
func (l *lane) take(from source, times int) {
	l.walker.reset(0, -l.frame.Floor)
	from.follow(l.walker)
	l.takeWalked(l.walker, from, times)
}

// takeWalked tallies a walker that has followed the source's path.
func (l *lane) takeWalked(w *walker, from source, times int) {
	s, f, count, n := &l.tally.s, &l.frame, uint64(times), float64(times)
	for i, x := range w.dates {
		on, b := &f.Dates[i], &s.Bands[i]
		l.dateSums[i], b.Min, b.Max = l.dateSums[i]+n*(x-on.Centre), min(b.Min, x), max(b.Max, x)
		*b.Counts.at(on.position(x) >> vec.BinShift) += count
	}
	l.takeEnds(vec.Portable, []float64{-w.x}, 0, 1, []float64{w.ceded + w.ledger.Ceded}, w.ledger.Reinstated, count)
	if l.Dividends.Active {
		l.dividends.add3((w.dividends-f.Dividends.Centre)*f.Dividends.Inverse, n)
	}
	if w.ruined {
		l.takeRuin(w.ruinTime, w.deficit, slices.Min(w.dates) < l.ruinLevel-l.slack, count)
	}
	if w.mayNeed(f.Floor) {
		l.takeNeed(w.need(from, f.Floor, f.Need.Scale), count)
	}
}

// takeRow tallies many paths on one date, each at offset + weight times its value.
func (l *lane) takeRow(level vec.Level, date int, values []float64, offset, weight float64) {
	on, r := &l.frame.Dates[date], &l.recent[date]
	binner := vec.Binner{Offset: offset, Weight: weight, Centre: on.Centre, Inverse: on.Inverse}
	l.bins = slices.Grow(l.bins[:0], len(values))[:len(values)]
	binner.Bin(level, values, l.bins)
	if l.dateSums[date] += binner.Sum; binner.Min < r.min || binner.Max > r.max {
		r.min, r.max = min(r.min, binner.Min), max(r.max, binner.Max)
		r.counts.cover(on.position(r.min)>>vec.BinShift, on.position(r.max)>>vec.BinShift+1)
	}
	counts, first := r.counts.Bins, r.counts.First
	for _, bin := range l.bins {
		counts[bin-first]++
	}
}

// A recent band has the last paths of a scan. Its narrow counts stay in the cache
// when many lanes take turns.
type recent struct {
	counts   bins[uint16]
	min, max float64
}

// flush adds the recent bands to the tally's.
func (l *lane) flush() {
	for date := range l.recent {
		r, b := &l.recent[date], &l.tally.s.Bands[date]
		b.Min, b.Max = min(b.Min, r.min), max(b.Max, r.max)
		for i, count := range r.counts.Bins {
			if count > 0 {
				*b.Counts.at(r.counts.First + int64(i)) += uint64(count)
			}
		}
		clear(r.counts.Bins)
	}
	l.flushed = l.tally.s.Paths
}

// close makes the tally whole, after the last block.
func (l *lane) close() {
	l.flush()
	l.diary.close(l.tally.s.Bands, l.frame.Dates)
}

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

func (l *lane) takeRuin(time, deficit float64, atSteps bool, count uint64) {
	s, share := &l.tally.s, time/l.Horizon
	s.RuinedIn[min(max(int(math.Ceil(share*float64(l.steps)))-1, 0), l.steps-1)] += count
	l.ruinTime.add3(share, float64(count))
	l.deficit.add3(deficit*l.frame.Loss.Inverse, float64(count))
	if atSteps {
		s.AtSteps += count
	}
}

func (l *lane) takeNeed(need float64, count uint64) {
	switch s := &l.tally.s; {
	case math.IsInf(need, 1):
		s.Beyond += count
	case need > l.frame.Floor:
		s.Need.add(&l.frame.Need, need, count)
	}
}

func (l *lane) closeBlock() {
	s := &l.tally.s
	if s.Paths-l.flushed > math.MaxUint16-mostBlockPaths {
		l.flush()
	}
	l.diary.closeBlock(l.dateSums)
	for i, sum := range l.dateSums {
		s.DateSums[i].Add(sum)
	}
	clear(l.dateSums)
	s.Terminal.absorb(&l.terminal)
	s.Ceded.absorb(&l.ceded)
	s.RuinTime.absorb(&l.ruinTime)
	s.Deficit.absorb(&l.deficit)
	s.Dividends.absorb(&l.dividends)
	s.Utility.absorb(&l.utility)
}
