package priced

import (
	"math"
	"slices"
)

// A Ledger applies a program's covers to the occurrences of one path, in their order.
type Ledger struct {
	// Now is the time of the occurrence in hand, which the caller sets. Only
	// reinstatements pro rata to time depend on it.
	Now float64
	// Next is when the next period ends; infinite if none does by the horizon.
	Next float64

	// Ceded, Reinstated and Settled total the recoveries, the reinstatement
	// premiums, and the premiums less commissions due at the ends of periods.
	Ceded, Reinstated, Settled float64
	// Totals has the same by cover, and Recovered the recoveries by line.
	Totals    []Totals
	Recovered []float64

	// Paid holds what each cover paid in the last call of Claim, Event or Close.
	Paid []float64
	// Net is what was left of the last occurrence, before any premium.
	Net float64

	program *Program
	covers  []Cover
	books   []account
	// The amounts of an event's hits: left now, left to the treaty in hand, and taken by the cover in hand.
	left, seen, taken []float64
}

// Totals are those of one cover on a path so far.
type Totals struct {
	// Premiums are those beyond the base premium: reinstatements and settlements.
	Payments, Premiums float64
	// Exhausted is set if its cap was used up in some period.
	Exhausted bool
}

// An account is the state of one cover within its period.
type account struct {
	period      int
	end, index  float64
	total, used float64
	// deficit is what a profit commission has brought forward.
	deficit float64
	largest []lineAmount // ascending
	// attaches is the largest ordinary claim of which the cover takes nothing in any class, before indexation.
	attaches float64
}

type lineAmount struct {
	line   int
	amount float64
}

// NewLedger returns a ledger at time 0.
func (p *Program) NewLedger() *Ledger {
	l := &Ledger{
		program: p, covers: p.Covers, books: make([]account, len(p.Covers)),
		Paid: make([]float64, len(p.Covers)), Totals: make([]Totals, len(p.Covers)), Recovered: make([]float64, len(p.Lines)),
	}
	for i, c := range p.Covers {
		l.books[i].attaches = math.Inf(1)
		for class, take := range c.Take {
			if !p.Classes[class].Event {
				l.books[i].attaches = min(l.books[i].attaches, attachment(take))
			}
		}
	}
	l.Reset()
	return l
}

// Reset goes back to time 0.
func (l *Ledger) Reset() {
	l.Now, l.Next = 0, math.Inf(1)
	l.Ceded, l.Reinstated, l.Settled = 0, 0, 0
	clear(l.Recovered)
	for i := range l.books {
		l.Totals[i] = Totals{}
		l.books[i].deficit = 0
		l.open(i, 0)
	}
}

func (l *Ledger) open(i, period int) {
	a, horizon := &l.books[i], l.program.Horizon
	a.period = period
	a.index = l.covers[i].index(period)
	a.total, a.used = 0, 0
	a.largest = a.largest[:0]
	switch a.end = float64(period+1) * l.covers[i].Period; {
	case a.end == 0 || a.end > horizon*(1+1e-12):
		a.end = math.Inf(1)
	case a.end > horizon*(1-1e-12):
		a.end = horizon
	}
	if a.end < l.Next {
		l.Next = a.end
	}
}

// Close ends the periods that end at Next. It returns what the insurer receives
// then, all covers netted, which is negative where it owes premium or commission.
func (l *Ledger) Close() (settled float64) {
	now := l.Next * (1 + 1e-13) // periods that end together but for rounding
	l.Next = math.Inf(1)
	for i := range l.books {
		a := &l.books[i]
		l.Paid[i] = 0
		if a.end > now {
			l.Next = min(l.Next, a.end)
			continue
		}
		for _, x := range a.largest {
			l.Paid[i] += x.amount
			l.Recovered[x.line] += x.amount
		}
		var due float64
		due, a.deficit = l.covers[i].Settlement(a.used, a.period, a.deficit)
		l.Totals[i].Payments += l.Paid[i]
		l.Totals[i].Premiums += due
		l.Ceded += l.Paid[i]
		l.Settled += due
		settled += l.Paid[i] - due
		l.open(i, a.period+1)
	}
	return settled
}

// Claim passes an ordinary gross claim of a class through the covers. It returns
// the insurer's outgo: what is left of the claim, plus reinstatement premiums.
func (l *Ledger) Claim(gross float64, class int) (outgo float64) { return l.From(0, gross, class) }

// From is Claim for the covers from the first of some treaty on, given what the
// ones before it have left.
func (l *Ledger) From(first int, amount float64, class int) (outgo float64) {
	line := l.program.Classes[class].Line
	left, seen, treaty := amount, amount, -1
	for i := first; i < len(l.covers); i++ {
		c, a := &l.covers[i], &l.books[i]
		if c.Treaty != treaty {
			seen, treaty = left, c.Treaty
		}
		var paid float64
		if a.index == 1 {
			paid = c.Take[class].At(seen)
		} else {
			paid = a.index * c.Take[class].At(seen/a.index)
		}
		switch {
		case paid == 0:
		case c.Largest > 0:
			a.rank(line, paid, c.Largest)
			paid = 0
		default:
			var premium float64
			paid, premium = l.Absorb(i, paid)
			outgo += premium
		}
		l.Paid[i] = paid
		if left -= paid; left < 0 {
			left = 0
		}
	}
	l.Net = left
	l.Recovered[line] += amount - left
	return outgo + left
}

// Event is Claim for an event of a source, with a gross amount for each of its
// hits. A recovery is credited to the lines in proportion to what each brought.
func (l *Ledger) Event(source int, amounts []float64) (outgo float64) {
	first, hits := l.program.First[source], l.program.Sources[source].Hits
	l.left = append(l.left[:0], amounts...)
	l.taken = append(l.taken[:0], amounts...)
	for i := range l.covers {
		c, a := &l.covers[i], &l.books[i]
		if i == 0 || c.Treaty != l.covers[i-1].Treaty {
			l.seen = append(l.seen[:0], l.left...)
		}
		brought := 0.0
		for h, x := range l.seen {
			l.taken[h] = a.index * c.Take[first+h].At(x/a.index)
			brought += l.taken[h]
			if c.Largest > 0 && l.taken[h] > 0 {
				a.rank(hits[h].Line, l.taken[h], c.Largest)
			}
		}
		amount := brought
		if c.Event != nil {
			amount = a.index * c.Event.At(brought/a.index)
		}
		if l.Paid[i] = 0; amount == 0 || c.Largest > 0 {
			continue
		}
		paid, premium := l.Absorb(i, amount)
		l.Paid[i] = paid
		outgo += premium
		for h, x := range l.taken {
			l.left[h] = max(l.left[h]-paid*(x/brought), 0)
		}
	}
	l.Net = 0
	for h, x := range l.left {
		l.Net += x
		l.Recovered[hits[h].Line] += amounts[h] - x
	}
	return outgo + l.Net
}

// Quiet returns an amount up to which From would now leave any claim as it is.
func (l *Ledger) Quiet(first int) float64 {
	quiet := math.Inf(1)
	for i := first; i < len(l.covers); i++ {
		a := &l.books[i]
		if n := len(a.largest); n > 0 && n == l.covers[i].Largest {
			quiet = min(quiet, a.largest[0].amount)
		} else {
			quiet = min(quiet, a.index*a.attaches)
		}
	}
	return quiet
}

// Absorb gives cover i, which is not on the largest claims, an amount that it
// takes. It returns the recovery and the reinstatement premium that fall due.
// Unless the cover is ProRataTime they depend on totals alone, so the amount may
// be that of several claims.
func (l *Ledger) Absorb(i int, amount float64) (paid, premium float64) {
	c, a, totals := &l.covers[i], &l.books[i], &l.Totals[i]
	if c.Period == 0 {
		l.Ceded += amount
		totals.Payments += amount
		return amount, 0
	}
	a.total += amount
	used := c.Used(a.total, a.period)
	if used >= c.Cap[a.period]*(1-1e-12) {
		totals.Exhausted = true
	}
	if used <= a.used {
		return 0, 0
	}
	paid = c.Share * min(used-a.used, amount) // the difference may round above it
	if len(c.Reinstatements) > 0 {
		premium = c.Base[a.period] * (c.Reinstated(used, a.period) - c.Reinstated(a.used, a.period))
		if c.ProRataTime {
			premium *= min(max(float64(a.period+1)-l.Now/c.Period, 0), 1)
		}
	}
	a.used = used
	l.Ceded += paid
	l.Reinstated += premium
	totals.Payments += paid
	totals.Premiums += premium
	return paid, premium
}

// rank keeps an amount if it is among the count largest so far.
func (a *account) rank(line int, amount float64, count int) {
	if len(a.largest) == count && amount <= a.largest[0].amount {
		return
	}
	i, _ := slices.BinarySearchFunc(a.largest, amount, func(x lineAmount, amount float64) int {
		if x.amount < amount {
			return -1
		}
		return 1
	})
	if len(a.largest) < count {
		a.largest = slices.Insert(a.largest, i, lineAmount{line, amount})
		return
	}
	copy(a.largest, a.largest[1:i])
	a.largest[i-1] = lineAmount{line, amount}
}
