package analytic

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/analytic/internal/moments"
	"github.com/ruinsim/ruinsim/analytic/internal/renewal"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// This file has the moments of a surplus with dependent arrivals or random returns.

// cumulants are the first few of a sum, and how they were found.
type cumulants struct {
	of     []priced.Figure
	method string
}

// drivenCumulants returns the first n of a surplus that has a premium and loses a part of each claim.
func (s *solver) drivenCumulants(n int, part severity.Law, surplus process.Surplus, premium priced.Flow) (cumulants, error) {
	claim := make([]float64, n)
	for k := range claim {
		if s.Claims() > 0 {
			claim[k] = severity.Moment(part, k+1)
		}
	}
	driver, err := s.driver()
	if waits, ok := s.Book.Arrivals.(process.Renewal); ok && err != nil && surplus.Interest == 0 && surplus.ReturnVolatility == 0 {
		return s.renewalCumulants(waits.Waits, claim, surplus, premium.Total(0, s.Horizon))
	}
	if err != nil {
		return cumulants{}, err
	}
	cuts := premium.Cuts(0, s.Horizon)
	if err := s.afford(60 * math.Pow(float64(len(driver.Start)*(n+1)), 3) * float64(len(cuts))); err != nil {
		return cumulants{}, err
	}
	m := moments.Surplus{
		Driver: driver, Claim: claim, Initial: surplus.Initial,
		Interest: surplus.Interest, Volatility: surplus.Volatility, ReturnVolatility: surplus.ReturnVolatility,
	}
	stretches := make([]moments.Stretch, len(cuts)-1)
	for i := range stretches {
		middle := (cuts[i] + cuts[i+1]) / 2
		stretches[i] = moments.Stretch{Length: cuts[i+1] - cuts[i], Premium: premium.At(middle), Speed: 1}
		if !s.Pattern().Dependent {
			stretches[i].Speed = s.Book.Arrivals.Intensity(middle)
		}
	}
	certain := 0.0
	if surplus.ReturnVolatility == 0 && len(stretches) == 1 { // what only shifts the surplus would cancel in the moments
		balance := s.Claims() / s.Horizon * claim[0]
		certain = m.Initial*math.Exp(m.Interest*s.Horizon) + (stretches[0].Premium-balance)*num.Accrual(m.Interest, s.Horizon)
		m.Initial, stretches[0].Premium = 0, balance
	}
	unit := math.Abs(m.Initial) + math.Sqrt(s.Claims()+1)*claim[0] + m.Volatility*math.Sqrt(s.Horizon)
	values, errs := m.Cumulants(stretches, cmp.Or(unit, premium.Size(s.Horizon), 1))
	values[0] += certain
	found := cumulants{method: "linear equations for the moments, by a matrix exponential"}
	for k, value := range values {
		found.of = append(found.of, priced.Figure{Value: value, Error: errs[k]})
	}
	return found, nil
}

// driver returns the Markov process behind the claims.
func (s *solver) driver() (moments.Driver, error) {
	hawkes, excited := s.Book.Arrivals.(process.Hawkes)
	switch pattern := s.Pattern(); {
	case excited && hawkes.Baseline > 0:
		return moments.Hawkes(hawkes.Baseline, hawkes.Jump, hawkes.Decay), nil
	case pattern.Counted || !pattern.Stepwise || len(pattern.Breaks(0, s.Horizon)) > mostStretches:
		return moments.Driver{}, errors.New("with random returns, the moments need a claim rate that is constant within each season")
	case excited || !pattern.Dependent:
		return moments.Poisson(), nil
	}
	p, err := phasesOf(s.Book.Arrivals)
	if err != nil {
		return moments.Driver{}, err
	}
	return moments.Driver{Start: p.Start, Unit: slices.Repeat([]float64{1}, len(p.Start)), Quiet: p.Quiet, Claiming: p.Claiming}, nil
}

// renewalCumulants is drivenCumulants for any waits, from the cumulants of the count.
func (s *solver) renewalCumulants(waits severity.Law, claim []float64, surplus process.Surplus, income float64) (cumulants, error) {
	clock, err := renewal.NewClock(waits, s.Horizon, num.Inf)
	if err != nil {
		return cumulants{}, err
	}
	if err := s.afford(clock.CountCost()); err != nil {
		return cumulants{}, err
	}
	if s.counts == nil {
		for _, a := range clock.Counts() {
			s.counts = append(s.counts, priced.Figure(a))
		}
	}
	var raw [3]float64
	copy(raw[:], claim)
	mean, count := raw[0], s.counts
	variance, third := raw[1]-mean*mean, raw[2]-3*mean*raw[1]+2*mean*mean*mean
	all := []priced.Figure{
		priced.Figure{Value: surplus.Initial + income}.Plus(-mean, count[0]),
		priced.Figure{Value: surplus.Volatility * surplus.Volatility * s.Horizon}.Plus(variance, count[0]).Plus(mean*mean, count[1]),
		priced.Figure{}.Plus(-third, count[0]).Plus(-3*mean*variance, count[1]).Plus(-mean*mean*mean, count[2]),
	}
	return cumulants{all[:len(claim)], "the renewal equation for the count's moments, by FFT"}, nil
}

func (s *solver) drivenSurplus(n int) (cumulants, error) {
	if err := cmp.Or(s.keptHas(n), s.plain()); err != nil {
		return cumulants{}, err
	}
	return s.drivenCumulants(n, s.Retained, s.Surplus, s.Net)
}

// drivenCeded returns the cumulants of the reinsurers' payments, as a loss.
func (s *solver) drivenCeded(n int) (cumulants, error) {
	_, ceded := s.Tails()
	switch err := exists(ceded, n); {
	case err != nil:
		return cumulants{}, err
	case !s.PerClaim():
		return cumulants{}, s.periodic()
	case s.Ceded.Survival(0) == 0:
		return cumulants{make([]priced.Figure, n), "nothing is ceded"}, nil
	}
	return s.drivenCumulants(n, s.Ceded, process.Surplus{}, priced.Flow{Arrivals: s.Book.Arrivals})
}

func (s *solver) drivenMean() (Value, error) {
	c, err := s.drivenSurplus(1)
	if err != nil {
		return Value{}, err
	}
	return exact(c.of[0], c.method), nil
}

func (s *solver) drivenCededMean() (Value, error) {
	c, err := s.drivenCeded(1)
	if err != nil {
		return Value{}, err
	}
	return exact(priced.Figure{}.Plus(-1, c.of[0]), c.method), nil
}

func deviation(c cumulants, err error) (Value, error) {
	if err != nil {
		return Value{}, err
	}
	return exact(root(priced.Figure{Value: max(c.of[1].Value, 0), Error: c.of[1].Error}), c.method), nil
}

func (s *solver) drivenSD() (Value, error) { return deviation(s.drivenSurplus(2)) }

func (s *solver) drivenCededSD() (Value, error) { return deviation(s.drivenCeded(2)) }

func (s *solver) drivenSkewness() (Value, error) {
	c, err := s.drivenSurplus(3)
	if err != nil {
		return Value{}, err
	}
	variance, third := c.of[1], c.of[2]
	if variance.Value <= 100*variance.Error {
		return Value{}, errors.New("the final surplus is too nearly certain for its skewness to be found")
	}
	cube := math.Pow(variance.Value, 1.5)
	skewness := third.Value / cube
	doubt := third.Error/cube + 2*math.Abs(skewness)*variance.Error/variance.Value
	return exact(priced.Figure{Value: skewness, Error: doubt}, c.method), nil
}
