package treaty

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
)

// unknownSpread is an outlook of which only the means are known.
var unknownSpread = priced.Outlook{Variance: priced.Figure{Value: math.NaN()}, Covariance: priced.Figure{Value: math.NaN()}}

// A recovery is what a cover pays in one period.
type recovery interface {
	risk
	// outlook has the expected reinstatement premium in base premiums.
	outlook() priced.Outlook
}

// price gives the cover that was placed last its outlook and its premium, which
// has been through quote.
func (b *builder) price(c *priced.Cover, premium Principle) (err error) {
	q, isQuoted := premium.(quoted)
	if isQuoted {
		c.Premium, c.Unpriced = q.flow, q.none
	}
	if c.Aggregate {
		err = b.byPeriod(c, premium)
	} else if b.expectLinear(c); !isQuoted {
		c.Premium, err = b.flow(premium, b.paid(c))
	}
	if reason, ok := errors.AsType[noFormula](err); ok {
		if err = nil; !isQuoted {
			err = b.byPilot(c, premium, reason)
		}
	}
	if err != nil || c.Period == 0 {
		return err
	}
	if !c.Aggregate {
		c.Base = b.totals(c.Premium, c.Period)
	}
	if end := b.lastEnd(c.Period); end > b.Horizon*(1+1e-9) && (c.Aggregate || c.Settles()) {
		b.warn("period", "its last period ends at %g, after the horizon: it is priced whole, "+
			"and what is due later is not received", end)
	}
	b.expectSettlements(c)
	return nil
}

// paid is what the cover that was placed last pays, if it is not Aggregate.
func (b *builder) paid(c *priced.Cover) priced.Part { return b.taken().Times(c.Share) }

// unknown says that the cover in hand has no formula for its payments, and why.
func (b *builder) unknown(c *priced.Cover, reason error) {
	c.Outlook = unknownSpread
	c.Outlook.Unknown = fmt.Sprintf("the expected payments of %s have no formula, because %v", c.Name, reason)
	if len(c.Reinstatements) > 0 {
		c.Outlook.Unsettled = fmt.Sprintf("the expected reinstatement premiums of %s have no formula, because %v", c.Name,
			reason)
	}
}

// expectLinear finds the outlook of a cover that is not Aggregate.
func (b *builder) expectLinear(c *priced.Cover) {
	mean, err := b.Mean(b.paid(c), 0, b.Horizon)
	if err != nil {
		if !b.expectShareOfRest(c) {
			b.unknown(c, err)
		}
		return
	}
	if c.Period > 0 || c.Event != nil {
		c.Outlook = unknownSpread
		if total, err := b.Sum(b.paid(c), 0, b.Horizon); err == nil {
			c.Outlook.Variance.Value = total.Cumulants(2)[1]
		}
	}
	c.Outlook.Mean.Value = mean
}

// byPeriod finds the outlook of an Aggregate cover period by period, and its premium unless that is quoted.
func (b *builder) byPeriod(c *priced.Cover, premium Principle) error {
	_, isQuoted := premium.(quoted)
	if isQuoted {
		c.Base = b.totals(c.Premium, c.Period)
	}
	known := periodCache{b: b, cover: c, seen: map[string]*period{}}
	var refusal error
	var reinstated []priced.Figure // by the horizon, in base premiums
	for k := range c.Base {
		end := float64(k+1) * c.Period
		whole, err := known.find(k, end)
		part := whole
		if err == nil && end > b.Horizon*(1+1e-12) {
			part, err = known.find(k, b.Horizon)
		}
		if err != nil {
			b.unknown(c, err)
			return noFormula{err}
		}
		if !isQuoted && refusal == nil {
			c.Base[k], refusal = whole.priceBy(premium)
			c.Base[k] /= 1 + known.reinstatement(k, end).Value
		}
		if c.Largest == 0 || end <= b.Horizon*(1+1e-12) { // else it is settled after the horizon
			own := part.outlook()
			c.Outlook.Mean = c.Outlook.Mean.Plus(1, own.Mean)
			c.Outlook.Variance = c.Outlook.Variance.Plus(1, own.Variance)
			c.Outlook.Covariance = c.Outlook.Covariance.Plus(1, own.Covariance)
			reinstated = append(reinstated, known.reinstatement(k, min(end, b.Horizon)))
		}
	}
	for k, own := range reinstated {
		c.Outlook.Reinstatement = c.Outlook.Reinstatement.Plus(c.Base[k], own)
	}
	if b.linked(c) {
		c.Outlook.Variance, c.Outlook.Covariance = unknownSpread.Variance, unknownSpread.Covariance
	}
	if c.Settles() || c.Index != nil || c.Event != nil || !b.takesAll(c) {
		c.Outlook.Covariance = unknownSpread.Covariance
	}
	if !isQuoted {
		c.Premium = b.evenly(c.Base, c.Period)
	}
	return refusal
}

// linked reports whether a cover's periods may share a unit's count of claims, or a factor's draw.
func (b *builder) linked(c *priced.Cover) bool {
	for source, s := range b.Sources {
		factor := (s.RateFactor >= 0 || s.SizeFactor >= 0) && math.Abs(b.Book.Factors.Period/c.Period-1) > 1e-12
		count := s.Arrivals.Pattern().Counted && c.Period != math.Round(c.Period)
		if len(c.Base) > 1 && (factor || count) && b.Touches(c, source) {
			return true
		}
	}
	return false
}

// takesAll reports whether a cover takes the whole of what is left of every class.
func (b *builder) takesAll(c *priced.Cover) bool {
	for _, take := range c.Take {
		if len(take) > 1 || take[0].Slope != 1 {
			return false
		}
	}
	return true
}

// A period is a cover's recovery in one period or a first part of one, with its price once that is known.
type period struct {
	recovery
	price *float64
}

func (p *period) priceBy(principle Principle) (float64, error) {
	if p.price == nil {
		price, err := principle.price(p.recovery)
		if err != nil {
			return 0, err
		}
		p.price = &price
	}
	return *p.price, nil
}

// A periodCache works out periods that are alike only once.
type periodCache struct {
	b     *builder
	cover *priced.Cover
	seen  map[string]*period
}

// find returns period k, from its start up to a time.
func (p periodCache) find(k int, end float64) (*period, error) {
	c := p.cover
	key := p.b.signature(c, k, end)
	if p.seen[key] == nil {
		claims, err := p.b.total(c, float64(k)*c.Period, end)
		if err != nil {
			return nil, err
		}
		p.seen[key] = &period{recovery: claims.recovery(c, k)}
	}
	return p.seen[key], nil
}

// reinstatement returns the expected reinstatement premium of period k up to a
// time, in base premiums. Where R(t) is that in full by t, the one pro rata to time
// is the integral of the share still to run against dR, which is taken by parts.
func (p periodCache) reinstatement(k int, end float64) priced.Figure {
	c, worst := p.cover, 0.0
	full := func(t float64) priced.Figure {
		found, err := p.find(k, t)
		if err != nil { // the whole period has a formula, and so has every part
			return priced.Figure{Value: math.NaN()}
		}
		worst = max(worst, found.outlook().Reinstatement.Error)
		return found.outlook().Reinstatement
	}
	last := full(end)
	if !c.ProRataTime || last.Value == 0 {
		return last
	}
	start := float64(k) * c.Period
	var times []float64
	for source, s := range p.b.Sources {
		if p.b.Touches(c, source) {
			times = append(append(times, s.Cuts(start, end)...), p.b.Steps(source, start, end)...)
		}
	}
	area := integrateCostly(func(t float64) float64 { return full(t).Value }, num.Cuts(start, end, times...))
	value := area.Value/c.Period + (1-(end-start)/c.Period)*last.Value
	return priced.Figure{Value: value, Error: worst + area.Error/c.Period}
}

// integrateCostly integrates a continuous function that is smooth between some cuts.
// Where those are many it takes Simpson's rule on a few hundred of them.
func integrateCostly(f func(float64) float64, cuts []float64) priced.Figure {
	const fewCuts, mostPanels, accuracy = 30, 400, 1e-5
	last := len(cuts) - 1
	if last <= fewCuts {
		area := num.IntegrateTo(f, accuracy, 1e-8*(cuts[last]-cuts[0]), cuts...)
		return priced.Figure{Value: area, Error: accuracy * area}
	}
	var middles, ends float64
	for i, stride := 0, 1+last/mostPanels; i < last; i += stride {
		a, b := cuts[i], cuts[min(i+stride, last)]
		middles += (b - a) * f((a+b)/2)
		ends += (b - a) * (f(a) + f(b)) / 2
	}
	return priced.Figure{Value: (2*middles + ends) / 3, Error: math.Abs(middles - ends)}
}

// signature is the same for a cover's periods, from their start up to a time, that
// have the same claims and the same terms.
func (b *builder) signature(c *priced.Cover, k int, end float64) string {
	var key strings.Builder
	fmt.Fprintf(&key, "%.11g %.11g", c.Deductible[k], c.Cap[k])
	if c.Subject != nil {
		fmt.Fprintf(&key, " %.11g", c.Subject[k])
	}
	for source, s := range b.Sources {
		if !b.Touches(c, source) {
			continue
		}
		if s.Years != nil || s.RateFactor >= 0 || s.SizeFactor >= 0 { // it matters where their own periods end
			own := process.Pattern{Width: s.Period}
			if s.Years == nil {
				own.Width = b.Book.Factors.Period
			}
			start := float64(k) * c.Period
			fmt.Fprint(&key, " ", len(num.Cuts(start, end, own.Breaks(start, end)...)))
		}
		steps := b.Steps(source, float64(k)*c.Period, end)
		for i := 1; i < len(steps); i++ {
			t := (steps[i-1] + steps[i]) / 2
			fmt.Fprintf(&key, " %v %.11g", lattice.CountOf(s.Arrivals, steps[i-1], steps[i]), s.Inflation.At(t))
			for j := range b.Covers {
				fmt.Fprintf(&key, " %.11g", b.Covers[j].IndexAt(t))
			}
		}
	}
	return key.String()
}
