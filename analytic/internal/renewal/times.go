// Package renewal has the formulas of Sparre Andersen's model, whose claims come
// after independent waits of any law.
package renewal

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// An Answer is a computed value and an estimate of its absolute error.
type Answer struct{ Value, Error float64 }

// A Clock puts the times of claims on a grid up to a horizon: the waits' own
// lattice if they have one, or else three grids that are extrapolated.
type Clock struct {
	waits   severity.Law
	horizon float64
	step    float64
	// last is the index of the horizon on the finest grid.
	last  int
	exact bool
}

const (
	leastPoints, mostPoints = 512, 1 << 17
	// margin is the number of points beyond the horizon, on the finest grid.
	margin = 32
	// damping is the logarithm of the factor by which a transform shuts out what wraps round.
	damping = 32
)

// NewClock returns a clock that also resolves a scale of time, which may be infinite.
func NewClock(waits severity.Law, horizon, scale float64) (*Clock, error) {
	c := &Clock{waits: waits, horizon: horizon}
	if span := lattice.Span(waits); span > 0 && horizon/span < mostPoints {
		c.step, c.last, c.exact = span, int(horizon/span*(1+1e-12)), true
		return c, nil
	}
	mean, square := severity.LimitedMoment(waits, 1, 2*horizon), severity.LimitedMoment(waits, 2, 2*horizon)
	scale = min(scale, mean)
	if horizon/scale > mostPoints/4 {
		return nil, errors.New("the horizon spans too many waits for a grid of claim times")
	}
	scale = min(scale, max(2*math.Sqrt(max(square-mean*mean, 0)), mean/16))
	c.last = 4 * int(min(max(32*horizon/scale, leastPoints), mostPoints)/4)
	c.step = horizon / float64(c.last)
	return c, nil
}

// A grid holds the transform of a wait on one of a clock's grids.
type grid struct {
	step  float64
	last  int
	exact bool
	fft   *fourier.FFT
	wait  []complex128
	// undamp turns the inverse transform into masses.
	undamp, work []float64
}

func (c *Clock) grids() (all []*grid) {
	averages := make([]float64, c.last+margin)
	if c.exact {
		for j := range averages {
			averages[j] = c.waits.Survival((float64(j) + 0.5) * c.step)
		}
		return []*grid{newGrid(averages, c.step, c.last, true)}
	}
	end := min(c.step*float64(len(averages)), c.waits.Tail().Max)
	averages = lattice.SurvivalCurve(c.waits, 0, end).Averages(c.step, len(averages))
	for coarseness := 1; coarseness <= 4; coarseness *= 2 {
		all = append(all, newGrid(averages, c.step*float64(coarseness), c.last/coarseness, false))
		averages = lattice.Coarsen(averages)
	}
	return all
}

func newGrid(averages []float64, step float64, last int, exact bool) *grid {
	size := 16
	for size < 3*len(averages) {
		size *= 2
	}
	g := &grid{step: step, last: last, exact: exact, fft: fourier.NewFFT(size), work: make([]float64, size)}
	for j, p := range lattice.Spread(averages) {
		factor := math.Exp(damping * float64(j) / float64(size))
		g.work[j] = p / factor
		g.undamp = append(g.undamp, factor/float64(size))
	}
	g.wait = g.fft.Coefficients(nil, g.work)
	return g
}

// masses returns the measure with a transform, until the next call.
func (g *grid) masses(transform []complex128) []float64 {
	masses := g.fft.Sequence(g.work, transform)[:len(g.undamp)]
	floats.Mul(masses, g.undamp)
	return masses
}

// byHorizon returns the mass up to the horizon, and what stands out around it: an
// atom there is smeared alike on every grid, so that comparing them does not show it.
func (g *grid) byHorizon(masses []float64) (total, rough float64) {
	total = floats.Sum(masses[:g.last+1])
	if g.exact {
		return total, 0
	}
	around := func(middle int) float64 { return floats.Sum(masses[middle-2 : middle+3]) }
	return total - masses[g.last]/2, math.Abs(around(g.last) - (around(g.last-5)+around(g.last+5))/2)
}

// combine returns the answer from its values on a clock's grids, the finest first.
func combine(values []float64, otherError float64) Answer {
	if len(values) == 1 {
		return Answer{values[0], otherError}
	}
	value, err := lattice.Extrapolate(values[0], values[1], values[2])
	return Answer{value, err + otherError}
}

// CountCost returns the size of the work of Counts, in units of about a nanosecond.
func (c *Clock) CountCost() float64 { return 2e3 * float64(c.last+margin) }

// Counts returns the first three cumulants of the number of claims by the horizon.
// With F the transform of a wait, (F / (1 - F))^k is that of the k-th binomial moment's growth.
func (c *Clock) Counts() (cumulants [3]Answer) {
	var values [3][]float64
	var errs [3]float64
	for i, g := range c.grids() {
		var moments, rough [3]float64
		power := make([]complex128, len(g.wait))
		for k := range moments {
			for j, f := range g.wait {
				if k == 0 {
					power[j] = 1
				}
				power[j] *= f / (1 - f)
			}
			moments[k], rough[k] = g.byHorizon(g.masses(power))
		}
		mean := moments[0]
		square, cube := 2*moments[1]+mean, 6*moments[2]+6*moments[1]+mean
		variance := square - mean*mean
		for k, cumulant := range [3]float64{mean, variance, cube - 3*mean*square + 2*mean*mean*mean} {
			values[k] = append(values[k], cumulant)
			if i == 0 { // an atom moves that share of the paths by one claim
				errs[k] = rough[0]*math.Pow(1+4*math.Sqrt(max(variance, 0)), float64(k)) + 1e-11*math.Pow(1+mean, float64(k+1))
			}
		}
	}
	for k := range cumulants {
		cumulants[k] = combine(values[k], errs[k])
	}
	return cumulants
}

// RuinCost is CountCost for Ruin.
func (c *Clock) RuinCost() float64 {
	claims := c.horizon / severity.LimitedMoment(c.waits, 1, c.horizon)
	return 5e2 * float64(c.last+margin) * (claims + 10*math.Sqrt(claims) + 10)
}

// Ruin returns the probability of ruin by the horizon from the surplus u >= 0, for
// exponential claims with a mean and a positive premium rate. By Borovkov and
// Dickson's formula, claim n + 1 at the time t is the one that ruins with probability
//
//	Poisson(n; x / mean) (u + premium t / (n + 1)) / x,  where x = u + premium t.
func (c *Clock) Ruin(u, premium, mean float64) Answer {
	var values []float64
	other := 0.0
	for i, g := range c.grids() {
		power := make([]complex128, len(g.wait))
		copy(power, g.wait)
		ruin, logs := make([]float64, len(g.undamp)), make([]float64, len(g.undamp))
		funds := func(j int) float64 { return max(u+premium*g.step*float64(j), 1e-300) }
		for j := range logs {
			logs[j] = math.Log(funds(j) / mean)
		}
		n := 0.0
		for more := true; more; n++ {
			masses, logFactorial := g.masses(power), num.LogGamma(n+1)
			for j, mass := range masses {
				if x := funds(j); n*logs[j]-x/mean-logFactorial > -50 {
					ruin[j] += mass * math.Exp(n*logs[j]-x/mean-logFactorial) * (u + (x-u)/(n+1)) / x
				}
			}
			// Either so many claims do not come, or they are not survived.
			most := funds(len(masses)) / mean
			more = floats.Sum(masses) > 1e-12 && n < most+10*math.Sqrt(most)+30
			for j, f := range g.wait {
				if power[j] *= f; math.Abs(real(power[j]))+math.Abs(imag(power[j])) < 1e-100 {
					power[j] = 0
				}
			}
		}
		value, rough := g.byHorizon(ruin)
		if values = append(values, value); i == 0 {
			other = rough + 1e-11 + 1e-9*value
		}
	}
	return combine(values, other)
}
