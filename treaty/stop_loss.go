package treaty

import (
	"cmp"
	"errors"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A StopLoss pays a period's retained total above a retention, up to Limit,
// which is math.Inf(1) for none.
type StopLoss struct {
	// Give Retention as an amount, or LossRatio as a multiple of the period's
	// subject premium.
	Retention, LossRatio float64
	// Likewise give Limit as an amount, or LimitRatio as a multiple of that premium.
	Limit, LimitRatio float64
	// Period is the length of the contract period; 0 means the horizon.
	Period  float64
	Premium Principle
	// Coinsurance is the share of the cover that is not placed.
	Coinsurance float64
	Scope       *Scope
}

func (s StopLoss) periods() []float64 { return []float64{s.Period} }

func (s StopLoss) validate() error {
	return errors.Join(
		demand(s.Retention >= 0 && s.LossRatio >= 0 && num.Finite(s.Retention+s.LossRatio+s.LimitRatio) && s.Limit >= 0,
			"its retention must be finite, and it and the limit at least 0"),
		demand(s.Retention == 0 || s.LossRatio == 0, "it has both a retention and a loss ratio; give one"),
		demand(s.LimitRatio == 0 || s.LimitRatio > 0 &&
			s.Limit == 0, "give its limit as an amount or as a ratio above 0, not both"),
		demand(s.Coinsurance >= 0 && s.Coinsurance <= 1, "the coinsurance is %g; give a share from 0 to 1", s.Coinsurance),
	)
}

func (s StopLoss) cede(b *builder) error {
	c := priced.Cover{Share: 1 - s.Coinsurance, Aggregate: true}
	err := cmp.Or(s.validate(), b.enter(s.Scope, false), b.setPeriod(&c, s.Period))
	if err != nil {
		return err
	}
	subjects := make([]float64, len(c.Cap))
	if s.LossRatio > 0 {
		subjects, err = b.subjects("loss_ratio", c.Period)
	} else if s.LimitRatio > 0 {
		subjects, err = b.subjects("limit", c.Period)
	}
	if err != nil {
		return err
	}
	for k, subject := range subjects {
		c.Deductible[k] = s.Retention + s.LossRatio*subject
		c.Cap[k] = s.Limit + s.LimitRatio*subject
	}
	premium, err := b.quote(s.Premium, placement{share: c.Share, limits: c.Cap, period: c.Period})
	if err != nil {
		return err
	}
	c.Take = b.same(severity.Share(1))
	b.mark(func(state *classState) { state.totalled = true })
	return b.price(b.place(c), premium)
}
