package listing

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/ruinsim/ruinsim/internal/table"
	"github.com/ruinsim/ruinsim/internal/text"
)

// A class is what a cell looks like.
type class uint8

const (
	missingCell class = iota
	numberCell
	dateCell
	formulaCell // with no stored value
	garbledCell // it may be meant as a number or a date, as 0.8k is
	labelCell   // letters, then digits, as in C-123
	wordCell
	classes
)

func classify(cell table.Cell) class {
	switch {
	case cell.Missing():
		return missingCell
	case cell.Kind == table.Uncalculated:
		return formulaCell
	case cell.Kind == table.Dated:
		return dateCell
	case !table.HasDigit(cell.Text) && !strings.ContainsAny(cell.Text, "-–−"):
		return wordCell
	}
	if _, ok := cell.Number(); ok {
		return numberCell
	}
	digits, letters := 0, 0
	for _, r := range cell.Text {
		if unicode.IsDigit(r) {
			digits++
		} else if unicode.IsLetter(r) {
			letters++
		}
	}
	switch {
	case digits == 0:
		return wordCell
	case parseDate(cell.Text).form != noDate:
		return dateCell
	case unicode.IsLetter([]rune(cell.Text)[0]) && !strings.ContainsAny(cell.Text, " ,."):
		return labelCell
	case letters > digits+4:
		return wordCell
	}
	return garbledCell
}

func (c class) isFigure() bool { return c == numberCell || c == dateCell || c == formulaCell }

// A profile is what the header and the first rows show of a column.
type profile struct {
	index int
	name  string
	says  sense
	// cells are those that are not missing, of rows in all.
	cells  []table.Cell
	rows   int
	counts [classes]int
	// usual is the commonest class, but for missing.
	usual class
	// numbers are the cells of numberCell.
	numbers []table.Number
	epoch   time.Time
}

func newProfile(index int, header string, rows []table.Row, epoch time.Time) *profile {
	p := &profile{index: index, name: header, says: meaning(header), rows: len(rows), epoch: epoch}
	if header == "" {
		p.name = strconv.Itoa(index + 1)
	}
	for _, r := range rows {
		cell := r.At(index)
		c := classify(cell)
		if p.counts[c]++; c != missingCell {
			p.cells = append(p.cells, cell)
		}
		if c == numberCell {
			n, _ := cell.Number()
			p.numbers = append(p.numbers, n)
		}
	}
	for c := numberCell; c < classes; c++ {
		if p.counts[c] > 0 && (p.usual == missingCell || p.counts[c] > p.counts[p.usual]) {
			p.usual = c
		}
	}
	return p
}

// share returns the part of the filled cells that pass a test.
func (p *profile) share(test func(table.Cell) bool) float64 {
	n := 0
	for _, cell := range p.cells {
		if test(cell) {
			n++
		}
	}
	return float64(n) / float64(max(len(p.cells), 1))
}

// isUsuallyFilled reports whether a claim's row has something in this column.
func (p *profile) isUsuallyFilled() bool { return 5*len(p.cells) >= 3*p.rows && len(p.cells) > 0 }

// isUniform reports whether most filled cells are of the usual class.
func (p *profile) isUniform() bool { return 3*p.counts[p.usual] >= 2*len(p.cells) && len(p.cells) > 0 }

// hasNumbers reports whether enough cells are numbers for the others to be faults.
func (p *profile) hasNumbers() bool { return 3*p.counts[numberCell] > len(p.cells) }

// holdsYears reports whether the cells are years.
func (p *profile) holdsYears() bool {
	return p.mostFigures(func(c table.Cell) bool { return c.Kind != table.Dated && packedDate(c.Text).form == yearOnly })
}

// mostFigures reports whether nearly all the cells with digits pass a test. The others may be the labels of totals.
func (p *profile) mostFigures(test func(table.Cell) bool) bool {
	passed := p.share(test)
	return passed >= 0.5 && passed > 0.85*p.share(func(c table.Cell) bool { return table.HasDigit(c.Text) })
}

// holdsPackedDates reports whether the cells are dates such as 20210331.
func (p *profile) holdsPackedDates() bool {
	return p.mostFigures(func(c table.Cell) bool { return packedDate(c.Text).form == wholeDate })
}

// holdsWholeNumbers reports whether most cells are whole numbers from 1 to most.
func (p *profile) holdsWholeNumbers(most float64) bool {
	return p.share(func(c table.Cell) bool {
		n, ok := c.Number()
		return ok && n.Value >= 1 && n.Value <= most && n.Value == math.Floor(n.Value)
	}) > 0.7
}

// looksLikeMoney reports whether the cells have decimals or a currency, and vary as claims do.
func (p *profile) looksLikeMoney() bool {
	dressed, least, largest := 0, math.Inf(1), 0.0
	for _, n := range p.numbers {
		if !n.Whole() {
			dressed++
		}
		if n.Value > 0 {
			least, largest = min(least, n.Value), max(largest, n.Value)
		}
	}
	return 4*dressed > len(p.numbers) && largest > 2*least && largest > 1
}

// looksLikeIdentifiers reports whether the numbers name or count rows: they
// step evenly, or have leading zeros, or are all different and yet close together.
func (p *profile) looksLikeIdentifiers() bool {
	if len(p.numbers) < 3 || slices.ContainsFunc(p.numbers, func(n table.Number) bool { return !n.Whole() }) {
		return false
	}
	values, steps := make([]float64, len(p.numbers)), 0
	for i, n := range p.numbers {
		if values[i] = n.Value; i > 0 && values[i] == values[i-1]+1 {
			steps++
		}
	}
	if 5*steps >= 4*(len(values)-1) || p.share(func(c table.Cell) bool { return len(c.Text) > 1 && c.Text[0] == '0' }) > 0.05 {
		return true
	}
	slices.Sort(values)
	least, largest := values[0], values[len(values)-1]
	sameLength := least >= 1e4 && math.Floor(math.Log10(least)) == math.Floor(math.Log10(largest))
	return len(values) >= 8 && 10*len(slices.Compact(values)) >= 9*len(p.numbers) && (largest < 1.5*least || sameLength)
}

// String names the column and shows some of its values.
func (p *profile) String() string {
	var values []string
	for _, cell := range p.cells[:min(len(p.cells), 3)] {
		values = append(values, table.Excerpt(shown(cell, p.epoch)))
	}
	if values == nil {
		return fmt.Sprintf("%q (empty)", p.name)
	}
	return fmt.Sprintf("%q (%s)", p.name, text.Printable(strings.Join(values, " | ")))
}

// shown returns a cell as it is written, and a workbook's date as 2020-01-31.
func shown(cell table.Cell, epoch time.Time) string {
	if date, ok := readDate(cell, epoch).in(""); ok && cell.Kind == table.Dated {
		return date.Format(time.DateOnly)
	}
	return cell.Text
}

func describe(columns []*profile) string {
	var parts []string
	for _, p := range columns[:min(len(columns), 8)] {
		parts = append(parts, p.String())
	}
	if more := len(columns) - len(parts); more > 0 {
		parts = append(parts, fmt.Sprintf("%d more", more))
	}
	return text.List(parts)
}

func filter(columns []*profile, keep func(*profile) bool) []*profile {
	return slices.DeleteFunc(slices.Clone(columns), func(p *profile) bool { return !keep(p) })
}
