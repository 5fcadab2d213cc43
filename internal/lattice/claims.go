package lattice

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// SurvivalCurve tabulates exp(tilt x) P(X > x) from 0 to end, with a small
// relative error.
func SurvivalCurve(law severity.Law, tilt, end float64) *num.Curve {
	points := severity.Breaks(law, 0, end)
	for x := max(severity.Typical(law), end*1e-160); x < end; x *= 2 {
		points = append(points, x)
	}
	f, floor := law.Survival, 1e-290
	if tilt != 0 {
		f = func(x float64) float64 { return math.Exp(tilt*x + math.Log(law.Survival(x))) }
		if far := severity.InverseSurvival(law, 1e-290); far < end {
			points = append(points, far)
			f = farTilted(law, tilt, far)
		}
		floor = 1e-25
	}
	if top := law.Tail().Max; num.Finite(top) { // survival near a finite end has few digits
		floor = max(floor, 1e-14*f(0.99*top))
	}
	return num.Fit(f, num.Cuts(0, end, points...), 1e-11, floor)
}

// farTilted returns exp(tilt x) P(X > x) for a law whose survival underflows
// beyond far. Under a tilt near its limit much of the weight lies out there, and
// the power of x that goes with the exponential decides how much.
func farTilted(law severity.Law, tilt, far float64) func(float64) float64 {
	rate := min(law.Tail().Rate, 1e300)
	logSurvival, last := func(x float64) float64 { return math.Log(law.Survival(x)) }, far
	if farther := 1e6 / rate; farther > far && num.Finite(severity.LogSurvival(law, farther)) {
		logSurvival, last = func(x float64) float64 { return severity.LogSurvival(law, x) }, 0.99*farther
	}
	atLast, power := logSurvival(last), 0.0
	if last > far {
		power = (atLast - logSurvival(last/2) + rate*last/2) / math.Ln2
	}
	return func(x float64) float64 {
		if x > last { // the two exponents would cancel to rounding
			return math.Exp(tilt*last + atLast + (tilt-rate)*(x-last) + power*math.Log(x/last))
		}
		return math.Exp(tilt*x + logSurvival(x))
	}
}

// Spread puts a law on the multiples of a step, given the mean of its survival
// function over each cell: every claim is shared between the two points around
// it so that its mean is kept. Claims beyond the last cell are left out.
func Spread(averages []float64) []float64 {
	probs := make([]float64, len(averages))
	before := 1.0
	for j, s := range averages {
		probs[j], before = before-s, s
	}
	return probs
}

// Coarsen returns the averages over cells twice as wide.
func Coarsen(averages []float64) []float64 {
	wide := make([]float64, len(averages)/2)
	for j := range wide {
		wide[j] = (averages[2*j] + averages[2*j+1]) / 2
	}
	return wide
}

// Size returns the root mean square of the claims above 0, capped at limit. A
// grid is fine when its step is small beside it.
func Size(law severity.Law, limit float64) float64 {
	return math.Sqrt(severity.LimitedMoment(law, 2, limit) / law.Survival(0))
}

// Align shortens a step so that length is a whole number of steps, unless the
// length is too short for that to be worth a finer grid.
func Align(step, length float64) float64 {
	if !num.Finite(length) || length < step/2 {
		return step
	}
	return length / math.Ceil(length/step)
}

// Extrapolate combines values from grids of step h, 2h and 4h whose errors go
// with the square of the step, and estimates the error that is left.
func Extrapolate(fine, middle, coarse float64) (value, err float64) {
	value = fine + (fine-middle)/3
	err = math.Abs(value - (middle + (middle-coarse)/3))
	if math.Abs(middle-coarse) < 2.5*math.Abs(fine-middle) { // converging more slowly than assumed
		err += 2 * math.Abs(fine-middle)
	}
	return value, err
}

// Interpolate returns the cubic through the four values around a fractional
// index, or the nearest four.
func Interpolate(values []float64, index float64) float64 {
	i := int(min(max(math.Floor(index), 1), float64(len(values)-3)))
	t, y := index-float64(i), values[i-1:i+3]
	return (t+1)*(t-2)*((t-1)*y[1]-t*y[2])/2 + t*(t-1)*((t+1)*y[3]-(t-2)*y[0])/6
}
