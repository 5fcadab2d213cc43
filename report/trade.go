package report

import (
	"cmp"
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/quantity"
)

// baseOf returns what the programs at a point are compared with: the first without
// treaties, or else the one that needs most capital. It is nil if none has a model.
func baseOf(point []*campaign.Entry) *campaign.Entry {
	point = modelled(point)
	if len(point) == 0 {
		return nil
	}
	if i := slices.IndexFunc(point, func(e *campaign.Entry) bool { return len(e.Treaties) == 0 }); i >= 0 {
		return point[i]
	}
	return slices.MaxFunc(point, func(a, b *campaign.Entry) int {
		return cmp.Compare(figureOf(a, quantity.RequiredCapital).value, figureOf(b, quantity.RequiredCapital).value)
	})
}

// paysOwners reports whether money passes between an entry's surplus and its owners.
func paysOwners(e *campaign.Entry) bool { return e.Dividends != nil || e.Injections != nil }

// profit returns what an entry is expected to earn by the horizon. Where any program pays
// its owners, the final surplus no longer tells, and it is the underwriting profit.
func (v *view) profit(e *campaign.Entry) figure {
	if v.some(paysOwners) {
		return figureOf(e, quantity.Drift).times(e.Model.Horizon)
	}
	return figureOf(e, quantity.TerminalMean).minus(given(e.Model.Initial))
}

// cost returns what an entry's reinsurers are expected to receive, less what they pay.
func cost(e *campaign.Entry) figure {
	if len(e.Treaties) == 0 {
		return given(0)
	}
	return figureOf(e, quantity.ReinsurancePremium).times(e.Model.Horizon).minus(figureOf(e, quantity.CededMean))
}

// A trade is what a program does to profit and capital, against its base.
type trade struct{ profitGivenUp, capitalSaved figure }

func (v *view) trade(e, base *campaign.Entry) trade {
	t := trade{
		profitGivenUp: v.profit(base).minus(v.profit(e)),
		capitalSaved:  figureOf(base, quantity.RequiredCapital).minus(figureOf(e, quantity.RequiredCapital)),
	}
	// Without interest that is the cost of the reinsurance, whose error leaves out the claims that both keep.
	dearer := cost(e).minus(cost(base))
	if e.Model.Interest == 0 && dearer.known() && t.profitGivenUp.source != solved {
		t.profitGivenUp = dearer
	}
	return t
}

func (t trade) known() bool { return t.profitGivenUp.known() && t.capitalSaved.known() }

// saves reports whether the capital saved is beyond noise.
func (t trade) saves() bool {
	return t.known() && t.capitalSaved.value > 0 && t.capitalSaved.differs(given(0))
}

// price returns the profit given up for each unit of capital saved.
func (t trade) price() figure {
	price := t.profitGivenUp.over(t.capitalSaved)
	if price.source == solved {
		price.err = max(price.err, 1e-4*price.value, -1e-4*price.value) // three digits are all that it is read to
	}
	return price
}
