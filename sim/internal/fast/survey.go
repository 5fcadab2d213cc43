package fast

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// A survey is what all of a batch's programs share of a chunk's cells. No program keeps more than
// its steepest share of the gross claims, so one look at those shows most programs to be safe in a cell.
type survey struct {
	// depths is a table like those of the totals. It has each cell's lowest point, from its start, for a surplus that
	// pays the gross claims and gets the batch's gain; but only at the places listed. unknown has none at all.
	depths, unknown []float64
	places          []int32
	// The rest is scratch.
	group cellGroup
	fresh []visit
}

func newSurvey(size int) survey {
	unknown := slices.Repeat([]float64{kernel.Unknown}, size)
	return survey{depths: slices.Clone(unknown), unknown: unknown}
}

func (s *survey) reset() {
	for _, place := range s.places {
		s.depths[place] = kernel.Unknown
	}
	s.places = s.places[:0]
}

var wholeClaim = []kernel.Term{{Weight: 1, Limit: math.Inf(1)}}

// surveyCells finds the depths that some visits lack.
func (r *Runner) surveyCells(visits []visit) {
	s, level := &r.survey, r.engine.Level
	fresh, n := slices.Grow(s.fresh[:0], len(visits))[:len(visits)], 0
	for _, v := range visits {
		fresh[n] = v
		n += oneIf(s.depths[v.place] == kernel.Unknown)
	}
	s.fresh = fresh
	for some := range slices.Chunk(fresh[:n], kernel.Width) {
		s.group.columns.Clear()
		for i, v := range some {
			s.group.place(i, r.chunk, v)
		}
		s.group.fill(level, r.chunk, r.chunk.Sizes)
		s.group.findLows(level, wholeClaim, r.batch.gains)
		for i, v := range some {
			s.depths[v.place] = s.group.lows[i]
			s.places = append(s.places, v.place)
		}
	}
}

// unsafeVisits returns those that the survey does not clear for a program.
func (r *Runner) unsafeVisits(p *Plan, visits []visit) []visit {
	r.surveyCells(visits)
	s, n := &r.sieve, 0
	for _, v := range visits {
		worst := v.start + p.steepest*r.survey.depths[v.place] - p.shortfalls[v.cell]
		visits[n] = v
		n += oneIf(worst <= s.Lows[v.slot]) | oneIf(worst <= s.Danger)&oneIf(v.start >= s.Danger)
	}
	return visits[:n]
}

// oneIf takes no branch, which on a random condition would be mispredicted.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
