package sim

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// A leg is a cell laid out for a convoy, which is nil where none will do.
type leg struct {
	*vec.Convoy
	// level is the surplus from which heights are measured.
	level float64
	// last is the discount at the force of interest over the cell, and worth the
	// dividends' discount factor at its start.
	last, worth float64
}

// newLegs returns a leg for each cell, or nil if convoys are no gain on the course.
func newLegs(k *course, s *stage) []leg {
	level := 0.0
	if k.Dividends.Active {
		level = k.payLevel
	}
	// Heights under a remote level would lose the claims' digits.
	if !k.Dividends.Active && k.Surplus.Interest == 0 || s.chunkPaths() < vec.Abreast || 1e-14*math.Abs(level) > k.slack {
		return nil
	}
	legs, at, fitted, usable := make([]leg, len(s.cells)), 0, 0, 0
	var like struct {
		convoy         *vec.Convoy
		length, income float64
	}
	for i := range s.cells {
		c := &s.cells[i]
		at = k.segmentOf(c, at)
		in, length := &k.segments[at], c.end-c.start
		legs[i] = leg{level: level, last: math.Exp(-in.interest * length), worth: math.Exp(-k.Dividends.Discount * c.start)}
		switch {
		case in.steady(c) && like.convoy != nil && in.income == like.income && math.Abs(length-like.length) < 1e-12*length:
			legs[i].Convoy = like.convoy
		case in.holds(c) && fitted < mostSwells:
			if legs[i].Convoy, fitted = newConvoy(k, in, c, level), fitted+1; in.steady(c) {
				like.convoy, like.length, like.income = legs[i].Convoy, length, in.income
			}
		}
		if legs[i].Convoy != nil {
			usable++
		}
	}
	if 2*usable < len(legs) {
		return nil
	}
	return legs
}

// newConvoy fits a cell's polynomials. It returns nil if one will not do, or if a
// surplus at the dividend level would not stay there or rise.
func newConvoy(k *course, s *segment, c *cell, level float64) *vec.Convoy {
	rule, income := k.Dividends, s.income+s.interest*level
	if rule.Active && (income <= 0 || !rule.IsBarrier() && income < rule.Rate) || math.Abs(s.interest)*(c.end-c.start) > 1 {
		return nil
	}
	ok, tolerance := true, 1e-11
	if !s.steady(c) { // the clock and the income are themselves fits
		tolerance = 1e-8
	}
	fit := func(f func(t float64) float64, at func(share float64) float64) (powers []float64) {
		if ok {
			powers, ok = num.Polynomial(func(share float64) float64 { return f(at(share)) }, tolerance*math.Abs(f(c.end)))
			slices.Reverse(powers)
		}
		return powers
	}
	accrued := func(rate, force float64) func(float64) float64 {
		return func(t float64) float64 { return rate * num.Accrual(-force, t-c.start) }
	}
	discount := func(t float64) float64 { return math.Exp(-s.interest * (t - c.start)) }
	gained := func(t float64) float64 {
		return s.move(0, c.start, t, 0)*discount(t) + accrued(s.interest*level, s.interest)(t)
	}
	v := &vec.Convoy{Gained: fit(gained, c.at), Discount: fit(discount, c.at), Ruin: k.ruinLevel - level}
	if gain := gained(c.end); rule.Active {
		when := func(share float64) float64 {
			return num.RootTo(func(t float64) float64 { return gained(t) - share*gain }, c.start, c.end, 1e-14*(c.end-c.start))
		}
		ok = ok && gain > 0
		switch v.Scale, v.Drain = 2/gain, []float64{gain / 2, 0}; {
		case !rule.IsBarrier():
			v.Drain, v.Value = fit(accrued(rule.Rate, s.interest), when), fit(accrued(rule.Rate, rule.Discount), when)
		case s.paid == nil:
			v.Value = fit(accrued(income, rule.Discount), when)
		default:
			v.Value = fit(func(t float64) float64 {
				return math.Exp(rule.Discount*(c.start-s.start)) * (s.paid.At(t) - s.paid.At(c.start))
			}, when)
		}
	}
	if k.reflected {
		v.Restore = 1
	}
	if !ok {
		return nil
	}
	return v
}
