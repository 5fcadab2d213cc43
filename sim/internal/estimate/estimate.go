// Package estimate turns tallies into estimates, with their intervals, their scores against a claimed
// value, and the reasons for those that are absent. It draws nothing, and knows no engine.
package estimate

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// An Estimate is what sim.Estimate documents.
type Estimate struct {
	Value, Stderr, Low, High    float64
	Method                      string
	EffectiveSampleSize, Cutoff float64
	Unreliable                  bool
}

const z95 = 1.959963984540054

func normalEstimate(value, stderr float64) Estimate {
	return Estimate{Value: value, Stderr: stderr, Low: value - z95*stderr, High: value + z95*stderr}
}

// shareEstimate is the share of hits in n paths, with Wilson's interval. No hit,
// or no miss, has the standard error of one.
func shareEstimate(hits, n float64) Estimate {
	z2 := z95 * z95
	p := hits / n
	centre := (hits + z2/2) / (n + z2)
	half := z95 * math.Sqrt(hits*(1-p)+z2/4) / (n + z2)
	e := Estimate{Value: p, Stderr: math.Sqrt(p * (1 - p) / n), Low: min(max(centre-half, 0), p), High: max(min(centre+half, 1), p)}
	if hits == 0 || hits == n {
		e.Stderr = 1 / (n + 1)
	}
	if hits == 0 {
		e.Low = 0
	}
	return e
}

// A Claimed value is what sim.Claimed documents.
type Claimed struct{ Value, Error, Spread float64 }

// A Scorer returns how many standard errors a simulation lies above a claimed
// value. If the claim is true its tails are no heavier than a standard normal's.
// It reports false if the sample is too poor to say.
type Scorer func(Claimed) (z float64, ok bool)

// leastSample is the smallest sample for which a mean is taken as normal.
const leastSample = 200

// meanScorer scores a statistic of n paths whose terms have the skewness given.
// rounding is the difference that means nothing.
func meanScorer(e Estimate, n, skewness, rounding float64) Scorer {
	return func(c Claimed) (float64, bool) {
		gap := e.Value - c.Value
		if gap < 0 {
			gap = min(gap+e.Cutoff, 0)
		}
		excess := math.Abs(gap) - c.Error - rounding - 1e-12*math.Abs(c.Value)
		if excess <= 0 {
			return 0, true
		}
		stderr := max(e.Stderr, c.Spread/math.Sqrt(n))
		lean := math.Abs(skewness) / math.Sqrt(n)
		if c.Spread > 0 {
			lean = 0
		}
		if stderr <= 1e-12*math.Abs(e.Value) || n < leastSample || !(lean < mostLean) {
			return 0, false
		}
		// Undo the first Cornish-Fisher term, t = z + lean (2 z² + 1) / 6.
		t := max(excess/stderr-lean/6, 0)
		return math.Copysign(2*t/(1+math.Sqrt(1+4*lean*t/3)), gap), true
	}
}

// shareScorer scores hits in n paths by the exact binomial tail. cut is the
// share that may have been missed.
func shareScorer(hits, n, cut float64) Scorer {
	return func(c Claimed) (float64, bool) {
		room := c.Error + 1e-12
		return binomialScore(hits, n, c.Value+room) - binomialScore(n-hits, n, 1-c.Value+room+cut), true
	}
}

// binomialScore returns the normal score of getting at least hits of n with the
// chance p, or 0 if that is no surprise.
func binomialScore(hits, n, p float64) float64 {
	p = max(p, 1e-300)
	if hits <= n*p {
		return 0
	}
	if variance := n * p * (1 - p); variance > 1e4 {
		return max(hits-0.5-n*p, 0) / math.Sqrt(variance)
	}
	tail := mathext.RegIncBeta(hits, n-hits+1, p)
	if tail < 1e-300 { // from the likelihood ratio instead
		return math.Sqrt(2 * max(hits*math.Log(hits/(n*p))+(n-hits)*math.Log(max(n-hits, 1e-300)/(n*(1-p))), 690))
	}
	return max(num.NormalTailInverse(min(tail, 0.5)), 0)
}

// quantileEstimate is the level quantile of n paths, with the interval between
// the order statistics that cover it. Paths below the histogram lie at bottom.
// Its scorer counts the paths beyond the claimed value.
func quantileEstimate(s tally.Sorted, n, level, bottom, beyond, rounding float64) (Estimate, Scorer) {
	order := func(k float64) (float64, float64) {
		if len(s) == 0 || k <= s[0].Below {
			return bottom, 0
		}
		return s.Order(k)
	}
	k := math.Ceil(n*level - 1e-9)
	half := z95 * math.Sqrt(n*level*(1-level))
	value, blur := order(k)
	low, _ := order(max(math.Floor(n*level-half+0.5), 1))
	high, _ := order(math.Ceil(n*level + half + 0.5))
	e := Estimate{Value: value, Stderr: max((high-low)/(2*z95), blur), Low: min(low, value-blur), High: max(high, value+blur)}
	return e, func(c Claimed) (float64, bool) {
		room := c.Error + rounding
		least, _ := s.Above(c.Value + room)
		_, most := s.Above(c.Value - room)
		if c.Value-room <= bottom {
			most = n - beyond
		}
		return binomialScore(least+beyond, n, 1-level) - binomialScore(n-most-beyond, n, level), true
	}
}
