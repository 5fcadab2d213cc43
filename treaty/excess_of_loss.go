package treaty

import (
	"cmp"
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

	// Scope and PerEvent are not for a layer of a Tower, which has its own. With
	// PerEvent, X is the sum of an event's losses, and ordinary claims are not seen.
	// Without it, each line's loss from an event is a claim.
	Scope    *Scope
	PerEvent bool
	// ProRataTime multiplies reinstatement premiums by the share of the period that is still to run.
	ProRataTime bool
	// Indexation multiplies the retention, the limit and the aggregate terms by
	// (1 + Indexation)^k in period k, from 0.
	Indexation float64
	// Swing, if not nil, makes the Premium a deposit.
	Swing *Swing
}

// A Swing makes a layer's premium for a period Share * Factor * Z, but with
// Factor * Z held between Min and Max times the period's subject premium. It is
// settled against the deposit when the period ends.
type Swing struct{ Factor, Min, Max float64 }

// NewExcessOfLoss returns a layer that is placed in full and has no limits.
func NewExcessOfLoss(retention float64, premium Principle) ExcessOfLoss {
	return ExcessOfLoss{Retention: retention, Limit: num.Inf, AggregateLimit: num.Inf, Share: 1, Premium: premium}
}

func (x ExcessOfLoss) periods() []float64 { return []float64{x.Period} }

func (x ExcessOfLoss) validate() error {
	return errors.Join(
		demand(x.Retention >= 0 && x.Limit >= 0 && x.AggregateDeductible >= 0 && num.Finite(x.AggregateDeductible) &&
			x.AggregateLimit >= 0,
			"retentions, deductibles and limits must be at least 0"),
		demand(x.Share >= 0 && x.Share <= 1, "the share is %g; give one from 0 to 1", x.Share),
		demand(x.Reinstatements == nil || num.Finite(x.Limit), "reinstatements need a limit to reinstate; give a limit"),
		demand(!slices.ContainsFunc(x.Reinstatements, func(r float64) bool { return !(r >= 0 && num.Finite(r)) }),
			"reinstatement rates must be at least 0"),
		at("pro_rata_time", demand(!x.ProRataTime || len(x.Reinstatements) > 0,
			"pro_rata_time applies to reinstatement premiums, and it has none; list their rates in reinstatements, "+
				"or remove it")),
		at("indexation", demand(x.Indexation > -1 && num.Finite(x.Indexation),
			"indexation is %g; give a rate above -1, such as 0.03", x.Indexation)),
		at("swing", x.Swing.validate()),
	)
}

func (s *Swing) validate() error {
	if s == nil {
		return nil
	}
	return cmp.Or(
		demand(s.Factor >= 0 && s.Min >= 0 && num.Finite(s.Factor+s.Min+s.Max),
			"a swing's factor, min and max must be finite and at least 0"),
		demand(s.Min <= s.Max, "the swing's min of %g is above its max of %g; both are shares of the subject premium", s.Min,
			s.Max),
	)
}

func (x ExcessOfLoss) cede(b *builder) error {
	if err := b.enter(x.Scope, x.PerEvent); err != nil {
		return err
	}
	return x.addLayer(b)
}

// addLayer adds the cover within the scope in hand.
func (x ExcessOfLoss) addLayer(b *builder) error {
	if err := cmp.Or(x.validate(), b.checkPerClaim()); err != nil {
		return err
	}
	period, err := b.period(x.Period)
	if err != nil {
		return err
	}
	index, err := x.index(b, period)
	if err != nil {
		return err
	}
	on := placement{share: x.Share, period: period}
	for _, level := range index {
		on.limits = append(on.limits, level*x.Limit)
	}
	premium, err := b.quote(x.Premium, on)
	if err != nil {
		return err
	}
	x.checkReach(b)
	c, layer := priced.Cover{Share: x.Share, Limit: x.Limit}, severity.Layer(x.Retention, x.Limit)
	c.Aggregate = x.AggregateDeductible > 0 || num.Finite(x.cap())
	if c.Aggregate || x.Swing != nil || x.Indexation != 0 {
		if err := x.addTerms(b, &c, index); err != nil {
			return err
		}
	} else {
		if _, onLine := x.Premium.(RateOnLine); x.Period != 0 && !onLine {
			b.warn("period", "its period has no effect, since it has no terms per period")
		}
		c.Share, layer = 1, layer.Then(severity.Share(x.Share))
	}
	if c.Take = b.same(layer); x.PerEvent {
		c.Take, c.Event = b.same(severity.Share(1)), layer
	}
	return b.price(b.place(c), premium)
}

// index returns the level of the layer's amounts in each period.
func (x ExcessOfLoss) index(b *builder, period float64) ([]float64, error) {
	index := make([]float64, priced.Periods(period, b.Horizon))
	for k := range index {
		index[k] = math.Pow(1+x.Indexation, float64(k))
	}
	if x.Indexation != 0 && len(index) == 1 {
		b.warn("indexation", "its indexation has no effect, since it has only one period; "+
			"give a period shorter than the horizon")
	}
	return index, at("indexation", demand(math.Abs(math.Log(index[len(index)-1])) <= 50,
		"indexation of %g over %d periods changes the layer by more than e^50; give the rate for one period, such as 0.03",
		x.Indexation, len(index)))
}

// addTerms gives the cover its terms per period.
func (x ExcessOfLoss) addTerms(b *builder, c *priced.Cover, index []float64) error {
	err := b.setPeriod(c, x.Period)
	if err != nil {
		return err
	}
	for k, level := range index {
		c.Deductible[k], c.Cap[k] = level*x.AggregateDeductible, level*x.cap()
	}
	if x.Indexation != 0 {
		c.Index = index
	}
	if slices.ContainsFunc(x.Reinstatements, func(r float64) bool { return r > 0 }) {
		c.Reinstatements, c.ProRataTime = x.Reinstatements, x.ProRataTime
	}
	if s := x.Swing; s != nil {
		c.Swing = &priced.Swing{Factor: s.Factor, Min: s.Min, Max: s.Max}
		c.Subject, err = b.subjects("swing", c.Period)
	}
	return err
}

// cap returns the most of a period's total that the layer answers for.
func (x ExcessOfLoss) cap() float64 {
	if x.Reinstatements == nil {
		return x.AggregateLimit
	}
	return min(x.AggregateLimit, float64(1+len(x.Reinstatements))*x.Limit)
}

// checkReach warns of a layer that nothing reaches, or that was probably meant to sit in a tower.
func (x ExcessOfLoss) checkReach(b *builder) {
	const mend = "; if both layers are meant to apply to the same claim, make them the layers of a tower"
	most := b.largestSeen(x.PerEvent)
	beyond := most <= x.Retention && num.Finite(x.Retention) && x.Indexation >= 0
	for i, earlier := range b.plan.Treaties[:b.treaty] {
		below, ok := earlier.(ExcessOfLoss)
		if !ok || below.Limit == 0 || below.Share == 0 || x.Retention <= below.Retention || below.PerEvent != x.PerEvent ||
			!b.overlaps(i) {
			continue
		}
		if beyond {
			b.warn("reach", "it can never be reached: the treaties before it leave at most %g of a claim, "+
				"and its retention is %g"+mend, most, x.Retention)
			return
		}
		if math.Abs(below.Retention+below.Limit-x.Retention) <= 1e-9*x.Retention {
			b.warn("reach", "it is not reached at %g, where the layer before it ends, "+
				"because it sees only what that layer leaves"+mend, x.Retention)
			return
		}
	}
	if beyond {
		b.warn("reach", "it can never be reached: at most %g of a claim comes to it, and its retention is %g", most,
			x.Retention)
	}
}

// largestSeen returns a bound on the amounts that come to a layer in the scope in hand.
func (b *builder) largestSeen(perEvent bool) (most float64) {
	for source := range b.Sources {
		sum := 0.0
		for class := b.First[source]; class < b.First[source+1]; class++ {
			if b.scope.classes[class] {
				own := b.Keep[class].At(b.GrossTail(class).Max)
				if sum += own; !perEvent {
					sum = own
				}
				most = max(most, sum)
			}
		}
	}
	return most
}

// overlaps reports whether an earlier treaty sees a class of the scope in hand.
func (b *builder) overlaps(treaty int) bool {
	for i := range b.Covers {
		for class, seen := range b.scope.classes {
			if c := &b.Covers[i]; seen && c.Treaty == treaty && c.Sees(class) {
				return true
			}
		}
	}
	return false
}
