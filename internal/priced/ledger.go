package priced

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/process/severity"
)

// A Ledger applies a program's covers to the claims of one path, in their order.
type Ledger struct {
	// Ceded and Reinstated total the recoveries and reinstatement premiums so far.
	Ceded, Reinstated float64
	// Paid holds what each cover paid in the last call of Claim or Close.
	Paid []float64
	// Next is when the next period ends; infinite if none does by the horizon.
	Next float64

	covers  []Cover
	books   []account
	horizon float64
}

// An account is the state of one cover within its period.
type account struct {
	period      int
	end         float64
	total, used float64
	largest     []float64 // ascending
	// attaches is the largest claim of which the cover takes nothing in any class.
	attaches float64
}

// NewLedger returns a ledger at time 0.
func (p *Program) NewLedger() *Ledger {
	l := &Ledger{covers: p.Covers, horizon: p.Horizon, Paid: make([]float64, len(p.Covers)), books: make([]account, len(p.Covers))}
	for i, c := range p.Covers {
		l.books[i].attaches = math.Inf(1)
		for _, take := range c.Take {
			if k := slices.IndexFunc(take, func(s severity.Segment) bool { return s.Slope > 0 }); k >= 0 {
				l.books[i].attaches = min(l.books[i].attaches, take[k].From)
			}
		}
	}
	l.Reset()
	return l
}

// Reset goes back to time 0.
func (l *Ledger) Reset() {
	l.Ceded, l.Reinstated, l.Next = 0, 0, math.Inf(1)
	for i := range l.books {
		l.open(i, 0)
	}
}

func (l *Ledger) open(i, period int) {
	a := &l.books[i]
	a.period, a.total, a.used, a.largest = period, 0, 0, a.largest[:0]
	switch a.end = float64(period+1) * l.covers[i].Period; {
	case a.end == 0 || a.end > l.horizon*(1+1e-12):
		a.end = math.Inf(1)
	case a.end > l.horizon*(1-1e-12):
		a.end = l.horizon
	}
	if a.end < l.Next {
		l.Next = a.end
	}
}

// Close ends the periods that end at Next, and returns what is settled then.
func (l *Ledger) Close() (settled float64) {
	now := l.Next
	l.Next = math.Inf(1)
	for i := range l.books {
		a := &l.books[i]
		l.Paid[i] = 0
		if a.end > now {
			l.Next = min(l.Next, a.end)
			continue
		}
		for _, x := range a.largest {
			l.Paid[i] += x
		}
		settled += l.Paid[i]
		l.open(i, a.period+1)
	}
	l.Ceded += settled
	return settled
}

// Claim passes a gross claim of a class through the covers. It returns the
// insurer's outgo: what is left of the claim, plus reinstatement premiums.
func (l *Ledger) Claim(gross float64, class int) (outgo float64) { return l.From(0, gross, class) }

// From is Claim for the covers from the first of some treaty on, given what the
// ones before it have left.
func (l *Ledger) From(first int, left float64, class int) (outgo float64) {
	seen, treaty := left, -1
	for i := first; i < len(l.covers); i++ {
		c := &l.covers[i]
		if c.Treaty != treaty {
			seen, treaty = left, c.Treaty
		}
		paid := c.Take[class].At(seen)
		switch {
		case c.Largest > 0:
			l.books[i].rank(paid, c.Largest)
			paid = 0
		case paid > 0:
			var premium float64
			paid, premium = l.Absorb(i, paid)
			outgo += premium
		}
		l.Paid[i] = paid
		if left -= paid; left < 0 {
			left = 0
		}
	}
	return outgo + left
}

// Quiet returns an amount up to which From would now leave any claim as it is.
func (l *Ledger) Quiet(first int) float64 {
	quiet := math.Inf(1)
	for i := first; i < len(l.covers); i++ {
		a := &l.books[i]
		if n := len(a.largest); n > 0 && n == l.covers[i].Largest {
			quiet = min(quiet, a.largest[0])
		} else {
			quiet = min(quiet, a.attaches)
		}
	}
	return quiet
}

// Absorb gives cover i, which is not on the largest claims, an amount that it
// takes. It returns the recovery and the reinstatement premium that fall due.
// They depend on totals alone, so the amount may be that of several claims.
func (l *Ledger) Absorb(i int, amount float64) (paid, premium float64) {
	c, a := &l.covers[i], &l.books[i]
	if c.Period == 0 {
		l.Ceded += amount
		return amount, 0
	}
	a.total += amount
	used := c.Used(a.total, a.period)
	if used == a.used {
		return 0, 0
	}
	paid = c.Share * min(used-a.used, amount) // the difference may round above it
	if len(c.Reinstatements) > 0 {
		premium = c.Base[a.period] * (c.Reinstated(used) - c.Reinstated(a.used))
	}
	a.used = used
	l.Ceded, l.Reinstated = l.Ceded+paid, l.Reinstated+premium
	return paid, premium
}

// rank keeps x if it is among the count largest so far.
func (a *account) rank(x float64, count int) {
	if len(a.largest) == count && x <= a.largest[0] {
		return
	}
	i, _ := slices.BinarySearch(a.largest, x)
	if len(a.largest) < count {
		a.largest = slices.Insert(a.largest, i, x)
		return
	}
	copy(a.largest, a.largest[1:i])
	a.largest[i-1] = x
}
