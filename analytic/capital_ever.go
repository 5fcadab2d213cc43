package analytic

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/analytic/internal/kolmogorov"
	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// ultimateCapital returns the least initial surplus from which ruin ever is as rare as the level asks.
func (s *solver) ultimateCapital() (Value, error) {
	rich := *s.Program
	rich.Surplus.Initial = s.Surplus.RuinLevel + 1e9*(s.moneyFloor()+math.Abs(s.Surplus.RuinLevel)+1)
	if probability, reason := rich.Fate(); reason != "" && probability == 1 {
		return Value{}, absent(Nonexistent, "ruin is certain from any capital: "+reason)
	}
	v, err := s.best(s.classicalCapitalEver, s.renewalCapitalEver, func() (Value, error) {
		if err := s.escapes(); err != nil {
			return Value{}, err
		}
		return s.solveEver(false, s.moneyFloor(), func(m *kolmogorov.Model) (kolmogorov.Answer, error) {
			return m.CapitalEver(1-s.Level, s.effort())
		})
	})
	v.Value += s.Surplus.RuinLevel
	return v, err
}

func (s *solver) classicalCapitalEver() (Value, error) {
	p, rule, err := s.everProcess()
	if err != nil {
		return Value{}, err
	}
	if rule.Active && rule.Rate > 0 {
		return Value{}, errors.New("the classical formula for ruin ever has no dividends")
	}
	guess := s.capitalEverGuess()
	if err := s.afford(p.UltimateCost(guess)); err != nil {
		return Value{}, err
	}
	if s.options.Budget > 0 {
		return s.capitalFrom(guess, p.RoughUltimate)
	}
	return s.capitalFrom(guess, p.Ultimate)
}

func (s *solver) renewalCapitalEver() (Value, error) {
	curve, err := s.renewalCurve()
	if err != nil {
		return Value{}, err
	}
	return s.capitalFrom(s.capitalEverGuess(), func(float64) (ruin.Curve, error) { return curve, nil })
}

// capitalEverGuess returns a surplus that is likely to be enough: by Lundberg's
// bound, or else by the diffusion approximation and the asymptote of a heavy tail.
func (s *solver) capitalEverGuess() float64 {
	c, chance := s.Average(), 1-s.Level
	if root, ok := s.lundberg(); ok {
		return -1.01 * math.Log(chance) / root
	}
	guess, drift := 10*severity.Typical(c.Claim)+s.moneyFloor(), c.Drift()
	for range 200 {
		variance := c.Rate*severity.LimitedMoment(c.Claim, 2, guess) + 2*c.Diffusion
		if !(drift > 0) || c.Rate*severity.StopLoss(c.Claim, guess/2)/drift+math.Exp(-drift*guess/variance) < chance {
			break
		}
		guess *= 2
	}
	return guess
}

// capitalFrom finds the capital on curves of ruin ever that reach ever further.
func (s *solver) capitalFrom(upTo float64, solve func(upTo float64) (ruin.Curve, error)) (Value, error) {
	chance := 1 - s.Level
	for ; upTo > 0 && upTo < 1e18*s.moneyFloor(); upTo *= 8 {
		curve, err := solve(1.01 * upTo)
		if err != nil {
			return Value{}, err
		}
		if start := curve(0); start.Value <= chance {
			return Value{Kind: Exact, Method: start.Method}, nil
		}
		if curve(upTo).Value > chance {
			continue
		}
		u := num.RootTo(func(u float64) float64 { return math.Log(max(curve(u).Value, 1e-300) / chance) }, 0, upTo, 1e-12*upTo)
		a, slope := curve(u), (curve(0.999*u).Value-curve(1.001*u).Value)/(0.002*u)
		return Value{Value: u, Kind: Exact, Method: a.Method, Error: 1.5*a.Error/slope + 2e-12*upTo}, nil
	}
	return Value{}, errors.New("no capital was found that is enough")
}
