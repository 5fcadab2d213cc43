package fit

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// A Period is the days, both ends included, over which claims were recorded. A
// zero end is taken from the claims.
type Period struct{ From, To time.Time }

// A Month is one month of a listing, or the part of it within the period.
type Month struct {
	Year   int        `json:"year"`
	Month  time.Month `json:"month"`
	Claims float64    `json:"claims"`
	// Years is its length.
	Years float64 `json:"years"`
	// Expected is its number of claims under the fitted arrivals, with any trend that is real.
	Expected float64 `json:"expected"`
	// age is the time from its middle to the end of the period, in years.
	age float64
}

const daysAYear = 365.25

func day(t time.Time) time.Time { return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC) }

func monthOf(t time.Time) time.Time { return time.Date(t.Year(), t.Month(), 1, 0, 0, 0, 0, time.UTC) }

func years(from, to time.Time) float64 { return float64(to.Unix()-from.Unix()) / 86400 / daysAYear }

// settle fills in the ends from the dates. An end moves out to that of its month,
// or its year, where the dates give no more or so short a gap is no surprise.
func (p Period) settle(dates []time.Time) (settled Period, yearly bool, err error) {
	if len(dates) == 0 {
		if p.From.IsZero() || p.To.Before(p.From) {
			err = errors.New("without dates, the period needs both a first and a later last day")
		}
		return p, true, err
	}
	first, last := day(slices.MinFunc(dates, time.Time.Compare)), day(slices.MaxFunc(dates, time.Time.Compare))
	all := func(holds func(time.Time) bool) bool {
		return !slices.ContainsFunc(dates, func(t time.Time) bool { return !holds(t) })
	}
	monthly := all(func(t time.Time) bool { return t.Day() == first.Day() }) || all(func(t time.Time) bool { return t.AddDate(0, 0, 1).Day() == 1 })
	yearly = monthly && all(func(t time.Time) bool { return t.Month() == first.Month() })
	from, to := monthOf(first), monthOf(last).AddDate(0, 1, -1)
	rate := float64(len(dates)) / years(first, last.AddDate(0, 0, 1))
	if !monthly && rate*years(from, first) > 4 {
		from = first
	}
	if !monthly && rate*years(last, to) > 4 {
		to = last
	}
	if yearly {
		from, to = from.AddDate(0, 1-int(from.Month()), 0), time.Date(to.Year(), 12, 31, 0, 0, 0, 0, time.UTC)
	}
	if p.From.IsZero() {
		p.From = from
	}
	if p.To.IsZero() {
		p.To = to
	}
	if p.From.After(first) || p.To.Before(last) {
		err = fmt.Errorf("the claims run from %s to %s, beyond the period given; widen it, or take those claims out", first.Format(time.DateOnly), last.Format(time.DateOnly))
	}
	return p, yearly, err
}

// tally counts the dates month by month.
func (p Period) tally(dates []time.Time) (months []Month) {
	end := p.To.AddDate(0, 0, 1)
	for from := p.From; from.Before(end); {
		to := slices.MinFunc([]time.Time{monthOf(from).AddDate(0, 1, 0), end}, time.Time.Compare)
		months = append(months, Month{Year: from.Year(), Month: from.Month(), Years: years(from, to), age: years(to, end) + years(from, to)/2})
		from = to
	}
	for _, t := range dates {
		months[12*(t.Year()-p.From.Year())+int(t.Month()-p.From.Month())].Claims++
	}
	return months
}
