package fitreport

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ruinsim/ruinsim/internal/text"
)

// Inflation says how the amounts were restated.
type Inflation struct {
	Rate float64 `json:"rate"`
	To   string  `json:"to"`
	// ListedTotal is the total before that.
	ListedTotal float64 `json:"listed_total"`
	// Truncation is the reporting threshold after that.
	Truncation float64 `json:"truncation,omitempty"`
}

// restate returns the claims at the prices of the period's last day. Their dates
// stand for so many months each, or for a day if that is 0.
func (s *Study) restate(c claims, months int) (claims, error) {
	if !isDated(c.dates) {
		return c, errors.New("--inflation needs the claims' dates; give --date-column, or leave it out")
	}
	end, rate := s.options.To, s.options.Inflation
	factor := func(t time.Time) float64 { return math.Pow(1+rate, float64(end.Unix()-t.Unix())/86400/365.25) }
	factors, usual, dated := make([]float64, len(c.dates)), 0.0, 0
	for i, t := range c.dates {
		if t.IsZero() {
			continue
		}
		last := t.AddDate(0, months, -min(months, 1))
		if last.After(end) {
			last = end
		}
		if t.Before(s.options.From) {
			t = s.options.From
		}
		if t.After(last) {
			t = last
		}
		factors[i] = factor(t.Add(last.Sub(t) / 2))
		usual += factors[i]
		dated++
	}
	s.Inflation = &Inflation{Rate: rate, To: end.Format(time.DateOnly)}
	c.amounts, c.limits = slices.Clone(c.listed), slices.Clone(c.limits)
	for i, x := range c.listed {
		if factors[i] == 0 {
			factors[i] = usual / float64(dated)
		}
		s.Inflation.ListedTotal += x
		if c.amounts[i] *= factors[i]; c.limits != nil {
			c.limits[i] *= factors[i]
		}
	}
	note := fmt.Sprintf("the amounts are restated at %s%% a year to %s, from a total of %s", text.Number(100*rate, 6), s.Inflation.To,
		text.Number(s.Inflation.ListedTotal, 6))
	if dated < len(factors) {
		note += "; those with no date, by the average factor"
	}
	s.remarks = append(s.remarks, note)
	return s.retruncate(c, slices.Max(factors))
}

// retruncate keeps the claims that would have been reported at any time in the
// period, since the reporting threshold is restated with them.
func (s *Study) retruncate(c claims, factor float64) (claims, error) {
	listed := s.options.Truncation
	if listed == 0 {
		return c, nil
	}
	if least := slices.Min(c.listed); !(listed > 0 && listed <= least) {
		return c, fmt.Errorf("the reporting threshold is %g; it must lie from 0 to the least claim, %g", listed, least)
	}
	threshold := roundedUp(listed*factor, 4)
	s.options.Truncation, s.Inflation.Truncation = threshold, threshold
	var kept []int
	for i, x := range c.amounts {
		if x >= threshold {
			kept = append(kept, i)
		}
	}
	s.LeftOut.BelowThreshold = len(c.amounts) - len(kept)
	s.remarks = append(s.remarks, fmt.Sprintf("restated, the reporting threshold is as high as %s, so the %s below that are left out of the fits and the claim rate",
		text.Number(threshold, 7), text.Count(s.LeftOut.BelowThreshold, "claim")))
	return c.pick(kept), nil
}
