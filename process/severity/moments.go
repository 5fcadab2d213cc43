package severity

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Mean returns E[X], which may be infinite.
func Mean(law Law) float64 { return Moment(law, 1) }

// Moment returns E[X^k] for k >= 1, which may be infinite.
func Moment(law Law, k int) float64 { return LimitedMoment(law, k, num.Inf) }

// LimitedMoment returns E[min(X, limit)^k] for k >= 1.
func LimitedMoment(law Law, k int, limit float64) float64 {
	return float64(k) * Integral(law, k-1, 0, 0, limit)
}

// LimitedMGF returns E[exp(r min(X, limit))], which may be infinite.
func LimitedMGF(law Law, r, limit float64) float64 {
	if r == 0 {
		return 1
	}
	return 1 + r*Integral(law, 0, r, 0, limit)
}

// StopLoss returns E[max(X - retention, 0)] for a retention >= 0.
func StopLoss(law Law, retention float64) float64 { return Integral(law, 0, 0, retention, num.Inf) }

// Integral returns the integral of (x-a)^n exp(r (x-a)) P(X > x) for x from a
// to b, where 0 <= a and b may be infinite. Every moment of a layer is a sum of
// such terms, all positive, so that a thin or remote layer keeps its digits.
func Integral(law Law, n int, r, a, b float64) float64 {
	tail := law.Tail()
	if b = min(b, tail.Max); !(b > a) {
		return 0
	}
	if math.IsInf(b, 1) && (!tail.HasMGF(r) || r == 0 && !tail.HasMoment(n+1)) {
		return num.Inf
	}
	if l, ok := law.(interface {
		integral(n int, r, a, b float64) float64
	}); ok {
		return l.integral(n, r, a, b)
	}
	return quadrature(law, n, r, a, b)
}

// integralFrom is Integral over [a, b] with the weight measured from an origin <= a.
func integralFrom(law Law, n int, r, origin, a, b float64) float64 {
	return reweigh(n, r, a-origin, 1, func(j int) float64 { return Integral(law, j, r, a, b) })
}

// reweigh turns integrals with the weights s^j exp(r scale s) into one over
// y = offset + scale s with the weight y^n exp(r y).
func reweigh(n int, r, offset, scale float64, integral func(j int) float64) float64 {
	sum := num.Shifted(n, offset, scale, integral)
	if sum == 0 || r == 0 {
		return scale * sum
	}
	return scale * math.Exp(r*offset+math.Log(sum))
}

// LogSurvival returns log P(X > x). For the built-in laws with an exponential
// tail it holds where the probability itself underflows.
func LogSurvival(law Law, x float64) float64 {
	if l, ok := law.(interface{ logSurvival(float64) float64 }); ok {
		return l.logSurvival(x)
	}
	return math.Log(law.Survival(x))
}

// quadrature is Integral for any law. Its first panels end at quantiles of the
// excess over a, so it finds the law's mass at any scale.
func quadrature(law Law, n int, r, a, b float64) float64 {
	start := law.Survival(a)
	if start < 1e-300 {
		return 0
	}
	f := func(x float64) float64 {
		var v float64
		if r == 0 {
			v = law.Survival(x)
		} else {
			v = math.Exp(r*(x-a) + LogSurvival(law, x))
		}
		for range n {
			v *= x - a
		}
		return v
	}
	points := Breaks(law, a, b)
	end, half := b, a
	if law.Survival(min(b, math.MaxFloat64)) < start/4 {
		half, end = InverseSurvival(law, start/2), min(b, InverseSurvival(law, start/64))
		points = append(points, half)
		if end-half < (half-a)/4 { // a narrow law far from a: mark where it begins
			points = append(points, InverseSurvival(law, start*(1-1e-13)))
		}
	}
	width := max(end-half, (end-a)/1024)
	for _, x := range points {
		end = max(end, x)
	}
	if r < 0 {
		points = append(points, a-4/r, a-40/r)
	}
	body := num.Integrate(f, num.Cuts(a, end, points...)...)
	return body + num.IntegrateTail(f, end, b, width, body)
}
