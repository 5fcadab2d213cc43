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

// close makes the tally whole, after the last block.
func (l *lane) close() {
	l.flush()
	l.diary.close(l.tally.s.Bands, l.frame.Dates)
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
