// Package listing reads a list of claims from a CSV, TSV or xlsx file, as people
// and spreadsheets save them. What it leaves out it counts, and where a file can
// be read in two ways it asks.
package listing

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/ruinsim/ruinsim/internal/text"
)

// The limits on a listing.
const (
	MostBytes    = 256 << 20
	MostUnpacked = 512 << 20 // of a workbook
	MostRows     = 5_000_000
)

// Options settle what a file leaves open. All may be empty.
type Options struct {
	// Column and DateColumn are header names, or positions counted from 1.
	Column, DateColumn string
	Sheet              string
	// Decimal is "point" or "comma"; DateOrder is "dmy" or "mdy".
	Decimal, DateOrder string
	// Dates asks for the claims' dates too, if the file has any.
	Dates bool
	// Flags makes messages name command-line flags rather than scenario keys.
	Flags bool
}

// setting returns how the user would give an option.
func (o Options) setting(name, value string) string {
	if o.Flags {
		return "--" + strings.ReplaceAll(name, "_", "-") + " " + text.Quote(value)
	}
	return name + ": " + value
}

// A Listing is the claims of a file.
type Listing struct {
	// Amounts are those above 0, in the file's order.
	Amounts []float64
	// Dates, if there are any, go with the Amounts; a missing one is the zero time.
	Dates []time.Time
	// Column and DateColumn are the columns that were read.
	Column, DateColumn string
	// Zero, Negative and Missing are the rows with such an amount; Skipped are
	// totals and lines of text; Undated are claims with no date.
	Zero, Negative, Missing, Skipped, Undated Rows
}

// Rows counts some rows, and remembers the line of the first.
type Rows struct{ Count, First int }

func (r *Rows) add(line int) {
	if r.Count++; r.Count == 1 {
		r.First = line
	}
}

// Remarks describes the rows that are not plain claims. zeros says what becomes
// of amounts of 0.
func (l *Listing) Remarks(zeros string) (remarks []string) {
	for _, kind := range []struct {
		Rows
		what string
	}{
		{l.Zero, "with a zero amount, " + zeros}, {l.Negative, "with a negative amount, left out"}, {l.Missing, "with a missing amount, left out"},
		{l.Skipped, "of totals or text, left out"}, {l.Undated, "with no date, spread over the months like the others"},
	} {
		switch {
		case kind.Count == 1:
			remarks = append(remarks, fmt.Sprintf("1 row %s (line %d)", kind.what, kind.First))
		case kind.Count > 1:
			remarks = append(remarks, fmt.Sprintf("%d rows %s (the first at line %d)", kind.Count, kind.what, kind.First))
		}
	}
	return remarks
}

// An Error is a fault in a listing. Line is 0 for the file as a whole.
type Error struct {
	File string
	Line int
	Text string
}

func (e *Error) Error() string { return text.At(e.File, e.Line, e.Text) }

func faultf(line int, format string, args ...any) error {
	return &Error{Line: line, Text: fmt.Sprintf(format, args...)}
}

// Read reads the file at path. Any error is an *Error.
func Read(path string, options Options) (*Listing, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = file.Close() }() // it was only read
	return Parse(path, file, options)
}

func unreadable(name string, err error) error {
	if cause := new(fs.PathError); errors.As(err, &cause) {
		err = cause.Err
	}
	return &Error{File: name, Text: fmt.Sprintf("cannot read the claims listing: %v; check its path", err)}
}

// Parse is Read for a stream with a name.
func Parse(name string, r io.Reader, options Options) (*Listing, error) {
	data, err := io.ReadAll(io.LimitReader(r, MostBytes+1))
	if err != nil {
		return nil, unreadable(name, err)
	}
	l, err := parse(data, options)
	if err == nil {
		return l, nil
	}
	fault := &Error{Text: err.Error()}
	errors.As(err, &fault)
	fault.File = name
	return nil, fault
}

func parse(data []byte, o Options) (*Listing, error) {
	switch {
	case len(data) > MostBytes:
		return nil, fmt.Errorf("it is larger than the limit of %d MB; keep only the date and amount columns", MostBytes>>20)
	case !slices.Contains([]string{"", "point", "comma"}, o.Decimal):
		return nil, fmt.Errorf("give %s or %s", o.setting("decimal", "point"), o.setting("decimal", "comma"))
	case !slices.Contains([]string{"", "dmy", "mdy"}, o.DateOrder):
		return nil, fmt.Errorf("give %s or %s", o.setting("date_order", "dmy"), o.setting("date_order", "mdy"))
	case bytes.HasPrefix(data, []byte{0xd0, 0xcf, 0x11, 0xe0}):
		return nil, errors.New("it is an old or password-protected Excel file; save it as xlsx or CSV")
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return parseWorkbook(data, o)
	case o.Sheet != "":
		return nil, fmt.Errorf("it is not a workbook, so it has no sheets; leave out %s", o.setting("sheet", o.Sheet))
	}
	// A code page shows only in names and signs, so the first that finds the columns will do.
	var first error
	for _, page := range text.CodePages {
		content, legacy, err := text.Decode(data, page)
		if err != nil {
			return nil, fmt.Errorf("%w; save it as CSV or xlsx", err)
		}
		l, err := read(delimited(content), o)
		if !legacy || err == nil {
			return l, err
		}
		if first == nil {
			first = err
		}
	}
	return nil, first
}

// A table is a source of rows, which can be gone through more than once.
type table struct {
	// each visits the rows in order until visit returns false. Cells are valid only in the call.
	each func(visit func(line int, cells []string) bool) error
	// delimiter is 0 for a workbook, or a single column.
	delimiter rune
	workbook  bool
	// dated marks the columns that a workbook formats as dates, which count from epoch.
	dated map[int]bool
	epoch time.Time
}

// A row is what is kept of a line until its column's conventions are known.
type row struct {
	line         int
	amount, date string
	// bare is set if the row has nothing but its amount.
	bare bool
}

func read(t table, o Options) (*Listing, error) {
	layout, err := findLayout(t, o)
	if err != nil {
		return nil, err
	}
	l := &Listing{Column: layout.name(layout.amount)}
	rows, err := layout.collect(t, l)
	if err != nil {
		return nil, err
	}
	decimal, err := findDecimal(rows, t, o)
	if err != nil {
		return nil, err
	}
	kept, sum := rows[:0], 0.0
	for i, r := range rows {
		x, ok := parseAmount(r.amount, decimal)
		switch {
		case !ok:
			return nil, faultf(r.line, "%q in the column %q is not an amount; correct it, or empty the cell", r.amount, l.Column)
		case i == len(rows)-1 && i >= 3 && r.bare && math.Abs(x-sum) <= 1e-6*sum: // a total with no label
			l.Skipped.add(r.line)
		case x == 0:
			l.Zero.add(r.line)
		case x < 0:
			l.Negative.add(r.line)
		default:
			l.Amounts, kept = append(l.Amounts, x), append(kept, r)
		}
		sum += x
	}
	if len(l.Amounts) == 0 {
		return nil, fmt.Errorf("the column %q has no amount above 0", l.Column)
	}
	if layout.date >= 0 && o.Dates {
		l.DateColumn = layout.name(layout.date)
		return l, readDates(l, kept, t.epoch, o)
	}
	return l, nil
}
