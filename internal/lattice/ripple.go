package lattice

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Span returns the step of the lattice on which all claims lie, or 0 if there is
// none. Unlike severity.Span it also sees one that treaties make of a continuous
// law, as when every claim exceeds a retention.
func Span(law severity.Law) float64 {
	span, largest := severity.Span(law), law.Tail().Max
	if span > 0 || !num.Finite(largest) {
		return span
	}
	points := num.Cuts(0, largest, severity.Breaks(law, 0, largest)...)
	for i := 1; i < len(points); i++ {
		below := law.Survival(points[i] * (1 - 1e-12))
		if law.Survival(points[i-1]*(1+1e-12)) > below {
			return 0
		}
		if law.Survival(points[i]*(1+1e-12)) < below {
			if span = num.CommonStep(points[i], span, 1e6); span == 0 {
				return 0
			}
		}
	}
	return span
}

// A Ripple is a tendency of a total of claims to lie near the multiples of a
// Wavelength. It makes ruin come in waves, which a grid or a series that is too
// coarse for them misses alike at every refinement.
type Ripple struct {
	Wavelength float64
	// Strength is the modulus of the total's characteristic function there: 1 on a lattice.
	Strength float64
}

// Ripples returns those of a Poisson sum with a mean number of claims, plus normal noise.
func Ripples(law severity.Law, claims, noise float64) (ripples []Ripple) {
	some, typical := law.Survival(0), severity.Typical(law)
	if some == 0 {
		return nil
	}
	add := func(frequency, scatter float64) {
		if strength := math.Exp(-claims*some*scatter - frequency*frequency*noise*noise/2); strength > 1e-9 {
			ripples = append(ripples, Ripple{2 * math.Pi / frequency, strength})
		}
	}
	if span := Span(law); span > 0 && span < typical/harmonics {
		add(2*math.Pi/span, 0)
	}
	sample := quantiles(law)
	// scatter is 1 less the real part of a claim's characteristic function.
	scatter := func(frequency float64) (value, slope, curvature float64) {
		for _, x := range sample {
			sin, cos := math.Sincos(frequency * x)
			value += (1 - cos) / float64(len(sample))
			slope += x * sin
			curvature += x * x * cos
		}
		return value, slope, curvature
	}
	step := 0.5 / min(sample[len(sample)*7/8], 8*typical)
	before, here, crest := 0.0, 0.0, 0.0
	for frequency := step; frequency < 2*math.Pi*(harmonics+0.5)/typical; frequency += step {
		next, _, _ := scatter(frequency)
		// A shallow dip is only the sample's noise.
		if crest = max(crest, here); here < before && here <= next && here < min(0.6, crest-0.3) {
			at, least := frequency-step, here
			for range 4 { // Newton's method, to the bottom of the dip
				_, slope, curvature := scatter(at)
				move := min(max(slope/curvature, -step), step)
				if value, _, _ := scatter(at - move); value < least {
					at, least = at-move, value
				}
			}
			add(at, least)
		}
		before, here = here, next
	}
	return ripples
}

// harmonics is how many wavelengths to the median claim the search goes down to.
const harmonics = 8

// quantiles returns claims above 0 that each stand for the same probability.
func quantiles(law severity.Law) []float64 {
	some := law.Survival(0)
	end := severity.InverseSurvival(law, some/256)
	curve := SurvivalCurve(law, 0, end)
	sample := make([]float64, 64)
	for i := range sample {
		sample[i] = curve.Descend(some * (1 - (float64(i)+0.5)/float64(len(sample))))
	}
	return sample
}

// Size returns a bound on what the ripple adds to a probability of ruin, which is
// growing by slope for each unit of premium. mean is that of the claims above 0.
func (r Ripple) Size(slope, mean float64) float64 {
	return 0.3 * r.Strength * slope * r.Wavelength * min(1, 2*r.Wavelength/mean)
}
