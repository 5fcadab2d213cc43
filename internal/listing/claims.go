package listing

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ruinsim/ruinsim/internal/table"
)

// finish turns the records into claims.
func (c *collection) finish() (*Listing, error) {
	l := c.listing
	l.Sheet, l.Column = c.Sheet, c.amount.name
	markTotals(c.records, c.amounts.Values)
	if err := c.firstFault(func(i int) bool { return !c.records[i].isTotal && c.isUsed(i) }); err != nil {
		return nil, err
	}
	c.countTotals()
	dates, err := c.dates()
	if err != nil {
		return nil, err
	}
	merged, err := c.mergePayments(dates)
	if err != nil {
		return nil, err
	}
	var claims []int32 // the indices of their records
	for i, r := range c.records {
		switch x := c.amounts.Values[i]; {
		case r.isTotal:
		case merged != nil && merged[i]:
			l.Payments.add(int(r.line))
		case x < 0:
			l.Negative.add(int(r.line))
		case x == 0:
			if l.Zero.add(int(r.line)); c.weights != nil {
				l.ZeroWeight += c.weights.Values[i]
			}
		default:
			claims = append(claims, int32(i))
		}
	}
	if len(claims) == 0 {
		return nil, fmt.Errorf("the column %q has no amount above 0", l.Column)
	}
	if err := c.check(claims); err != nil {
		return nil, err
	}
	c.fill(claims, dates)
	c.remarkOnRepeats(claims)
	c.remarkOnCurrencies(claims)
	return l, nil
}

// isUsed reports whether a record's other cells matter.
func (c *collection) isUsed(i int) bool {
	x := c.amounts.Values[i]
	return x > 0 || x == 0 && c.weights != nil
}

// dates returns each record's date, or nil if the listing has none.
func (c *collection) dates() ([]time.Time, error) {
	if c.calendar == nil {
		if len(c.unread) > 0 {
			c.listing.UnreadDates = describe(c.unread)
		}
		return nil, nil
	}
	for i := range c.records {
		if c.records[i].isTotal {
			c.records[i].date = written{}
		}
	}
	order, remark, err := findOrder(c.records, c.options)
	if err != nil {
		return nil, err
	}
	c.listing.doubt(remark)
	c.listing.DateColumn = c.calendar.name()
	c.listing.DateMonths = c.calendar.precision.months()
	dates := make([]time.Time, len(c.records))
	for i, r := range c.records {
		date, ok := r.date.in(order)
		if ok {
			dates[i] = date
		} else if r.date.form != noDate && c.isUsed(i) {
			return nil, table.Faultf(int(r.line), "the date %v in the column %q is not in the order %s, as the others are; write it like 2020-01-31",
				r.date, c.listing.DateColumn, order)
		}
	}
	c.dropStrays(dates)
	return dates, nil
}

// mergePayments adds each claim's later rows to its first, which takes the
// earliest date and the highest limit. It returns which rows those were.
func (c *collection) mergePayments(dates []time.Time) (merged []bool, err error) {
	if c.claimID == nil {
		return nil, nil
	}
	merged = make([]bool, len(c.records))
	firsts := slices.Repeat([]int32{-1}, len(c.claimIDs.names))
	amounts := c.amounts.Values
	for i, id := range c.claimIDs.of {
		switch {
		case c.records[i].isTotal:
			continue
		case id < 0:
			return nil, table.Faultf(int(c.records[i].line), "the row has nothing in the column %q, so its claim is not known; fill the cell", c.claimID.name)
		case firsts[id] < 0:
			firsts[id] = int32(i)
			continue
		}
		first := firsts[id]
		merged[i] = true
		sum := amounts[first] + amounts[i]
		if math.Abs(sum) < 1e-12*math.Abs(amounts[i]) { // a payment that was taken back leaves nothing, not a rounding error
			sum = 0
		}
		amounts[first] = sum
		if dates != nil && !dates[i].IsZero() && (dates[first].IsZero() || dates[i].Before(dates[first])) {
			dates[first] = dates[i]
		}
		if c.limits != nil {
			c.limits.Values[first] = higherLimit(c.limits.Values[first], c.limits.Values[i])
		}
		if c.line != nil && c.lines.of[i] != c.lines.of[first] {
			return nil, table.Faultf(int(c.records[i].line), "the claim %q has another %q here than on line %d; give each line's part its own number",
				c.claimIDs.names[id], c.line.name, c.records[first].line)
		}
	}
	return merged, nil
}

// higherLimit passes over a limit that one row leaves blank.
func higherLimit(a, b float64) float64 {
	if math.IsInf(a, 1) || math.IsInf(b, 1) {
		return min(a, b)
	}
	return max(a, b)
}

// check refuses the limits, weights and lines that no claim can have.
func (c *collection) check(claims []int32) error {
	for _, i := range claims {
		line := int(c.records[i].line)
		switch {
		case c.limits != nil && !(c.limits.Values[i] > 0):
			return table.Faultf(line, "the limit in the column %q is %g; give an amount above 0, or empty the cell for no limit", c.limit.name, c.limits.Values[i])
		case c.line != nil && c.lines.of[i] < 0:
			return table.Faultf(line, "the claim has nothing in the column %q; give it a line", c.line.name)
		}
	}
	for i, r := range c.records {
		if c.weights != nil && !r.isTotal && c.isUsed(i) && c.weights.Values[i] < 0 {
			return table.Faultf(int(r.line), "the weight in the column %q is %g; it must be at least 0", c.weight.name, c.weights.Values[i])
		}
	}
	return nil
}

// pick returns the elements at some ascending indices, in the list's own memory.
func pick[T any](list []T, indices []int32) []T {
	for k, i := range indices {
		list[k] = list[i]
	}
	return list[:len(indices)]
}

func (c *collection) fill(claims []int32, dates []time.Time) {
	l := c.listing
	l.Amounts = pick(c.amounts.Values, claims)
	if dates != nil {
		l.Dates = pick(dates, claims)
		for k, date := range l.Dates {
			if date.IsZero() {
				l.Undated.add(int(c.records[claims[k]].line))
			}
		}
	}
	if c.limits != nil {
		l.Limits, l.LimitColumn = pick(c.limits.Values, claims), c.limit.name
	}
	if c.weights != nil {
		l.Weights = pick(c.weights.Values, claims)
	}
	if c.line != nil {
		l.Lines, l.LineNames, l.LineColumn = pick(c.lines.of, claims), c.lines.names, c.line.name
	}
	if c.claimID != nil {
		l.ClaimIDColumn = c.claimID.name
	}
}
