// Package diffusion holds the law of the time of ruin in the diffusion approximation.
package diffusion

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Brownian is the time at which a Brownian motion with a Drift and a Variance
// above 0, per unit of time, first falls by Distance > 0. With a positive drift
// it may never do so.
type Brownian struct{ Distance, Drift, Variance float64 }

// Ever returns the probability that the time is finite.
func (b Brownian) Ever() float64 { return math.Exp(-2 * max(b.Drift, 0) * b.Distance / b.Variance) }

// CDF returns the probability that the time is at most t.
func (b Brownian) CDF(t float64) float64 {
	if t <= 0 {
		return 0
	}
	sd := math.Sqrt(b.Variance * t)
	mirrored := num.LogNormalTail((b.Distance-b.Drift*t)/sd) - 2*b.Drift*b.Distance/b.Variance
	return min(num.NormalTail((b.Distance+b.Drift*t)/sd)+math.Exp(mirrored), 1)
}

// Density returns the time's density at t.
func (b Brownian) Density(t float64) float64 {
	if t <= 0 {
		return 0
	}
	gap := b.Distance + b.Drift*t
	return b.Distance / math.Sqrt(2*math.Pi*b.Variance*t*t*t) * math.Exp(-gap*gap/(2*b.Variance*t))
}

// Laplace returns E[exp(-s time)] for s >= 0, an infinite time counting as 0.
func (b Brownian) Laplace(s float64) float64 {
	return math.Exp(-b.Distance * (math.Sqrt(b.Drift*b.Drift+2*s*b.Variance) + b.Drift) / b.Variance)
}

// MeanTime returns the mean time, given that it is finite. It is infinite without drift.
func (b Brownian) MeanTime() float64 { return b.Distance / math.Abs(b.Drift) }

// TimeVariance returns the time's variance, given that it is finite.
func (b Brownian) TimeVariance() float64 {
	return b.Variance * b.Distance / math.Pow(math.Abs(b.Drift), 3)
}
