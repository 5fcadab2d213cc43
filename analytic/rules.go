package analytic

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/analytic/internal/kolmogorov"
	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/quantity"
)

// This file has the quantities of injections and of a grace.

var errNoInjections = absent(Inapplicable, "there are no injections")

// injecting says why injections have no value, if they have none.
func (s *solver) injecting() error {
	if !s.Injections.Active {
		return errNoInjections
	}
	return s.keptHas(1)
}

// restored adds what a surplus that starts below the ruin level is given at once.
func (s *solver) restored(v Value, err error) (Value, error) {
	v.Value = max(v.Value, 0) + max(-s.Surplus.Headroom(), 0)
	return v, err
}

func (s *solver) injectionsByHorizon() (Value, error) {
	if err := s.injecting(); err != nil {
		return Value{}, err
	}
	o, err := s.outcome(true)
	if err != nil {
		return Value{}, err
	}
	return s.restored(s.fromEquation(o.Deficit, s.moneyFloor()))
}

func (s *solver) ultimateInjections() (Value, error) {
	if err := s.injecting(); err != nil {
		return Value{}, err
	}
	if s.Injections.Discount == 0 {
		restored := *s.Program
		restored.Surplus.Initial = max(s.Surplus.Initial, s.Surplus.RuinLevel)
		if probability, reason := restored.Fate(); reason != "" && probability == 1 {
			return Value{}, absent(Nonexistent, "injections that are not discounted add up without end: "+reason)
		}
		if err := errors.Join(s.escapes(), s.keptHas(2)); err != nil {
			return Value{}, errors.New("injections that are not discounted need claims with a variance, and a surplus that escapes upwards")
		}
	}
	return s.restored(s.solveEver(true, s.moneyFloor(), func(m *kolmogorov.Model) (kolmogorov.Answer, error) {
		return m.InjectionsEver(max(s.Surplus.Headroom(), 0), s.effort())
	}))
}

// shareholderValue returns the formula for some dividends less the cost of some injections.
func shareholderValue(dividends, injections quantity.Name) formula {
	return func(s *solver) (Value, error) {
		v, err := s.get(injections)
		v.Value, v.Error = -s.Injections.Cost*v.Value, s.Injections.Cost*v.Error
		if err != nil || !s.Dividends.Active {
			return v, err
		}
		paid, err := s.get(dividends)
		v.Value, v.Error = v.Value+paid.Value, v.Error+paid.Error
		return v, err
	}
}

var errNoGrace = absent(Inapplicable, "no grace is given")

func (s *solver) parisianRuin() (Value, error) {
	switch grace := s.Surplus.Grace; {
	case grace == nil:
		return Value{}, errNoGrace
	case *grace == 0:
		return s.get(quantity.RuinProbability)
	case *grace > s.Horizon:
		return Value{Kind: Exact, Method: "the grace outlasts the horizon"}, nil
	}
	return Value{}, errors.New("by a horizon, Parisian ruin depends on how long the surplus has been below the ruin level")
}

// ultimateParisianRuin is Loeffen, Czarna and Palmowski's formula. With X the gain
// during one grace, it is E[ψ(u + X) max(X, 0)] / E[max(X, 0)], for ordinary ruin ψ.
func (s *solver) ultimateParisianRuin() (Value, error) {
	if s.Surplus.Grace == nil {
		return Value{}, errNoGrace
	}
	grace, u := *s.Surplus.Grace, s.Surplus.Headroom()
	if grace == 0 {
		return s.get(quantity.UltimateRuinProbability)
	}
	p, err := s.process()
	if err != nil || !s.Homogeneous() || !s.onlyPremium() || s.Dividends.Active || u < 0 {
		return Value{}, errors.New("only the classical model has one for Parisian ruin ever, at a steady rate and from above the ruin level")
	}
	if probability, reason := s.Fate(); reason != "" {
		return Value{Value: probability, Kind: Exact, Method: reason}, nil
	}
	income := p.Premium * grace
	claims := lattice.Sum{Count: lattice.Count{Poisson: p.Rate * grace}, Claim: p.Claim}
	if err := s.afford(3*p.UltimateCost(u+income) + claims.Cost(income)); err != nil {
		return Value{}, err
	}
	curve, err := p.Ultimate(u + income)
	if err != nil {
		return Value{}, err
	}
	// Ruin is taken relative to that from u, so that a small one keeps its digits.
	first, relativeError := curve(u), 0.0
	if first.Value == 0 {
		return fromRuin(first), nil
	}
	ruin := num.Fit(func(gain float64) float64 {
		a := curve(u + gain)
		relativeError = max(relativeError, a.Error/max(a.Value, 1e-6*first.Value))
		return a.Value / first.Value
	}, []float64{0, income}, 1e-7, 1e-10)
	d := claims.UpTo(income)
	weight, weightErr := d.Expect(func(total float64) float64 { return max(income-total, 0) })
	ruined, ruinedErr := d.Expect(func(total float64) float64 { return max(income-total, 0) * ruin.At(max(income-total, 0)) })
	share := max(ruined/weight, 0)
	return Value{
		Value: first.Value * share, Kind: Exact, Method: "Loeffen, Czarna and Palmowski's formula, over: " + first.Method,
		Error: first.Value * ((ruinedErr+share*weightErr)/weight + share*(relativeError+2e-7) + 1e-9 + 1e-6*math.Min(relativeError, 1)),
	}, nil
}
