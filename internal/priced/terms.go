package priced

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
