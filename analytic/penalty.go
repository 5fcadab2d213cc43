package analytic

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/analytic/internal/kolmogorov"
	"github.com/ruinsim/ruinsim/process/severity"
)

var errNoPenalty = absent(Inapplicable, "no penalty is given")

// discountedPenalty returns the penalty in Gerber and Shiu's form: a function of the
// deficit and the surplus before, discounted at a force. A penalty is any function,
// so that form is told from its values at points spread over every scale.
func (s *solver) discountedPenalty() (*kolmogorov.Penalty, error) {
	const probes = 2000
	size := severity.Typical(s.Retained) + s.moneyFloor()
	// spread is the i-th of a sequence that fills the range to twice a scale, and by turns many powers of ten about it.
	spread := func(i int, irrational, scale float64, wide bool) float64 {
		_, share := math.Modf(float64(i+1) * irrational)
		if wide {
			return scale * math.Pow(10, 9*share-4)
		}
		return 2 * scale * share
	}
	point := func(i int) (time, deficit, before float64) {
		time = spread(i, math.Phi, s.Horizon, i&1 > 0)
		return time, spread(i, math.Sqrt2, 2*size, i&6 == 6), spread(i, math.Sqrt(3), 2*size, i&24 == 24)
	}
	force, clearest := 0.0, 0.0
	for i := range probes {
		time, deficit, before := point(i)
		if fall := -math.Log(s.Penalty(time, deficit, before) / s.Penalty(0, deficit, before)); fall > clearest && fall < 30 {
			force, clearest = fall/time, fall
		}
	}
	for i := range probes {
		time, deficit, before := point(i)
		now, later := s.Penalty(0, deficit, before), s.Penalty(time, deficit, before)
		if math.Abs(later-now*math.Exp(-force*time)) > 1e-10*math.Abs(now) || math.IsNaN(now) {
			return nil, errors.New("the penalty depends on time otherwise than by a factor exp(-force * time)")
		}
	}
	atOnce := func(deficit, before float64) float64 { return s.Penalty(0, deficit, before) }
	return &kolmogorov.Penalty{Of: atOnce, Discount: force}, nil
}

// penaltyCost is about the work of averaging a penalty over the claims.
const penaltyCost = 4e8

// withPenalty gives a way of solving the penalty.
func (s *solver) withPenalty(solve func(*kolmogorov.Penalty) (Value, error)) (Value, error) {
	switch {
	case s.Penalty == nil:
		return Value{}, errNoPenalty
	case s.immediate():
		return Value{}, errors.New("ruin is immediate, so the penalty is just its value then")
	}
	if err := s.afford(penaltyCost); err != nil {
		return Value{}, err
	}
	if s.penalty == nil {
		var err error
		if s.penalty, err = s.discountedPenalty(); err != nil {
			return Value{}, err
		}
	}
	return solve(s.penalty)
}

func (s *solver) expectedPenalty() (Value, error) {
	return s.withPenalty(func(p *kolmogorov.Penalty) (Value, error) {
		return s.solveEquation(false, 1e-9, func(m *kolmogorov.Model) (kolmogorov.Answer, error) {
			return m.PenaltyBy(s.Surplus.Headroom(), p, s.effort())
		})
	})
}

func (s *solver) ultimatePenalty() (Value, error) {
	return s.withPenalty(func(p *kolmogorov.Penalty) (Value, error) {
		if _, certain := s.Fate(); p.Discount == 0 && (certain != "" || s.escapes() != nil) {
			return Value{}, errors.New("a penalty that is not discounted needs a surplus that can escape upwards")
		}
		return s.solveEver(false, 1e-9, func(m *kolmogorov.Model) (kolmogorov.Answer, error) {
			return m.PenaltyEver(s.Surplus.Headroom(), p, s.effort())
		})
	})
}
