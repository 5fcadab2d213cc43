// Package listing reads claims, event loss tables and year loss tables from the
// files that package table takes apart. A column is used only on the evidence of
// both its header and its cells. Every row is accounted for, and where a file can
// be read in two ways the error says what settles it.
package listing

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/ruinsim/ruinsim/internal/table"
	"github.com/ruinsim/ruinsim/internal/text"
)

// The limits on a claims listing.
const (
	MostBytes = 256 << 20
	MostRows  = 5_000_000
)

// NoDates is the Options.DateColumn that has a listing read without its dates.
const NoDates = "none"

// Options settle what a file leaves open. All may be empty.
type Options struct {
	// Columns are given by their headers, or by positions counted from 1.
	// DateColumn may also be "year,month" or "year,month,day", or NoDates.
	Column, DateColumn string
	// These columns are read only if they are named. The rows that share a ClaimID are added up.
	LimitColumn, WeightColumn, LineColumn, ClaimID string

	Sheet string
	// Decimal is "point" or "comma"; DateOrder is "dmy", "mdy" or "ymd".
	Decimal, DateOrder string
	// Dates asks for the claims' dates too, if the file has any.
	Dates bool
	// From and To vouch for dates that lie far from the others.
	From, To time.Time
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

func (o Options) settingOf(name string) func(string) string {
	return func(value string) string { return o.setting(name, value) }
}

// A Listing is the claims of a file.
type Listing struct {
	// Amounts are those above 0, in the file's order. The other lists go with them, or are nil.
	Amounts []float64
	// A missing date is the zero time. A year, a quarter or a month is its first day.
	Dates []time.Time
	// DateMonths is then 12, 3 or 1, and otherwise 0.
	DateMonths int
	// A claim with no limit has an infinite one.
	Limits  []float64
	Weights []float64
	// ZeroWeight is the weight of all the amounts of 0.
	ZeroWeight float64
	// Lines are indices into LineNames, some of which may have no claim.
	Lines     []int32
	LineNames []string

	// These are the sheet and the columns that were read.
	Sheet, Column, DateColumn, LimitColumn, LineColumn, ClaimIDColumn string
	// UnreadDates describes the columns that may hold dates, where none was read.
	UnreadDates string

	// Each row of the file is a claim or one of these. Headings stand above the
	// claims, and Payments were added to an earlier row of their claim.
	Headings, Blank, Text, Totals, Zero, Negative, Missing, Payments Rows
	// Undated are the claims with no date.
	Undated Rows
	// Doubts tell of what may spoil a fit.
	Doubts []string
}

func (l *Listing) doubt(remark string) {
	if remark != "" {
		l.Doubts = append(l.Doubts, remark)
	}
}

// Rows counts some rows, and remembers the line of the first.
type Rows struct{ Count, First int }

func (r *Rows) add(line int) {
	if r.Count++; r.Count == 1 || line < r.First {
		r.First = line
	}
}

// describe says what the rows are, and is empty if there are none.
func (r Rows) describe(what string) string {
	switch r.Count {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("1 row (line %d) %s", r.First, what)
	}
	return fmt.Sprintf("%s (the first at line %d) %s", text.Count(r.Count, "row"), r.First, what)
}

// Remarks gives the Doubts, and describes the rows that are not plain claims.
// zeros says what becomes of amounts of 0.
func (l *Listing) Remarks(zeros string) []string {
	remarks := append(slices.Clone(l.Doubts),
		l.Zero.describe("with a zero amount, "+zeros),
		l.Negative.describe("with a negative amount, left out"),
		l.Missing.describe("with a missing amount, left out"),
		l.Totals.describe("of totals, left out"),
		l.Text.describe("of text, left out"),
		l.Undated.describe("with no date, spread over the months like the others"),
	)
	return slices.DeleteFunc(remarks, func(remark string) bool { return remark == "" })
}

// An Error is a fault in a file. Line is 0 for the file as a whole.
type Error = table.Error

// Read reads the claims listing at path. Any error is an *Error.
func Read(path string, options Options) (*Listing, error) {
	return withFile(path, MostBytes, func(file *table.File) (*Listing, error) { return read(file, options) })
}

// Parse is Read for a stream with a name.
func Parse(name string, r io.Reader, options Options) (*Listing, error) {
	file, err := table.Load(r, MostBytes)
	if err != nil {
		return nil, table.Locate(name, err)
	}
	l, err := read(file, options)
	return l, table.Locate(name, err)
}

// withFile reads something from the file at path, and puts the path in any error.
func withFile[T any](path string, mostBytes int64, read func(*table.File) (*T, error)) (*T, error) {
	file, err := table.Open(path, mostBytes)
	if err != nil {
		return nil, table.Locate(path, err)
	}
	defer file.Close()
	found, err := read(file)
	if err != nil {
		return nil, table.Locate(path, err)
	}
	return found, nil
}

func read(file *table.File, o Options) (*Listing, error) {
	if o.DateOrder != "" && !slices.Contains(dateOrders, o.DateOrder) {
		return nil, fmt.Errorf("give %s, mdy or ymd", o.setting("date_order", "dmy"))
	}
	f, err := o.request().open(file)
	if err != nil {
		return nil, err
	}
	l, err := newLayout(f, o)
	if err != nil {
		return nil, err
	}
	c, err := collect(l, o)
	if err != nil {
		return nil, err
	}
	return c.finish()
}
