// Package kolmogorov solves the integro-differential equations of a surplus
// process on a grid in surplus and time, for any claim law.
//
// A value V(u, t), such as the probability of ruin after t from the surplus u, obeys
//
//	-∂V/∂t = velocity(u, t) ∂V/∂u + diffusion(u) ∂²V/∂u² + intensity(t) (E V(u - X) - V(u))
//
// In the surplus V is a cubic on each element of a graded mesh, with jumps
// between them: the discontinuous Galerkin method, upwind for the velocity and
// with an interior penalty for the diffusion. The claims' term is integrated
// exactly, so an element may hold thousands of claims or a small part of one.
// In time an L-stable implicit rule of fourth order is used, so a step may too.
//
// Solved backwards, the equation gives ruin from every surplus, and so capital.
// Its transpose, solved forwards, gives all that happens from one surplus, at
// every time. Elements and steps are halved until the answers settle, and how
// much they last moved is their error.
//
// Surpluses and levels are measured from the ruin level.
package kolmogorov

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Model is the surplus
//
//	dU = (Premium(t) + Interest U) dt + Volatility dW + ReturnVolatility (U + RuinLevel) dB - claims - dividends
type Model struct {
	Claim severity.Law
	// Intensity is the claim rate. Premium includes the interest on the ruin level.
	Intensity, Premium func(t float64) float64
	// Cuts run from 0 to the horizon. Between two, both rates are smooth, or
	// constant if Stepwise is set.
	Cuts     []float64
	Stepwise bool

	Interest, Volatility, ReturnVolatility, RuinLevel float64
	Dividends                                         process.Dividends

	// Mixing, if above 0, multiplies the intensity between each two Cuts by an
	// independent gamma variate with that shape and a mean of 1.
	Mixing float64
	// Counts, if set, are the probabilities of each number of claims in a unit of time,
	// up to MostCounted. Intensity is then their mean, and the Cuts are the whole times.
	Counts []float64
	// Phases, if set, drive the claims. Intensity is then their constant long-run rate.
	Phases *Phases
	// Injected restores a surplus that falls below 0 to 0, so that ruin ends nothing.
	// It goes with no diffusion.
	Injected bool
	// InjectionDiscount is the force at which injections are discounted.
	InjectionDiscount float64

	// penalty, if set, is what accrues at ruin in the deficit's place.
	penalty *Penalty
}

// Phases are a Markovian arrival process. Claiming has the rates of the moves
// that bring a claim, and Quiet the others; the rows of their sum add up to 0.
type Phases struct {
	Start           []float64
	Quiet, Claiming *mat.Dense
}

// An Answer is a computed value and an estimate of its absolute error.
type Answer struct{ Value, Error float64 }

// ErrTooLarge is the error of a problem whose first grids would exceed the Effort.
var ErrTooLarge = errors.New("the grids of the integro-differential equation would be too large")

func (m *Model) horizon() float64 { return m.Cuts[len(m.Cuts)-1] }

func (m *Model) phases() int {
	if m.Phases == nil {
		return 1
	}
	return len(m.Phases.Start)
}

// diffusion returns half the variance rate at a surplus.
func (m *Model) diffusion(u float64) float64 {
	return (m.Volatility*m.Volatility + math.Pow(m.ReturnVolatility*(u+m.RuinLevel), 2)) / 2
}

// pays reports whether there is a dividend rule that pays anything.
func (m *Model) pays() bool { return m.Dividends.Active && m.Dividends.Rate > 0 }

// sticks reports whether the surplus can rest at the dividend level.
func (m *Model) sticks() bool { return m.pays() && m.diffusion(m.Dividends.Level) == 0 }

// rates are the coefficients of the equation at one time.
type rates struct{ intensity, premium float64 }

func (m *Model) ratesAt(t float64) rates { return rates{m.Intensity(t), m.Premium(t)} }
