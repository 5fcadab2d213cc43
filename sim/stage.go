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
	// claims so capped is computed once a path, whichever programs need it. The first
	// is infinite, and one claim in 64 exceeds rare.
	limits []float64
	rare   float64
	// lastUser has, for each limit but the first, the last course that keeps a part of the claims by it.
	lastUser map[int]*course
	// gains is about the gross premium of each cell.
	gains   []float64
	courses []*course
}

func newStage(options Options, sampler *sampler, programs []*priced.Program) *stage {
	s := &stage{book: programs[0].Book, horizon: programs[0].Horizon, sampler: sampler, limits: []float64{num.Inf}, lastUser: map[int]*course{}}
	s.rare = severity.InverseSurvival(s.book.Claim(), 1.0/64)
	for i := 1; i < options.Steps; i++ {
		s.dates = append(s.dates, s.horizon*float64(i)/float64(options.Steps))
	}
	s.dates = append(s.dates, s.horizon)
	s.calendar = newCalendar(s.book.Arrivals, s.dates)
	for _, c := range s.cells {
		s.gains = append(s.gains, max(programs[0].Gross.At((c.start+c.end)/2)*(c.end-c.start), 0))
	}
	for _, p := range programs {
		k := newCourse(s, p, options.Refinement)
		for _, j := range k.keep.sheets {
			s.lastUser[j] = k
		}
		s.courses = append(s.courses, k)
	}
	delete(s.lastUser, 0)
	return s
}

// A portion is a part of each claim, as terms. sheets has the index of each
// term's limit in the stage.
type portion struct {
	terms  []vec.Term
	sheets []int
}

// compile writes a map as a portion with at least one term.
func (s *stage) compile(m severity.Map) (p portion) {
	for i, segment := range m {
		t := vec.Term{Weight: segment.Slope, Limit: num.Inf}
		if i+1 < len(m) {
			t.Weight, t.Limit = t.Weight-m[i+1].Slope, m[i+1].From
		}
		if t.Weight == 0 && (i+1 < len(m) || p.terms != nil) {
			continue
		}
		if !slices.Contains(s.limits, t.Limit) {
			s.limits = append(s.limits, t.Limit)
		}
		p.terms, p.sheets = append(p.terms, t), append(p.sheets, slices.Index(s.limits, t.Limit))
	}
	return p
}

// A source makes paths of claims and leads walkers along them. Each worker has one.
type source interface {
	// start begins the streams of a block.
	start(key vec.Counter)
	// feed draws so many paths, and has each lane tally them.
	feed(lanes []*lane, paths int)
	// next draws one path, the same that feed would.
	next()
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
