package lattice

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// LayerLogMGF returns log E[exp(a Z)] for Z = min(max(S - from, 0), width), and
// its error. The width is finite, a is above 0, and S has no noise.
//
// The exponential magnifies a tail in which an ordinary grid holds only rounding.
// So the grid is that of an Esscher transform of S, which moves the mass to where
// it counts. Claims are first capped where one takes S through the layer, which
// leaves Z as it is and gives a heavy tail a transform too.
func (s Sum) LayerLogMGF(a, from, width float64) (value, err float64) {
	top := from + width
	capped := Sum{Count: s.Count, Claim: severity.Layer(0, s.decisive(top)).Of(s.Claim)}
	theta := capped.saddle(top, a)
	l := capped.layout(top + min(25/theta, 3*top))
	averages := capped.cellAverages(l)
	on := func(l layout, averages []float64) (value, err float64) {
		mass, logMGF := esscher(capped.Count, Spread(averages), theta*l.step, l)
		// Each weight is relative to the largest, which is at the top.
		weight := func(x float64) float64 {
			z := min(max(x-from, 0), width)
			return -math.Expm1(-a*z) * math.Exp(a*(z-width)-theta*(x-top))
		}
		sum, beyond := 0.0, 1.0
		for k, p := range mass {
			sum += p * weight(float64(l.first+k)*l.step)
			beyond -= p
		}
		doubt := math.Abs(beyond)*weight(float64(l.first+l.points)*l.step) + rounding*weight(top)
		scale := logMGF - theta*top + a*width
		value = logOnePlus(scale + math.Log(max(sum, 0)))
		return value, logOnePlus(scale+math.Log(max(sum, 0)+doubt)) - value
	}
	fine, doubt := on(l, averages)
	if l.exact {
		return fine, doubt
	}
	var coarser [2]float64
	for i := range coarser {
		l = layout{step: 2 * l.step, first: l.first / 2, points: l.points / 2}
		averages = Coarsen(averages)
		coarser[i], _ = on(l, averages)
	}
	value, err = Extrapolate(fine, coarser[0], coarser[1])
	return max(value, 0), err + doubt
}

// decisive returns a size of claim beside which the others are sure to take S to top.
func (s Sum) decisive(top float64) float64 {
	others := Sum{Count: Count{Poisson: s.Count.Poisson}, Claim: s.Claim}
	for _, t := range s.Count.Terms {
		if t.Trials > 0 {
			t.Trials--
		}
		others.Count.Terms = append(others.Count.Terms, t)
	}
	size := top
	for size > 1e-3*top && 0.95*size+others.floor(0.95*size) >= top {
		size *= 0.95
	}
	if span := severity.Span(s.Claim); span > 0 {
		return span * math.Ceil(size/span)
	}
	return size
}

// logOnePlus returns log(1 + exp(x)).
func logOnePlus(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }

// cellAverages returns the mean of a bounded claim's survival function over each cell.
func (s Sum) cellAverages(l layout) []float64 {
	if !l.exact {
		end := min(l.step*float64(l.points), s.Claim.Tail().Max, severity.InverseSurvival(s.Claim, 1e-280))
		return SurvivalCurve(s.Claim, 0, end).Averages(l.step, l.points)
	}
	averages := make([]float64, l.points)
	for j := range averages {
		averages[j] = s.Claim.Survival((float64(j) + 0.5) * l.step)
	}
	return averages
}

// saddle returns the tilt, up to most, with the least Chernoff bound on P(S >= x).
func (s Sum) saddle(x, most float64) float64 {
	bound := func(logTilt float64) float64 {
		if v := s.LogMGF(math.Exp(logTilt)) - math.Exp(logTilt)*x; num.Finite(v) {
			return v
		}
		return num.Inf
	}
	lo, hi := math.Log(min(most, 1e-3/x)), math.Log(most)
	for hi-lo > 1e-4 {
		if third := (hi - lo) / 3; bound(lo+third) <= bound(hi-third) {
			hi -= third
		} else {
			lo += third
		}
	}
	return math.Exp(lo)
}

// esscher returns the distribution of a sum under the tilt exp(theta k) / E[exp(theta S)],
// with the logarithm of that mean. It overwrites the claim's probabilities.
func esscher(count Count, claim []float64, theta float64, l layout) (mass []float64, logMGF float64) {
	gain := 0.0 // E[exp(theta X)] - 1
	for j, p := range claim {
		if claim[j] = 0; p > 0 {
			claim[j] = math.Exp(math.Log(p) + theta*float64(j))
			gain -= claim[j] * math.Expm1(-theta*float64(j))
		}
	}
	for j := range claim {
		claim[j] /= 1 + gain
	}
	tilted := Count{Poisson: count.Poisson * (1 + gain)}
	for _, t := range count.Terms {
		if t.Law != nil {
			t.Law = t.Law.Tilted(t.Prob * gain)
		}
		t.Prob = t.Prob * (1 + gain) / (1 + t.Prob*gain)
		tilted.Terms = append(tilted.Terms, t)
	}
	return Transform(tilted, claim, nil, l.first, l.points), count.LogPGF(gain)
}
