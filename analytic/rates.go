package analytic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// exists says that a quantity does not, if it needs a moment that a tail lacks.
func exists(tail severity.Tail, order int) error {
	if tail.HasMoment(order) {
		return nil
	}
	return absent(Nonexistent, priced.NoMoment(tail, order))
}

func (s *solver) keptHas(order int) error {
	kept, _ := s.Tails()
	return exists(kept, order)
}

// momentMethod names the way to a moment of the program's totals.
func (s *solver) momentMethod() string {
	switch {
	case !s.PerClaim():
		return "compound moments, and each period's aggregate distribution" + s.pilotRemark()
	case s.Pattern().Counted:
		return "compound moments"
	}
	return "compound Poisson moments"
}

// premium returns the average of a base premium with the expected reinstatement premiums and settlements.
func (s *solver) premium(base priced.Flow, sign float64) (Value, error) {
	total := priced.Figure{Value: base.Total(0, s.Horizon)}
	for _, c := range s.Covers {
		further, err := c.Adjustments()
		if err != nil {
			return Value{}, err
		}
		total = total.Plus(sign, further)
	}
	return exact(priced.Figure{}.Plus(1/s.Horizon, total), "the premium principles"+s.pilotRemark()), nil
}

// pilotRemark ends the method of a figure that rests on a pilot's price.
func (s *solver) pilotRemark() string {
	if !slices.ContainsFunc(s.Covers, func(c priced.Cover) bool { return c.Pilot != nil }) {
		return ""
	}
	return fmt.Sprintf(", with a price from a pilot simulation, of whose standard errors the error holds %d", priced.PilotErrors)
}

func (s *solver) netPremium() (Value, error) { return s.premium(s.Net, -1) }

func (s *solver) reinsurancePremium() (Value, error) { return s.premium(s.Ceding, 1) }

func (s *solver) drift() (Value, error) {
	if err := s.keptHas(1); err != nil {
		return Value{}, err
	}
	drift, err := s.Drift()
	return exact(drift, s.momentMethod()), err
}

// keptVariance returns the variance of the insurer's outgo by the horizon.
func (s *solver) keptVariance() (priced.Figure, error) {
	if err := s.keptHas(2); err != nil {
		return priced.Figure{}, err
	}
	variance := priced.Figure{Value: s.Total(s.Retained).Cumulants(2)[1]}
	if s.PerClaim() {
		return variance, nil
	}
	// A single cover on the whole of what is kept pays a function of its total.
	c := &s.Covers[s.Leading]
	if len(s.Covers) > s.Leading+1 || c.Largest > 0 || len(c.Reinstatements) > 0 || !slices.Equal(c.Take[0], severity.Share(1)) {
		return variance, s.periodic()
	}
	if variance = variance.Plus(-2, c.Outlook.Covariance).Plus(1, c.Outlook.Variance); !num.Finite(variance.Value) {
		return variance, s.periodic()
	}
	variance.Value = max(variance.Value, 0)
	return variance, nil
}

func (s *solver) varianceRate() (Value, error) {
	variance, err := s.keptVariance()
	return exact(priced.Figure{Value: s.Surplus.Volatility * s.Surplus.Volatility}.Plus(1/s.Horizon, variance), s.momentMethod()), err
}

func (s *solver) cededMean() (Value, error) {
	_, ceded := s.Tails()
	if err := exists(ceded, 1); err != nil {
		return Value{}, err
	}
	total := priced.Figure{Value: s.Total(s.Ceded).Cumulants(1)[0]}
	for _, c := range s.Covers[s.Leading:] {
		if c.Outlook.Unknown != "" {
			return Value{}, errors.New(c.Outlook.Unknown)
		}
		total = total.Plus(1, c.Outlook.Mean)
	}
	return exact(total, s.momentMethod()), nil
}

func (s *solver) cededSD() (Value, error) {
	_, ceded := s.Tails()
	if err := exists(ceded, 2); err != nil {
		return Value{}, err
	}
	variance := priced.Figure{Value: s.Total(s.Ceded).Cumulants(2)[1]}
	if !s.PerClaim() {
		o := s.Covers[s.Leading].Outlook
		if len(s.Covers) > s.Leading+1 || variance.Value > 0 || !num.Finite(o.Variance.Value) {
			return Value{}, errors.New("a treaty with terms per period shares its claims with another, or a unit's count with the next period")
		}
		variance = o.Variance
	}
	return exact(root(variance), s.momentMethod()), nil
}

// root returns the square root of a variance, with its error.
func root(variance priced.Figure) priced.Figure {
	sd := math.Sqrt(variance.Value)
	return priced.Figure{Value: sd, Error: max(math.Sqrt(variance.Value+variance.Error)-sd, sd-math.Sqrt(max(variance.Value-variance.Error, 0)))}
}
