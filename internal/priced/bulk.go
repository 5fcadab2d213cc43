package priced

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Bulk says how a class's small ordinary claims may go through the covers as
// totals, and not one by one.
type Bulk struct {
	// Below is the largest gross claim for which the rest holds. It may be 0 or infinite.
	Below float64
	// Takes has, for each cover, what it takes of such a claim, or nil for nothing.
	// Give the total over any claims of one period to Ledger.Pool.
	Takes []severity.Map
	// Keep is what is left of the claim if every Aggregate cover pays nothing.
	Keep severity.Map
}

// Bulk returns that of a class of ordinary claims.
func (p *Program) Bulk(class int) Bulk {
	b := Bulk{Below: num.Inf, Takes: make([]severity.Map, len(p.Covers)), Keep: severity.Share(1)}
	var seen severity.Map
	// Behind a cover that pays by its total, seen is only the most that can be left.
	behind, byTotal := false, false
	for i := range p.Covers {
		c := &p.Covers[i]
		if i == 0 || c.Treaty != p.Covers[i-1].Treaty {
			seen, behind = b.Keep, byTotal
		}
		own := c.Take[class]
		if c.Index != nil {
			own = indexed(own, slices.Min(c.Index))
		}
		take := seen.Then(own)
		switch from := attachment(take); {
		case isZero(take):
		case behind || c.Largest > 0 || c.Index != nil || c.ProRataTime || c.Aggregate && from > 0:
			b.Below = min(b.Below, from)
		case c.Aggregate:
			b.Takes[i], byTotal = take, true
		default:
			b.Takes[i], b.Keep = take, b.Keep.Plus(-c.Share, take)
		}
	}
	return b
}

// Pool is Absorb for what a cover takes of some claims of a line, to which it credits the recovery.
func (l *Ledger) Pool(i, line int, amount float64) (paid, premium float64) {
	paid, premium = l.Absorb(i, amount)
	l.Recovered[line] += paid
	return paid, premium
}

// Relief returns what Absorb would now pay less the premium that it would charge, for a
// cover that is not ProRataTime. It changes nothing.
func (l *Ledger) Relief(i int, amount float64) float64 {
	c, a := &l.covers[i], &l.books[i]
	if c.Period == 0 {
		return amount
	}
	used := c.Used(a.total+amount, a.period)
	return c.Share*(used-a.used) - c.Base[a.period]*(c.Reinstated(used, a.period)-c.Reinstated(a.used, a.period))
}

// Even reports whether cover i would now answer for all of an amount, or for none
// of it. The order of the claims that make it up then matters to no line's credit.
func (l *Ledger) Even(i int, amount float64) bool {
	c, a := &l.covers[i], &l.books[i]
	if !c.Aggregate {
		return true
	}
	more := c.Used(a.total+amount, a.period) - a.used
	return more == 0 || math.Abs(more-amount) <= 1e-12*(a.total+amount)
}
