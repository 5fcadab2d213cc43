package treaty

import (
	"errors"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// RateOnLine charges that share of a layer's or a stop loss's limit for each
// period, times the share placed, paid evenly.
type RateOnLine float64

func (RateOnLine) price(risk) (float64, error) {
	return 0, errors.New("a rate on line is for a layer or a stop loss with a limit; give a rate or a loading")
}

// OfPremium charges that share of a treaty's subject premium as that flows, times the share placed.
type OfPremium float64

func (OfPremium) price(risk) (float64, error) {
	return 0, errors.New("of_premium is for a treaty; give a rate or a loading")
}

// quoted is a treaty's premium that does not depend on its risk. none is set
// where a loss model gives it no premium at all.
type quoted struct {
	flow priced.Flow
	none bool
}

func (quoted) price(risk) (float64, error) { return 0, errors.New("a quoted premium has no price") }

var errNoPremium = errors.New("it has no premium; give a rate or a loading")

// A placement is what a quoted premium may refer to.
type placement struct {
	share float64
	// limits has an entry a period. It is nil for a treaty with no limit.
	limits []float64
	period float64
}

// quote turns a premium into a quoted one, unless it is a principle that prices the risk.
func (b *builder) quote(premium Principle, on placement) (Principle, error) {
	possible := func(name string, rate float64) error {
		return at("premium", demand(rate >= 0 && num.Finite(rate),
			"%s of %g is not possible for a treaty; give one of at least 0", name, rate))
	}
	switch rate := premium.(type) {
	case nil:
		return quoted{flow: b.noFlow(), none: true}, demand(b.LossModel, "%w", errNoPremium)
	case Rate:
		return quoted{flow: priced.Flow{Arrivals: b.clock, Flat: float64(rate)}}, possible("a premium rate", float64(rate))
	case OfPremium:
		_, err := b.subjects("premium", b.Horizon)
		return quoted{flow: b.noFlow().Plus(float64(rate)*on.share, b.scope.subject)},
			errors.Join(err, possible("a share", float64(rate)))
	case RateOnLine:
		if on.limits == nil || !num.Finite(on.limits[0]) {
			return nil, at("premium", errors.New("a rate on line is a share of the limit, and it has none; give it a limit, "+
				"or another form of premium"))
		}
		return quoted{flow: b.noFlow().Plus(float64(rate)*on.share, b.evenly(on.limits, on.period))},
			possible("a rate on line", float64(rate))
	case Proportional:
		_, err := rate.price(nil)
		return nil, at("premium", err)
	}
	return premium, nil
}

// evenly returns the flow that pays each period's amount evenly over it.
func (b *builder) evenly(amounts []float64, period float64) priced.Flow {
	f := b.noFlow()
	for _, amount := range amounts {
		if amount != amounts[0] {
			f.Terms = []priced.Term{{
				Weight: 1 / period, Stepwise: true,
				Rate:   func(t float64) float64 { return amounts[min(int(t/period), len(amounts)-1)] },
				Breaks: func(from, to float64) []float64 { return num.Multiples(period, from, to) },
			}}
			return f
		}
	}
	f.Flat = amounts[0] / period
	return f
}
