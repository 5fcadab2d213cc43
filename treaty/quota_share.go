package treaty

import (
	"errors"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A QuotaShare leaves the insurer the share Retained of each claim.
type QuotaShare struct {
	Retained float64
	Premium  Principle
}

func (q QuotaShare) cede(b *builder) error {
	if err := demand(q.Retained >= 0 && q.Retained <= 1, "retained is %g; give a share from 0 to 1", q.Retained); err != nil {
		return err
	}
	return b.proportional(b.same(severity.Share(1-q.Retained)), q.Premium)
}

// proportional adds a cover that pays a share of each claim, and so may take a
// share of the gross premium.
func (b *builder) proportional(take []severity.Map, premium Principle) error {
	terms, shared := premium.(Proportional)
	if !shared {
		return b.perClaim(take, premium)
	}
	if err := errors.Join(
		demand(terms.Commission >= 0 && terms.Commission <= 1, "the commission is %g; give a share from 0 to 1", terms.Commission),
		b.perClaim(take, Rate(0)),
	); err != nil {
		return err
	}
	c := &b.Covers[len(b.Covers)-1]
	share, err := b.cededShare(c)
	c.Premium = c.Premium.Plus((1-terms.Commission)*share, b.Gross)
	return err
}

// cededShare returns a proportional cover's expected payments over the expected gross claims.
func (b *builder) cededShare(c *priced.Cover) (float64, error) {
	gross := severity.Mean(b.Book.Claim())
	if b.periodic {
		return b.shareOfRest(c, b.Claims()*gross)
	}
	if gross > 0 && num.Finite(gross) {
		return severity.Mean(b.taken(c.Take)) / gross, nil
	}
	// Without a mean, the ratio is that of the largest claims.
	part := b.Keep[0].Then(c.Take[0])
	return part[len(part)-1].Slope, demand(b.Book.Profile == nil, "the claims have no mean, so the treaty's share of them is not defined; give a rate")
}

// shareOfRest is cededShare behind a treaty with a period. A flat share of what
// that leaves has a known mean, though not a known law.
func (b *builder) shareOfRest(c *priced.Cover, gross float64) (float64, error) {
	left := priced.Figure{Value: gross}
	for _, earlier := range b.Covers[:len(b.Covers)-1] {
		if earlier.Outlook.Unknown != "" {
			left.Value = num.Inf
		}
		left = left.Plus(-1, earlier.Outlook.Mean)
	}
	share := c.Take[0][0].Slope
	for _, m := range c.Take {
		if m[0].Slope != share || !num.Finite(left.Value) || gross == 0 {
			_, err := b.quoted(nil)
			return 0, err
		}
	}
	c.Outlook = unknownSpread
	c.Outlook.Mean = c.Outlook.Mean.Plus(share, left)
	return c.Outlook.Mean.Value / gross, nil
}
