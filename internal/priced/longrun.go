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
