package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A fault is a way in which a law is not adequate. The graver ones are greater.
type fault int

const (
	rejected fault = 1 << iota
	overstatesTail
	missesMean
	understatesTail
)

// String gives the gravest fault, to follow a law's name.
func (f fault) String() string {
	switch {
	case f >= understatesTail:
		return "understates the largest claims"
	case f >= missesMean:
		return "misses the mean"
	case f >= overstatesTail:
		return "overstates the largest claims"
	}
	return "is rejected by the Kolmogorov-Smirnov test"
}

// The levels of the tests.
const (
	rejectionLevel = 0.05
	tailLevel      = 0.005
	// meanGap is the share by which a law's mean may differ from the claims', or more if their standard error is large.
	meanGap = 0.1
)

// judge measures how well the law fits, and warns of its tail and its mean.
func (f *Fit) judge(c *claims) {
	f.measure(c)
	f.checkMoments()
	f.checkTail(c)
	f.checkMean(c, f.Law)
}

func (f *Fit) checkMoments() {
	switch tail := f.Law.Tail(); {
	case !tail.HasMoment(1):
		f.warn(0, "its tail index is %.3g, so it has no mean and no variance, and without a limit no premium principle can price it", tail.Index)
	case !tail.HasMoment(2):
		f.warn(0, "its tail index is %.3g, so it has no variance", tail.Index)
	}
}

func (f *Fit) warn(of fault, format string, args ...any) {
	f.faults |= of
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// measure sets the distances between the law and the claims, as far as those are not capped.
func (f *Fit) measure(c *claims) {
	n := float64(c.count())
	// A law that begins at the least claim gives it no probability, hence the floor.
	logs := func(s float64) (below, above float64) { return math.Log(max(1-s, 0.01/n)), math.Log(max(s, 1e-300)) }
	// Anderson and Darling's integral is summed by parts, over the steps of the estimate.
	last, sum := 1.0, 0.0
	for _, step := range c.steps() {
		s := f.Law.Survival(step.x)
		before := s
		if f.stepped {
			before = f.Law.Survival(math.Nextafter(step.x, 0))
		}
		f.KS = max(f.KS, step.trust*math.Abs(last-before), step.trust*math.Abs(s-step.survival))
		below, above := logs(s)
		sum += (last - step.survival) * ((last+step.survival-2)*below - (last+step.survival)*above)
		last = step.survival
	}
	end := 0.0
	if last > 0 {
		end = f.Law.Survival(c.largest(1))
		below, above := logs(end)
		sum += (1-last)*(1-last)*below - last*last*above
	}
	f.AndersonDarling = n * (sum - (1 - end))
	if f.KSProbability = kolmogorov(f.KS * (math.Sqrt(n) + 0.12 + 0.11/math.Sqrt(n))); f.KSProbability < rejectionLevel {
		f.faults |= rejected
	}
}

// atLeast returns the chance of k or more successes in n trials.
func atLeast(k, n int, p float64) float64 {
	switch {
	case k <= 0:
		return 1
	case k > n:
		return 0
	}
	return mathext.RegIncBeta(float64(k), float64(n-k+1), min(p, 1))
}

// checkTail holds the largest claim, the ten largest and the largest hundredth against the law.
func (f *Fit) checkTail(c *claims) {
	n := c.count()
	f.tailChance = 1
	for _, k := range slices.Compact([]int{1, max(min(10, n/10), 1), max(min(10, n/10), n/100, 1)}) {
		x := c.largest(k)
		under := math.Nextafter(x, 0)
		reach, reached := f.Law.Survival(under)*c.exposed(under), above(c.exact, under)+above(c.capped, under)
		pass, passed := f.Law.Survival(x)*c.exposed(x), above(c.exact, x)+above(c.capped, x)
		tooMany, tooFew := atLeast(reached, n, reach), 1-atLeast(passed+1, n, pass)
		switch f.tailChance = min(f.tailChance, tooMany, tooFew); {
		case tooMany < tailLevel:
			f.warn(understatesTail, "it understates the largest claims: it expects %s of at least %s, and the listing has %d",
				text.Number(float64(n)*reach, 2), text.Number(x, 6), reached)
			return
		case tooFew < tailLevel:
			f.warn(overstatesTail, "it overstates the largest claims: it expects %s above %s, and the listing has %d",
				text.Number(float64(n)*pass, 2), text.Number(x, 6), passed)
			return
		}
	}
}

// checkMean compares the mean claim twice: up to the largest, where the law
// says how far chance goes, and in full, which is what a premium is set on.
// law is the fit's, or one with the same moments that is quicker to integrate.
func (f *Fit) checkMean(c *claims, law severity.Law) {
	listed, stderr := c.mean()
	moment := func(k int, most float64) float64 { return c.moment(law, k, most) }
	f.mean = moment(1, num.Inf)
	limited := moment(1, c.largest(1))
	chance := 3 * math.Sqrt(max(moment(2, c.largest(1))-limited*limited, 0)/float64(c.count()))
	short := listed-limited > max(chance, 0.01*listed) && f.mean < 0.99*listed
	switch {
	case !num.Finite(f.mean):
		f.faults |= missesMean
	case short, limited-listed > max(chance, 0.01*listed), math.Abs(f.mean-listed) > max(meanGap*listed, 2*stderr):
		f.warn(missesMean, "it misses the mean: it expects %s a claim, and the listing has %s", text.Number(f.mean, 4), text.Number(listed, 4))
	}
}

// kolmogorov returns the chance that a Brownian bridge ever lies more than x from 0.
func kolmogorov(x float64) (p float64) {
	if x < 0.2 {
		return 1
	}
	for k, sign := 1.0, 2.0; k <= 40; k, sign = k+1, -sign {
		p += sign * math.Exp(-2*k*k*x*x)
	}
	return min(p, 1)
}
