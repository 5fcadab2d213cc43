package analytic

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/analytic/internal/staircase"
	"github.com/ruinsim/ruinsim/internal/lattice"
)

var errNoStaircase = errors.New("the recursion needs Poisson claims on a lattice, and a surplus that only premium raises")

// staircase returns the program as a process with claims on a lattice.
func (s *solver) staircase() (staircase.Process, error) {
	p := staircase.Process{Claim: s.Retained, Span: lattice.Span(s.Retained), Negligible: 1e-22}
	poisson := !s.Pattern().Counted && !s.Pattern().Dependent
	if p.Span == 0 || s.plain() != nil || !s.onlyPremium() || !poisson || s.Claims() == 0 || !s.rising() {
		return p, errNoStaircase
	}
	p.Proportional = s.NotClassical() == ""
	p.Income = func(t float64) float64 { return s.Net.Total(0, t) }
	p.Claims = func(t float64) float64 { return s.Book.Arrivals.Expected(0, t) }
	if !p.Proportional {
		p.Income = s.fitRate(s.Net.At).Integral().At
		p.Claims = s.fitRate(s.Book.Arrivals.Intensity).Integral().At
	}
	return p, nil
}

// rising reports whether the net premium is never negative, and not always 0.
func (s *solver) rising() bool {
	cuts, rate := s.Net.Cuts(0, s.Horizon), s.netRate()
	looks := max(256/len(cuts), 2)
	for i := 1; i < len(cuts); i++ {
		for k := range looks + 1 {
			share := min(max(float64(k)/float64(looks), 1e-9), 1-1e-9)
			if rate(cuts[i-1]+share*(cuts[i]-cuts[i-1])) < 0 {
				return false
			}
		}
	}
	return s.Net.Total(0, s.Horizon) > s.Slack()
}

// affordStaircase declines work for which the other methods, though not exact, are the better choice.
func (s *solver) affordStaircase(cost float64) error {
	most := 2e9
	switch {
	case s.options.Searching:
		most = 2e7
	case s.hurried():
		most = 3e8
	}
	if cost > most {
		return errors.New("the claims' lattice is too fine for the recursion")
	}
	return s.afford(cost)
}

// staircaseBy returns ruin by each of some times, and the error of any of them.
func (s *solver) staircaseBy(times []float64) ([]float64, float64, error) {
	p, err := s.staircase()
	if err != nil {
		return nil, 0, err
	}
	u := s.Surplus.Headroom()
	if classical, err := s.process(); err == nil {
		p.Negligible *= math.Max(classical.Bound(u, s.Horizon), 1e-260)
	}
	if err := s.affordStaircase(p.Cost(u, s.Horizon, len(times))); err != nil {
		return nil, 0, err
	}
	curve, failure := p.Ruin(u, times)
	return curve, failure, nil
}

func (s *solver) staircaseRuin() (Value, error) {
	curve, bound, err := s.staircaseBy([]float64{s.Horizon})
	if err != nil {
		return Value{}, err
	}
	return Value{Value: curve[0], Kind: Exact, Method: staircase.Method, Error: bound}, nil
}

func (s *solver) staircaseCapital() (Value, error) {
	p, err := s.staircase()
	if err != nil {
		return Value{}, err
	}
	average, _ := s.process() // its rates make a guess, classical or not
	guess := max(average.CapitalGuess(s.Horizon, 1-s.Level), p.Span)
	if err := s.affordStaircase(staircase.CapitalSearches * p.Cost(guess, s.Horizon, 1)); err != nil {
		return Value{}, err
	}
	u, bound, err := p.Capital(s.Horizon, 1-s.Level, guess)
	return Value{Value: u, Kind: Exact, Method: staircase.Method, Error: bound}, err
}
