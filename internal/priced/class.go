package priced

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Class is a kind of amount that treaties can tell from others: a line's
// ordinary claims on one sum insured, or a line's losses from one event.
type Class struct {
	// Source, Hit and Line are indices into Sources, its Hits, and Lines.
	Source, Hit, Line int
	// Insured is an index into the source's sums insured.
	Insured int
	Event   bool
}

// SetSources gives a program with no covers its sources, with their classes.
func (p *Program) SetSources(sources []*process.Source) {
	p.Sources, p.twin = sources, &twin{}
	for i, s := range sources {
		p.First = append(p.First, len(p.Classes))
		sums, _ := s.Classes()
		for h, hit := range s.Hits {
			for k := range sums {
				p.Classes = append(p.Classes, Class{Source: i, Hit: h, Line: hit.Line, Insured: k, Event: s.Event >= 0})
			}
		}
	}
	p.First = append(p.First, len(p.Classes))
	p.Keep = slices.Repeat([]severity.Map{severity.Share(1)}, len(p.Classes))
	p.Cede = slices.Repeat([]severity.Map{severity.Share(0)}, len(p.Classes))
}

// Touches reports whether any amount of a source enters a cover.
func (p *Program) Touches(c *Cover, source int) bool {
	for class := p.First[source]; class < p.First[source+1]; class++ {
		if c.Sees(class) {
			return true
		}
	}
	return false
}

// Steps returns two times, and those between at which a source's prices or the
// index of a cover that it touches change. Laws are constant between two.
func (p *Program) Steps(source int, from, to float64) []float64 {
	times := process.Pattern{Width: p.Sources[source].Inflation.Width()}.Breaks(from, to)
	for i := range p.Covers {
		if c := &p.Covers[i]; c.Index != nil && p.Touches(c, source) {
			times = append(times, num.Multiples(c.Period, from, to)...)
		}
	}
	return num.Cuts(from, to, times...)
}

// Pattern returns that of the arrivals. For a book that is not plain it is what
// holds of all the sources, with inflation counted as growth; it has no breaks.
func (p *Program) Pattern() process.Pattern {
	if p.Book.Plain() {
		return p.Book.Arrivals.Pattern()
	}
	all := process.Pattern{Steady: true, Stepwise: true}
	for _, s := range p.Sources {
		own := s.Arrivals.Pattern()
		all.Steady = all.Steady && own.Steady && s.Inflation.Rate == 0
		all.Stepwise = all.Stepwise && own.Stepwise
		all.Counted = all.Counted || own.Counted
		all.Dependent = all.Dependent || own.Dependent
		all.Cycle = max(all.Cycle, own.Cycle)
		for _, growth := range [2]float64{own.Growth, s.Inflation.Rate} {
			if growth != 0 && (all.Growth == 0 || growth > all.Growth) {
				all.Growth = growth
			}
		}
	}
	return all
}

// Claims returns the expected number of claims and events by the horizon; for
// dependent arrivals, at their long-run rate.
func (p *Program) Claims() (count float64) {
	for _, s := range p.Sources {
		count += s.Expected(0, p.Horizon)
	}
	return count
}
