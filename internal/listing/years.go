package listing

import (
	"fmt"
	"math"
	"time"

	"github.com/ruinsim/ruinsim/internal/table"
)

// MostYearRows is the limit on the rows of a year loss table.
const MostYearRows = 20_000_000

var yearRoles = []role{
	{"year", true, "year yearid yearno yearnumber simyear simulationyear trial trialid period periodid periodno iteration"},
	{"loss", true, "loss perspvalue mean meanloss eventloss lossamount grossloss amount"},
	{"day", false, "day dayofyear eventday doy julianday"},
	{"month", false, "month eventmonth"},
	eventNumber,
}

// YearRoles are the keys that TableOptions.Columns may have for a year loss table.
var YearRoles = roleNames(yearRoles)

// A YearTable is a year loss table, in the file's order.
type YearTable struct {
	// Year is from 1 to the count of years, and Loss is finite and at least 0.
	Year []int32
	Loss []float64
	// Day is from 1 to 366. It is nil without its column.
	Day     []uint16
	Remarks []string
}

// ReadYears reads the year loss table at path, which covers count years. Any error is an *Error.
func ReadYears(path string, count int, o TableOptions) (*YearTable, error) {
	return withFile(path, mostTableBytes, func(file *table.File) (*YearTable, error) { return readYears(file, count, o) })
}

func readYears(file *table.File, count int, o TableOptions) (*YearTable, error) {
	t, err := openLossTable(file, o, yearRoles, "year loss tables")
	if err != nil {
		return nil, err
	}
	year, month, day := t.roles["year"], t.roles["month"], t.roles["day"]
	if month != nil && (day == nil || !day.holdsWholeNumbers(31)) {
		month = nil
	}
	loss := t.measure("loss", false, MostYearRows)
	years := &YearTable{Year: make([]int32, 0, cap(loss.Values))}
	if day != nil {
		years.Day = make([]uint16, 0, cap(loss.Values))
	}
	mend := fmt.Sprintf("number the years from 1, and let count, which is %d, be the number of years simulated", count)
	err = t.rows(loss, year, MostYearRows, func(r table.Row) error {
		y, err := ordinal(r, year, "year", min(count, math.MaxInt32), mend)
		if err != nil {
			return err
		}
		if years.Year = append(years.Year, int32(y)); day != nil {
			d, err := dayOfYear(r, month, day)
			if err != nil {
				return err
			}
			years.Day = append(years.Day, uint16(d))
		}
		return loss.take(r)
	})
	if err != nil {
		return nil, err
	}
	years.Remarks, err = t.finish()
	years.Loss = loss.Values
	if month != nil {
		years.Remarks = append(years.Remarks, fmt.Sprintf("the column %q is read as the day of the month in %q", day.name, month.name))
	}
	return years, err
}

// ordinal reads a whole number from 1 to most.
func ordinal(r table.Row, p *profile, what string, most int, mend string) (int, error) {
	cell := r.At(p.index)
	n, ok := cell.Number()
	switch {
	case cell.Missing():
		return 0, table.Faultf(r.Line, "the row has no %s in the column %q; fill the cell, or remove the row", what, p.name)
	case !ok || n.Value != math.Floor(n.Value):
		return 0, table.Unreadable(cell, r.Line, p.name, "a whole number")
	case n.Value < 1 || n.Value > float64(most):
		return 0, table.Faultf(r.Line, "the %s %s is not from 1 to %d; %s", what, cell.Text, most, mend)
	}
	return int(n.Value), nil
}

// dayOfYear counts the days of a leap year, since a year table has 366.
func dayOfYear(r table.Row, month, day *profile) (int, error) {
	if month == nil {
		return ordinal(r, day, "day", 366, "count the days of the year from 1")
	}
	m, err := ordinal(r, month, "month", 12, "count the months from 1")
	if err != nil {
		return 0, err
	}
	before := time.Date(2000, time.Month(m), 0, 0, 0, 0, 0, time.UTC)
	d, err := ordinal(r, day, "day", time.Date(2000, time.Month(m+1), 0, 0, 0, 0, 0, time.UTC).Day(), "beside a month, give the day of that month")
	return before.AddDate(0, 0, d).YearDay(), err
}
