package report

import (
	"fmt"
	"slices"
	"strings"
)

// A grid is a table for people, which the terminal and the page both show.
type grid struct {
	Caption string
	Header  []string
	Rows    [][]string
	// Labels is the number of leading columns that say what a row is about.
	Labels int
}

// withoutBlanks drops the rows and the columns that hold no figure.
func (g grid) withoutBlanks() grid {
	g.Header = slices.Clone(g.Header)
	g.Rows = slices.DeleteFunc(slices.Clone(g.Rows),
		func(row []string) bool { return strings.Join(row[g.Labels:], "") == "" })
	for c := len(g.Header) - 1; c >= g.Labels; c-- {
		if slices.ContainsFunc(g.Rows, func(row []string) bool { return row[c] != "" }) {
			continue
		}
		g.Header = slices.Delete(g.Header, c, c+1)
		for i, row := range g.Rows {
			g.Rows[i] = slices.Concat(row[:c], row[c+1:])
		}
	}
	return g
}

// first returns a grid with at most so many rows. Its corner then says how many there are.
func (g grid) first(rows int) grid {
	if len(g.Rows) > rows {
		g.Header = slices.Clone(g.Header)
		g.Header[0] += fmt.Sprintf(" (%d of %d)", rows, len(g.Rows))
		g.Rows = g.Rows[:rows]
	}
	return g
}

// filled returns those of some grids that hold anything, without their blanks.
func filled(grids ...grid) (kept []grid) {
	for _, g := range grids {
		if g = g.withoutBlanks(); len(g.Rows) > 0 {
			kept = append(kept, g)
		}
	}
	return kept
}

// marks explains the marks that some grids hold.
func marks(grids ...grid) (meanings []string) {
	for _, mark := range []fact{
		{" ± ", "±: one standard error"},
		{agreesMark, "✓: a formula agrees"},
		{doubtfulMark, "?: the error cannot be trusted"},
	} {
		has := func(row []string, labels int) bool {
			return strings.Contains(strings.Join(row[labels:], ""), mark.Label)
		}
		if slices.ContainsFunc(grids, func(g grid) bool {
			return slices.ContainsFunc(g.Rows, func(row []string) bool { return has(row, g.Labels) })
		}) {
			meanings = append(meanings, mark.Text)
		}
	}
	return meanings
}
