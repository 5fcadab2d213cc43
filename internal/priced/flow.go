package priced

import (
	"cmp"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
)

// A Flow is money per unit of time: Flat, plus PerClaim times the claim
// intensity, plus any other Terms. A program's flows all have the same Arrivals:
// those that Merge gives.
type Flow struct {
	Arrivals       process.Arrivals
	Flat, PerClaim float64
	Terms          []Term
}

// A Term is Weight times a Rate that is smooth between the arrivals' breaks and
// any Breaks of its own. If it is Stepwise, it is constant between them.
type Term struct {
	Weight   float64
	Rate     func(t float64) float64
	Breaks   func(from, to float64) []float64
	Stepwise bool
}

// Plus returns f + weight g.
func (f Flow) Plus(weight float64, g Flow) Flow {
	if weight == 0 {
		return f
	}
	f.Flat, f.PerClaim, f.Terms = f.Flat+weight*g.Flat, f.PerClaim+weight*g.PerClaim, slices.Clip(f.Terms)
	for _, t := range g.Terms {
		t.Weight *= weight
		f.Terms = append(f.Terms, t)
	}
	return f
}

// On returns the flow as one on other arrivals. If proportional is set, the two
// intensities keep their proportions.
func (f Flow) On(arrivals process.Arrivals, proportional bool) Flow {
	pattern, moved := f.Arrivals.Pattern(), Flow{Arrivals: arrivals, Flat: f.Flat}
	for _, term := range f.Terms {
		own := Flow{Arrivals: f.Arrivals, Terms: []Term{term}}
		term.Breaks = own.Cuts
		moved.Terms = append(moved.Terms, term)
	}
	span := cmp.Or(pattern.Cycle, 1)
	switch count := f.Arrivals.Expected(0, span); {
	case f.PerClaim == 0 || count == 0:
	case pattern.Steady:
		moved.Flat += f.PerClaim * f.Arrivals.Intensity(0)
	case proportional:
		moved.PerClaim = f.PerClaim * count / arrivals.Expected(0, span)
	default:
		moved.Terms = append(moved.Terms, Term{f.PerClaim, f.Arrivals.Intensity, pattern.Breaks, pattern.Stepwise})
	}
	return moved
}

// At returns the rate at t.
func (f Flow) At(t float64) float64 {
	rate := f.Flat + f.PerClaim*f.Arrivals.Intensity(t)
	for _, term := range f.Terms {
		rate += term.Weight * term.Rate(t)
	}
	return rate
}

// Steady reports whether the rate is constant.
func (f Flow) Steady() bool {
	return len(f.Terms) == 0 && (f.PerClaim == 0 || f.Arrivals.Pattern().Steady)
}

// Stepwise reports whether the rate is constant between its cuts.
func (f Flow) Stepwise() bool {
	return (f.PerClaim == 0 || f.Arrivals.Pattern().Stepwise) &&
		!slices.ContainsFunc(f.Terms, func(t Term) bool { return !t.Stepwise })
}

// FollowsClaims reports whether the rate is proportional to the claim intensity.
func (f Flow) FollowsClaims() bool { return f.Flat == 0 && len(f.Terms) == 0 }

// Cuts returns the two times and those between at which the rate may jump.
func (f Flow) Cuts(from, to float64) []float64 {
	times := f.Arrivals.Pattern().Breaks(from, to)
	for _, term := range f.Terms {
		if term.Breaks != nil {
			times = append(times, term.Breaks(from, to)...)
		}
	}
	return num.Cuts(from, to, times...)
}

// Total returns what flows between two times.
func (f Flow) Total(from, to float64) float64 {
	if len(f.Terms) == 0 {
		return f.Flat*(to-from) + f.PerClaim*f.Arrivals.Expected(from, to)
	}
	return num.Integrate(f.At, f.Cuts(from, to)...)
}

// Accumulated returns the value at the second time of what flows from the
// first, at a force of interest.
func (f Flow) Accumulated(from, to, force float64) float64 {
	switch {
	case force == 0:
		return f.Total(from, to)
	case f.Steady():
		return f.At(from) * num.Accrual(force, to-from)
	}
	return num.Integrate(func(t float64) float64 { return f.At(t) * math.Exp(force*(to-t)) }, f.Cuts(from, to)...)
}

// Size returns the magnitude of what flows by the horizon.
func (f Flow) Size(horizon float64) float64 { return math.Abs(f.Total(0, horizon)) }
