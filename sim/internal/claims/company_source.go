package claims

import (
	"sort"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// A Company is the kernels' source of the Kind BySource. A path is the Bulk of each line
// that has many claims, and singles: the events, and the claims of the other lines.
type Company struct {
	Bulk []*Bulk
	// Paths counts those drawn, so that what is worked out from one can be told from the next.
	Paths int

	singles
	factors *factorDraws
	sparse  []*sparseSource
	// sorted has the singles, and selected those with some bulk claims.
	sorted, selected []Occurrence
	cells            []Cell
	motions          kernel.Counter
	motion           Bridge
	// The rest is scratch.
	gathered, merged []Occurrence
	times            []float64
	buckets          []int32
}

// A sparseSource draws the time of every occurrence. A year table needs no times, and any other source has one kind.
type sparseSource struct {
	tables   *sourceTables
	timeline *timeline
	clock    *Clock
	// Ordinary claims have sizes, and an event has amounts.
	sizes   sizeDraws
	amounts *eventDraws
}

func newCompany(m *Model, level kernel.Level) *Company {
	t := m.company
	c := &Company{
		singles: singles{byLine: make([]float64, t.laws.lines)},
		factors: newFactorDraws(t.laws.factors, t.periods, newCounterStream),
		cells:   m.Grid.Cells,
		motion:  NewBridge(level),
	}
	for _, s := range t.sources {
		if s.bulk != nil {
			c.Bulk = append(c.Bulk, newBulk(s, m.Grid.Cells, level))
			continue
		}
		sparse := &sparseSource{tables: s}
		switch {
		case s.timeline != nil:
			sparse.timeline = s.timeline.newTimeline(level)
		case s.arrivals != nil:
			sparse.clock = s.arrivals.NewClock(level)
		}
		if s.Event < 0 {
			sparse.sizes = s.sizes.newDraws(level)
		} else {
			sparse.amounts = newEventDraws(s, s.hits, newCounterStream)
		}
		c.sparse = append(c.sparse, sparse)
	}
	return c
}

// Start begins the streams of a block of paths.
func (c *Company) Start(key kernel.Counter) {
	c.factors.draws.start(key)
	c.motions = key.Child(forMotion)
	for _, b := range c.Bulk {
		b.start(b.tables.key(key))
	}
	for _, s := range c.sparse {
		s.start(s.tables.key(key))
	}
}

func (s *sparseSource) start(key kernel.Counter) {
	if s.timeline != nil {
		s.timeline.start(key)
	}
	if s.clock != nil {
		s.clock.Start(key)
	}
	if s.amounts != nil {
		s.amounts.start(key)
	} else {
		s.sizes.start(key)
	}
}

// Next draws a path.
func (c *Company) Next() {
	for _, s := range c.sparse {
		if s.clock != nil {
			s.clock.Restart()
		}
	}
	c.Continue()
}

// Continue draws another horizon of it.
func (c *Company) Continue() {
	c.factors.next()
	c.reset()
	for _, b := range c.Bulk {
		b.next(c.factors)
		c.byLine[b.Line] = b.Totals[len(b.Totals)-1]
		c.largest = max(c.largest, b.Largest)
	}
	for _, s := range c.sparse {
		c.addSparse(s)
	}
	c.sorted = sortByTime(c.sorted, c.drawn, 0, c.cells[len(c.cells)-1].End, &c.buckets)
	c.Paths++
	c.motions = c.motions.Skip(1)
}

func (c *Company) addSparse(s *sparseSource) {
	c.times = c.times[:0]
	switch {
	case s.timeline != nil:
		s.timeline.next(c.factors)
		var count [1]int32
		s.timeline.countAt(count[:], []stop{s.tables.timeline.end()}, 0)
		c.times = s.timeline.appendTimes(c.times, 0, int(count[0]))
	case s.clock != nil:
		c.times = s.clock.Times(c.times, s.tables.horizon)
	}
	if s.amounts != nil {
		s.amounts.add(&c.singles, c.times, c.factors)
		return
	}
	s.sizes.draw(len(c.times))
	for i, t := range c.times {
		c.addClaim(s.tables, t, s.sizes.amounts[i], s.sizes.class(i), c.factors)
	}
}

// Cells divide the horizon.
func (c *Company) Cells() []Cell { return c.cells }

// Occurrences returns all those of a cell.
func (c *Company) Occurrences(cell int) []Occurrence {
	c.gathered = c.gathered[:0]
	for _, b := range c.Bulk {
		first, next := b.Span(cell)
		for i, t := range b.Times(first, next, cell) {
			c.gathered = append(c.gathered, b.Occurrence(first+i, t))
		}
	}
	singles := c.sorted[c.singlesBy(cell-1):c.singlesBy(cell)]
	if len(c.gathered) == 0 {
		return singles
	}
	c.gathered = append(c.gathered, singles...)
	return c.Sorted(c.gathered, cell)
}

// singlesBy counts those up to the end of a cell, and at it.
func (c *Company) singlesBy(cell int) int {
	if cell < 0 {
		return 0
	}
	return sort.Search(len(c.sorted), func(i int) bool { return c.sorted[i].Time > c.cells[cell].End })
}

// Sorted returns some occurrences of a cell in the order of their times. Like
// those of Occurrences, they are valid until the next call of either.
func (c *Company) Sorted(some []Occurrence, cell int) []Occurrence {
	c.merged = sortByTime(c.merged, some, c.cells[cell].Start, c.cells[cell].End, &c.buckets)
	return c.merged
}

// WithSingles returns some bulk claims together with all the occurrences that are
// in no Bulk, in the order of their times. They are valid until the next call.
func (c *Company) WithSingles(claims []Occurrence) []Occurrence {
	if len(claims) == 0 {
		return c.sorted
	}
	c.gathered = append(append(c.gathered[:0], claims...), c.sorted...)
	c.selected = sortByTime(c.selected, c.gathered, 0, c.cells[len(c.cells)-1].End, &c.buckets)
	return c.selected
}

// Motion returns the path's Brownian motion.
func (c *Company) Motion() Motion {
	c.motion.start(c.motions)
	return &c.motion
}
