package listing

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ruinsim/ruinsim/internal/table"
)

// An Exposure is the amount earned from one day to another, both included.
type Exposure struct {
	From, To time.Time
	Amount   float64
}

// An ExposureTable has a book's exposure, period by period and in order.
type ExposureTable struct {
	Periods []Exposure
	Remarks []string
}

// ReadExposures reads a table of periods and their exposures. A period is a year,
// a quarter, a month, or a date on which one begins or ends. Of the options, only the
// date order and the decimal mark count, and only where the table leaves them open. Any error is an *Error.
func ReadExposures(path string, o Options) (*ExposureTable, error) {
	return withFile(path, MostBytes, func(file *table.File) (*ExposureTable, error) {
		e, err := readExposures(file, Options{Flags: o.Flags})
		if err != nil && (o.Decimal != "" || o.DateOrder != "") {
			return readExposures(file, Options{Flags: o.Flags, Decimal: o.Decimal, DateOrder: o.DateOrder})
		}
		return e, err
	})
}

// exposureColumns finds the periods, and the one other column of numbers or the one that is headed as exposure.
func exposureColumns(f *frame) (*calendar, *profile, error) {
	periods := filter(f.columns, func(p *profile) bool { return p.holdsDates() || p.index == 0 && p.holdsYears() })
	if len(periods) == 0 {
		return nil, nil, fmt.Errorf("it has no column of periods, such as 2021, 2021-Q2 or 2021-03; it has %s", describe(f.columns))
	}
	c := &calendar{first: periods[0]}
	if c.first.holdsYears() {
		c.complete(f.columns)
	}
	c.measure(f.sample)
	amounts := filter(f.columns, func(p *profile) bool { return p.hasNumbers() && !slices.Contains(c.columns(), p) })
	if named := filter(amounts, func(p *profile) bool { return slices.Contains(words(p.name), "exposure") }); len(named) > 0 {
		amounts = named
	}
	if len(amounts) != 1 {
		return nil, nil, fmt.Errorf("it needs one column of numbers beside the periods, or one that is headed exposure; it has %s", describe(f.columns))
	}
	return c, amounts[0], nil
}

func readExposures(file *table.File, o Options) (*ExposureTable, error) {
	q := request{decimal: o.Decimal, what: "exposures", setting: o.setting, suits: func(f *frame) bool {
		_, _, err := exposureColumns(f)
		return err == nil
	}}
	f, err := q.open(file)
	if err != nil {
		return nil, err
	}
	periods, column, err := exposureColumns(f)
	if err != nil {
		return nil, err
	}
	t := &lossTable{frame: f, notation: q.notation(f), roles: map[string]*profile{"exposure": column}}
	amounts := t.measure("exposure", false, MostRows)
	var records []record
	err = t.rows(amounts, periods.first, MostRows, func(r table.Row) error {
		date, _ := periods.read(r)
		if date.form == noDate {
			return table.Unreadable(periods.text(r), r.Line, periods.name(), "a period like the others")
		}
		records = append(records, record{line: int32(r.Line), date: date})
		return amounts.take(r)
	})
	if err != nil {
		return nil, err
	}
	e := &ExposureTable{}
	if e.Remarks, err = t.finish(); err != nil {
		return nil, err
	}
	return e, e.place(records, amounts.Values, periods.precision.months(), o)
}

// place gives each amount its period, of so many months, or else as the dates show.
func (e *ExposureTable) place(records []record, amounts []float64, months int, o Options) error {
	order, _, err := findOrder(records, o)
	if err != nil {
		return err
	}
	lines := map[time.Time]int32{}
	for i, r := range records {
		date, ok := r.date.in(order)
		switch {
		case !ok:
			return table.Faultf(int(r.line), "the date %v is not in the order %s, as the others are; write it like 2020-01-31", r.date, order)
		case lines[date] > 0:
			return table.Faultf(int(r.line), "the period is that of line %d again; give each period once, for the whole book", lines[date])
		}
		lines[date] = r.line
		e.Periods = append(e.Periods, Exposure{From: date, Amount: amounts[i]})
	}
	slices.SortFunc(e.Periods, func(a, b Exposure) int { return a.From.Compare(b.From) })
	if months == 0 {
		if months, err = e.monthsBetweenDates(); err != nil {
			return err
		}
	}
	for i, p := range e.Periods {
		e.Periods[i].To = p.From.AddDate(0, months, -1)
	}
	if months == 1 {
		e.allowForDays()
	}
	return nil
}

// monthsBetweenDates returns the length of periods that are given by their first
// days, or by their last, which it then turns into the first.
func (e *ExposureTable) monthsBetweenDates() (months int, err error) {
	ends := !slices.ContainsFunc(e.Periods, func(p Exposure) bool { return p.From.AddDate(0, 0, 1).Day() != 1 })
	for i := 1; i < len(e.Periods); i++ {
		before, now := e.Periods[i-1].From, e.Periods[i].From
		step := 12*(now.Year()-before.Year()) + int(now.Month()-before.Month())
		if !ends && now.Day() != before.Day() || i > 1 && step != months {
			months = 0
			break
		}
		months = step
	}
	if months == 0 {
		return 0, errors.New("its dates do not step evenly by whole months; write the periods as 2021, 2021-Q2 or 2021-03")
	}
	if ends {
		for i, p := range e.Periods {
			e.Periods[i].From = p.From.AddDate(0, 0, 1).AddDate(0, -months, 0)
		}
		e.Remarks = append(e.Remarks, "each date is read as the last day of its period")
	}
	return months, nil
}

// allowForDays scales monthly figures that do not follow the months' lengths, as
// counts of policies in force do not. Otherwise February would seem a busy month.
func (e *ExposureTable) allowForDays() {
	length := func(p Exposure) float64 { return float64(p.To.Day()) / (365.25 / 12) }
	var asGiven, byTheDay float64 // how rough the series is
	for i := 1; i < len(e.Periods); i++ {
		if before, now := e.Periods[i-1], e.Periods[i]; before.Amount > 0 && now.Amount > 0 {
			change := math.Log(now.Amount / before.Amount)
			asGiven += math.Pow(change, 2)
			byTheDay += math.Pow(change-math.Log(length(now)/length(before)), 2)
		}
	}
	if asGiven >= byTheDay {
		return
	}
	for i, p := range e.Periods {
		e.Periods[i].Amount *= length(p)
	}
	e.Remarks = append(e.Remarks, "its figures do not follow the months' lengths, so each is weighted by its month's days")
}
