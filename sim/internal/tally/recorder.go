package tally

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// MostBlockPaths is the most paths between two calls of CloseBlock.
const MostBlockPaths = 4096

// A Recorder tallies one worker's paths of one program. Sums of floats are kept for a block
// at a time, then added exactly.
type Recorder struct {
	// Sums are whole after Close.
	Sums Sums
	// SkipSurvivors leaves them out, unless the frame has axes for them.
	SkipSurvivors bool

	program *path.Program
	level   kernel.Level
	// reinsurer is the reinsurers' initial surplus plus their base premiums.
	reinsurer float64
	// The block's share of the Sums.
	dateSums                                               []float64
	terminal, ceded, ruinTime, deficit, dividends, utility Powers
	// recent has the dates of paths that come many at once, and moves those of sparse paths.
	recent *recentDates
	moves  moves
	// ruinedMoves are the changes of the moves, for the paths that are ruined.
	ruinedMoves []int64
	// held and queues have what waits to be tallied with other paths.
	held          *held
	queues        []queue
	losses, needs pending
	// rules is nil without them.
	rules *ruleRecorder
	// exhibits is nil without them.
	exhibits *exhibitRecorder
	scratch  *Scratch
}

// Scratch is the room in which recorders work. Those of one goroutine share it, which spares the cache.
type Scratch struct {
	found  []int64
	picked []int32
}

func (s *Scratch) bins(n int) []int64 {
	s.found = slices.Grow(s.found[:0], n)[:n]
	return s.found
}

// NewRecorder returns an empty recorder.
func NewRecorder(p *path.Program, frame Frame, level kernel.Level, scratch *Scratch) *Recorder {
	r := &Recorder{
		Sums:      Sums{Frame: frame},
		program:   p,
		level:     level,
		scratch:   scratch,
		reinsurer: p.Priced.ReinsurerInitial + p.Priced.Ceding.Total(0, p.Priced.Horizon),
		dateSums:  make([]float64, p.Dates),
	}
	r.Sums.makeRoom(p.Dates)
	r.rules = newRuleRecorder(p, &r.Sums)
	return r
}

// Watch returns the surplus below which a path's lowest point is wanted.
func (r *Recorder) Watch() float64 { return -r.Sums.Frame.Floor }

// Walk has follow take a walker along a path, and tallies it so many times.
func (r *Recorder) Walk(w *path.Walker, follow func(*path.Walker), times int) {
	w.Reset(0, r.Watch())
	follow(w)
	r.Path(w, follow, times)
}

// Path tallies a walker that has reached the horizon. follow may be asked to walk the same path again.
func (r *Recorder) Path(w *path.Walker, follow func(*path.Walker), times int) {
	f := &r.Sums.Frame
	count, n := uint64(times), float64(times)
	if r.exhibits == nil && times > 1 {
		r.surpluses(w, count)
	} else {
		for range times {
			r.hold(w)
		}
	}
	if f.Surviving != nil {
		alive := len(w.Dates)
		if w.Ruined {
			alive = r.ruinDate(w.RuinTime)
		}
		r.survivors(f.Surviving, w.Dates, 0, alive, count)
	}
	if r.program.Dividends.Active {
		r.dividends.Add((w.Dividends-f.Dividends.Centre)*f.Dividends.Inverse, n)
	}
	if r.rules != nil {
		r.rules.path(w, count)
	}
	if w.Ruined {
		r.Ruin(w.RuinTime, w.Deficit, w.Dates, count)
	}
	if w.MayNeed(f.Floor) { // last, since it may move the walker
		r.Need(w.Need(follow, f.Floor, f.Need.Scale), count)
	}
}

// surpluses tallies a walker's surplus on each date and at the horizon, for many paths alike.
func (r *Recorder) surpluses(w *path.Walker, count uint64) {
	f := &r.Sums.Frame
	for i, x := range w.Dates {
		r.dateSums[i] += float64(count) * (x - f.Dates[i].Centre)
		r.Sums.Bands[i].add(&f.Dates[i], x, count)
	}
	r.Ends(kernel.Portable, Ends{
		Weight: 1, Spent: []float64{-w.X}, Ceded: []float64{w.Ceded + w.Ledger.Ceded},
		Adjusted: w.Ledger.Reinstated + w.Ledger.Settled,
	}, count)
}

// Ruin tallies the ruin of so many paths, which have those surpluses on the reporting dates.
func (r *Recorder) Ruin(time, deficit float64, surpluses []float64, count uint64) {
	danger := r.program.Danger()
	date := r.RuinAlone(time, deficit, slices.ContainsFunc(surpluses, func(x float64) bool { return x < danger }), count)
	if f := &r.Sums.Frame; f.Surviving == nil && !r.SkipSurvivors {
		r.survivors(f.Dates, surpluses, date, len(surpluses), count)
	}
}

// RuinAlone is Ruin for paths whose surpluses go to RuinedClaims. atSteps says whether they are also
// below the level on some date. It returns the first date on which they count as ruined.
func (r *Recorder) RuinAlone(time, deficit float64, atSteps bool, count uint64) (date int) {
	s, date := &r.Sums, r.ruinDate(time)
	s.RuinedIn[date] += count
	r.ruinTime.Add(time/r.program.Priced.Horizon, float64(count))
	r.deficit.Add(deficit*s.Frame.Loss.Inverse, float64(count))
	if atSteps {
		s.AtSteps += count
	}
	return date
}

// Need tallies the headroom that so many paths need.
func (r *Recorder) Need(need float64, count uint64) {
	switch s := &r.Sums; {
	case math.IsInf(need, 1):
		s.Beyond += count
	case need > s.Frame.Floor:
		r.needs.add(&s.Need, &s.Frame.Need, need, count)
	}
}

// CloseBlock ends a block of paths.
func (r *Recorder) CloseBlock() {
	r.release()
	s := &r.Sums
	r.moves.closeBlock(r.dateSums)
	for i, sum := range r.dateSums {
		s.DateSums[i].Add(sum)
	}
	clear(r.dateSums)
	s.Terminal.Absorb(&r.terminal)
	s.Ceded.Absorb(&r.ceded)
	s.RuinTime.Absorb(&r.ruinTime)
	s.Deficit.Absorb(&r.deficit)
	s.Dividends.Absorb(&r.dividends)
	s.Utility.Absorb(&r.utility)
	if r.rules != nil {
		r.rules.closeBlock()
	}
}

// Close makes the Sums whole, after the last block.
func (r *Recorder) Close() {
	if !r.SkipSurvivors || r.Sums.Frame.Surviving != nil {
		r.Sums.Survivors.Paths = r.Sums.Paths
	}
	r.closeRuinedMoves()
	axes := r.Sums.Frame.Surviving
	if axes == nil {
		axes = r.Sums.Frame.Dates
	}
	for date := range r.queues {
		r.drain(&r.queues[date], &r.Sums.Survivors.Bands[date], &axes[date])
	}
	r.flushDates()
	r.losses.drain(&r.Sums.Loss, &r.Sums.Frame.Loss)
	r.needs.drain(&r.Sums.Need, &r.Sums.Frame.Need)
	r.moves.close(r.Sums.Bands, r.Sums.Frame.Dates)
}
