package priced

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Cycle returns the program over a time after which seasons and contract
// periods all start again, long enough to hold about the claims given.
func (p *Program) Cycle(claims float64) (*Program, error) {
	pattern := p.Pattern()
	if pattern.Growth != 0 {
		return nil, errors.New("the claim rate grows or shrinks for ever, so the process has no long run")
	}
	cycle := pattern.Cycle
	for _, c := range p.Covers {
		if cycle == 0 {
			cycle = c.Period
		} else if c.Period > 0 {
			step := num.CommonStep(cycle, c.Period, 1000)
			if step == 0 {
				return nil, errors.New("the seasons and the treaties' periods never start together again; give periods that fit the seasons")
			}
			cycle *= math.Round(c.Period / step)
		}
	}
	switch rate := p.Book.Arrivals.Intensity(0); {
	case cycle == 0 && (rate == 0 || claims == 0):
		return p, nil
	case cycle == 0:
		return p.Over(claims / rate)
	}
	repeats := math.Round(claims / p.Book.Arrivals.Expected(0, cycle))
	if !(repeats > 1) {
		repeats = 1
	}
	return p.Over(cycle * min(repeats, 64))
}

// Fate returns the probability of ruin ever, with the reason, where it is 0 or 1
// without any calculation. Otherwise the reason is empty.
func (p *Program) Fate() (probability float64, reason string) {
	s, d := p.Surplus, p.Dividends
	riskless := s.Volatility == 0 && (p.Retained.Survival(0) == 0 || p.Pattern().Steady && p.Claims() == 0)
	switch {
	case s.Headroom() < 0:
		return 1, "the surplus starts below the ruin level"
	case s.Headroom() == 0 && s.Volatility > 0:
		return 1, "a diffusion that starts at the ruin level crosses it at once"
	case s.Interest < 0 || p.Pattern().Growth < 0:
		return 0, ""
	case riskless && p.Net.Steady():
		level := s.Initial
		if d.Active && level > d.Level && p.Net.At(0)+s.Interest*level < d.Rate {
			level = d.Level
		}
		if (p.Net.At(0)+s.Interest*level)*p.Horizon < -p.Slack() {
			return 1, "no risk is kept, and the income is negative"
		}
		return 0, "no risk is kept, and the income is not negative"
	case d.IsBarrier() && p.unbounded():
		return 1, "a barrier keeps the surplus within reach of ruin"
	case s.Interest > 0:
		return 0, ""
	}
	whole := p
	if p.NotClassical() != "" || d.Active || p.Claims() == 0 {
		var err error
		if whole, err = p.Cycle(0); err != nil {
			return 0, ""
		}
	}
	drift, err := whole.Drift()
	switch left := drift.Value - d.Rate; {
	case err != nil:
	case drift.Value < -drift.Error || drift.Value == 0 && p.unbounded():
		return 1, "the drift is not positive"
	case d.Active && left <= 1e-12*drift.Value && p.unbounded():
		return 1, "the drift after dividends is not positive"
	}
	return 0, ""
}

// unbounded reports whether the loss of one cycle can be of any size.
func (p *Program) unbounded() bool {
	if p.Surplus.Volatility > 0 {
		return true
	}
	for _, c := range p.Covers[p.Leading:] {
		if c.Largest > 0 || c.Period > 0 && c.Share == 1 && !num.Finite(c.Cap[0]) && c.Take[0][0].Slope == 1 {
			return false
		}
	}
	pattern := p.Pattern()
	return p.Retained.Survival(0) > 0 && (pattern.Trials <= 0 || !num.Finite(p.Retained.Tail().Max))
}
