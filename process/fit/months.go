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
	// exposed is its exposure, in years at the latest level.
	exposed float64
}

const daysAYear = 365.25

func day(t time.Time) time.Time { return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC) }

func monthOf(t time.Time) time.Time { return time.Date(t.Year(), t.Month(), 1, 0, 0, 0, 0, time.UTC) }

func years(from, to time.Time) float64 { return float64(to.Unix()-from.Unix()) / 86400 / daysAYear }

// settle fills in the ends from the dates. An end moves out to that of its month,
// or its year, where the dates give no more or so short a gap is no surprise.
// step is the number of months that the dates tell apart: 1, 3 or 12.
func (p Period) settle(dates []time.Time) (settled Period, step int, err error) {
	if len(dates) == 0 {
		if p.From.IsZero() || p.To.Before(p.From) {
			err = errors.New("without dates, the period needs both a first and a later last day")
		}
		return p, 12, err
	}
	first, last := day(slices.MinFunc(dates, time.Time.Compare)), day(slices.MaxFunc(dates, time.Time.Compare))
	all := func(holds func(time.Time) bool) bool {
		return !slices.ContainsFunc(dates, func(t time.Time) bool { return !holds(t) })
	}
	monthly := all(func(t time.Time) bool { return t.Day() == first.Day() }) || all(func(t time.Time) bool { return t.AddDate(0, 0, 1).Day() == 1 })
	switch step = 1; {
	case monthly && all(func(t time.Time) bool { return t.Month() == first.Month() }):
		step = 12
	case monthly && len(dates) >= leastClaims && all(func(t time.Time) bool { return (t.Month()-first.Month())%3 == 0 }):
		step = 3
	}
	from, to := monthOf(first), monthOf(last).AddDate(0, 1, -1)
	rate := float64(len(dates)) / years(first, last.AddDate(0, 0, 1))
	if !monthly && rate*years(from, first) > 4 {
		from = first
	}
	if !monthly && rate*years(last, to) > 4 {
		to = last
	}
	if step > 1 {
		from = from.AddDate(0, -(int(from.Month())-1)%step, 0)
		to = monthOf(to).AddDate(0, step-(int(to.Month())-1)%step, -1)
	}
	if p.From.IsZero() {
		p.From = from
	}
	if p.To.IsZero() {
		p.To = to
	}
	latestStart, earliestEnd := first, last
	if monthly { // a date stands for its whole month, quarter or year, which the period may cut
		latestStart, earliestEnd = from.AddDate(0, step, -1), to.AddDate(0, 0, 1).AddDate(0, -step, 0)
	}
	if p.From.After(latestStart) || p.To.Before(earliestEnd) || p.To.Before(p.From) {
		err = fmt.Errorf("the claims run from %s to %s, beyond the period given; widen it, or take those claims out", first.Format(time.DateOnly), last.Format(time.DateOnly))
	}
	return p, step, err
}

// tally counts the dates in runs of 1, 3 or 12 months, which keep to the calendar.
func (p Period) tally(dates []time.Time, step int, exposure exposures) (months []Month, err error) {
	run := func(t time.Time) int { return (12*t.Year() + int(t.Month()) - 1) / step }
	end, latest := p.To.AddDate(0, 0, 1), exposure.latest(p)
	for from := p.From; from.Before(end); {
		to := time.Date(0, time.Month((run(from)+1)*step+1), 1, 0, 0, 0, 0, time.UTC)
		if to.After(end) {
			to = end
		}
		months = append(months, Month{
			Year: from.Year(), Month: from.Month(), Years: years(from, to),
			age: years(to, end) + years(from, to)/2, exposed: exposure.earned(from, to) / latest,
		})
		from = to
	}
	for _, t := range dates {
		m := &months[run(t)-run(p.From)]
		if m.Claims++; m.exposed == 0 {
			return nil, fmt.Errorf("there is a claim on %s, when the exposure is 0; correct one of them", t.Format(time.DateOnly))
		}
	}
	return slices.DeleteFunc(months, func(m Month) bool { return m.exposed == 0 }), nil
}
