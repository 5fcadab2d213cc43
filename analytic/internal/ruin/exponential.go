package ruin

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// exponentialEver returns ruin ever from u for exponential claims, without
// diffusion. With interest it is Segerdahl's formula, taken in logarithms: its
// gamma functions overflow once rate / interest passes 171.
func exponentialEver(premium, rate, mean, interest, u float64) float64 {
	if interest == 0 {
		if premium <= rate*mean {
			return 1
		}
		return rate * mean / premium * math.Exp(-(premium-rate*mean)/(premium*mean)*u)
	}
	shape, start := rate/interest, premium/(interest*mean)
	return min(math.Exp(num.LogGammaTail(shape, start+u/mean)-num.LogGammaTail(shape+1, start)), 1)
}

// DeVylder approximates ruin ever from u by that of the process with exponential
// claims whose surplus has the same first three cumulants per unit of time.
// third is that of the claims, and positive; interest is at least 0.
func DeVylder(drift, variance, third, interest, u float64) float64 {
	mean := third / (3 * variance)
	rate := variance / (2 * mean * mean)
	return exponentialEver(drift+rate*mean, rate, mean, interest, u)
}
