package fitreport

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process"
)

// leastDated is the fewest claims of a line whose dates are tested for seasons and trend.
const leastDated = 10

// groupLines returns the lines' names in the order in which they first come, and the indices
// of each one's claims. Names that differ only in case or spacing are one line.
func groupLines(lines []int32, names []string) (kept []string, members [][]int) {
	byFold, byNumber := map[string]int{}, slices.Repeat([]int{-1}, len(names))
	for i, number := range lines {
		if byNumber[number] < 0 {
			fold := text.Fold(names[number])
			if _, known := byFold[fold]; !known {
				byFold[fold] = len(kept)
				kept, members = append(kept, text.Printable(names[number])), append(members, nil)
			}
			byNumber[number] = byFold[fold]
		}
		members[byNumber[number]] = append(members[byNumber[number]], i)
	}
	return kept, members
}

// fitLines fits each line by itself, over the period of the whole listing. limits are as they were listed.
func (s *Study) fitLines(c claims, names []string, members [][]int, limits []float64) error {
	for k, name := range names {
		own := c.pick(members[k])
		line, err := s.fitLine(own, at(limits, members[k]), fmt.Sprintf("fitted-claims-%d.csv", k+1))
		if err != nil {
			return fmt.Errorf("in the line %q, %w", name, err)
		}
		line.Name = name
		s.Lines = append(s.Lines, line)
	}
	return nil
}

func (s *Study) fitLine(c claims, limits []float64, file string) (*Book, error) {
	options := s.options
	var notes []string
	if t := options.Threshold; t > 0 && !splits(c, t) {
		options.Threshold = 0
		notes = append(notes, "too few claims lie on one side of the threshold, so it is not used")
	}
	line, err := newBook(c, options, highest(limits), file)
	if err != nil {
		return nil, err
	}
	line.Notes = append(notes, line.Notes...)
	line.remarkOnLimits(limits)
	if line.Claims < leastDated {
		c.dates = nil
	}
	if err = line.fitArrivals(c.dates, options); errors.Is(err, errNoTrend) {
		options.Trend = false
		line.notef("the line has too few dated claims for a trend")
		err = line.fitArrivals(c.dates, options)
	}
	if c.dates == nil && line.Frequency != nil {
		line.Frequency.Notes = nil
	}
	return line, err
}

// splits reports whether a threshold has enough claims on each side for a splice.
func splits(c claims, threshold float64) bool {
	var below, above int
	for i, x := range c.amounts {
		switch {
		case c.isCapped(i):
		case x <= threshold:
			below++
		default:
			above++
		}
	}
	return min(below, above) >= 10
}

func checkLineCount(column string, names []string) error {
	if len(names) <= process.MostLines {
		return nil
	}
	return fmt.Errorf("the column %q has %s, and a scenario may have %d lines; give --line-column a column with few values",
		column, text.Count(len(names), "value"), process.MostLines)
}
