package listing

import (
	"hash/maphash"
	"math"
	"strings"

	"github.com/ruinsim/ruinsim/internal/table"
)

// A record is what is kept of a row with an amount, until the whole listing has been seen.
type record struct {
	line int32
	date written
	// places counts the decimals of its amount.
	places int8
	label  label
	// unlike is set if the row lacks a cell that claims have, or has one of another kind; bare if it has only its amount.
	unlike, bare bool
	// isTotal is set if it is a total or a statistic, and addsUp if the arithmetic shows that.
	isTotal, addsUp bool
}

// A categories numbers the texts of a column, from 0 in the order in which they come.
type categories struct {
	names   []string
	numbers map[string]int32
	// of has each record's number, or -1 for a missing text.
	of []int32
}

func (c *categories) add(cell table.Cell) {
	if cell.Missing() {
		c.of = append(c.of, -1)
		return
	}
	number, known := c.numbers[cell.Text]
	if !known {
		if c.numbers == nil {
			c.numbers = map[string]int32{}
		}
		name := strings.Clone(cell.Text)
		number = int32(len(c.names))
		c.numbers[name], c.names = number, append(c.names, name)
	}
	c.of = append(c.of, number)
}

// A collection gathers the rows of a listing. Its lists go with records, or are empty.
type collection struct {
	*layout
	options  Options
	listing  *Listing
	notation *table.Notation
	labels   labelCache
	seed     maphash.Seed

	records                     []record
	amounts, limits, weights    *table.Column
	lines, claimIDs, currencies categories
	// numbers are hashes of the claims' numbers, and 0 for none.
	numbers []uint64
	// faults are those of the other cells of a record, by its index. They do not matter if it is a total.
	faults map[int]error
}

// mostFaults is more than a listing has totals with words in their other cells.
const mostFaults = 50_000

func collect(l *layout, o Options) (*collection, error) {
	c := &collection{
		layout: l, options: o, listing: &Listing{}, notation: o.request().notation(l.frame),
		labels: labelCache{}, seed: maphash.MakeSeed(), faults: map[int]error{},
	}
	room := min(l.RowsAbout, MostRows)
	c.records = make([]record, 0, room)
	c.amounts = c.notation.Column(l.amount.name, room)
	columns := []*table.Column{c.amounts}
	if l.limit != nil {
		c.limits = c.notation.Column(l.limit.name, room)
		columns = append(columns, c.limits)
	}
	if l.weight != nil {
		c.weights = c.notation.Column(l.weight.name, room)
		columns = append(columns, c.weights)
	}
	if err := l.Each(c.take); err != nil {
		return nil, err
	}
	remark, err := c.notation.Settle(columns...)
	c.listing.doubt(remark)
	return c, err
}

// take counts a row, or keeps it as a record.
func (c *collection) take(r table.Row) error {
	kind, err := c.sort(r, c.amount)
	l := c.listing
	switch {
	case err != nil:
		return err
	case kind == blankRow:
		l.Blank.add(r.Line)
	case kind == headingRow:
		l.Headings.add(r.Line)
	case kind == textRow:
		l.Text.add(r.Line)
	case kind == totalRow:
		l.Totals.add(r.Line)
	case r.At(c.amount.index).Missing():
		l.Missing.add(r.Line)
	case len(c.records) == MostRows:
		return table.Faultf(r.Line, "the listing has more than the limit of %d rows", MostRows)
	default:
		return c.keep(r)
	}
	return nil
}

func (c *collection) keep(r table.Row) error {
	cell := r.At(c.amount.index)
	amount, err := c.amounts.Add(cell, r.Line)
	if err != nil {
		return err
	}
	own := record{line: int32(r.Line), places: int8(min(max(amount.Places, 0), 20)), bare: r.Filled() == 1}
	own.label, own.unlike = c.inspect(r)
	if c.calendar != nil {
		var legible bool
		if own.date, legible = c.calendar.read(r); !legible {
			own.unlike = true
			c.fault(func() error { return c.dateFault(r) })
		}
	}
	c.keepOthers(r)
	c.records = append(c.records, own)
	if len(c.faults) > mostFaults {
		return c.firstFault(func(i int) bool { return c.records[i].label == noLabel })
	}
	return nil
}

// inspect returns a row's label, and whether it is unlike the claims.
func (c *collection) inspect(r table.Row) (found label, unlike bool) {
	for _, p := range c.columns {
		cell := r.At(p.index)
		switch {
		case p == c.amount:
		case cell.Text == "":
			unlike = unlike || p.isUsuallyFilled() && !p.says.any(saysRemark|saysMoney|saysTerm)
		case cell.Kind <= table.Quoted:
			own := c.labels.of(cell.Text)
			found = max(found, own)
			// Words stand where the claims have digits.
			unlike = unlike || p.usual != wordCell && p.isUniform() && (own != noLabel || !table.HasDigit(cell.Text) && !cell.Missing())
		}
	}
	return found, unlike
}

func (c *collection) dateFault(r table.Row) error {
	cell := c.calendar.text(r)
	if cell.Kind == table.Uncalculated {
		return table.Unreadable(cell, r.Line, c.calendar.name(), "a date")
	}
	return table.Faultf(r.Line, "%q in the column %q is not a date like the others; write it like 2020-01-31, empty the cell, or give %s",
		table.Excerpt(cell.Text), c.calendar.name(), c.options.setting("date_column", NoDates))
}

// fault notes the first fault of the record in hand.
func (c *collection) fault(describe func() error) {
	if i := len(c.records); c.faults[i] == nil {
		c.faults[i] = describe()
	}
}

// firstFault returns that of the first record that matters, if any.
func (c *collection) firstFault(matters func(i int) bool) error {
	first := math.MaxInt
	for i := range c.faults {
		if i < first && matters(i) {
			first = i
		}
	}
	return c.faults[first]
}

// keepOthers keeps a row's cells beside its amount and its date.
func (c *collection) keepOthers(r table.Row) {
	if c.limit != nil {
		if cell := r.At(c.limit.index); cell.Missing() || unlimitedWords[strings.ToLower(cell.Text)] {
			c.limits.Values = append(c.limits.Values, math.Inf(1))
		} else {
			c.addNumber(c.limits, cell, r.Line)
		}
	}
	if c.weight != nil {
		c.addNumber(c.weights, r.At(c.weight.index), r.Line)
	}
	if c.line != nil {
		c.lines.add(r.At(c.line.index))
	}
	if c.claimID != nil {
		c.claimIDs.add(r.At(c.claimID.index))
	}
	if c.currency != nil {
		c.currencies.add(table.Cell{Text: strings.ToUpper(r.At(c.currency.index).Text)})
	}
	if c.number != nil {
		hash := uint64(0)
		if cell := r.At(c.number.index); !cell.Missing() {
			hash = maphash.String(c.seed, cell.Text) | 1
		}
		c.numbers = append(c.numbers, hash)
	}
}

var unlimitedWords = table.Set("unlimited inf infinity unbegrenzt illimité")

func (c *collection) addNumber(column *table.Column, cell table.Cell, line int) {
	if _, err := column.Add(cell, line); err != nil {
		column.Values = append(column.Values, math.NaN())
		c.fault(func() error { return err })
	}
}
