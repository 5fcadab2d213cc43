package analytic

import (
	"errors"
	"fmt"
	"sync"

	"github.com/ruinsim/ruinsim/analytic/internal/dividend"
	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/process"
)

// A sharedCurve is ruin ever for all the initial surpluses of one process.
type sharedCurve struct {
	upTo   float64
	users  int
	solved func() (ruin.Curve, error)
}

func shareCurves(solvers []*solver) {
	type key struct {
		book  *process.Book
		terms string
	}
	curves := map[key]*sharedCurve{}
	for _, s := range solvers {
		p, err := s.process()
		if err != nil {
			continue
		}
		k := key{s.Book, fmt.Sprint(s.Keep, p.Premium, p.Rate, p.Volatility, p.Interest)}
		if curves[k] == nil {
			c := &sharedCurve{}
			c.solved = sync.OnceValues(func() (ruin.Curve, error) { return p.Ultimate(c.upTo) })
			curves[k] = c
		}
		s.curve = curves[k]
		s.curve.upTo, s.curve.users = max(s.curve.upTo, s.Surplus.Headroom()), s.curve.users+1
	}
}

// everProcess is process for what looks beyond the horizon. A dividend rule that
// keeps real time, by its rate or its discount, rules out a change of clock.
func (s *solver) everProcess() (ruin.Process, process.Dividends, error) {
	rule := s.Dividends
	if rule.Active {
		rule.Level -= s.Surplus.RuinLevel
	}
	p, err := s.process()
	switch {
	case err != nil || s.Homogeneous():
	case rule.Active:
		err = errors.New("dividends do not follow the changing claim rate")
	case s.Pattern().Growth < 0:
		err = errors.New("the claim rate shrinks for ever, so the process has no long run")
	case p.Rate == 0:
		err = errors.New("no claim is expected within the horizon; lengthen it")
	}
	return p, rule, err
}

func (s *solver) ultimateRuin() (Value, error) {
	if probability, reason := s.Fate(); reason != "" {
		return Value{Value: probability, Kind: Exact, Method: reason}, nil
	}
	v, err := s.best(s.classicalRuinEver, s.renewalRuinEver, s.equationRuinEver)
	v.Value = min(max(v.Value, 0), 1)
	return v, err
}

func (s *solver) classicalRuinEver() (Value, error) {
	p, rule, err := s.everProcess()
	if err != nil {
		return Value{}, err
	}
	if rule.Active && rule.Rate > 0 {
		return s.withDividends(dividend.Ruin)
	}
	if err := s.afford(p.UltimateCost(s.curve.upTo) / float64(s.curve.users)); err != nil {
		return Value{}, err
	}
	curve, err := s.curve.solved()
	if err != nil {
		return Value{}, err
	}
	return fromRuin(curve(s.Surplus.Headroom())), nil
}

func (s *solver) withDividends(solve func(ruin.Process, process.Dividends, float64) (ruin.Answer, error)) (Value, error) {
	p, rule, err := s.everProcess()
	if err != nil {
		return Value{}, err
	}
	if err := s.afford(dividend.Cost(p, rule, s.Surplus.Headroom())); err != nil {
		return Value{}, err
	}
	a, err := solve(p, rule, s.Surplus.Headroom())
	if errors.Is(err, dividend.ErrInfinite) {
		err = absent(Nonexistent, err.Error())
	}
	return fromRuin(a), err
}

var errNoDividends = absent(Inapplicable, "there is no dividend rule")

func (s *solver) ultimateDividends() (Value, error) {
	switch {
	case !s.Dividends.Active:
		return Value{}, errNoDividends
	case s.Dividends.Rate == 0:
		return nothingPaid, nil
	case s.Injections.Active && s.Dividends.Discount == 0:
		return Value{}, errors.New("dividends that injections keep going need a discount above 0")
	case s.Injections.Active:
		return s.equationDividendsEver()
	case s.immediate():
		return nothingPaid, nil
	}
	return s.best(func() (Value, error) { return s.withDividends(dividend.Value) }, s.equationDividendsEver)
}

var nothingPaid = Value{Kind: Exact, Method: "nothing is paid"}

func (s *solver) dividendsByHorizon() (Value, error) {
	switch {
	case !s.Dividends.Active:
		return Value{}, errNoDividends
	case s.Dividends.Rate == 0 || s.immediate() && !s.Injections.Active:
		return nothingPaid, nil
	}
	o, err := s.outcome(s.Injections.Active)
	if err != nil {
		return Value{}, err
	}
	return s.fromEquation(o.Dividends, s.moneyFloor())
}
