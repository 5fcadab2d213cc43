package analytic

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/ruinsim/ruinsim/analytic/internal/aggregate"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
)

// keptTotals returns the total that the final surplus loses to claims and the
// diffusion. With interest a claim is grown to the horizon from a time that is
// integrated out; there are then two totals, by two rules, to show the error of that.
func (s *solver) keptTotals() ([]aggregate.Total, error) {
	total := aggregate.Total{Arrivals: s.Book.Arrivals, Horizon: s.Horizon, Claim: s.Retained, Noise: s.noise()}
	interest := s.Surplus.Interest
	if err := s.plain(); err != nil || interest == 0 || s.Total(s.Retained).Nil() {
		return []aggregate.Total{total}, err
	}
	cuts := num.Cuts(0, s.Horizon, append(s.Pattern().Breaks(0, s.Horizon), num.Multiples(0.3/math.Abs(interest), 0, s.Horizon)...)...)
	breaks := len(severity.Breaks(s.Retained, math.SmallestNonzeroFloat64, num.Inf))
	if s.Pattern().Counted || len(cuts) > 64 || breaks > 16 || breaks > 0 && s.Claims() < 8 {
		return nil, errors.New("with interest, the final surplus's distribution needs Poisson arrivals, at most 64 seasons, and claims that are smooth or many")
	}
	var totals []aggregate.Total
	for _, n := range []int{5, 4} {
		var grown severity.Mixture
		times, weights := make([]float64, n), make([]float64, n)
		for i := 1; i < len(cuts); i++ {
			quad.Legendre{}.FixedLocations(times, weights, cuts[i-1], cuts[i])
			for j, t := range times {
				grown.Weights = append(grown.Weights, weights[j]*s.Book.Arrivals.Intensity(t))
				grown.Components = append(grown.Components, severity.Share(math.Exp(interest*(s.Horizon-t))).Of(s.Retained))
			}
		}
		floats.Scale(1/floats.Sum(grown.Weights), grown.Weights)
		total.Claim = grown
		totals = append(totals, total)
	}
	return totals, s.afford(4e6 * float64(len(cuts)))
}

func fromAggregate(a aggregate.Answer) Value {
	return Value{Value: a.Value, Kind: Exact, Method: a.Method, Error: a.Error}
}

// endsAbove returns the probability that the final surplus is at least the ruin level.
func (s *solver) endsAbove() (Value, error) {
	totals, err := s.keptTotals()
	if err != nil {
		return Value{}, err
	}
	room := s.Surplus.Headroom() + s.income() + s.Slack()
	if err := s.afford(totals[0].Cost(room)); err != nil {
		return Value{}, err
	}
	if s.options.Budget > 0 && len(totals) == 1 {
		totals[0].Memory = &s.memory
	}
	v := fromAggregate(totals[0].CDF(room))
	for _, other := range totals[1:] {
		v.Error += math.Abs(other.CDF(room).Value - v.Value)
	}
	return v, nil
}

func (s *solver) terminalNegative() (Value, error) {
	v, err := s.endsAbove()
	v.Value = 1 - v.Value
	if v.Value < v.Error/2 { // rounding, not a probability
		v.Value, v.Error = 0, v.Error*1.5
	}
	return v, err
}

// lossTail returns the tail of the claims kept, at the program's level.
func (s *solver) lossTail() (*aggregate.Tail, error) {
	if s.tail != nil {
		return s.tail, nil
	}
	totals, err := s.keptTotals()
	if err != nil {
		return nil, err
	}
	if err := s.afford(totals[0].TailCost(s.Level)); err != nil {
		return nil, err
	}
	if s.options.Budget > 0 && len(totals) == 1 { // beside a simulation, one distribution serves both where it can
		_, _ = s.get(quantity.TerminalNegativeProbability)
		totals[0].Memory = &s.memory
	}
	for i, total := range totals {
		tail, err := total.Tail(s.Level)
		if err != nil {
			s.tail = nil
			return nil, err
		}
		if i == 0 {
			s.tail = &tail
			continue
		}
		s.tail.Quantile.Error += math.Abs(tail.Quantile.Value - s.tail.Quantile.Value)
		s.tail.Mean.Error += math.Abs(tail.Mean.Value - s.tail.Mean.Value)
	}
	return s.tail, nil
}

func (s *solver) valueAtRisk() (Value, error) {
	tail, err := s.lossTail()
	if err != nil {
		return Value{}, err
	}
	v := fromAggregate(tail.Quantile)
	v.Value -= s.income()
	return v, nil
}

func (s *solver) tailValueAtRisk() (Value, error) {
	tail, err := s.lossTail()
	if err = cmp.Or(s.keptHas(1), err); err != nil {
		return Value{}, err
	}
	v := fromAggregate(tail.Mean)
	v.Value -= s.income()
	return v, nil
}
