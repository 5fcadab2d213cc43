package pilot

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// ByTotals reports whether what a cover pays by a time follows from what it has taken in its period.
// One sample of its Bare form then serves for any aggregate terms, as in a sweep or a search.
func ByTotals(c *priced.Cover) bool { return c.Aggregate && c.Largest == 0 && !c.ProRataTime }

// Bare returns a cover that pays all that c takes.
func Bare(c *priced.Cover) priced.Cover {
	return priced.Cover{
		Treaty: c.Treaty, Take: c.Take, Event: c.Event, Share: 1, Period: c.Period, Index: c.Index,
		Deductible: make([]float64, len(c.Cap)), Cap: slices.Repeat([]float64{num.Inf}, len(c.Cap)),
	}
}

// Under returns the sample of a cover, given that of its Bare form. The times must be the ends
// of its periods, and perhaps one more within the last.
func (s *Sample) Under(c *priced.Cover) *Sample {
	own := &Sample{Paths: s.Paths}
	for i, taken := range s.Paid {
		period := min(i, len(c.Cap)-1)
		paid, reinstated := make([]float64, s.Paths), make([]float64, s.Paths)
		for path, amount := range taken {
			earlier := 0.0
			if i > period {
				earlier = s.Paid[period][path]
			}
			before, after := c.Used(earlier, period), c.Used(earlier+amount, period)
			paid[path] = c.Share * (after - before)
			reinstated[path] = c.Reinstated(after, period) - c.Reinstated(before, period)
		}
		own.Paid = append(own.Paid, paid)
		own.Reinstated = append(own.Reinstated, reinstated)
	}
	return own
}
