package treaty

import (
	"errors"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A StopLoss pays a period's retained total above a retention, up to Limit,
// which is math.Inf(1) for none.
type StopLoss struct {
	// Give Retention as an amount, or LossRatio as a multiple of the period's
	// gross premium.
	Retention, LossRatio float64
	// Likewise give Limit as an amount, or LimitRatio as a multiple of that premium.
	Limit, LimitRatio float64
	// Period is the length of the contract period; 0 means the horizon.
	Period  float64
	Premium Principle
}

func (s StopLoss) cede(b *builder) error {
	if err := errors.Join(
		demand(s.Retention >= 0 && s.LossRatio >= 0 && num.Finite(s.Retention+s.LossRatio+s.LimitRatio) && s.Limit >= 0, "its retention must be finite, and it and the limit at least 0"),
		demand(s.Retention == 0 || s.LossRatio == 0, "it has both a retention and a loss ratio; give one"),
		demand(s.LimitRatio == 0 || s.LimitRatio > 0 && s.Limit == 0, "give its limit as an amount or as a ratio above 0, not both"),
		demand(s.LossRatio+s.LimitRatio == 0 || b.Gross.Total(0, b.Horizon) >= 0, "the gross premium is negative, so a share of it is no retention or limit; give amounts"),
	); err != nil {
		return err
	}
	b.totalled = true
	band := func(from, to float64) (retention, limit float64) {
		premium := b.Gross.Total(from, to)
		return s.Retention + s.LossRatio*premium, s.Limit + s.LimitRatio*premium
	}
	return b.aggregate(priced.Cover{Take: b.same(severity.Share(1)), Share: 1}, s.Period, band, s.Premium)
}
