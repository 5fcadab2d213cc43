package claims

import (
	"cmp"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// companyReference is the textbook source of the Kind BySource: a textbook source for each line and event.
type companyReference struct {
	list
	singles
	factors *factorDraws
	sources []*referenceSource
	// motions draws nothing but the Brownian motion.
	motions *reference
}

type referenceSource struct {
	tables *sourceTables
	// plain draws the times and, for ordinary claims, the losses before scale and policy.
	plain   *reference
	amounts *eventDraws
}

// scaledArrivals have the intensity of others, times a path's rate factor.
type scaledArrivals struct {
	process.Arrivals
	factors *factorDraws
	factor  int
}

func (a scaledArrivals) Intensity(t float64) float64 {
	return a.Arrivals.Intensity(t) * a.factors.in(a.factors.periods.of(t), a.factor)
}

// referenceStream is the textbook generator.
type referenceStream struct{ *reference }

func (s referenceStream) Uint64() uint64 { return s.random.Uint64() }

func (s referenceStream) start(key kernel.Counter) { s.Start(key) }

func newCompanyReference(m *Model) *companyReference {
	plain := func(book *process.Book, arrivals *Arrivals) *reference {
		own := &Model{Book: book, Horizon: m.Horizon, Kind: CellCounts, Grid: &Grid{Dates: []float64{m.Horizon}}, Arrivals: arrivals}
		if arrivals != nil {
			own.Kind = OwnTimes
		}
		return own.newReference()
	}
	newStream := func() stream { return referenceStream{plain(&process.Book{Arrivals: process.Poisson{}}, nil)} }
	t := m.company
	r := &companyReference{
		list:    list{cells: dateCells(m.Grid.Dates)},
		singles: singles{byLine: make([]float64, t.laws.lines)},
		factors: newFactorDraws(factorsJoint(m.Book.Factors, exactQuantile), t.periods, newStream),
		motions: plain(&process.Book{Arrivals: process.Poisson{}}, nil),
	}
	for _, s := range t.sources {
		own, book := &referenceSource{tables: s}, &process.Book{Arrivals: s.Arrivals, Profile: s.Profile}
		if s.Event < 0 {
			book.Severity = s.Severity(0)
		} else {
			own.amounts = newEventDraws(s, s.jointHits(exactQuantile), newStream)
		}
		own.plain = plain(book, s.arrivals)
		if s.RateFactor >= 0 {
			book.Arrivals = scaledArrivals{s.Arrivals, r.factors, s.RateFactor}
			own.plain.cuts = num.Cuts(0, m.Horizon, append(own.plain.cuts, process.Pattern{Width: t.periods.width}.Breaks(0, m.Horizon)...)...)
		}
		r.sources = append(r.sources, own)
	}
	return r
}

func (r *companyReference) Start(key kernel.Counter) {
	r.factors.draws.start(key)
	r.motions.Start(key.Child(forMotion))
	for _, s := range r.sources {
		s.plain.Start(s.tables.key(key))
		if s.amounts != nil {
			s.amounts.start(s.tables.key(key))
		}
	}
}

func (r *companyReference) Next() {
	for _, s := range r.sources {
		if s.plain.clock != nil {
			s.plain.clock.Restart()
		}
	}
	r.Continue()
}

func (r *companyReference) Continue() {
	r.factors.next()
	r.reset()
	for _, s := range r.sources {
		if s.amounts != nil {
			s.plain.drawTimes()
			s.amounts.add(&r.singles, s.plain.times, r.factors)
			continue
		}
		s.plain.Continue()
		for _, o := range s.plain.all {
			r.addClaim(s.tables, o.Time, o.Gross, o.Class, r.factors)
		}
	}
	slices.SortStableFunc(r.drawn, func(a, b Occurrence) int { return cmp.Compare(a.Time, b.Time) })
	r.all = r.drawn
	r.index()
	r.motions.motion.seed = r.motions.random.Uint64()
}

func (r *companyReference) Motion() Motion { return r.motions.Motion() }
