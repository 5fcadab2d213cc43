package treaty

import (
	"errors"
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A Principle sets a premium. All but Rate, Proportional, RateOnLine and OfPremium price
// a risk S: one unit of time's claims at the intensity of the moment or, for a cover with a
// period, one period's recoveries.
type Principle interface {
	price(risk) (float64, error)
}

// A risk is a random loss S, as principles see it. A moment may be infinite.
type risk interface {
	mean() float64
	variance() float64
	// logMGF returns log E[exp(a S)].
	logMGF(a float64) (float64, error)
	// hazard returns the integral of P(S > x)^exponent.
	hazard(exponent float64) (float64, error)
}

// Rate is a constant flow of premium per unit of time, whatever the risk. The
// gross one may be negative.
type Rate float64

func (r Rate) price(risk) (float64, error) {
	return float64(r), demand(num.Finite(float64(r)), "a premium rate of %g is not possible; it must be finite", float64(r))
}

// Proportional pays a proportional treaty its share of the gross premium, less
// a Commission on that.
type Proportional struct{ Commission float64 }

func (Proportional) price(risk) (float64, error) {
	return 0, errors.New("the proportional principle is for quota_share and surplus_share; give a rate or a loading")
}

// finite returns a price, or refuses one that is not finite for want of a moment.
func finite(price, loading float64, principle, lack string) (float64, error) {
	if !num.Finite(loading) {
		return 0, fmt.Errorf("the loading is %g; it must be finite", loading)
	}
	return price, demand(num.Finite(price), "the %s principle has no finite price, because the risk has %s; give a rate, "+
		"or limit the risk", principle, lack)
}

// ExpectedValue charges (1 + Loading) E[S].
type ExpectedValue struct{ Loading float64 }

func (p ExpectedValue) price(s risk) (float64, error) {
	return finite((1+p.Loading)*s.mean(), p.Loading, "expected_value", "an infinite mean")
}

// Variance charges E[S] + Loading Var[S].
type Variance struct{ Loading float64 }

func (p Variance) price(s risk) (float64, error) {
	return finite(s.mean()+p.Loading*s.variance(), p.Loading, "variance", "an infinite variance")
}

// ModifiedVariance charges E[S] + Loading Var[S] / E[S], and nothing for no risk.
type ModifiedVariance struct{ Loading float64 }

func (p ModifiedVariance) price(s risk) (float64, error) {
	mean := s.mean()
	if mean == 0 {
		return 0, nil
	}
	return finite(mean+p.Loading*s.variance()/mean, p.Loading, "modified_variance", "an infinite variance")
}

// StandardDeviation charges E[S] + Loading sd[S].
type StandardDeviation struct{ Loading float64 }

func (p StandardDeviation) price(s risk) (float64, error) {
	return finite(s.mean()+p.Loading*math.Sqrt(s.variance()), p.Loading, "standard_deviation", "an infinite variance")
}

// Exponential charges log E[exp(Loading S)] / Loading. It is also the zero
// utility principle for exponential utility, at any wealth.
type Exponential struct{ Loading float64 }

func (p Exponential) price(s risk) (float64, error) {
	if !(p.Loading > 0) {
		if p.Loading == 0 {
			return ExpectedValue{}.price(s)
		}
		return 0, fmt.Errorf("the exponential principle needs a loading of at least 0, not %g", p.Loading)
	}
	v, err := s.logMGF(p.Loading)
	if err != nil {
		return 0, err
	}
	return finite(v/p.Loading, p.Loading, "exponential", fmt.Sprintf("no finite E[exp(%g S)]", p.Loading))
}

// QuadraticUtility charges the P with u(Wealth) = E[u(Wealth + P - S)], for the
// utility u(x) = x - RiskAversion x² / 2.
type QuadraticUtility struct{ RiskAversion, Wealth float64 }

func (p QuadraticUtility) price(s risk) (float64, error) {
	room, variance := 1/p.RiskAversion-p.Wealth, s.variance()
	switch {
	case !(p.RiskAversion > 0 && room > 0):
		return 0, fmt.Errorf("quadratic utility falls beyond a wealth of 1 / risk_aversion = %g; "+
			"lower the wealth or the risk aversion", 1/p.RiskAversion)
	case !(variance <= room*room):
		return 0, fmt.Errorf("the zero_utility principle has no price, because the risk's standard deviation %.6g exceeds "+
			"1 / risk_aversion - wealth = %.6g; lower the risk aversion, or limit the risk", math.Sqrt(variance), room)
	}
	return s.mean() + variance/(room+math.Sqrt(room*room-variance)), nil
}

// ProportionalHazard charges the integral of P(S > x)^Exponent, for an Exponent in (0, 1].
type ProportionalHazard struct{ Exponent float64 }

func (p ProportionalHazard) price(s risk) (float64, error) {
	if !(p.Exponent > 0 && p.Exponent < 1) {
		if p.Exponent == 1 {
			return ExpectedValue{}.price(s)
		}
		return 0, fmt.Errorf("the exponent is %g; it must be above 0 and at most 1", p.Exponent)
	}
	v, err := s.hazard(p.Exponent)
	if err != nil {
		return 0, err
	}
	return finite(v, 0, "proportional_hazard", fmt.Sprintf("a tail index of at most 1 / exponent = %.4g", 1/p.Exponent))
}
