package priced

import (
	"errors"
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Expected holds the means of a program's payments by the horizon.
type Expected struct{ Retained, Ceded, Reinstatement Figure }

// Expect returns the means, which may be infinite, or why they are not known.
func (p *Program) Expect() (Expected, error) {
	var e Expected
	if claims := p.Claims(); claims > 0 {
		e.Retained.Value, e.Ceded.Value = claims*severity.Mean(p.Retained), claims*severity.Mean(p.Ceded)
	}
	for _, c := range p.Covers[p.Leading:] {
		if c.Outlook.Unknown != "" {
			return e, errors.New(c.Outlook.Unknown)
		}
		e.Retained, e.Ceded = e.Retained.Plus(-1, c.Outlook.Mean), e.Ceded.Plus(1, c.Outlook.Mean)
		e.Reinstatement = e.Reinstatement.Plus(1, c.Outlook.Reinstatement)
	}
	if math.IsNaN(e.Retained.Value) {
		return e, errors.New("claims and recoveries both have an infinite mean, so their difference has no formula")
	}
	return e, nil
}

// Drift returns the mean change of the surplus per unit of time, before
// interest and dividends. What is 0 but for rounding is 0.
func (p *Program) Drift() (Figure, error) {
	e, err := p.Expect()
	gain := Figure{Value: p.Net.Total(0, p.Horizon)}.Plus(-1, e.Reinstatement).Plus(-1, e.Retained)
	if math.Abs(gain.Value) < 1e-13*(p.Gross.Size(p.Horizon)+p.Ceding.Size(p.Horizon)) {
		gain.Value = 0
	}
	return Figure{}.Plus(1/p.Horizon, gain), err
}

// Tails returns the tail classes of the insurer's and the reinsurers' totals.
// They say which moments exist; Max is finite for a bounded claim.
func (p *Program) Tails() (kept, ceded severity.Tail) {
	if p.Claims() == 0 {
		return severity.Bounded(0), severity.Bounded(0)
	}
	kept, ceded = p.Retained.Tail(), p.Ceded.Tail()
	seen := kept
	for i, c := range p.Covers[p.Leading:] {
		if i > 0 && c.Treaty != p.Covers[p.Leading+i-1].Treaty {
			seen = kept
		}
		slope := 0.0 // the share that the cover pays of a very large claim
		for _, m := range c.Take {
			slope = max(slope, m[len(m)-1].Slope)
		}
		if c.Period > 0 && c.Largest == 0 {
			if slope *= c.Share; num.Finite(c.Cap[0]) {
				slope = 0
			}
		}
		if slope == 0 || num.Finite(seen.Max) {
			continue
		}
		ceded = severity.Tail{Max: num.Inf, Rate: min(ceded.Rate, seen.Rate/slope), Index: min(ceded.Index, seen.Index)}
		switch {
		case c.Largest > 0 && c.Period <= p.Horizon*(1+1e-12) && num.CommonStep(p.Horizon, c.Period, 1e6) >= c.Period*(1-1e-9):
			// The largest claim left is exceeded by Largest others.
			kept.Rate, kept.Index = kept.Rate*float64(c.Largest+1), kept.Index*float64(c.Largest+1)
		case c.Largest > 0:
		case slope == 1:
			kept = severity.Light(num.Inf)
		default:
			kept.Rate /= 1 - slope
		}
	}
	return kept, ceded
}

// NoMoment says why a quantity that needs a moment of claims with this tail does not exist.
func NoMoment(tail severity.Tail, order int) string {
	return fmt.Sprintf("claims with a tail index of %.4g have no finite %s", tail.Index, [...]string{"", "mean", "variance", "third moment"}[order])
}
