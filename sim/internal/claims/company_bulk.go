package claims

import (
	"math"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// bulkTables say where a line's many claims are counted.
type bulkTables struct {
	// cells has the end of each cell, and scales that of each stretch with one scale.
	cells, scales []stop
	// middles has a time within each such stretch.
	middles []float64
}

func newBulkTables(s *sourceTables, grid *Grid, factors periods) *bulkTables {
	t := &bulkTables{}
	for _, cell := range grid.Cells {
		t.cells = append(t.cells, s.timeline.stopAt(cell.End))
	}
	cuts := s.scaleCuts(factors)
	for i := 1; i < len(cuts); i++ {
		t.scales = append(t.scales, s.timeline.stopAt(cuts[i]))
		t.middles = append(t.middles, (cuts[i-1]+cuts[i])/2)
	}
	return t
}

// A BulkLine describes a line whose ordinary claims are drawn in bulk.
type BulkLine struct {
	// Its claims have the Classes from FirstClass on.
	Source, Line, FirstClass, Classes int
}

// BulkLines returns those of a model of the Kind BySource, in the order of a Company's Bulk.
func (m *Model) BulkLines() (lines []BulkLine) {
	for _, s := range m.company.sources {
		if s.bulk != nil {
			lines = append(lines, s.bulkLine())
		}
	}
	return lines
}

func (s *sourceTables) bulkLine() BulkLine {
	return BulkLine{Source: s.index, Line: s.Hits[0].Line, FirstClass: s.firstClass, Classes: max(len(s.sizes.sums), 1)}
}

// A Bulk holds a line's many claims on the path in hand, in the order of their times.
type Bulk struct {
	BulkLine
	// Amounts are gross, with room for the kernels to read past their end.
	Amounts []float64
	// Ends has the number of claims by the end of each cell, and Totals their sum. Both go on to a multiple of 4.
	Ends   []int32
	Totals []float64
	// Largest is the largest amount, or 0.
	Largest float64

	tables    *sourceTables
	level     kernel.Level
	timeline  *timeline
	sizes     sizeDraws
	scaleEnds []int32
	// parts has the stops within each cell that has been asked for its Parts.
	parts  [][]stop
	cells  []Cell
	summer kernel.Summer
	times  []float64
}

func newBulk(s *sourceTables, cells []Cell, level kernel.Level) *Bulk {
	rows := (len(s.bulk.cells) + 3) &^ 3
	// A table is fetched into the cache for several paths at once, as the other lines' tables push it out.
	const pathsAhead, mostAhead = 4, 4096
	sizes := s.sizes.newDraws(level)
	sizes.severity.ahead = int(min(pathsAhead*s.Expected(0, s.horizon), mostAhead))
	return &Bulk{
		BulkLine: s.bulkLine(), Ends: make([]int32, rows), Totals: make([]float64, rows),
		tables: s, level: level, timeline: s.timeline.newTimeline(level), sizes: sizes,
		parts: make([][]stop, len(cells)), cells: cells, scaleEnds: make([]int32, len(s.bulk.scales)),
	}
}

func (b *Bulk) start(key kernel.Counter) {
	b.timeline.start(key)
	b.sizes.start(key)
}

func (b *Bulk) next(factors *factorDraws) {
	s := b.tables
	b.timeline.next(factors)
	b.timeline.countAt(b.Ends, s.bulk.cells, 0)
	count := b.Ends[len(s.bulk.cells)-1]
	for c := len(s.bulk.cells); c < len(b.Ends); c++ {
		b.Ends[c] = count
	}
	b.sizes.draw(int(count))
	b.Amounts = b.sizes.amounts
	if s.Policy != nil || s.SizeFactor >= 0 || len(s.prices) > 1 {
		b.Largest = b.applyTerms(factors)
	} else {
		b.Largest = kernel.Largest(b.level, b.Amounts, math.Inf(1))
	}
	b.CappedTotals(b.Totals, math.Inf(1))
}

// applyTerms turns the losses into gross claims, and returns the largest.
func (b *Bulk) applyTerms(factors *factorDraws) (largest float64) {
	s, policy := b.tables, kernel.Policy{Limit: math.Inf(1)}
	if s.Policy != nil {
		policy.Deductible, policy.Limit = s.Policy.Deductible, s.Policy.Limit
		if !s.Policy.Franchise {
			policy.Cut = s.Policy.Deductible
		}
	}
	if b.scaleEnds[0] = int32(len(b.Amounts)); len(b.scaleEnds) > 1 {
		b.timeline.countAt(b.scaleEnds, s.bulk.scales, 0)
	}
	first := int32(0)
	for i, next := range b.scaleEnds {
		policy.Scale = s.scale(s.bulk.middles[i], factors)
		largest = max(largest, policy.Apply(b.level, b.Amounts[first:next]))
		first = next
	}
	return largest
}

// CappedTotals sets totals as long as Totals, with each claim capped at a limit.
func (b *Bulk) CappedTotals(totals []float64, limit float64) {
	if len(b.Amounts) == 0 {
		clear(totals)
		return
	}
	b.summer.Totals(b.level, totals, 1, b.Amounts, b.Ends, limit)
}

// Span returns the first claim of a cell, and the first after it.
func (b *Bulk) Span(cell int) (first, next int) {
	if cell > 0 {
		first = int(b.Ends[cell-1])
	}
	return first, int(b.Ends[cell])
}

// CellParts is the number of equal parts in which a cell can be looked at more closely.
const CellParts = 8

// PartEnd returns the time at which a part of the cell ends.
func (c *Cell) PartEnd(part int) float64 {
	return c.End - (c.End-c.Start)*float64(CellParts-1-part)/CellParts
}

// Parts sets the first claim of each part of a cell, and then the first after the cell.
func (b *Bulk) Parts(cell int, firsts *[CellParts + 1]int32) {
	if b.parts[cell] == nil {
		for part := range CellParts - 1 {
			b.parts[cell] = append(b.parts[cell], b.tables.timeline.stopAt(b.cells[cell].PartEnd(part)))
		}
	}
	first, next := b.Span(cell)
	firsts[0], firsts[CellParts] = int32(first), int32(next)
	if next > first {
		b.timeline.countAt(firsts[1:CellParts], b.parts[cell], first)
	}
	for part := 1; part < CellParts; part++ { // where no claims come, rounding may put the stops out of order
		firsts[part] = min(max(firsts[part], firsts[part-1]), int32(next))
	}
}

// Times returns those of the claims from one up to another, which are all in the
// cell given. They are valid until the next call.
func (b *Bulk) Times(first, next, cell int) []float64 {
	times, c := b.timeline.appendTimes(b.times[:0], first, next), &b.cells[cell]
	// Rounding can leave the outermost just outside the cell.
	for i := 0; i < len(times) && times[i] <= c.Start; i++ {
		times[i] = math.Nextafter(c.Start, c.End)
	}
	for i := len(times) - 1; i >= 0 && times[i] > c.End; i-- {
		times[i] = c.End
	}
	b.times = times
	return times
}

// Occurrence returns a claim, given its time.
func (b *Bulk) Occurrence(claim int, t float64) Occurrence {
	return Occurrence{Time: t, Gross: b.Amounts[claim], Class: b.FirstClass + b.sizes.class(claim), Source: b.Source}
}
