package listing

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ruinsim/ruinsim/internal/table"
)

// An orderTrial is what a column's dates come to in one order.
type orderTrial struct {
	order string
	// failed is the index of the first date that cannot be in this order, or -1.
	failed      int
	first, last int // years
}

// findOrder returns the order in which every date can be read. Where there are
// several, it asks, unless one alone keeps the years together.
func findOrder(records []record, o Options) (order, remark string, err error) {
	if o.DateOrder != "" {
		return o.DateOrder, "", nil
	}
	trials, open := tryOrders(records)
	dmy, mdy, ymd := trials[0], trials[1], trials[2]
	possible := slices.DeleteFunc(slices.Clone(trials), func(t orderTrial) bool { return t.failed >= 0 })
	if len(possible) == 0 { // the order that lasts longest shows the fault best
		return slices.MaxFunc(trials, func(a, b orderTrial) int { return a.failed - b.failed }).order, "", nil
	}
	if open == nil || len(possible) == 1 && ymd.failed >= 0 {
		return possible[0].order, "", nil
	}
	if ymd.failed < 0 {
		span, other := ymd.last-ymd.first, possible[0].last-possible[0].first
		switch {
		case len(possible) == 1, other >= 20 && 3*span <= other && len(records) >= 10:
			return "ymd", fmt.Sprintf("the dates are read with the year first, so %s is in %d; %s says otherwise",
				open.date, 1950+(open.date.numbers[0]+50)%100, o.setting("date_order", "dmy")), nil
		case span > other:
			possible = possible[:len(possible)-1]
		}
	}
	// With full stops the day comes before the month everywhere.
	if dmy.failed < 0 && mdy.failed < 0 && (open.date.dotted || !differ(records, "dmy", "mdy")) {
		possible = slices.Delete(possible, 1, 2)
	}
	if len(possible) == 1 {
		return possible[0].order, "", nil
	}
	var readings, settings []string
	for _, t := range possible {
		date, _ := open.date.in(t.order)
		readings = append(readings, date.Format("2 January 2006"))
		settings = append(settings, o.setting("date_order", t.order))
	}
	return "", "", table.Faultf(int(open.line), "the date %s could be %s, and no other date settles it; give %s",
		open.date, strings.Join(readings, " or "), strings.Join(settings, " or "))
}

// tryOrders also returns the first record whose date depends on the order.
func tryOrders(records []record) (trials []orderTrial, open *record) {
	for _, order := range dateOrders {
		t := orderTrial{order: order, failed: -1, first: math.MaxInt}
		for i := 0; i < len(records) && t.failed < 0; i++ {
			w := records[i].date
			if w.form <= wholeDate {
				continue
			}
			if open == nil || open.date.numbers[0] == open.date.numbers[1] {
				open = &records[i]
			}
			date, ok := w.in(order)
			if !ok {
				t.failed = i
			}
			t.first, t.last = min(t.first, date.Year()), max(t.last, date.Year())
		}
		trials = append(trials, t)
	}
	return trials, open
}

func differ(records []record, one, other string) bool {
	return slices.ContainsFunc(records, func(r record) bool {
		a, _ := r.date.in(one)
		b, _ := r.date.in(other)
		return !a.Equal(b)
	})
}

func (w written) String() string {
	if w.form == shortNamed {
		return fmt.Sprintf("%02d-%.3s-%02d", w.numbers[0], time.Month(w.numbers[1]), w.numbers[2])
	}
	return fmt.Sprintf("%02d/%02d/%02d", w.numbers[0], w.numbers[1], w.numbers[2])
}

// bulk returns the first and last dates that belong with the others. A few dates,
// or one date many times, beyond a gap of years are taken for placeholders or slips.
func bulk(dates []time.Time) (first, last time.Time) {
	var days []int32
	for _, t := range dates {
		if t.Year() >= 1800 && t.Year() <= 2200 {
			days = append(days, int32(t.Unix()/86400))
		}
	}
	if len(days) == 0 {
		return time.Date(1800, 1, 1, 0, 0, 0, 0, time.UTC), time.Date(2200, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	slices.Sort(days)
	if ordinary, _ := slices.BinarySearch(days, firstOrdinaryDay); ordinary < len(days) && days[ordinary] > firstOrdinaryDay+20*365 {
		days = days[ordinary:]
	}
	// The bulk grows outwards from the middle, for as long as the gaps are no surprise.
	lo, hi := len(days)/4, len(days)-1-len(days)/4
	joins := func(gap int32, beyond []int32) bool {
		span := float64(days[hi] - days[lo])
		few := 10*len(beyond) <= len(days) || beyond[0] == beyond[len(beyond)-1]
		return !few || float64(gap) <= max(3*366, 2*span, 30*span/float64(hi-lo+1))
	}
	for grown := len(days) >= 8; grown; {
		grown = false
		for ; lo > 0 && joins(days[lo]-days[lo-1], days[:lo]); lo-- {
			grown = true
		}
		for ; hi+1 < len(days) && joins(days[hi+1]-days[hi], days[hi+1:]); hi++ {
			grown = true
		}
	}
	if len(days) < 8 {
		lo, hi = 0, len(days)-1
	}
	return time.Unix(86400*int64(days[lo]), 0).UTC(), time.Unix(86400*int64(days[hi]), 0).UTC()
}

// firstOrdinaryDay is 3 January 1904, counted from 1970. Day 0 of a spreadsheet or a database lies before it.
const firstOrdinaryDay = -24105
