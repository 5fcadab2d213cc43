package analytic

import (
	"errors"

	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/quantity"
)

// process returns the program as a classical process above its ruin level. Where
// premium follows the seasons that holds on a clock that runs with the claims,
// which interest does not keep.
func (s *solver) process() (ruin.Process, error) {
	c := s.Average()
	p := ruin.Process{
		Premium: c.Premium + s.Surplus.Interest*s.Surplus.RuinLevel, Rate: c.Rate, Claim: c.Claim,
		Volatility: s.Surplus.Volatility, Interest: s.Surplus.Interest,
	}
	if reason := s.NotClassical(); reason != "" {
		return p, errors.New(reason)
	}
	if p.Interest != 0 && !s.Homogeneous() {
		return p, errors.New("interest does not follow the changing claim rate")
	}
	return p, nil
}

func fromRuin(a ruin.Answer) Value {
	return Value{Value: a.Value, Kind: Exact, Method: a.Method, Error: a.Error}
}

// oneWay reports whether the surplus never rises, or never falls. Ruin by the
// horizon is then a final surplus below the ruin level.
func (s *solver) oneWay() bool {
	if s.Surplus.Volatility > 0 || s.Surplus.Interest != 0 || !s.Net.Steady() && !s.Net.FollowsClaims() {
		return false
	}
	return s.Net.Total(0, s.Horizon) <= s.Slack() || s.Total(s.Retained).Nil()
}

// finiteProcess is process for ruin by the horizon.
func (s *solver) finiteProcess() (ruin.Process, error) {
	if err := s.plain(); err != nil {
		return ruin.Process{}, err
	}
	return s.process()
}

func (s *solver) finiteRuin() (Value, error) {
	u := s.Surplus.Headroom()
	switch {
	case u < 0 || u == 0 && s.Surplus.Volatility > 0:
		return Value{Value: 1, Kind: Exact, Method: "ruin is immediate"}, nil
	case s.plain() == nil && s.oneWay():
		return s.get(quantity.TerminalNegativeProbability)
	}
	p, err := s.finiteProcess()
	if err != nil {
		return Value{}, err
	}
	if err := s.afford(p.FiniteCost(u, s.Horizon, s.options.Budget)); err != nil {
		return Value{}, err
	}
	a, err := p.Finite(u, s.Horizon)
	if a.Value < a.Error/2 { // rounding, not a probability
		a.Value, a.Error = 0, a.Error*1.5
	}
	return fromRuin(a), err
}

func (s *solver) requiredCapital() (Value, error) {
	if s.plain() == nil && s.oneWay() {
		v, err := s.get(quantity.ValueAtRisk)
		v.Value = s.Surplus.RuinLevel + max(v.Value, 0)
		return v, err
	}
	p, err := s.finiteProcess()
	if err != nil {
		return Value{}, err
	}
	if err := s.afford(p.CapitalCost(s.Horizon, 1-s.Level, s.options.Budget)); err != nil {
		return Value{}, err
	}
	a, err := p.Capital(s.Horizon, 1-s.Level)
	a.Value += s.Surplus.RuinLevel
	return fromRuin(a), err
}

// givenRuin returns the process and its ruin probability, for what is conditional on ruin.
func (s *solver) givenRuin() (ruin.Process, Value, error) {
	p, err := s.finiteProcess()
	if err != nil {
		return p, Value{}, err
	}
	if !p.Closed() || s.oneWay() || s.Surplus.Headroom() < 0 {
		return p, Value{}, errors.New("it has one for exponential claims and a positive premium only")
	}
	all, err := s.get(quantity.RuinProbability)
	if err == nil && all.Value <= 1000*all.Error {
		err = errors.New("ruin is too rare to condition on")
	}
	return p, all, err
}

// ruinTime integrates the chance that ruin is still to come.
func (s *solver) ruinTime() (Value, error) {
	p, all, err := s.givenRuin()
	if err != nil {
		return Value{}, err
	}
	cuts := s.Pattern().Breaks(0, s.Horizon)
	for t := s.Horizon / 8; t*p.Rate > 1; t /= 8 {
		cuts = append(cuts, t)
	}
	if err := s.afford(2e6 * float64(len(cuts)+1)); err != nil {
		return Value{}, err
	}
	const tolerance = 1e-7
	mean := num.IntegrateTo(func(t float64) float64 {
		if !s.Homogeneous() {
			t = s.Book.Arrivals.Expected(0, t) / p.Rate
		}
		sofar, _ := p.Finite(s.Surplus.Headroom(), t) // it fails only at a time of 0, where 0 is right
		return 1 - sofar.Value/all.Value
	}, 10*tolerance, s.Horizon*all.Error/all.Value, num.Cuts(0, s.Horizon, cuts...)...)
	return Value{Value: mean, Kind: Exact, Method: "integral over time of: " + all.Method, Error: 10*tolerance*mean + 2*s.Horizon*all.Error/all.Value}, nil
}

func (s *solver) deficit() (Value, error) {
	p, _, err := s.givenRuin()
	if err != nil {
		return Value{}, err
	}
	a, err := p.Deficit(s.Surplus.Headroom(), s.Horizon)
	return fromRuin(a), err
}
