package priced

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/process/severity"
)

// brought returns the sum of what a cover takes from the lots, and what it takes
// from each. Lots with draws of their own become one first.
func (s *split) brought(c *Cover) (sum term, takes []term, err error) {
	if takes, err = s.takes(c); err != nil {
		return sum, nil, err
	}
	sum = term{takes[0].draw, severity.Share(0)}
	for _, take := range takes {
		switch {
		case isZero(take.amount):
		case isZero(sum.amount) || take.draw == sum.draw:
			sum = term{take.draw, sum.amount.Plus(1, take.amount)}
		default:
			if err := s.pool(takes); err != nil {
				return sum, nil, err
			}
			return s.brought(c)
		}
	}
	return sum, takes, nil
}

// pool replaces the lots from which something is taken by their sum, as one draw.
func (s *split) pool(takes []term) (err error) {
	var terms []term
	pooled := lot{term: term{&draw{}, severity.Share(1)}}
	var others []lot
	for i, l := range s.lots {
		if isZero(takes[i].amount) {
			others = append(others, l)
			continue
		}
		terms = append(terms, l.term)
		pooled.classes = append(pooled.classes, l.classes...)
		pooled.draw.hits = append(pooled.draw.hits, l.draw.hits...)
	}
	pooled.draw.law, err = s.join(terms)
	s.lots = slices.Concat(others, []lot{pooled})
	return err
}

// credit takes a recovery on a sum off the lots that brought it.
func (s *split) credit(recovery, sum term, takes []term) {
	if isZero(recovery.amount) {
		return
	}
	var others, steady []lot
	merged := lot{term: term{sum.draw, severity.Share(0)}}
	constant := true
	for i, l := range s.lots {
		if isZero(takes[i].amount) {
			others = append(others, l)
			continue
		}
		share, same := shareOf(takes[i].amount, sum.amount)
		constant = constant && same
		steady = append(steady, lot{l.classes, term{l.draw, l.amount.Plus(-share, recovery.amount)}})
		merged.classes = append(merged.classes, l.classes...)
		merged.amount = merged.amount.Plus(1, l.amount)
	}
	if !constant {
		merged.amount = merged.amount.Plus(-1, recovery.amount)
		steady = []lot{merged}
	}
	s.lots = slices.Concat(others, steady)
}

// shareOf returns the ratio of a part to a whole, and whether it is the same for every draw.
func shareOf(part, whole severity.Map) (share float64, constant bool) {
	far := 2*max(part[len(part)-1].From, whole[len(whole)-1].From) + 1
	share = part.At(far) / whole.At(far)
	for _, s := range slices.Concat(part, whole, severity.Map{{From: 2 * far}}) {
		if math.Abs(part.At(s.From)-share*whole.At(s.From)) > 1e-12*whole.At(s.From) {
			return share, false
		}
	}
	return share, true
}
