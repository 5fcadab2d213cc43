package analytic

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/analytic/internal/kolmogorov"
	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/quantity"
)

// process returns the program as a classical process above its ruin level. Where
// premium follows the seasons that holds on a clock that runs with the claims,
// which interest does not keep.
func (s *solver) process() (ruin.Process, error) {
	if !s.Book.Plain() {
		return ruin.Process{}, errors.New(s.NotClassical())
	}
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
	if !s.onlyPremium() || !s.Net.Steady() && !s.Net.FollowsClaims() {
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

// diffuses reports whether a surplus at the ruin level crosses it at once.
func (s *solver) diffuses() bool {
	return s.Surplus.Volatility > 0 || s.Surplus.ReturnVolatility*s.Surplus.RuinLevel != 0
}

// immediate reports whether the initial surplus is ruined at once.
func (s *solver) immediate() bool {
	u := s.Surplus.Headroom()
	return u < 0 || u == 0 && s.diffuses()
}

// pinned reports whether any surplus is, once a barrier has paid it out.
func (s *solver) pinned() bool {
	return s.Dividends.IsBarrier() && s.Dividends.Level == s.Surplus.RuinLevel && s.diffuses()
}

func (s *solver) finiteRuin() (Value, error) {
	if s.immediate() || s.pinned() {
		return Value{Value: 1, Kind: Exact, Method: "ruin is immediate"}, nil
	}
	if !s.PerClaim() {
		return s.stopLossRuin()
	}
	if s.plain() == nil && s.oneWay() {
		if v, err := s.get(quantity.TerminalNegativeProbability); err == nil {
			return v, nil
		}
	}
	methods := s.ordered(s.staircaseRuin, s.transformRuin, s.equationRuin)
	if _, renews := s.Book.Arrivals.(process.Renewal); renews {
		methods = append(methods, s.renewalRuin)
	}
	v, err := s.best(methods...)
	if v.Value = min(v.Value, 1); v.Value < v.Error/2 { // rounding, not a probability
		v.Value, v.Error = 0, v.Error*1.5
	}
	return v, err
}

// ordered lists the methods for ruin by the horizon, the most suitable first. The
// transform keeps more digits of a small probability. Where three are enough the
// equation is quicker, and it also gives the time of ruin and the deficit.
func (s *solver) ordered(staircase, transform, equation method) []method {
	if p, err := s.finiteProcess(); s.hurried() && err == nil && !p.Closed() {
		return []method{staircase, equation, transform}
	}
	return []method{staircase, transform, equation}
}

func (s *solver) transformRuin() (Value, error) {
	u := s.Surplus.Headroom()
	p, err := s.finiteProcess()
	if err != nil {
		return Value{}, err
	}
	if err := s.afford(p.FiniteCost(u, s.Horizon, s.options.Budget)); err != nil {
		return Value{}, err
	}
	a, err := p.Finite(u, s.Horizon)
	return fromRuin(a), err
}

func (s *solver) requiredCapital() (Value, error) {
	if !s.PerClaim() {
		return s.stopLossCapital()
	}
	if s.plain() == nil && s.oneWay() {
		if v, err := s.get(quantity.ValueAtRisk); err == nil {
			v.Value = s.Surplus.RuinLevel + max(v.Value, 0)
			return v, nil
		}
	}
	v, err := s.best(s.ordered(s.staircaseCapital, s.transformCapital, s.equationCapital)...)
	v.Value += s.Surplus.RuinLevel
	return v, err
}

func (s *solver) transformCapital() (Value, error) {
	p, err := s.finiteProcess()
	if err != nil {
		return Value{}, err
	}
	if err := s.afford(p.CapitalCost(s.Horizon, 1-s.Level, s.options.Budget)); err != nil {
		return Value{}, err
	}
	a, err := p.Capital(s.Horizon, 1-s.Level)
	return fromRuin(a), err
}

var errTooRare = errors.New("ruin by the horizon is too rare to condition on")

// closedGivenRuin returns a process with exponential claims and its ruin
// probability, for what is conditional on ruin.
func (s *solver) closedGivenRuin() (ruin.Process, Value, error) {
	p, err := s.finiteProcess()
	if err != nil {
		return p, Value{}, err
	}
	if !p.Closed() || s.oneWay() || p.Interest != 0 {
		return p, Value{}, errors.New("the closed form needs exponential claims, a positive premium and no interest")
	}
	all, err := s.get(quantity.RuinProbability)
	if err == nil && all.Value <= 1000*all.Error {
		err = errTooRare
	}
	return p, all, err
}

func (s *solver) ruinTime() (Value, error) {
	if s.immediate() {
		return Value{Kind: Exact, Method: "ruin is immediate"}, nil
	}
	if early, ok := s.beforeStopLoss(s.Surplus.Headroom()); ok && early != nil {
		return early.get(quantity.RuinTimeMean)
	}
	return s.best(s.closedRuinTime, func() (Value, error) {
		return s.givenRuin(func(o kolmogorov.Outcome) kolmogorov.Answer { return o.Time })
	})
}

// closedRuinTime integrates the chance that ruin is still to come.
func (s *solver) closedRuinTime() (Value, error) {
	p, all, err := s.closedGivenRuin()
	if err != nil {
		return Value{}, err
	}
	cuts := s.Pattern().Breaks(0, s.Horizon)
	for t := s.Horizon / 8; t*p.Rate > 1; t /= 8 {
		cuts = append(cuts, t)
	}
	if len(cuts) > 100 {
		return Value{}, errors.New("the seasons are too many to integrate the closed form over")
	}
	if err := s.afford(2e6 * float64(len(cuts)+1)); err != nil {
		return Value{}, err
	}
	const tolerance = 1e-7
	mean := num.IntegrateTo(func(t float64) float64 {
		return 1 - s.closedRuinBy(p, t)/all.Value
	}, 10*tolerance, s.Horizon*all.Error/all.Value, num.Cuts(0, s.Horizon, cuts...)...)
	return Value{
		Value: mean, Kind: Exact, Method: "integral over time of: " + all.Method,
		Error: 10*tolerance*mean + 2*s.Horizon*all.Error/all.Value,
	}, nil
}

// closedRuinBy returns ruin by a time, on the clock that runs with the claims, or NaN.
func (s *solver) closedRuinBy(p ruin.Process, t float64) float64 {
	if !s.Homogeneous() {
		t = s.Book.Arrivals.Expected(0, t) / p.Rate
	}
	if t == 0 {
		return 0
	}
	sofar, err := p.Finite(s.Surplus.Headroom(), t)
	if err != nil {
		return math.NaN()
	}
	return sofar.Value
}

func (s *solver) deficit() (Value, error) {
	if s.immediate() {
		return Value{Value: -s.Surplus.Headroom(), Kind: Exact, Method: "ruin is immediate"}, nil
	}
	if err := s.keptHas(1); err != nil {
		return Value{}, err
	}
	return s.best(s.closedDeficit, func() (Value, error) {
		return s.givenRuin(func(o kolmogorov.Outcome) kolmogorov.Answer { return o.Deficit })
	})
}

func (s *solver) closedDeficit() (Value, error) {
	p, _, err := s.closedGivenRuin()
	if err != nil {
		return Value{}, err
	}
	a, err := p.Deficit(s.Surplus.Headroom(), s.Horizon)
	return fromRuin(a), err
}
