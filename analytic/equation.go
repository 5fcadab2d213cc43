package analytic

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/analytic/internal/kolmogorov"
	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// mostStretches is the most seasons or units of time that the general solver steps through.
const mostStretches = 20000

// equation returns the program as a model for the general solver, or why it is none.
func (s *solver) equation(injected bool) (*kolmogorov.Model, error) {
	if !s.PerClaim() {
		return nil, s.periodic()
	}
	if s.pinned() {
		return nil, errors.New("the barrier is at the ruin level, which the diffusion crosses at once")
	}
	surplus := s.Surplus
	m := &kolmogorov.Model{
		Claim: s.Retained, Intensity: s.Book.Arrivals.Intensity, Cuts: s.Net.Cuts(0, s.Horizon), Stepwise: s.Pattern().Stepwise,
		Interest: surplus.Interest, Volatility: surplus.Volatility, ReturnVolatility: surplus.ReturnVolatility,
		RuinLevel: surplus.RuinLevel, Dividends: s.Dividends, Injected: injected, InjectionDiscount: s.Injections.Discount,
	}
	if len(m.Cuts) > mostStretches {
		return nil, errors.New("the seasons are too many for the integro-differential equation")
	}
	if err := s.countClaims(m); err != nil {
		return nil, err
	}
	if s.Dividends.Active {
		m.Dividends.Level -= surplus.RuinLevel
	}
	net := s.netRate()
	m.Premium = func(t float64) float64 { return net(t) + surplus.Interest*surplus.RuinLevel }
	return m, nil
}

// netRate returns the net premium rate as a function that is quick to call.
func (s *solver) netRate() func(t float64) float64 {
	switch {
	case s.Net.Steady():
		rate := s.Net.At(0)
		return func(float64) float64 { return rate }
	case len(s.Net.Terms) == 0:
		return s.Net.At
	}
	return s.fitRate(s.Net.At).At
}

func (s *solver) fitRate(rate func(t float64) float64) *num.Curve {
	size := 0.0
	for _, share := range []float64{0.01, 0.3, 0.57, 0.99} {
		size = max(size, math.Abs(rate(share*s.Horizon)))
	}
	return num.Fit(rate, s.Net.Cuts(0, s.Horizon), 1e-11, 1e-11*size)
}

// countClaims tells the model how arrivals that are not Poisson come.
func (s *solver) countClaims(m *kolmogorov.Model) error {
	switch pattern := s.Pattern(); {
	case s.Claims()*s.Retained.Survival(0) == 0:
	case pattern.Dependent:
		phases, err := phasesOf(s.Book.Arrivals)
		rate := m.Intensity(0)
		m.Phases, m.Intensity = phases, func(float64) float64 { return rate }
		return err
	case pattern.Counted && pattern.Law == nil && pattern.Trials < 0:
		m.Mixing = -pattern.Trials // a negative binomial count is Poisson at a gamma rate
	case pattern.Counted:
		probs := lattice.CountOf(s.Book.Arrivals, 0, 1).Probabilities(kolmogorov.MostCounted + 1)
		if floats.Sum(probs) < 1-1e-10 {
			return fmt.Errorf("a unit of time can count over %d claims, too many for the integro-differential equation",
				kolmogorov.MostCounted)
		}
		for probs[len(probs)-1] < 1e-13*m.Intensity(0) {
			probs = probs[:len(probs)-1]
		}
		m.Counts = probs
	}
	return nil
}

// effort says how far the general solver refines. The models of a sweep share the work.
func (s *solver) effort() kolmogorov.Effort {
	share := min(4/float64(s.fellows), 1)
	switch budget := s.options.Budget; {
	case s.options.Searching:
		return kolmogorov.Effort{Tolerance: 4e-6, Grids: 2, Limit: 1e8, Work: 2e7}
	case budget > 0:
		return kolmogorov.Effort{Tolerance: 1e-3, Grids: 3, Limit: budget, Work: budget / 8}
	}
	return kolmogorov.Effort{Tolerance: 4e-6, Grids: 3, Limit: 1e10 * max(share, 0.1), Work: 4e8 * share}
}

// failure puts an error of the general solver in this package's terms.
func (s *solver) failure(err error) error {
	switch {
	case errors.Is(err, kolmogorov.ErrTooLarge) && s.options.Budget > 0:
		return errSkipped
	case errors.Is(err, kolmogorov.ErrNoCapital):
		return absent(Nonexistent, err.Error())
	}
	return err
}

// roughest is the largest relative error of a value that is given.
const roughest = 0.02

// fromEquation returns an answer, unless its error is large beside it and beside a floor.
func (s *solver) fromEquation(a kolmogorov.Answer, floor float64) (Value, error) {
	// To a search, a rough value is better than a hole in which the optimum may lie.
	if a.Error > roughest*max(math.Abs(a.Value), floor) && !s.options.Searching {
		if s.options.Budget > 0 {
			return Value{}, errSkipped
		}
		return Value{}, fmt.Errorf("the integro-differential equation does not settle: its last grids differ by %.2g", a.Error)
	}
	const method = "integro-differential equation by finite elements, refined until it settles"
	return Value{Value: a.Value, Kind: Exact, Method: method, Error: a.Error}, nil
}

// probabilityFloor and moneyFloor are values too small for a relative error to matter.
const probabilityFloor = 5e-3

func (s *solver) moneyFloor() float64 {
	return 1e-3 * (severity.Typical(s.Retained) + s.Net.Size(s.Horizon) + s.Surplus.Volatility*math.Sqrt(s.Horizon))
}

type solvedOutcome struct {
	kolmogorov.Outcome
	err error
}

// outcome returns what happens by the horizon, either until ruin or with injections.
func (s *solver) outcome(injected bool) (kolmogorov.Outcome, error) {
	solved, dates := &s.outcomes[0], s.dates()
	if injected {
		solved, dates = &s.outcomes[1], nil
	}
	if *solved == nil {
		o := &solvedOutcome{}
		m, err := s.equation(injected)
		if err == nil {
			o.Outcome, err = m.From(max(s.Surplus.Headroom(), 0), dates, s.effort())
		}
		o.err = s.failure(err)
		*solved = o
	}
	return (*solved).Outcome, (*solved).err
}

func (s *solver) equationRuin() (Value, error) {
	o, err := s.outcome(false)
	if err != nil {
		return Value{}, err
	}
	return s.fromEquation(o.Ruin, probabilityFloor)
}

// givenRuin divides a mean that counts 0 without ruin by the probability of ruin.
func (s *solver) givenRuin(of func(kolmogorov.Outcome) kolmogorov.Answer) (Value, error) {
	o, err := s.outcome(false)
	if err != nil {
		return Value{}, err
	}
	if o.Ruin.Value <= o.Ruin.Error/roughest {
		return Value{}, errTooRare
	}
	a := of(o)
	mean := max(a.Value/o.Ruin.Value, 0)
	doubt := (a.Error + mean*o.Ruin.Error) / (o.Ruin.Value - o.Ruin.Error)
	return s.fromEquation(kolmogorov.Answer{Value: mean, Error: doubt}, 0)
}

// solveEquation returns one answer of the general solver.
func (s *solver) solveEquation(injected bool, floor float64, solve func(*kolmogorov.Model) (kolmogorov.Answer, error)) (Value, error) {
	m, err := s.equation(injected)
	if err != nil {
		return Value{}, err
	}
	a, err := solve(m)
	if err != nil {
		return Value{}, s.failure(err)
	}
	return s.fromEquation(a, floor)
}

func (s *solver) equationCapital() (Value, error) {
	return s.solveEquation(false, s.moneyFloor(), func(m *kolmogorov.Model) (kolmogorov.Answer, error) {
		return m.Capital(1-s.Level, s.effort())
	})
}

// solveEver is solveEquation without a horizon, for rates that never change.
func (s *solver) solveEver(injected bool, floor float64, solve func(*kolmogorov.Model) (kolmogorov.Answer, error)) (Value, error) {
	if pattern := s.Pattern(); s.PerClaim() && (!pattern.Steady || pattern.Counted || !s.Net.Steady()) {
		return Value{}, errors.New("without a horizon, the integro-differential equation needs a claim rate that no calendar changes")
	}
	return s.solveEquation(injected, floor, solve)
}

// escapes says why the surplus cannot grow for ever, where ruin is not known to be certain either.
func (s *solver) escapes() error {
	if surplus := s.Surplus; 2*surplus.Interest < surplus.ReturnVolatility*surplus.ReturnVolatility || s.Dividends.IsBarrier() {
		return errors.New("the surplus cannot escape upwards, and the claims may be too regular to ruin it")
	}
	return nil
}

func (s *solver) equationRuinEver() (Value, error) {
	if err := s.escapes(); err != nil {
		return Value{}, err
	}
	return s.solveEver(false, 1e-6, func(m *kolmogorov.Model) (kolmogorov.Answer, error) {
		return m.RuinEver(s.Surplus.Headroom(), s.effort())
	})
}

func (s *solver) equationDividendsEver() (Value, error) {
	return s.solveEver(s.Injections.Active, s.moneyFloor(), func(m *kolmogorov.Model) (kolmogorov.Answer, error) {
		return m.DividendsEver(max(s.Surplus.Headroom(), 0), s.effort())
	})
}
