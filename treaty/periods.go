package treaty

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// unknownSpread is an outlook of which only the means are known.
var unknownSpread = priced.Outlook{Variance: priced.Figure{Value: math.NaN()}, Covariance: priced.Figure{Value: math.NaN()}}

// A recovery is what a cover pays in one period.
type recovery interface {
	risk
	// outlook has the expected reinstatement premium in base premiums.
	outlook() priced.Outlook
}

// byPeriod prices a cover period by period and adds it. of returns the recovery
// of period k from the claims that the cover takes in it; like has numbers that
// are equal for periods with the same terms.
func (b *builder) byPeriod(c priced.Cover, premium Principle, like func(k int) [2]float64, of func(k int, claims lattice.Sum) recovery) (err error) {
	c.Treaty = b.treaty
	c.Name = b.name()
	c.Base = make([]float64, priced.Periods(c.Period, b.Horizon))
	rate, quoted := premium.(Rate)
	switch {
	case premium == nil:
		return errNoPremium
	case b.Pattern().Dependent:
		return b.addDependent(c, premium)
	case b.periodic || quoted:
		if c.Premium, err = b.quoted(premium); err != nil {
			return err
		}
		for k := range c.Base {
			c.Base[k] = float64(rate) * c.Period
		}
	}
	if b.periodic {
		c.Outlook.Unknown = b.unpredictable()
		b.Covers = append(b.Covers, c)
		return nil
	}
	law := b.taken(c.Take)
	type key struct{ claims, terms string }
	type entry struct {
		recovery
		priced.Outlook
		price *float64
	}
	seen := map[key]*entry{}
	find := func(k int, end float64) *entry {
		count := lattice.CountOf(b.Book.Arrivals, float64(k)*c.Period, end)
		id := key{count.String(), fmt.Sprintf("%.11g", like(k))}
		if seen[id] == nil {
			r := of(k, lattice.Sum{Count: count, Claim: law})
			seen[id] = &entry{recovery: r, Outlook: r.outlook()}
		}
		return seen[id]
	}
	for k := range c.Base {
		end := float64(k+1) * c.Period
		e := find(k, end)
		if !quoted {
			if e.price == nil {
				e.price = new(float64)
				if *e.price, err = premium.price(e.recovery); err != nil {
					return err
				}
			}
			c.Base[k] = *e.price / (1 + e.Reinstatement.Value)
		}
		if end > b.Horizon*(1+1e-12) {
			if c.Largest > 0 { // settled after the horizon
				break
			}
			e = find(k, b.Horizon)
		}
		o := &c.Outlook
		o.Mean, o.Reinstatement = o.Mean.Plus(1, e.Mean), o.Reinstatement.Plus(c.Base[k], e.Reinstatement)
		o.Variance, o.Covariance = o.Variance.Plus(1, e.Variance), o.Covariance.Plus(1, e.Covariance)
	}
	if b.Pattern().Counted && len(c.Base) > 1 && c.Period != math.Round(c.Period) { // periods share a unit's count
		c.Outlook.Variance, c.Outlook.Covariance = unknownSpread.Variance, unknownSpread.Covariance
	}
	if !quoted {
		c.Premium = b.evenly(c.Base, c.Period)
	}
	b.Covers = append(b.Covers, c)
	return nil
}

// evenly returns the flow that pays each period's amount evenly over it.
func (b *builder) evenly(amounts []float64, period float64) priced.Flow {
	f := priced.Flow{Arrivals: b.Book.Arrivals}
	for _, amount := range amounts {
		if amount != amounts[0] {
			f.Terms = []priced.Term{{Weight: 1 / period, Period: period, Rate: func(t float64) float64 {
				return amounts[min(int(t/period), len(amounts)-1)]
			}}}
			return f
		}
	}
	f.Flat = amounts[0] / period
	return f
}
