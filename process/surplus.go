package process

import (
	"errors"
	"fmt"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Surplus holds what moves the surplus besides premiums and claims:
//
//	dU = (net premium rate + Interest U) dt + Volatility dW + ReturnVolatility U dB - retained claims - dividends
//
// from U(0) = Initial. Ruin is the first time that U < RuinLevel.
type Surplus struct {
	Initial, Interest, Volatility, RuinLevel float64
	// ReturnVolatility makes returns random, in Itô's sense; Interest is their drift.
	ReturnVolatility float64
	// Grace, if not nil, asks also for Parisian ruin: a stay below the ruin level
	// that lasts so long without a break.
	Grace *float64
}

// Headroom returns how far the initial surplus lies above the ruin level.
func (s Surplus) Headroom() float64 { return s.Initial - s.RuinLevel }

// Validate says what is wrong, if anything.
func (s Surplus) Validate() error {
	if !num.Finite(s.Initial+s.Interest+s.Volatility+s.RuinLevel) || s.Volatility < 0 {
		return errors.New("the surplus's numbers must be finite, and its volatility at least 0")
	}
	switch {
	case !(s.ReturnVolatility >= 0 && num.Finite(s.ReturnVolatility)):
		return errors.New("the volatility of returns must be finite and at least 0")
	case s.Grace == nil:
	case !(*s.Grace >= 0 && num.Finite(*s.Grace)):
		return errors.New("the grace must be finite and at least 0")
	case s.Volatility > 0:
		return errors.New("grace with volatility is not supported; remove one of them")
	case s.ReturnVolatility > 0 && s.RuinLevel != 0:
		return errors.New("grace with return_volatility is supported only at a ruin_level of 0, which returns cannot cross")
	}
	return nil
}

// Dividends is a dividend rule. Make one with Barrier or Threshold; the zero
// value pays nothing. Dividends end at ruin.
type Dividends struct {
	// Active is false for no dividends.
	Active bool
	Level  float64
	// Rate is paid while the surplus is at or above Level; infinite for a barrier.
	Rate float64
	// Discount is the force at which dividends are discounted to time 0.
	Discount float64
}

// Barrier returns the rule that at once pays all that is above level.
func Barrier(level, discount float64) Dividends { return Threshold(level, num.Inf, discount) }

// Threshold returns the rule that pays rate per unit of time while the surplus
// is at or above level. Where rate exceeds the income at that level, the surplus
// stays there and pays its income.
func Threshold(level, rate, discount float64) Dividends {
	return Dividends{Active: true, Level: level, Rate: rate, Discount: discount}
}

// IsBarrier reports whether the rule is a barrier.
func (d Dividends) IsBarrier() bool { return d.Active && d.Rate == num.Inf }

// Validate says what is wrong with the rule for a surplus, if anything.
func (d Dividends) Validate(s Surplus) error {
	switch {
	case !d.Active && d != Dividends{}:
		return errors.New("the dividend rule has terms but is not Active; make it with Barrier or Threshold")
	case !d.Active:
		return nil
	case !(d.Rate >= 0 && d.Discount >= 0 && num.Finite(d.Discount+d.Level)):
		return errors.New("a dividend level must be finite, and its rate and discount at least 0")
	case d.Level < s.RuinLevel:
		return fmt.Errorf("the dividend level %g lies below the ruin level %g; raise it", d.Level, s.RuinLevel)
	}
	return nil
}
