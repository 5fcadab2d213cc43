package fit

import (
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// claims are the amounts to which laws are fitted. Every list ascends.
type claims struct {
	// exact are the claims below their limits, and capped the limits of the others.
	exact, capped []float64
	// limits are those of all the claims, and nil if none has one.
	limits []float64
	// steps is the product-limit estimate of their survival function.
	steps     func() []step
	fewLimits func() (limits, shares []float64)
}

// newClaims takes limits that go with the amounts, or nil.
func newClaims(amounts, limits []float64) *claims {
	exact := make([]float64, 0, len(amounts))
	var capped []float64
	for i, x := range amounts {
		if limits != nil && x >= limits[i]*(1-1e-9) {
			capped = append(capped, limits[i])
		} else {
			exact = append(exact, x)
		}
	}
	limits = slices.Clone(limits)
	for _, list := range [][]float64{exact, capped, limits} {
		slices.Sort(list)
	}
	return sortedClaims(exact, capped, limits)
}

func sortedClaims(exact, capped, limits []float64) *claims {
	c := &claims{exact: exact, capped: capped, limits: limits}
	c.steps = sync.OnceValue(c.productLimit)
	c.fewLimits = sync.OnceValues(c.condenseLimits)
	return c
}

func (c *claims) count() int { return len(c.exact) + len(c.capped) }

// upTo returns how many of some ascending amounts are at most x.
func upTo(ascending []float64, x float64) int {
	return sort.Search(len(ascending), func(i int) bool { return ascending[i] > x })
}

// above returns how many of some ascending amounts exceed x.
func above(ascending []float64, x float64) int { return len(ascending) - upTo(ascending, x) }

// largest returns the k-th largest claim, from 1, as it was listed.
func (c *claims) largest(k int) float64 {
	top := slices.Concat(c.exact[max(len(c.exact)-k, 0):], c.capped[max(len(c.capped)-k, 0):])
	slices.Sort(top)
	return top[len(top)-k]
}

// excess returns the parts above a threshold of the claims that are known to pass it.
func (c *claims) excess(threshold float64) *claims {
	over := func(list []float64) []float64 {
		list = slices.Clone(list[upTo(list, threshold):])
		for i := range list {
			list[i] -= threshold
		}
		return list
	}
	return sortedClaims(over(c.exact), over(c.capped), over(c.limits))
}

// body returns the claims that are not known to pass a threshold.
func (c *claims) body(threshold float64) *claims {
	return sortedClaims(c.exact[:upTo(c.exact, threshold)], c.capped[:upTo(c.capped, threshold)], nil)
}

// exposed returns the share of the claims whose limit exceeds x.
func (c *claims) exposed(x float64) float64 {
	if len(c.limits) == 0 {
		return 1
	}
	return float64(above(c.limits, x)) / float64(len(c.limits))
}

// A step is an amount that some claims have, and the estimate of survival just above it.
type step struct {
	x, survival float64
	// trust is 1 until capped claims make the estimate less sure.
	trust float64
}

// productLimit is Kaplan and Meier's estimate. Its trust is Hall and Wellner's
// weight, under which its error is again a Brownian bridge.
func (c *claims) productLimit() []step {
	steps := make([]step, 0, len(c.exact))
	n := float64(c.count())
	survival, greenwood, gone := 1.0, 0.0, 0
	for i := 0; i < len(c.exact); {
		x, first := c.exact[i], i
		for i < len(c.exact) && c.exact[i] == x {
			i++
		}
		for gone < len(c.capped) && c.capped[gone] < x {
			gone++
		}
		atRisk, ties := n-float64(first+gone), float64(i-first)
		trust := min(1/(survival*(1+n*greenwood)), 1)
		survival *= 1 - ties/atRisk
		greenwood += ties / (atRisk * (atRisk - ties))
		steps = append(steps, step{x, survival, trust})
	}
	return steps
}

// survival returns the estimate of P(X > x).
func (c *claims) survival(x float64) float64 {
	steps := c.steps()
	if i := sort.Search(len(steps), func(i int) bool { return steps[i].x > x }); i > 0 {
		return steps[i-1].survival
	}
	return 1
}

// atoms returns the estimate as amounts and their weights, which add up to the
// number of claims. What lies beyond the highest limit is put at it.
func (c *claims) atoms() (amounts, weights []float64) {
	n, last := float64(c.count()), 1.0
	for _, s := range c.steps() {
		weight := n * (last - s.survival)
		if whole := math.Round(weight); math.Abs(weight-whole) < 1e-4 {
			weight = whole
		}
		amounts, weights = append(amounts, s.x), append(weights, weight)
		last = s.survival
	}
	if last > 0 {
		amounts, weights = append(amounts, c.largest(1)), append(weights, rounded(n*last))
	}
	return amounts, weights
}

// mean returns that of the claims as they were listed, with its standard error.
func (c *claims) mean() (mean, stderr float64) {
	n, squares := float64(c.count()), 0.0
	for _, list := range [][]float64{c.exact, c.capped} {
		for _, x := range list {
			mean += x / n
		}
	}
	for _, list := range [][]float64{c.exact, c.capped} {
		for _, x := range list {
			squares += (x - mean) * (x - mean)
		}
	}
	return mean, math.Sqrt(squares) / n
}

// condenseLimits returns a few limits, and the share of the claims that each stands for.
func (c *claims) condenseLimits() (limits, shares []float64) {
	finite, n := upTo(c.limits, math.MaxFloat64), float64(len(c.limits))
	if finite == 0 {
		return []float64{num.Inf}, []float64{1}
	}
	s := newSample(c.limits[:finite]).condensed(8)
	for i, x := range s.x {
		limits, shares = append(limits, x*s.unit), append(shares, s.weights[i]/n)
	}
	if finite < len(c.limits) {
		limits, shares = append(limits, num.Inf), append(shares, 1-float64(finite)/n)
	}
	return limits, shares
}

// moment returns E[min(X, limit, most)^k] under a law, averaged over the claims' limits.
func (c *claims) moment(law severity.Law, k int, most float64) (mean float64) {
	limits, shares := c.fewLimits()
	for i, limit := range limits {
		mean += shares[i] * severity.LimitedMoment(law, k, min(limit, most))
	}
	return mean
}
