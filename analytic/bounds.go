package analytic

import (
	"cmp"
	"errors"
	"math"
	"sync"

	"github.com/ruinsim/ruinsim/analytic/diffusion"
	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
)

// gaining returns the drift, or says that a quantity needs a positive one.
func (s *solver) gaining() (float64, error) {
	drift, err := s.get(quantity.Drift)
	if s.keptHas(1) != nil || err == nil && drift.Value <= 0 {
		err = absent(Nonexistent, "the drift is not positive")
	}
	return drift.Value, err
}

// lightTailed says why there is no exponential martingale, if there is none.
func (s *solver) lightTailed() error {
	switch kept, _ := s.Tails(); {
	case kept.Rate == 0:
		return absent(Nonexistent, "the claims kept have a heavy tail, with no exponential moments; an unlimited excess of loss would cap them")
	case !s.PerClaim():
		return s.periodic()
	case s.Average().Claimless() && s.Surplus.Volatility == 0:
		return absent(Nonexistent, "no risk is kept")
	}
	return nil
}

// growsWithoutEnd reports whether a law's generating function does so as it nears
// its limit. An inverse Gaussian law's levels off, and Lundberg's equation may then have no root.
func growsWithoutEnd(law severity.Law) bool {
	at := func(short float64) float64 { return severity.LimitedMGF(law, law.Tail().Rate*(1-short), num.Inf) }
	return !(at(1e-12)-at(1e-8) < (at(1e-8)-at(1e-4))/2)
}

// lundberg returns the root of Lundberg's equation at the program's average rates.
func (s *solver) lundberg() (float64, bool) {
	if s.root == nil {
		s.root = sync.OnceValues(s.Average().Lundberg)
	}
	return s.root()
}

func (s *solver) adjustmentCoefficient() (Value, error) {
	_, err := s.gaining()
	if err = cmp.Or(err, s.lightTailed()); err != nil {
		return Value{}, err
	}
	root, ok := s.lundberg()
	if rate := s.Retained.Tail().Rate; !ok && root > 0.999*rate && growsWithoutEnd(s.Retained) {
		return Value{Value: rate, Kind: Exact, Method: "the rate at which exponential moments end; Lundberg's equation has no root that rounding tells from it"}, nil
	}
	if !ok {
		return Value{}, absent(Nonexistent, "Lundberg's equation has no positive root")
	}
	return Value{Value: root, Kind: Exact, Method: "root of Lundberg's equation"}, nil
}

// martingale labels a bound from the exponential martingale. Outside the
// classical model the same formula bounds nothing, and says so.
func (s *solver) martingale(value float64, method string) Value {
	breach := s.NotClassical()
	switch {
	case s.Dividends.Active:
		breach = "dividends are paid"
	case s.Surplus.Interest < 0 || s.Surplus.Interest*s.Surplus.RuinLevel < 0:
		breach = "interest can be a cost"
	}
	if breach != "" {
		return Value{Value: min(value, 1), Kind: Approximation, Method: method + " at the average rates; no bound here, as " + breach}
	}
	return Value{Value: min(value, 1), Kind: Bound, Method: method}
}

func (s *solver) lundbergBound() (Value, error) {
	root, err := s.get(quantity.AdjustmentCoefficient)
	return s.martingale(math.Exp(-root.Value*s.Surplus.Headroom()), "Lundberg's inequality"), err
}

func (s *solver) finiteTimeBound() (Value, error) {
	if err := s.lightTailed(); err != nil {
		return Value{}, err
	}
	c, u := s.Average(), max(s.Surplus.Headroom(), 0)
	if c.Count != nil && !c.Claimless() {
		return Value{}, errors.New("the claim counts are not Poisson")
	}
	root, _ := s.lundberg()
	tilt, ok := c.SaddleAbove(root, u, s.Horizon)
	if !ok {
		return Value{}, errors.New("the martingale bound has no least value")
	}
	return s.martingale(math.Exp(c.Cumulant(tilt)*s.Horizon-tilt*u), "Gerber's martingale inequality"), nil
}

// brownian returns the hitting time of the Brownian motion with the program's drift and variance rate.
func (s *solver) brownian() (diffusion.Brownian, error) {
	variance, err := s.get(quantity.VarianceRate)
	drift, driftErr := s.get(quantity.Drift)
	if err = cmp.Or(err, driftErr); err == nil && variance.Value == 0 {
		err = absent(Nonexistent, "no risk is kept")
	}
	return diffusion.Brownian{Distance: max(s.Surplus.Headroom(), 0), Drift: drift.Value, Variance: variance.Value}, err
}

func (s *solver) coefficientBound() (Value, error) {
	_, err := s.gaining()
	b, spreadErr := s.brownian()
	v := Value{Value: 2 * b.Drift / b.Variance, Kind: Bound, Method: "twice the drift over the variance rate"}
	if s.Pattern().Counted || !s.PerClaim() { // the loss may then be skewed to the left
		v.Kind = Approximation
	}
	return v, cmp.Or(err, spreadErr)
}

const diffusionMethod = "Brownian motion with the same drift and variance rate"

func (s *solver) diffusionFinite() (Value, error) {
	b, err := s.brownian()
	return Value{Value: b.CDF(s.Horizon), Kind: Approximation, Method: diffusionMethod}, err
}

func (s *solver) diffusionUltimate() (Value, error) {
	b, err := s.brownian()
	return Value{Value: b.Ever(), Kind: Approximation, Method: diffusionMethod}, err
}

func (s *solver) deVylder() (Value, error) {
	if err := cmp.Or(s.keptHas(3), s.plain()); err != nil {
		return Value{}, err
	}
	b, err := s.brownian()
	third, interest := s.Total(s.Retained).Cumulants(3)[2]/s.Horizon, s.Surplus.Interest
	switch {
	case err != nil:
		return Value{}, err
	case !(third > 0):
		return Value{}, absent(Nonexistent, "the loss is not skewed to the right, as exponential claims are")
	case interest < 0:
		return Value{}, errors.New("negative interest is not supported")
	}
	v := Value{Value: 1, Kind: Approximation, Method: "De Vylder's three moments"}
	if s.Surplus.Headroom() >= 0 {
		v.Value = ruin.DeVylder(b.Drift+interest*s.Surplus.RuinLevel, b.Variance, third, interest, b.Distance)
	}
	return v, nil
}

func (s *solver) heavyTail() (Value, error) {
	if kept, _ := s.Tails(); kept.Rate > 0 {
		return Value{}, absent(Inapplicable, "the claims kept are not subexponential")
	}
	drift, err := s.gaining()
	if !s.PerClaim() {
		err = cmp.Or(err, s.periodic())
	}
	value := s.Claims() / s.Horizon * severity.StopLoss(s.Retained, max(s.Surplus.Headroom(), 0)) / drift
	return Value{Value: min(value, 1), Kind: Approximation, Method: "Embrechts and Veraverbeke's asymptote, before interest and dividends, capped at 1"}, err
}
