package sim

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/vec"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A stage holds what the programs on one book and horizon share. It is read by
// all workers and does not change.
type stage struct {
	book    *process.Book
	horizon float64
	dates   []float64
	sampler *sampler
	*calendar
	// limits are the points at which any program caps a claim. The sum of the
	// claims so capped is computed once a path, whichever programs need it.
	limits  []float64
	courses []*course
}

func newStage(options Options, sampler *sampler, programs []*priced.Program) *stage {
	s := &stage{book: programs[0].Book, horizon: programs[0].Horizon, sampler: sampler}
	for i := 1; i < options.Steps; i++ {
		s.dates = append(s.dates, s.horizon*float64(i)/float64(options.Steps))
	}
	s.dates = append(s.dates, s.horizon)
	s.calendar = newCalendar(s.book.Arrivals, s.dates)
	for _, p := range programs {
		s.courses = append(s.courses, newCourse(s, p, options.Refinement))
	}
	return s
}

// A term is weight * min(claim, limit). A piecewise-linear map is a sum of them.
type term struct {
	weight, limit float64
	index         int // of the limit in the stage
}

// compile writes a map as terms.
func (s *stage) compile(m severity.Map) (terms []term) {
	for i, segment := range m {
		t := term{weight: segment.Slope, limit: num.Inf}
		if i+1 < len(m) {
			t.weight, t.limit = t.weight-m[i+1].Slope, m[i+1].From
		}
		if t.weight == 0 {
			continue
		}
		if t.index = slices.Index(s.limits, t.limit); t.index < 0 {
			t.index, s.limits = len(s.limits), append(s.limits, t.limit)
		}
		terms = append(terms, t)
	}
	return terms
}

// A source makes paths of claims and leads walkers along them. Each worker has one.
type source interface {
	// start begins the streams of a block.
	start(key vec.Counter)
	// next draws a path and returns its number of claims.
	next() int
	// empty makes the path one with no claim.
	empty()
	// follow takes a walker from time 0 to the horizon. It can be called any
	// number of times for one path.
	follow(w *walker)
}

func (s *stage) newSource(engine Engine) source {
	if engine == Reference {
		return newReference(s)
	}
	return newFast(s, engine.level())
}
