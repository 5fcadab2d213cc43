package fit

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ruinsim/ruinsim/internal/num"
)

// An Exposure is what was earned in a period, such as its policy-years. It is taken to be even within it.
type Exposure struct {
	Period
	Amount float64
}

// ExposureRate is the claim rate apart from the size of the book.
type ExposureRate struct {
	// Latest is the exposure a year at the end of the period, to which the arrivals refer.
	Latest float64 `json:"latest"`
	// Earned is the exposure of the whole period.
	Earned float64 `json:"earned"`
	// Frequency is the claims for each unit of exposure.
	Frequency Parameter `json:"frequency"`
}

// exposures are in order and do not overlap. None stands for one unit a year.
type exposures []Exposure

func newExposures(given []Exposure, p Period) (exposures, error) {
	all := exposures(slices.SortedFunc(slices.Values(given), func(a, b Exposure) int { return a.From.Compare(b.From) }))
	covered := p.From // the first day that is not yet
	for i, e := range all {
		switch {
		case !(e.Amount >= 0 && num.Finite(e.Amount)) || e.To.Before(e.From):
			return nil, fmt.Errorf("the exposure from %s must be at least 0, and end after it begins", e.From.Format(time.DateOnly))
		case i > 0 && !e.From.After(all[i-1].To):
			return nil, fmt.Errorf("two periods of exposure cover %s; give each day once", e.From.Format(time.DateOnly))
		case !e.From.After(covered) && !e.To.Before(covered):
			covered = e.To.AddDate(0, 0, 1)
		}
	}
	switch {
	case len(all) == 0:
	case !covered.After(p.To):
		return nil, fmt.Errorf("there is no exposure for %s, and the claims' period is %s to %s; add it",
			covered.Format(time.DateOnly), p.From.Format(time.DateOnly), p.To.Format(time.DateOnly))
	case all.latest(p) == 0:
		return nil, errors.New("the exposure is 0 at the end of the period, so no claims would follow; end the period earlier")
	}
	return all, nil
}

// earned returns the exposure from one day up to another.
func (all exposures) earned(from, to time.Time) (sum float64) {
	if len(all) == 0 {
		return years(from, to)
	}
	for _, e := range all {
		length := years(e.From, e.To.AddDate(0, 0, 1))
		if overlap := min(years(e.From, to), length) - max(years(e.From, from), 0); overlap > 0 {
			sum += e.Amount * overlap / length
		}
	}
	return sum
}

// latest returns the exposure a year on the period's last day.
func (all exposures) latest(p Period) float64 {
	end := p.To.AddDate(0, 0, 1)
	return all.earned(p.To, end) / years(p.To, end)
}
