package priced

import (
	"fmt"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Tails returns the tail classes of the insurer's and the reinsurers' totals.
// They say which moments exist; Max is finite for a bounded claim.
func (p *Program) Tails() (kept, ceded severity.Tail) {
	return p.TailOf(KeptPart(AllLines)), p.TailOf(CededPart())
}

// TailOf returns the tail class of a part's total by the horizon. For a
// TakenPart it is that of the cover's payments.
func (p *Program) TailOf(part Part) severity.Tail {
	tail := severity.Bounded(0)
	for i, s := range p.Sources {
		if s.Expected(0, p.Horizon) == 0 {
			continue
		}
		_, probs := s.Classes()
		own, cappedInAll := severity.Bounded(0), true
		for class := p.First[i]; class < p.First[i+1]; class++ {
			k := p.Classes[class]
			if !part.has(k.Line) || probs[k.Insured] == 0 || s.Hits[k.Hit].Probability == 0 {
				continue
			}
			one, capped := p.classTail(class, part)
			most := own.Max + one.Max // an event's losses add up
			if own = heavier(own, one); k.Event {
				own.Max = most
			}
			cappedInAll = cappedInAll && (capped || one.Max == 0)
		}
		if s.RateFactor >= 0 && !cappedInAll {
			own = p.withRateFactor(i, own)
		}
		tail = heavier(tail, own)
	}
	return tail
}

func heavier(a, b severity.Tail) severity.Tail {
	return severity.Tail{Max: max(a.Max, b.Max), Rate: min(a.Rate, b.Rate), Index: min(a.Index, b.Index)}
}

// withRateFactor allows for a count that has the tail of the source's rate factor.
func (p *Program) withRateFactor(source int, tail severity.Tail) severity.Tail {
	s := p.Sources[source]
	factor := p.Origin().Book.Factors.Variables[s.RateFactor].Law.Tail()
	if factor.Rate > 0 {
		return tail
	}
	if s.SizeFactor == s.RateFactor && !num.Finite(tail.Max) { // the total goes with the factor's square
		factor.Index /= 2
	}
	return heavier(tail, factor)
}

// GrossTail returns the tail of one gross amount of a class, at the highest prices before the horizon.
func (p *Program) GrossTail(class int) severity.Tail {
	k := p.Classes[class]
	s := p.Sources[k.Source]
	if s.Inflation.Rate > 0 {
		return s.Tail(k.Hit, k.Insured, p.Horizon*(1-1e-12))
	}
	return s.Tail(k.Hit, k.Insured, 0)
}

// classTail is TailOf for one class. capped is set where the total is bounded, whatever the count.
func (p *Program) classTail(class int, part Part) (tail severity.Tail, capped bool) {
	whole := p.GrossTail(class)
	if part.kind == gross {
		return whole, false
	}
	origin := p.Origin()
	left, all := mappedTail(whole, origin.Keep[class]), mappedTail(whole, origin.Cede[class])
	seen, slopeLeft := left, 1.0
	leftCapped, allCapped := false, all.Max == 0
	if part.kind == taken && part.cover < origin.Leading {
		return mappedTail(whole, p.leadingTake(class, part.cover)), false
	}
	for i := origin.Leading; i < len(p.Covers); i++ {
		c := &p.Covers[i]
		if i == origin.Leading || c.Treaty != p.Covers[i-1].Treaty {
			seen, slopeLeft = left, 1
		}
		take := c.Take[class]
		if c.Event != nil && p.Classes[class].Event {
			take = take.Then(c.Event)
		}
		slope := c.Share * lastSlope(take) // the share that the cover pays of a very large amount
		paid := severity.Bounded(0)
		switch {
		case isZero(take) || c.Share == 0 || seen.Max == 0:
		case c.Capped():
			paid, slope = severity.Bounded(min(c.Cap[0], seen.Max)), 0
		case num.Finite(seen.Max) || slope == 0:
			paid = severity.Bounded(min(seen.Max, c.Share*take.At(num.Inf)))
		default:
			paid = severity.Tail{Max: num.Inf, Rate: seen.Rate / slope, Index: seen.Index}
		}
		if part.kind == taken && part.cover == i {
			return paid, c.Capped()
		}
		all = heavier(all, paid)
		allCapped = allCapped && (c.Capped() || paid.Max == 0)
		leftCapped = leftCapped || c.Largest == 0 && slope == 1 && len(take) == 1
		switch {
		case slope == 0 || num.Finite(seen.Max):
		case c.Largest > 0 && c.Period <= p.Horizon*(1+1e-12) && num.CommonStep(p.Horizon, c.Period, 1e6) >= c.Period*(1-1e-9):
			if p.Sources[p.Classes[class].Source].SizeFactor < 0 { // the largest claim left is exceeded by Largest others
				left.Rate *= float64(c.Largest + 1)
				left.Index *= float64(c.Largest + 1)
			}
		case c.Largest > 0:
		case slopeLeft-slope < 1e-12:
			left = severity.Light(num.Inf)
		default:
			slopeLeft -= slope
			left.Rate = seen.Rate / slopeLeft
		}
	}
	if part.kind == kept {
		return left, leftCapped
	}
	return all, allCapped
}

// leadingTake returns what a leading cover pays of a gross amount of a class.
func (p *Program) leadingTake(class, cover int) severity.Map {
	keep := severity.Share(1)
	seen := keep
	for i, c := range p.Covers[:cover] {
		if keep = keep.Plus(-1, seen.Then(c.Take[class])); c.Treaty != p.Covers[i+1].Treaty {
			seen = keep
		}
	}
	return seen.Then(p.Covers[cover].Take[class])
}

func mappedTail(tail severity.Tail, m severity.Map) severity.Tail {
	if top := m.At(tail.Max); num.Finite(top) {
		return severity.Bounded(top)
	}
	tail.Rate /= lastSlope(m)
	return tail
}

// NoMoment says why a quantity that needs a moment of claims with this tail does not exist.
func NoMoment(tail severity.Tail, order int) string {
	return fmt.Sprintf("claims with a tail index of %.4g have no finite %s", tail.Index,
		[...]string{"", "mean", "variance", "third moment"}[order])
}
