package priced

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Cycle returns the program over a time after which seasons, factors, tables and
// contract periods all start again, long enough to hold about the claims given.
func (p *Program) Cycle(claims float64) (*Program, error) {
	periods, err := p.Origin().periods()
	if err != nil {
		return nil, err
	}
	cycle := 0.0
	for _, period := range periods {
		if cycle == 0 {
			cycle = period
		} else if period > 0 {
			step := num.CommonStep(cycle, period, 1000)
			if step == 0 {
				return nil, errors.New("the seasons and the treaties' periods never start together again; " +
					"give periods that fit the seasons")
			}
			cycle *= math.Round(period / step)
		}
	}
	rate, count := 0.0, 0.0
	for _, s := range p.Sources {
		rate += s.Intensity(0)
		count += s.Expected(0, cycle)
	}
	switch {
	case cycle == 0 && (rate == 0 || claims == 0):
		return p, nil
	case cycle == 0:
		return p.Over(claims / rate)
	}
	repeats := math.Round(claims / count)
	if !(repeats > 1) {
		repeats = 1
	}
	return p.Over(cycle * min(repeats, 64))
}

// Repeats reports whether the claims and the covers start afresh after each such period.
func (p *Program) Repeats(period float64) bool {
	periods, err := p.Origin().periods()
	return err == nil && !p.Pattern().Dependent && !slices.ContainsFunc(periods, func(own float64) bool {
		return own > 0 && num.CommonStep(period, own, 1e6) < own*(1-1e-9)
	})
}

// periods returns the times after which each part of the program starts afresh, some of them 0 for any time.
func (p *Program) periods() (periods []float64, err error) {
	for _, s := range p.Sources {
		pattern := s.Arrivals.Pattern()
		switch {
		case pattern.Growth != 0:
			return nil, errors.New("the claim rate grows or shrinks for ever, so the process has no long run")
		case s.Inflation.Rate != 0:
			return nil, errors.New("prices rise or fall for ever, so the process has no long run")
		case s.Years != nil:
			periods = append(periods, s.Period)
		}
		periods = append(periods, pattern.Cycle)
	}
	if factors := p.Book.Factors; factors != nil {
		if factors.Period == 0 {
			return nil, errors.New("the factors are drawn once a path, so the process never starts afresh; give them a period")
		}
		periods = append(periods, factors.Period)
	}
	for _, c := range p.Covers {
		switch {
		case c.Index != nil:
			return nil, fmt.Errorf("the index of %s moves for ever, so the process has no long run", c.Name)
		case c.Commission != nil && c.Commission.CarryForward:
			return nil, fmt.Errorf("the profit commission of %s carries deficits forward, so the process never starts afresh",
				c.Name)
		}
		periods = append(periods, c.Period)
	}
	return periods, nil
}
