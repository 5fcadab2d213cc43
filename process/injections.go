package process

import (
	"errors"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Injections are capital with which the owners at once restore a surplus below
// the ruin level to that level. Dividends then go on, and ruin means the first
// injection. Make them with Inject; the zero value injects nothing.
type Injections struct {
	Active bool
	// Discount is the force at which injections are discounted to time 0.
	Discount float64
	// Cost is what each unit injected costs the owners.
	Cost float64
}

// Inject returns the rule that restores the surplus.
func Inject(discount, cost float64) Injections {
	return Injections{Active: true, Discount: discount, Cost: cost}
}

// Validate says what is wrong with the rule for a surplus, if anything.
func (i Injections) Validate(s Surplus) error {
	switch {
	case !i.Active && i != Injections{}:
		return errors.New("the injections have terms but are not Active; make them with Inject")
	case !i.Active:
		return nil
	case !(i.Discount >= 0 && i.Cost >= 0 && num.Finite(i.Discount+i.Cost)):
		return errors.New("the discount and the cost of injections must be finite and at least 0")
	case s.Grace != nil:
		return errors.New("injections with grace are not supported: " +
			"a surplus that is restored at once is never below the ruin level; remove one of them")
	case s.Volatility > 0:
		return errors.New("injections with volatility are not supported; remove one of them")
	case s.ReturnVolatility > 0 && s.RuinLevel != 0:
		return errors.New("injections with return_volatility are supported only at a ruin_level of 0, which returns cannot cross")
	}
	return nil
}

// A Penalty is what ruin costs, as in Gerber and Shiu's function: from its time,
// the deficit, and the height above the ruin level just before. It must be safe
// for concurrent use.
type Penalty func(time, deficit, surplusBefore float64) float64
