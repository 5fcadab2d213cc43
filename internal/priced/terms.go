package priced

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A Corridor leaves the insurer the share Retained of a period's total between
// From and To times the cover's Subject premium.
type Corridor struct{ From, To, Retained float64 }

func (c *Corridor) kept(total, subject float64) float64 {
	return c.Retained * min(max(total-c.From*subject, 0), (c.To-c.From)*subject)
}

// A Commission is one that depends on a period's loss ratio. All its rates are
// shares of the cover's Subject premium.
type Commission struct {
	// Provisional is the commission that the base premium allows for.
	Provisional float64
	// LossRatios ascend, and Rates has the final commission at each. Without any,
	// the provisional one is final.
	LossRatios, Rates []float64
	// ProfitShare of what is left after the commission, the Margin and the claims
	// is paid too. With CarryForward, deficits must be earned back first.
	ProfitShare, Margin float64
	CarryForward        bool
}

// Final returns the commission at a loss ratio, profit commission aside.
func (c *Commission) Final(lossRatio float64) float64 {
	for i, next := range c.LossRatios {
		switch {
		case lossRatio >= next:
		case i == 0:
			return c.Rates[0]
		default:
			before := c.LossRatios[i-1]
			return c.Rates[i-1] + (c.Rates[i]-c.Rates[i-1])*(lossRatio-before)/(next-before)
		}
	}
	if len(c.Rates) == 0 {
		return c.Provisional
	}
	return c.Rates[len(c.Rates)-1]
}

// Account returns, for a period's premium and claims, the commission beyond the
// provisional one, and the profit before any deficit.
func (c *Commission) Account(premium, claims float64) (further, profit float64) {
	if premium == 0 {
		return 0, -claims
	}
	final := c.Final(claims / premium)
	return (final - c.Provisional) * premium, premium*(1-final-c.Margin) - claims
}

// A Swing makes a period's premium Factor times the claims, but from Min to Max
// times the cover's Subject premium. The base premium is a deposit.
type Swing struct{ Factor, Min, Max float64 }

// Settlement returns what the insurer owes when a period ends with a use of z,
// which is negative for a refund. It takes the deficit that a profit commission
// has brought forward, and returns the one to carry on.
func (c *Cover) Settlement(z float64, period int, deficit float64) (due, carried float64) {
	if s := c.Swing; s != nil {
		subject := c.Subject[period]
		return c.Share*min(max(s.Factor*z, s.Min*subject), s.Max*subject) - c.Base[period], 0
	}
	if c.Commission == nil {
		return 0, 0
	}
	further, profit := c.Commission.Account(c.Subject[period], z)
	profit -= deficit
	if c.Commission.CarryForward {
		carried = max(-profit, 0)
	}
	return -further - c.Commission.ProfitShare*max(profit, 0), carried
}

// Total returns the least total of a period for which the cover answers for z,
// or for its cap if that is less. A corridor that it would begin at is passed.
func (c *Cover) Total(z float64, period int) float64 {
	z = min(z, c.Cap[period])
	if r := c.Corridor; r != nil && z >= r.From*c.Subject[period] {
		into, width := z-r.From*c.Subject[period], (r.To-r.From)*c.Subject[period]
		if into < (1-r.Retained)*width {
			return r.From*c.Subject[period] + into/(1-r.Retained)
		}
		return z + r.Retained*width
	}
	return z + c.Deductible[period]
}

// Kinks returns the totals of a period, from 0 to beyond the last that matters,
// between which a cover with a Subject pays and is paid linearly.
func (c *Cover) Kinks(period int) []float64 {
	subject := c.Subject[period]
	uses := []float64{0, c.Cap[period]}
	for k := range c.Reinstatements {
		uses = append(uses, float64(k+1)*c.Limit*c.index(period))
	}
	end := 1.5 * subject
	if s := c.Swing; s != nil {
		end = 1.5 * s.Max * subject
		uses = append(uses, s.Min*subject/s.Factor, s.Max*subject/s.Factor)
	}
	if c.Commission != nil {
		for _, ratio := range c.Commission.kinks() {
			uses = append(uses, ratio*subject)
		}
	}
	var totals []float64
	if r := c.Corridor; r != nil {
		totals = append(totals, r.From*subject, r.To*subject)
	}
	for _, z := range uses {
		total := c.Total(z, period)
		remote := c.Swing != nil && total > 4*end && z > c.Swing.Max*subject/c.Swing.Factor // as a layer's cap may be
		if num.Finite(total) && !remote {
			totals = append(totals, total)
		}
	}
	return num.Cuts(0, max(end, 1.2*slices.Max(totals), 1e-9*subject), totals...)
}

// kinks returns the loss ratios of the scale, and those at which the profit is 0.
func (c *Commission) kinks() []float64 {
	ratios := slices.Clone(c.LossRatios)
	cuts := num.Cuts(0, 1, ratios...)
	for i := 1; i < len(cuts) && c.ProfitShare > 0; i++ {
		_, before := c.Account(1, cuts[i-1])
		_, after := c.Account(1, cuts[i])
		if before != after && before*after <= 0 {
			ratios = append(ratios, cuts[i-1]+(cuts[i]-cuts[i-1])*before/(before-after))
		}
	}
	return ratios
}
