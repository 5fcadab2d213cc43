package fast

import (
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// A splitKey names a line's claims split at an amount, under a force of interest.
type splitKey struct {
	bulk            *claims.Bulk
	below, interest float64
}

// A split has the path's small claims as totals, and its large ones singly. Programs with one key share it.
type split struct {
	splitKey
	// path is the one that it was worked out for.
	path int
	// totals has the small claims of each cell, and grown those with interest to the cell's end.
	totals, grown []float64
	largestSmall  float64
	large         []claims.Occurrence
	picked        []int32
}

func newSplit(key splitKey) *split {
	s := &split{splitKey: key, totals: make([]float64, len(key.bulk.Totals))}
	if s.grown = s.totals; key.interest != 0 {
		s.grown = make([]float64, len(s.totals))
	}
	return s
}

// update works out the split for the source's path, unless it has been.
func (s *split) update(source *claims.Company, level kernel.Level) {
	if s.path == source.Paths {
		return
	}
	s.path = source.Paths
	b := s.bulk
	s.picked, s.large, s.largestSmall = s.picked[:0], s.large[:0], b.Largest
	running := b.Totals
	if b.Largest > s.below {
		s.picked = kernel.Above(level, s.picked, b.Amounts, s.below)
		s.largestSmall = kernel.Largest(level, b.Amounts, s.below)
		// Capped, so that a huge claim takes no digits from the small ones.
		running = s.totals
		b.CappedTotals(running, s.below)
	}
	totals, before := s.totals[:len(running)], 0.0
	for c, total := range running {
		totals[c], before = total-before, total
	}
	cell := 0
	for _, claim := range s.picked {
		for b.Ends[cell] <= claim {
			cell++
		}
		s.totals[cell] = max(s.totals[cell]-s.below, 0)
		if s.largestSmall == 0 {
			s.totals[cell] = 0 // what is left is rounding, which would count as a payment
		}
		s.large = append(s.large, b.Occurrence(int(claim), b.Times(int(claim), int(claim)+1, cell)[0]))
	}
	if s.interest != 0 {
		s.grow(source.Cells())
	}
}

func (s *split) grow(cells []claims.Cell) {
	for c := range cells {
		first, next := s.bulk.Span(c)
		amounts, interest := s.bulk.Amounts[first:next], 0.0
		for i, t := range s.bulk.Times(first, next, c) {
			if amounts[i] <= s.below {
				interest += amounts[i] * num.Accrual(s.interest, cells[c].End-t)
			}
		}
		s.grown[c] = s.totals[c] + s.interest*interest
	}
}
