package table

import (
	"fmt"
	"strings"
)

// A Notation finds the decimal mark of some columns of one table from all of
// their cells, while they are read.
type Notation struct {
	table *Table
	// mark is 0 until the user gives it or a cell shows it.
	mark byte
	// shown is the cell that showed the mark, and open the first that left it open.
	shown, open sighting
	// advice says how the user gives the mark.
	advice string
}

type sighting struct {
	Number
	text string
	line int
}

// Notation begins to read numbers. decimal is the mark that the user gave, or 0,
// and advice says how to give one.
func (t *Table) Notation(decimal byte, advice string) *Notation {
	return &Notation{table: t, mark: decimal, advice: advice}
}

// A Column collects the numbers of one column.
type Column struct {
	// Values are final once Settle has been called.
	Values []float64

	name     string
	notation *Notation
	priced   sighting // the first cell with a currency
	// points and commas are the indices of the values with such an open mark.
	points, commas []int32
}

// Column begins a column, with room for about so many rows.
func (n *Notation) Column(name string, room int) *Column {
	return &Column{Values: make([]float64, 0, room), name: name, notation: n}
}

var markNames = map[byte]string{'.': "point", ',': "comma"}

// Add appends the number in a cell, and returns it.
func (c *Column) Add(cell Cell, line int) (Number, error) {
	number, ok := cell.Number()
	if !ok {
		return number, Unreadable(cell, line, c.name, "a number")
	}
	n := c.notation
	seen := func() sighting { return sighting{number, strings.Clone(cell.Text), line} }
	switch {
	case number.Decimal == 0 || number.Decimal == n.mark:
	case n.mark == 0:
		n.mark, n.shown = number.Decimal, seen()
	case n.shown.line == 0:
		return number, Faultf(line, "%q in the column %q is not a number with a decimal %s; correct the cell, or the decimal mark that you gave",
			cell.Text, c.name, markNames[n.mark])
	default:
		return number, Faultf(line, "%q has a decimal %s and %q on line %d a decimal %s; write all amounts one way",
			cell.Text, markNames[number.Decimal], n.shown.text, n.shown.line, markNames[n.mark])
	}
	switch {
	case number.Currency == "" || number.Currency == c.priced.Currency:
	case c.priced.line == 0:
		c.priced = seen()
	default:
		return number, Faultf(line, "%q is in another currency than %q on line %d; convert all amounts to one",
			cell.Text, c.priced.text, c.priced.line)
	}
	switch {
	case number.Open == 0:
	case n.mark != 0:
		number = number.settled(n.mark)
	case number.Open == '.':
		c.points = append(c.points, int32(len(c.Values)))
	default:
		c.commas = append(c.commas, int32(len(c.Values)))
	}
	if number.Open != 0 && (n.open.line == 0 || number.Open == ',' && n.open.Open == '.') {
		n.open = seen()
	}
	c.Values = append(c.Values, number.Value)
	return number, nil
}

// Unreadable returns the error for a cell that is not what its column holds.
func Unreadable(cell Cell, line int, column, what string) error {
	if cell.Kind == Uncalculated {
		return Faultf(line, "the formula %s in the column %q has no stored value; open the workbook in a spreadsheet, and save it again",
			Excerpt(cell.Text), column)
	}
	return Faultf(line, "%q in the column %q is not %s; correct the cell", Excerpt(cell.Text), column, what)
}

// Excerpt shortens a cell for a message.
func Excerpt(cell string) string {
	if letters := []rune(cell); len(letters) > 50 {
		return string(letters[:47]) + "..."
	}
	return cell
}

// Settle decides the decimal mark, if any value hangs on it, and corrects the
// columns' values. It returns a remark where it went by custom alone.
func (n *Notation) Settle(columns ...*Column) (remark string, err error) {
	if n.mark == 0 && n.open.line > 0 {
		// Commas between cells go with decimal points, but money has no three decimals.
		if n.table.Separator != Comma || n.open.Open != '.' || n.open.Currency != "" {
			return "", Faultf(n.open.line, "%q could have three decimals or a thousands separator, and no other amount settles it; give %s",
				n.open.text, n.advice)
		}
		n.mark = '.'
		remark = fmt.Sprintf("%q on line %d is read with three decimals, though its point could divide thousands; to settle it, give %s",
			n.open.text, n.open.line, n.advice)
	}
	for _, c := range columns {
		decimals := c.points
		if n.mark == ',' {
			decimals = c.commas
		}
		for _, i := range decimals {
			c.Values[i] /= 1000
		}
		c.points, c.commas = nil, nil
	}
	return remark, nil
}

// Mark returns the decimal mark, or 0 if nothing has shown it.
func (n *Notation) Mark() byte { return n.mark }
