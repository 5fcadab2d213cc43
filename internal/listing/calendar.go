package listing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/table"
)

// A calendar is the column that dates the claims, or the columns of their year, month and day.
type calendar struct {
	// first holds whole dates, or years. The others may be nil, and part holds months or quarters.
	first, part, day *profile
	// precision is that of most dates.
	precision dateForm
}

func (c *calendar) columns() []*profile {
	return filter([]*profile{c.first, c.part, c.day}, func(p *profile) bool { return p != nil })
}

func (c *calendar) name() string {
	var names []string
	for _, p := range c.columns() {
		names = append(names, p.name)
	}
	return strings.Join(names, ",")
}

func (c *calendar) text(r table.Row) table.Cell {
	cell := r.At(c.first.index)
	for _, p := range c.columns()[1:] {
		cell.Text += ", " + r.At(p.index).Text
	}
	return cell
}

// read returns a row's date. It is not legible if its cells hold something else, or too little.
func (c *calendar) read(r table.Row) (w written, legible bool) {
	cell := r.At(c.first.index)
	if isBlankDate(cell) || c.part != nil && isBlankDate(r.At(c.part.index)) || c.day != nil && isBlankDate(r.At(c.day.index)) {
		return w, true
	}
	w = readDate(cell, c.first.epoch)
	if c.part != nil && w.form == yearOnly {
		year, part := int(w.numbers[0]), r.At(c.part.index).Text
		switch {
		case c.part.says.any(saysQuarter):
			w = writtenAs(quarterOnly, year, 3*wholeNumber(strings.TrimLeft(part, "Qq"))-2, 1)
		case c.day == nil:
			w = writtenAs(monthOnly, year, monthNumber(part), 1)
		default:
			w = writtenAs(wholeDate, year, monthNumber(part), wholeNumber(r.At(c.day.index).Text))
		}
	}
	if w.form == noDate || w.precision() < c.precision {
		return written{}, false
	}
	return w, true
}

func wholeNumber(cell string) int { return atoi(strings.TrimSuffix(cell, ".0")) }

func monthNumber(cell string) int {
	return max(wholeNumber(cell), monthNames[strings.ToLower(strings.TrimSuffix(cell, "."))])
}

const saysPeriod = saysYear | saysQuarter | saysMonth | saysDay

// holdsDates reports whether a column's cells, with its header, show it to hold dates or years.
func (p *profile) holdsDates() bool {
	switch named := p.says.any(saysDate | saysPeriod); {
	case p.isNamedAmount(), p.says.any(saysIdentifier) && !p.says.any(saysDate):
		return false
	case 3*p.counts[dateCell] > len(p.cells):
		return true
	case !named && !p.isUnnamed():
		return false
	case p.holdsYears():
		return named || !p.says.any(saysClaim|saysValue) && p.rows >= 5
	case p.holdsPackedDates():
		return named || p.says.any(saysTime) || !p.says.any(saysClaim) && p.rows >= 5
	case !named && (!p.says.any(saysTime) || p.looksLikeMoney()):
		return false
	}
	return p.share(func(c table.Cell) bool { return readDate(c, p.epoch).form != noDate }) > 0.7
}

// seemsDates reports whether a column that cannot be read may yet be meant as dates.
func (p *profile) seemsDates() bool {
	threeNumbers := func(c table.Cell) bool {
		return len(strings.FieldsFunc(c.Text, func(r rune) bool { return r < '0' || r > '9' })) >= 3
	}
	if p.isNamedAmount() || p.says.any(saysIdentifier|saysOtherDate|saysAttribute) || len(p.cells) == 0 {
		return false
	}
	return p.says.any(saysDate|saysPeriod|saysTime) && (p.usual != wordCell || p.says.any(saysMonth|saysDate)) && !p.looksLikeMoney() ||
		p.says == 0 && p.usual == garbledCell && p.share(threeNumbers) > 0.5
}

// findCalendar returns the claims' dates, or nil. A column that is named as
// dates is returned though it cannot be read, so that the fault is told.
func findCalendar(columns []*profile, setting func(string) string) (*calendar, error) {
	candidates := filter(columns, func(p *profile) bool {
		meant := p.says.any(saysDate) && p.seemsDates() && p.usual != wordCell
		return (p.holdsDates() || meant) && !p.says.any(saysOtherDate)
	})
	// Each preference narrows the choice, unless nothing would be left.
	for _, prefer := range []func(*profile) bool{
		func(p *profile) bool { return !p.says.any(saysThing) || p.says.any(saysOccurrence) || p.isEventDate() },
		func(p *profile) bool { return !p.says.any(saysHandling) },
		func(p *profile) bool { return !p.holdsYears() },
		func(p *profile) bool { return !p.says.any(saysPeriod) || p.says.any(saysDate|saysDay) },
		func(p *profile) bool { return p.says.any(saysOccurrence) && !p.says.any(saysClaim) },
	} {
		if kept := filter(candidates, prefer); len(kept) > 0 {
			candidates = kept
		}
	}
	switch {
	case len(candidates) > 1:
		return nil, fmt.Errorf("the columns %s could each hold the dates; name one, as in %s", describe(candidates), setting(candidates[0].name))
	case len(candidates) == 0:
		return nil, nil
	}
	c := &calendar{first: candidates[0]}
	if c.first.holdsYears() {
		c.complete(columns)
	}
	return c, nil
}

func (p *profile) isEventDate() bool { return slices.Contains(words(p.name), "event") }

// complete adds to a column of years those of the month, or the quarter, and the day that are named alike.
func (c *calendar) complete(columns []*profile) {
	sibling := func(part sense, holds func(*profile) bool) *profile {
		found := filter(columns, func(p *profile) bool {
			return p.says&saysPeriod == part && (p.says^c.first.says)&(saysHandling|saysOtherDate|saysThing) == 0 && holds(p)
		})
		if len(found) != 1 {
			return nil
		}
		return found[0]
	}
	c.part = sibling(saysMonth, func(p *profile) bool {
		return p.share(func(c table.Cell) bool { return monthNumber(c.Text) >= 1 && monthNumber(c.Text) <= 12 }) > 0.7
	})
	if c.part != nil {
		c.day = sibling(saysDay, func(p *profile) bool { return p.holdsWholeNumbers(31) && !slices.Contains(words(p.name), "week") })
		return
	}
	c.part = sibling(saysQuarter, func(p *profile) bool { return p.holdsWholeNumbers(4) || p.usual == labelCell })
}

// namedCalendar returns the column that the user named, or the columns "year,month" or "year,month,day".
func (f *frame) namedCalendar(wanted string, setting func(string) string) (*calendar, error) {
	p, err := f.column(wanted, setting)
	names := strings.Split(wanted, ",")
	if err == nil || len(names) == 1 || len(names) > 3 {
		return &calendar{first: p}, err
	}
	var parts [3]*profile
	for i, name := range names {
		if parts[i], err = f.column(strings.TrimSpace(name), setting); err != nil {
			return nil, err
		}
	}
	if !parts[0].holdsYears() {
		return nil, fmt.Errorf("the column %v does not hold years; name the year, the month and the day in that order", parts[0])
	}
	return &calendar{first: parts[0], part: parts[1], day: parts[2]}, nil
}

// measure finds the precision of most dates.
func (c *calendar) measure(sample []table.Row) {
	var counts [wholeDate + 1]int
	for _, r := range sample {
		w, _ := c.read(r)
		counts[w.precision()]++
	}
	counts[noDate] = 0
	c.precision = dateForm(slices.Index(counts[:], slices.Max(counts[:])))
}
