package process

import (
	"errors"
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Sinusoidal arrivals are Poisson with the intensity
// (Mean + Amplitude sin(2π (t - Phase) / Period)) exp(Growth t).
type Sinusoidal struct{ Mean, Amplitude, Period, Phase, Growth float64 }

// Intensity returns the claim rate at t.
func (s Sinusoidal) Intensity(t float64) float64 {
	return max(s.Mean+s.Amplitude*math.Sin(2*math.Pi*(t-s.Phase)/s.Period), 0) * math.Exp(s.Growth*t)
}

// Expected returns the expected number of claims between two times.
func (s Sinusoidal) Expected(from, to float64) float64 {
	omega := 2 * math.Pi / s.Period
	wave := func(t float64) float64 {
		sin, cos := math.Sincos(omega * (t - s.Phase))
		return math.Exp(s.Growth*t) * (s.Growth*sin - omega*cos) / (s.Growth*s.Growth + omega*omega)
	}
	return max(Poisson{s.Mean, s.Growth}.Expected(from, to)+s.Amplitude*(wave(to)-wave(from)), 0)
}

// Pattern breaks at every quarter of the period.
func (s Sinusoidal) Pattern() Pattern {
	if s.Amplitude == 0 {
		return Poisson{s.Mean, s.Growth}.Pattern()
	}
	return Pattern{Width: s.Period / 4, Phase: math.Mod(s.Phase, s.Period), Cycle: s.Period, Growth: s.Growth}
}

func (s Sinusoidal) String() string {
	return fmt.Sprintf("sinusoidal Poisson (mean %.6g, amplitude %.6g, period %.6g, phase %.6g%s)",
		s.Mean, s.Amplitude, s.Period, s.Phase, describeGrowth(s.Growth))
}

func (s Sinusoidal) validate() error {
	if !(s.Period > 0 && num.Finite(s.Period+s.Phase)) {
		return errors.New("sinusoidal arrivals need a finite period above 0 and a finite phase")
	}
	if !(math.Abs(s.Amplitude) <= s.Mean) {
		return fmt.Errorf("an amplitude of %g about a mean of %g makes the claim rate negative; give an amplitude of at most the mean", s.Amplitude, s.Mean)
	}
	return checkRates(s.Growth, s.Mean)
}
