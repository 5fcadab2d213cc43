package analytic

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/analytic/internal/renewal"
	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
)

// This file has the long run and the ruin of renewal, Markov-modulated and Hawkes arrivals.

// countVariance returns the long-run variance of the number of claims, per unit of time.
func countVariance(arrivals process.Arrivals) (float64, error) {
	rate := arrivals.Intensity(0)
	switch a := arrivals.(type) {
	case process.Renewal:
		if !a.Waits.Tail().HasMoment(2) {
			return 0, absent(Nonexistent, "the waits have no finite variance, so the count's grows faster than time")
		}
		return rate * max(severity.Moment(a.Waits, 2)*rate*rate-1, 0), nil
	case process.Hawkes:
		return rate / math.Pow(1-a.Jump/a.Decay, 2), nil
	case process.MarkovModulated:
		// The claims that each state will bring beyond the long-run rate solve Poisson's equation.
		n, shares := len(a.Rates), a.Stationary()
		system, gaps := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
		scale := 0.0
		for i, row := range a.Generator {
			scale = max(scale, -row[i])
			gaps.SetVec(i, a.Rates[i]-rate)
		}
		if scale == 0 {
			return rate, nil
		}
		system.Apply(func(i, j int, _ float64) float64 { return scale*shares[j] - a.Generator[i][j] }, system)
		var beyond mat.VecDense
		if err := beyond.SolveVec(system, gaps); err != nil {
			return 0, errors.New("the generator's rates span too wide a range for the count's variance")
		}
		floats.Mul(shares, a.Rates)
		return rate + 2*floats.Dot(shares, beyond.RawVector().Data), nil
	}
	return rate, nil
}

func (s *solver) dependentVarianceRate() (Value, error) {
	if err := s.keptHas(2); err != nil {
		return Value{}, err
	}
	if !s.PerClaim() {
		return Value{}, s.periodic()
	}
	v := Value{Value: s.Surplus.Volatility * s.Surplus.Volatility, Kind: Exact, Method: "long-run moments of the count"}
	if s.Claims()*s.Retained.Survival(0) == 0 {
		return v, nil
	}
	count, err := countVariance(s.Book.Arrivals)
	mean, square := severity.Mean(s.Retained), severity.Moment(s.Retained, 2)
	v.Value += s.Book.Arrivals.Intensity(0)*max(square-mean*mean, 0) + count*mean*mean
	return v, err
}

// dependentLundberg comes from the martingale exp(-R U) times a function of the
// arrivals' state. For renewal and Hawkes arrivals, that function is least at the start.
func (s *solver) dependentLundberg() (Value, error) {
	root, err := s.get(quantity.AdjustmentCoefficient)
	if err != nil {
		return Value{}, err
	}
	_, renews := s.Book.Arrivals.(process.Renewal)
	switch surplus := s.Surplus; {
	case s.Dividends.Active || surplus.Interest < 0 || surplus.Interest*surplus.RuinLevel < 0:
		return Value{}, errors.New("the Lundberg inequality does not hold where dividends or interest drain the surplus")
	case renews && surplus.Volatility > 0:
		return Value{}, errors.New("the Lundberg inequality for renewal arrivals does not see a diffusion's ruin between claims")
	}
	bound := math.Exp(-root.Value * s.Surplus.Headroom())
	if chain, ok := s.Book.Arrivals.(process.MarkovModulated); ok {
		_, h := chain.Dominant(severity.LimitedMGF(s.Retained, root.Value, num.Inf) - 1)
		if h == nil {
			return Value{}, errRange
		}
		bound *= floats.Dot(chain.Initial(), h) / floats.Min(h)
	}
	return Value{Value: min(bound, 1), Kind: Bound, Method: "Lundberg's inequality"}, nil
}

// sparreAndersen returns the waits and the claims' phases of a renewal model with
// phase-type claims, which only premium raises.
func (s *solver) sparreAndersen() (waits severity.Law, start []float64, generator *mat.Dense, err error) {
	arrivals, renews := s.Book.Arrivals.(process.Renewal)
	if renews && s.plain() == nil && s.onlyPremium() && s.Net.At(0) > 0 {
		if start, generator, ok := severity.PhaseType(s.Retained); ok {
			return arrivals.Waits, start, generator, nil
		}
	}
	return nil, nil, nil, errors.New("the renewal model's closed forms need phase-type claims, and a surplus that only premium raises")
}

// onlyPremium reports whether neither interest nor any volatility moves the surplus.
func (s *solver) onlyPremium() bool {
	return s.Surplus.Interest == 0 && s.Surplus.Volatility == 0 && s.Surplus.ReturnVolatility == 0
}

// renewalCurve returns ruin ever from any surplus. Ruin must not be certain.
func (s *solver) renewalCurve() (ruin.Curve, error) {
	waits, start, generator, err := s.sparreAndersen()
	if err != nil {
		return nil, err
	}
	root, err := s.get(quantity.AdjustmentCoefficient)
	if err != nil {
		return nil, errors.New("the ladder heights need an adjustment coefficient")
	}
	ladder, err := renewal.NewLadder(waits, s.Net.At(0), root.Value, start, generator)
	return func(u float64) ruin.Answer {
		a := ladder.Ruin(u)
		return ruin.Answer{Value: a.Value, Error: a.Error, Method: "phase-type ladder heights of the renewal model"}
	}, err
}

func (s *solver) renewalRuinEver() (Value, error) {
	curve, err := s.renewalCurve()
	if err != nil {
		return Value{}, err
	}
	return fromRuin(curve(s.Surplus.Headroom())), nil
}

func (s *solver) renewalRuin() (Value, error) {
	waits, start, generator, err := s.sparreAndersen()
	if err != nil || len(start) > 1 {
		return Value{}, errors.New("with waits that are not phase-type, ruin by the horizon needs exponential claims, " +
			"and a surplus that only premium raises")
	}
	premium, mean := s.Net.At(0), -1/generator.At(0, 0)
	clock, err := renewal.NewClock(waits, s.Horizon, mean/premium)
	if err != nil {
		return Value{}, err
	}
	if clock.RuinCost() > 1e10 {
		return Value{}, errors.New("the claims by the horizon are too many to sum their ruin one by one")
	}
	if err := s.afford(clock.RuinCost()); err != nil {
		return Value{}, err
	}
	a := clock.Ruin(s.Surplus.Headroom(), premium, mean)
	return Value{Value: a.Value, Kind: Exact, Method: "Borovkov and Dickson's series over the claim that ruins", Error: a.Error}, nil
}
