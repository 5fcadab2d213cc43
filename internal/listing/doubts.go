package listing

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ruinsim/ruinsim/internal/table"
	"github.com/ruinsim/ruinsim/internal/text"
)

// countTotals also remarks on the rows that may have been taken for the wrong kind.
func (c *collection) countTotals() {
	l := c.listing
	var unproven, kept, huge Rows
	var group subtotal
	for i, r := range c.records {
		x := c.amounts.Values[i]
		switch {
		case r.isTotal:
			if l.Totals.add(int(r.line)); !r.addsUp && r.label != statisticLabel {
				unproven.add(int(r.line))
			}
			group = subtotal{}
			continue
		case r.label == totalLabel || r.label != noLabel && r.unlike:
			kept.add(int(r.line))
		case r.unlike && group.terms >= 3 && x > 0.8*group.sum, r.bare && r.unlike && i == len(c.records)-1:
			huge.add(int(r.line))
		}
		group = subtotal{group.sum + x, group.terms + 1}
	}
	l.doubt(unproven.describe("taken for a total and left out, though not the sum of the claims beside it: see whether claims are missing"))
	l.doubt(kept.describe("labelled like a total but kept as a claim, since it is no sum of other rows"))
	l.doubt(huge.describe("unlike the others but kept as a claim, since it is no sum of other rows: remove it if it is a total"))
}

// dropStrays empties the dates that lie far from all others, unless the user's period takes them in.
func (c *collection) dropStrays(dates []time.Time) {
	first, last := bulk(dates)
	if from := c.options.From; !from.IsZero() && from.Before(first) {
		first = from
	}
	if c.options.To.After(last) {
		last = c.options.To
	}
	var strays Rows
	var example time.Time
	for i, date := range dates {
		if date.IsZero() || !date.Before(first) && !date.After(last) {
			continue
		}
		if dates[i] = (time.Time{}); c.isUsed(i) {
			if strays.add(int(c.records[i].line)); strays.Count == 1 {
				example = date
			}
		}
	}
	c.listing.doubt(strays.describe(fmt.Sprintf("dated far from the rest, such as %s, and taken to have no date; if that date is true, give it within %s",
		example.Format(time.DateOnly), "--from and --to")))
}

func (c *collection) remarkOnRepeats(claims []int32) {
	if c.number == nil {
		return
	}
	numbers := pick(c.numbers, claims)
	sorted := slices.Sorted(slices.Values(numbers))
	repeats, example := 0, uint64(0)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] != 0 && sorted[i] == sorted[i-1] {
			repeats++
		}
	}
	if repeats == 0 {
		return
	}
	var lines []int32
	for k, number := range numbers {
		if at, _ := slices.BinarySearch(sorted, number); example == 0 && at+1 < len(sorted) && sorted[at+1] == number {
			example = number
		}
		if number == example && example != 0 {
			if lines = append(lines, c.records[claims[k]].line); len(lines) == 2 {
				break
			}
		}
	}
	mend := "if the rows are payments, add up those of each claim first"
	if c.options.Flags {
		mend = "if the rows are payments, " + c.options.setting("claim_id", c.number.name) + " adds up those of each claim"
	}
	c.listing.doubt(fmt.Sprintf("claim numbers repeat in the column %q, on %s (lines %d and %d share one), and each row is taken as a claim; %s",
		c.number.name, text.Count(repeats, "row"), lines[0], lines[1], mend))
}

func (c *collection) remarkOnCurrencies(claims []int32) {
	if c.currency == nil {
		return
	}
	counts := make([]int, len(c.currencies.names))
	for _, i := range claims {
		if k := c.currencies.of[i]; k >= 0 {
			counts[k]++
		}
	}
	var found []string
	for k, n := range counts {
		if n > 0 && len(found) < 8 {
			found = append(found, fmt.Sprintf("%s in %s", text.Count(n, "claim"), table.Excerpt(c.currencies.names[k])))
		}
	}
	if len(found) > 1 {
		c.listing.doubt(fmt.Sprintf("the column %q has several currencies (%s), and the amounts are taken as they stand; "+
			"unless they are already converted to one, the result means nothing", c.currency.name, strings.Join(found, ", ")))
	}
}
