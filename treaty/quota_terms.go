package treaty

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// A LossCorridor leaves the insurer the share Retained of a quota share's claims
// between the loss ratios From and To, as they occur.
type LossCorridor struct{ From, To, Retained float64 }

// A SlidingCommission has a commission for each of some ascending loss ratios. It
// is linear between them and flat outside, is read after the corridor and the cap,
// and is settled against the premium's provisional one when a period ends.
type SlidingCommission struct{ LossRatios, Commissions []float64 }

// A ProfitCommission pays the insurer, when a period ends, the Share of what is
// left of the ceded premium after the final commission, the reinsurer's Margin on
// that premium, and the claims. With CarryForward, deficits are earned back first.
type ProfitCommission struct {
	Share, Margin float64
	CarryForward  bool
}

// firstTerm returns the key of the first of the quota share's terms per period, if it has any.
func (q QuotaShare) firstTerm() string {
	switch {
	case q.Corridor != nil:
		return "loss_corridor"
	case q.LossRatioCap != nil:
		return "loss_ratio_cap"
	case q.SlidingCommission != nil:
		return "sliding_commission"
	case q.ProfitCommission != nil:
		return "profit_commission"
	}
	return ""
}

func (q QuotaShare) validateTerms() error {
	key := q.firstTerm()
	if _, proportional := q.Premium.(Proportional); key != "" && !proportional {
		return at(key, fmt.Errorf("its %s refers to the ceded premium, so it needs premium: {principle: proportional}", key))
	}
	return cmp.Or(
		at("loss_corridor", q.Corridor.validate()),
		at("loss_ratio_cap", demand(q.LossRatioCap == nil || *q.LossRatioCap >= 0, "the loss ratio cap must be at least 0")),
		at("sliding_commission", q.SlidingCommission.validate()),
		at("profit_commission", q.ProfitCommission.validate()),
	)
}

func (c *LossCorridor) validate() error {
	if c == nil {
		return nil
	}
	return cmp.Or(
		demand(c.From >= 0 && num.Finite(c.From) && num.Finite(c.To),
			"the corridor's loss ratios must be finite and at least 0; for no end, use loss_ratio_cap"),
		demand(c.To >= c.From, "the corridor ends at a loss ratio of %g, before it starts at %g; `to` is its upper end, "+
			"not its width", c.To, c.From),
		demand(c.Retained >= 0 && c.Retained <= 1, "the corridor's retained is %g; give a share from 0 to 1", c.Retained),
	)
}

func (s *SlidingCommission) validate() error {
	if s == nil {
		return nil
	}
	if len(s.LossRatios) == 0 || len(s.LossRatios) != len(s.Commissions) {
		return errors.New("a sliding scale needs at least one loss ratio, and a commission for each")
	}
	for i, ratio := range s.LossRatios {
		commission, before := s.Commissions[i], max(i-1, 0)
		if err := cmp.Or(
			demand(ratio >= 0 && num.Finite(ratio), "the scale's loss ratios must be finite and at least 0"),
			demand(commission >= 0 && commission <= 1, "the scale has a commission of %g; give a share from 0 to 1", commission),
			demand(i == 0 || ratio > s.LossRatios[before],
				"the scale is out of order: the loss ratio %g follows %g; list it from the lowest loss ratio up, each once",
				ratio, s.LossRatios[before]),
		); err != nil {
			return at(fmt.Sprint(i), err)
		}
	}
	return nil
}

func (p *ProfitCommission) validate() error {
	return demand(p == nil || p.Share >= 0 && p.Share <= 1 && p.Margin >= 0 && p.Margin <= 1,
		"a profit commission's share and margin are shares from 0 to 1")
}

// addTerms gives the cover those terms that can change anything. share is the ceded share of the subject premium.
func (q QuotaShare) addTerms(b *builder, c *priced.Cover, share float64) error {
	if k := q.Corridor; k != nil && k.To > k.From && k.Retained > 0 {
		c.Corridor = &priced.Corridor{From: k.From, To: k.To, Retained: k.Retained}
	}
	capped := q.LossRatioCap != nil && num.Finite(*q.LossRatioCap)
	c.Aggregate, c.Commission = capped || c.Corridor != nil, q.commission(b)
	if !c.Aggregate && !c.Settles() {
		return nil
	}
	err := b.setPeriod(c, q.Period)
	if err != nil {
		return err
	}
	if c.Subject, err = b.subjects(q.firstTerm(), c.Period); err != nil {
		return err
	}
	for k := range c.Subject {
		if c.Subject[k] *= share; capped {
			c.Cap[k] = *q.LossRatioCap * c.Subject[k]
		}
	}
	return nil
}

// commission returns nil where the provisional commission is all that there is.
func (q QuotaShare) commission(b *builder) *priced.Commission {
	c := &priced.Commission{Provisional: q.Premium.(Proportional).Commission}
	differs := func(rate float64) bool { return rate != c.Provisional }
	if s := q.SlidingCommission; s != nil && slices.ContainsFunc(s.Commissions, differs) {
		c.LossRatios, c.Rates = slices.Clone(s.LossRatios), slices.Clone(s.Commissions)
		for i := 1; i < len(c.Rates); i++ {
			if c.Rates[i] > c.Rates[i-1] {
				b.warn("sliding_commission", "its commission rises with the loss ratio from %g on, "+
					"where a sliding scale usually falls", c.LossRatios[i-1])
				break
			}
		}
	}
	if p := q.ProfitCommission; p != nil && p.Share > 0 {
		c.ProfitShare, c.Margin, c.CarryForward = p.Share, p.Margin, p.CarryForward
	}
	if c.Rates == nil && c.ProfitShare == 0 {
		return nil
	}
	return c
}
