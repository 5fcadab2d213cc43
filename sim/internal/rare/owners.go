package rare

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// ownersValue estimates a weighted sum of the discounted dividends and injections of a program
// whose injections let it go on for ever. As in longDividends, late discounting gives way to killing.
func (ch *Chooser) ownersValue(p *priced.Program, perDividend, perInjection float64) Estimator {
	d, injections := p.Dividends, p.Injections
	if !d.Active || d.Rate == 0 {
		perDividend = 0
	}
	restored := afterRuin(p)
	restored.Dividends = d
	probability, certain := restored.Fate()
	switch {
	case perDividend == 0 && perInjection == 0:
		return Estimator{Method: "no paths needed: no dividends are paid, and injections cost nothing"}
	case perDividend != 0 && d.Discount == 0:
		return Estimator{Reason: "not estimated: with injections the dividends never end, and they are not discounted; " +
			"give a discount"}
	case perInjection != 0 && injections.Discount == 0 && certain != "" && probability == 1:
		return Estimator{Reason: "it is infinite: injections are not discounted, and they never end, since " + certain}
	case perInjection != 0 && injections.Discount == 0 && p.Net.Steady() && p.Net.At(0)+p.Surplus.Interest*p.Surplus.RuinLevel < 0:
		if probability, certain := p.Fate(); certain == "" || probability > 0 {
			return Estimator{Reason: "it is infinite: injections are not discounted, and the income at the ruin level is negative"}
		}
	}
	l, none := ch.newLongRun(p)
	if l == nil {
		return none
	}
	one := l.one
	risk, most := newOutlook(one), mostCycles(one, dividendClaims)
	if perInjection != 0 && injections.Discount == 0 {
		most = mostCycles(one, ruinClaims)
	}
	dividendDecay, injectionDecay := math.Exp(-d.Discount*one.Horizon), math.Exp(-injections.Discount*one.Horizon)
	// flow is about the most that either can come to in a unit of time.
	flow := (one.Gross.Size(one.Horizon) + one.Ceding.Size(one.Horizon)) / one.Horizon
	flow += math.Abs(p.Surplus.Interest * d.Level)
	method := "each path run until it is killed at the discount rate, or until later injections are negligible"
	return l.estimator(method, func(c cycles, random *kernel.Counter) (value, cut float64) {
		w := c.walker
		// The weights are the two discount factors, over the chance of not having been killed.
		dividend, injection := counts(perDividend), counts(perInjection)
		for n := 0; ; n++ {
			c.walk(n)
			value += dividend*perDividend*w.Dividends + injection*perInjection*w.Injections
			dividend *= dividendDecay
			injection *= injectionDecay
			if larger := max(dividend, injection); larger < killingWeight {
				if random.Float()*killingWeight >= larger {
					return value, 0
				}
				dividend *= killingWeight / larger
				injection *= killingWeight / larger
			}
			// Undiscounted injections may outlast the dividends by far.
			paying := dividend > negligible*negligible
			if n+1 < most && (paying || w.X < risk.safe) {
				continue
			}
			if paying {
				cut = dividend * flow / d.Discount
			}
			if injection > 0 {
				cut += injection * math.Abs(perInjection) * min(risk.shortfall(w.X), flow/injections.Discount)
			}
			return value, cut
		}
	})
}

// counts is 1 for a part of the value that has any weight, and else 0.
func counts(weight float64) float64 {
	if weight == 0 {
		return 0
	}
	return 1
}
