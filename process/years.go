package process

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// MostYearRows is the largest number of rows, and of years, in a YearTable.
const MostYearRows = 2e7

// DaysInYear is the last day of a YearTable. Day d is at (d - 0.5) / DaysInYear of the period.
const DaysInYear = 366

// A YearTable is a year loss table. Make one with NewYearTable.
type YearTable struct {
	// The rows of year y are those from first[y] to first[y+1].
	first   []int32
	losses  []float64
	days    []uint16
	largest float64
	law     func() severity.Law
}

// NewYearTable returns a table of count years from its columns, whose rows may
// be in any order. Years run from 1 to count, and one with no loss has no row.
// days may be nil, for uniform times.
func NewYearTable(count int, years []int32, losses []float64, days []uint16) (*YearTable, error) {
	if err := checkYears(count, years, losses, days); err != nil {
		return nil, err
	}
	t := &YearTable{first: make([]int32, count+1), losses: make([]float64, len(losses))}
	for _, year := range years {
		t.first[year]++
	}
	for y := range count {
		t.first[y+1] += t.first[y]
	}
	order, next := make([]int32, len(years)), slices.Clone(t.first)
	for row, year := range years {
		order[next[year-1]] = int32(row)
		next[year-1]++
	}
	if days != nil {
		for y := range count {
			slices.SortStableFunc(order[t.first[y]:t.first[y+1]], func(a, b int32) int { return cmp.Compare(days[a], days[b]) })
		}
		t.days = make([]uint16, len(days))
	}
	for i, row := range order {
		t.losses[i], t.largest = losses[row], max(t.largest, losses[row])
		if days != nil {
			t.days[i] = days[row]
		}
	}
	t.law = sync.OnceValue(func() severity.Law {
		rows := t.losses
		if len(rows) == 0 {
			rows = []float64{0}
		}
		law, _ := severity.NewEmpirical(rows) // checkYears has seen each loss
		return law
	})
	return t, nil
}

func checkYears(count int, years []int32, losses []float64, days []uint16) error {
	switch {
	case count < 1 || count > MostYearRows:
		return fmt.Errorf("the count of years is %d; give from 1 to %.0f", count, MostYearRows)
	case len(years) > MostYearRows:
		return fmt.Errorf("the year table has %d rows, and the limit is %.0f", len(years), MostYearRows)
	case len(losses) != len(years) || days != nil && len(days) != len(years):
		return errors.New("the columns of the year table differ in length")
	}
	for i, year := range years {
		switch {
		case year < 1 || int(year) > count:
			return fmt.Errorf("row %d of the year table is in year %d; years run from 1 to the count of %d", i+1, year, count)
		case !(losses[i] >= 0 && num.Finite(losses[i])):
			return fmt.Errorf("row %d of the year table has a loss of %g; it must be finite and at least 0", i+1, losses[i])
		case days != nil && (days[i] < 1 || days[i] > DaysInYear):
			return fmt.Errorf("row %d of the year table is on day %d; days run from 1 to %d", i+1, days[i], DaysInYear)
		}
	}
	return nil
}

// Count returns the number of years, those with no loss included.
func (t *YearTable) Count() int { return len(t.first) - 1 }

// Rows returns the number of losses in all years.
func (t *YearTable) Rows() int { return len(t.losses) }

// Dated reports whether the losses have days.
func (t *YearTable) Dated() bool { return t.days != nil }

// Year returns the losses of a year, counted from 0, and their days in
// ascending order if there are any. The caller must not change them.
func (t *YearTable) Year(y int) (losses []float64, days []uint16) {
	if t.days != nil {
		days = t.days[t.first[y]:t.first[y+1]]
	}
	return t.losses[t.first[y]:t.first[y+1]], days
}

// Law returns the law of a row's loss.
func (t *YearTable) Law() severity.Law { return t.law() }

func (t *YearTable) String() string {
	return fmt.Sprintf("year loss table (%d losses in %d years)", t.Rows(), t.Count())
}
