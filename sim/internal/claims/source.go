// Package claims draws what happens to a book: the times and sizes of its claims, and the
// Brownian motion of each path. It knows no treaty and no surplus.
//
// A Model holds the tables that all workers share, and gives each a Source of paths.
package claims

import "github.com/ruinsim/ruinsim/sim/internal/kernel"

// An Occurrence is a claim, or an event that hits several lines at one instant.
type Occurrence struct {
	// Gross is the amount over all lines.
	Time, Gross float64
	// Source is an index into the book's sources, and Class that of a claim among the book's classes.
	Source, Class int
	// Hits is nil for a claim. For an event it has the amount of each of the source's hits.
	Hits []float64
}

// A Source draws paths, one after another. A path can be read any number of times.
type Source interface {
	// Start begins the streams of a block of paths.
	Start(key kernel.Counter)
	// Next draws a path.
	Next()
	// Cells divide the horizon. One ends on each reporting date.
	Cells() []Cell
	// Occurrences returns those of a cell, in the order of their times. They are valid until the next call.
	Occurrences(cell int) []Occurrence
	// Motion returns the path's Brownian motion, from time 0.
	Motion() Motion
}

// A list is a whole path's occurrences, for a source that draws them all at once.
type list struct {
	cells []Cell
	all   []Occurrence
	// starts[c] is the first occurrence of cell c.
	starts []int
}

// index finds the cell of each occurrence. One at the very end of a cell belongs to it.
func (l *list) index() {
	l.starts = append(l.starts[:0], 0)
	i := 0
	for c := range l.cells {
		for i < len(l.all) && l.all[i].Time <= l.cells[c].End {
			i++
		}
		l.starts = append(l.starts, i)
	}
}

func (l *list) Cells() []Cell { return l.cells }

func (l *list) Occurrences(cell int) []Occurrence { return l.all[l.starts[cell]:l.starts[cell+1]] }
