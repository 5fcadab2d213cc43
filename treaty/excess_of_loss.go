package treaty

import (
	"errors"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// An ExcessOfLoss takes min(Limit, max(X - Retention, 0)) of each claim X. A
// limit or share of 0 means just that, so start from NewExcessOfLoss.
//
// With Y the period's total so taken, it pays Share * Z, where
// Z = min(max(Y - AggregateDeductible, 0), cap), and the cap is the lesser of
// AggregateLimit and (1 + len(Reinstatements)) * Limit.
type ExcessOfLoss struct {
	Retention, Limit                    float64
	AggregateDeductible, AggregateLimit float64
	// Reinstatements lists the price of each, as a share of the period's base
	// premium, charged pro rata. Nil means free and unlimited; empty means none.
	Reinstatements []float64
	Share          float64
	// Period is the length of the contract period; 0 means the horizon.
	Period  float64
	Premium Principle
}

// NewExcessOfLoss returns a layer that is placed in full and has no limits.
func NewExcessOfLoss(retention float64, premium Principle) ExcessOfLoss {
	return ExcessOfLoss{Retention: retention, Limit: num.Inf, AggregateLimit: num.Inf, Share: 1, Premium: premium}
}

func (x ExcessOfLoss) validate() error {
	return errors.Join(
		demand(x.Retention >= 0 && x.Limit >= 0 && x.AggregateDeductible >= 0 && num.Finite(x.AggregateDeductible) && x.AggregateLimit >= 0,
			"retentions, deductibles and limits must be at least 0"),
		demand(x.Share >= 0 && x.Share <= 1, "the share is %g; give one from 0 to 1", x.Share),
		demand(x.Reinstatements == nil || num.Finite(x.Limit), "reinstatements need a limit to reinstate; give a limit"),
		demand(!slices.ContainsFunc(x.Reinstatements, func(r float64) bool { return !(r >= 0 && num.Finite(r)) }), "reinstatement rates must be at least 0"),
	)
}

func (x ExcessOfLoss) cede(b *builder) error {
	if err := x.validate(); err != nil {
		return err
	}
	x.checkReach(b)
	layer := severity.Layer(x.Retention, x.Limit)
	cover := priced.Cover{Take: b.same(layer), Share: x.Share, Limit: x.Limit}
	if slices.ContainsFunc(x.Reinstatements, func(r float64) bool { return r > 0 }) {
		cover.Reinstatements = x.Reinstatements
	}
	if x.AggregateDeductible == 0 && math.IsInf(x.cap(), 1) {
		if x.Period != 0 {
			b.warn("period", "its period has no effect, since it has no aggregate deductible, aggregate limit or reinstatements")
		}
		return b.perClaim(b.same(layer.Then(severity.Share(x.Share))), x.Premium)
	}
	if b.totalled {
		return errors.New("an excess of loss applies to each claim, and so comes before a stop_loss; move it up")
	}
	return b.aggregate(cover, x.Period, func(_, _ float64) (float64, float64) { return x.AggregateDeductible, x.cap() }, x.Premium)
}

// cap returns the most of a period's total that the layer answers for.
func (x ExcessOfLoss) cap() float64 {
	if x.Reinstatements == nil {
		return x.AggregateLimit
	}
	return min(x.AggregateLimit, float64(1+len(x.Reinstatements))*x.Limit)
}

// checkReach warns of a layer that was probably meant to sit in a tower.
func (x ExcessOfLoss) checkReach(b *builder) {
	const mend = "; if both layers are meant to apply to the same claim, make them the layers of a tower"
	for _, earlier := range b.plan.Treaties[:b.treaty] {
		below, ok := earlier.(ExcessOfLoss)
		if !ok || below.Limit == 0 || below.Share == 0 || x.Retention <= below.Retention {
			continue
		}
		if most := b.taken(b.same(severity.Share(1))).Tail().Max; !b.periodic && most <= x.Retention {
			b.warn("reach", "it can never be reached: the treaties before it leave at most %g of a claim, and its retention is %g"+mend, most, x.Retention)
			return
		}
		if math.Abs(below.Retention+below.Limit-x.Retention) <= 1e-9*x.Retention {
			b.warn("reach", "it is not reached at %g, where the layer before it ends, because it sees only what that layer leaves"+mend, x.Retention)
			return
		}
	}
	if most := b.taken(b.same(severity.Share(1))).Tail().Max; most <= x.Retention && num.Finite(x.Retention) {
		b.warn("reach", "it can never be reached: at most %g of a claim comes to it, and its retention is %g", most, x.Retention)
	}
}
