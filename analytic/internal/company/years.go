package company

import (
	"errors"
	"math"
)

// A replay is some periods of a year table in which each year comes to the same.
type replay struct {
	periods float64
	// totals and largest are those of each year's parts.
	totals, largest []float64
}

var errBrokenYear = errors.New("a year table's period is cut by the horizon, by inflation or by indexation")

// wholePeriods returns how many of a year table's periods a cell has, if it has whole ones.
func wholePeriods(c cell, period float64) (count float64, whole bool) {
	from, to := c.from/period, c.to/period
	return math.Round(to - from), math.Abs(from-math.Round(from))+math.Abs(to-math.Round(to)) < 1e-9*max(to, 1)
}

// checkDays says that a source's mean is not that of its steady rate, if it is not.
func (t Total) checkDays(source int) error {
	s := t.Program.Sources[source]
	if s.Years == nil || !s.Years.Dated() {
		return nil
	}
	if t.Interest != 0 {
		return errors.New("interest is earned from the days of a year table")
	}
	for _, c := range t.cells(source, 0, t.Program.Horizon) {
		if _, whole := wholePeriods(c, s.Period); !whole {
			return errBrokenYear
		}
	}
	return nil
}

// replays returns those of a year table by the horizon.
func (t Total) replays(source int) (all []replay, err error) {
	s := t.Program.Sources[source]
	if s.SizeFactor >= 0 || t.Interest != 0 {
		return nil, errors.New("a year table's losses meet a size factor, or interest")
	}
	for _, c := range t.cells(source, 0, t.Program.Horizon) {
		periods, whole := wholePeriods(c, s.Period)
		if !whole {
			return nil, errBrokenYear
		}
		amounts, err := t.Program.Amounts(source, t.Part, c.step, 1)
		if err != nil {
			return nil, err
		}
		r := replay{periods: periods, totals: make([]float64, s.Years.Count()), largest: make([]float64, s.Years.Count())}
		for y := range r.totals {
			losses, _ := s.Years.Year(y)
			for _, loss := range losses {
				part := 0.0
				for _, a := range amounts {
					part += a.Of.At(loss)
				}
				r.totals[y] += part
				r.largest[y] = max(r.largest[y], part)
			}
		}
		all = append(all, r)
	}
	return all, nil
}
