package analytic

import (
	"errors"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
)

// Under an unlimited stop loss over one period, the insurer pays the lesser of
// its claims and the retention. So it is ruined just when it would be without the
// stop loss, but only until capital and premium have covered the retention.

// soleCover returns the only cover with a period, if that is a stop loss over the whole horizon.
func (s *solver) soleCover() *priced.Cover {
	if len(s.Covers) != s.Leading+1 {
		return nil
	}
	c := &s.Covers[s.Leading]
	whole := !slices.ContainsFunc(c.Take, func(m severity.Map) bool { return !slices.Equal(m, severity.Share(1)) })
	plain := c.Event == nil && c.Index == nil && c.Corridor == nil && c.Commission == nil && c.Swing == nil &&
		c.Largest == 0 && len(c.Reinstatements) == 0
	if !whole || !plain || c.Period < s.Horizon*(1-1e-12) {
		return nil
	}
	return c
}

// soleStopLoss returns the retention of a soleCover that pays all above it, if premium
// alone moves the surplus between claims, upwards.
func (s *solver) soleStopLoss() (retention float64, ok bool) {
	c := s.soleCover()
	if c == nil || c.Share != 1 || num.Finite(c.Cap[0]) {
		return 0, false
	}
	return c.Deductible[0], s.onlyPremium() && !s.Dividends.Active && s.rising()
}

// comesTooLate reports whether claims ruin the surplus u before they reach a soleCover,
// which then does not matter, whatever its limit. Interest and dividends are allowed for.
func (s *solver) comesTooLate(u float64) bool {
	c, surplus := s.soleCover(), s.Surplus
	if c == nil || surplus.Volatility > 0 || surplus.ReturnVolatility > 0 {
		return false
	}
	income := func(t float64) float64 { return max(s.Net.At(t)+surplus.Interest*surplus.RuinLevel, 0) }
	gains := num.Integrate(income, s.Net.Cuts(0, s.Horizon)...)
	return (u+gains)*math.Exp(max(surplus.Interest, 0)*s.Horizon) < c.Deductible[0]*(1-1e-9)
}

// beforeStopLoss returns the program without its stop loss, from the surplus u,
// until the retention is covered. That is nil if u covers it.
func (s *solver) beforeStopLoss(u float64) (early *solver, ok bool) {
	retention, ok := s.soleStopLoss()
	if !ok && s.comesTooLate(u) {
		retention, ok = num.Inf, true
	}
	if !ok || u >= retention {
		return nil, ok
	}
	p := *s.Program
	p.Covers = p.Covers[:p.Leading]
	p.Surplus.Initial = p.Surplus.RuinLevel + u
	if short := func(t float64) float64 { return u + s.Net.Total(0, t) - retention }; short(s.Horizon) > 0 {
		p.Horizon = num.Root(short, 0, s.Horizon)
	}
	early = &solver{Program: &p, options: s.options, fellows: s.fellows, result: newResult()}
	early.options.Steps = 0
	return early, true
}

const stopLossMethod = "until capital and premium cover the stop loss's retention: "

func (s *solver) stopLossRuin() (Value, error) {
	early, ok := s.beforeStopLoss(s.Surplus.Headroom())
	switch {
	case !ok:
		return Value{}, s.periodic()
	case early == nil:
		return Value{Kind: Exact, Method: "the capital covers the stop loss's retention"}, nil
	}
	v, err := early.get(quantity.RuinProbability)
	v.Method = stopLossMethod + v.Method
	return v, err
}

// stopLossCapital searches for the capital, each of which has a horizon of its own.
func (s *solver) stopLossCapital() (Value, error) {
	retention, ok := s.soleStopLoss()
	if !ok {
		return Value{}, s.periodic()
	}
	const searches = 12 // about
	hasty := *s
	hasty.options.Budget /= searches
	hasty.fellows *= searches
	var failure error
	var last Value
	ruin := func(u float64) float64 {
		early, _ := hasty.beforeStopLoss(u)
		if early == nil || failure != nil {
			return 0
		}
		last, failure = early.get(quantity.RuinProbability)
		return last.Value
	}
	chance := 1 - s.Level
	if ruin(0) <= chance {
		return Value{Value: s.Surplus.RuinLevel, Kind: Exact, Method: "ruin is rare enough without capital"}, failure
	}
	tolerance := 1e-8 * retention
	if s.hurried() {
		tolerance = 1e-5 * retention
	}
	u := num.RootTo(func(u float64) float64 { return math.Cbrt(ruin(u)) - math.Cbrt(chance) }, 0, retention, tolerance)
	found, step := last, max(min(u, retention-u)/100, tolerance)
	slope := (ruin(max(u-step, 0)) - ruin(u+step)) / (2 * step)
	if failure == nil && !(slope > 0) {
		failure = errors.New("ruin under the stop loss is too rough to find the capital from")
	}
	return Value{
		Value: s.Surplus.RuinLevel + u, Kind: Exact, Method: stopLossMethod + found.Method, Error: 2*found.Error/slope + 2*tolerance,
	}, failure
}
