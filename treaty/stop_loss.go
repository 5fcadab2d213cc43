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
	Limit                float64
	// Period is the length of the contract period; 0 means the horizon.
	Period  float64
	Premium Principle
}

func (s StopLoss) cede(b *builder) error {
	if err := errors.Join(
		demand(s.Retention >= 0 && s.LossRatio >= 0 && num.Finite(s.Retention+s.LossRatio) && s.Limit >= 0, "its retention must be finite, and it and the limit at least 0"),
		demand(s.Retention == 0 || s.LossRatio == 0, "it has both a retention and a loss ratio; give one"),
	); err != nil {
		return err
	}
	b.totalled = true
	retention := func(from, to float64) float64 { return s.Retention + s.LossRatio*b.Gross.Total(from, to) }
	return b.aggregate(priced.Cover{Take: b.same(severity.Share(1)), Cap: s.Limit, Share: 1}, s.Period, retention, s.Premium)
}
