package estimate

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim/internal/path"
	"github.com/ruinsim/ruinsim/sim/internal/rare"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// enoughTail reports whether enough paths lie on each side of the level for a
// quantile to have an interval, and notes the quantities otherwise.
func (r *reader) enoughTail(names ...quantity.Name) bool {
	least := math.Ceil(5 / min(r.priced.Level, 1-r.priced.Level) * (1 - 1e-12))
	if r.n < least {
		for _, name := range names {
			r.Notes[name] = fmt.Sprintf("not estimated: a level of %g needs at least %.0f paths", r.priced.Level, least)
		}
	}
	return r.n >= least
}

const tooFewFell = "not estimated: too few paths fell far enough; use more paths"

// tailPaths returns how many paths lie beyond the level, and the half-width of that number's interval.
func (r *reader) tailPaths() (allowed, margin float64) {
	return r.n * (1 - r.priced.Level), z95*math.Sqrt(r.n*r.priced.Level*(1-r.priced.Level)) + 1
}

func (r *reader) readLoss(claims severity.Tail) {
	if !r.enoughTail(quantity.ValueAtRisk, quantity.TailValueAtRisk) {
		return
	}
	kept := r.sums.Loss.Count()
	if allowed, margin := r.tailPaths(); kept < min(allowed+margin, r.n) {
		r.Notes[quantity.ValueAtRisk], r.Notes[quantity.TailValueAtRisk] = tooFewFell, tooFewFell
		return
	}
	losses := r.sums.Loss.Read(&r.frame.Loss, r.n-kept)
	atRisk, score := quantileEstimate(losses, r.n, r.priced.Level, r.frame.LossFloor, 0, r.finalRounding)
	r.set(quantity.ValueAtRisk, atRisk, score)
	r.tailMean(quantity.TailValueAtRisk, losses, atRisk.Value, r.frame.Loss.Scale, r.finalRounding, claims)
}

// tailMean records the mean of the worst paths, counted on an axis of some scale. It is their
// edge plus the mean excess over it, scaled; to first order an error in the edge cancels.
func (r *reader) tailMean(name quantity.Name, worst tally.Sorted, edge, scale, rounding float64, claims severity.Tail) {
	sums := worst.Excess(edge)
	tail := 1 - r.priced.Level
	mean := sums[0] / r.n
	variance := max(sums[1]/r.n-mean*mean, 0)
	e := normalEstimate(edge+mean/tail, max(math.Sqrt(variance/r.n)/tail, scale*1e-9))
	skew := sums[2] / r.n / math.Pow(variance, 1.5)
	r.settle(name, claims, 1, e, meanScorer(e, r.n, skew, rounding+1e-5*scale))
	if variance > rounding*rounding {
		r.distrustLopsided(name, r.n, skew)
	}
}

func (r *reader) readCapital() {
	const name = quantity.RequiredCapital
	if !r.enoughTail(name) {
		return
	}
	beyond, kept := float64(r.sums.Beyond), r.sums.Need.Count()
	allowed, margin := r.tailPaths()
	switch {
	case beyond > allowed+margin:
		r.Notes[name] = fmt.Sprintf("it does not exist: capital above the barrier is paid out at once, "+
			"and from the barrier itself ruin has the probability %.3g", beyond/r.n)
		return
	case beyond > 0 && beyond > allowed-margin:
		r.Notes[name] = "not estimated: even from the barrier, ruin is too near the limit to tell whether any capital is enough"
		return
	case r.frame.Floor > 0 && kept+beyond < allowed+margin:
		r.Notes[name] = tooFewFell
		return
	}
	blur := 0.0
	e, score := quantileEstimate(r.sums.Need.Read(&r.frame.Need, r.n-kept-beyond), r.n, r.priced.Level, r.frame.Floor, beyond, r.rounding)
	e.Method = "quantile of each path's lowest point"
	if r.program.Dividends.Active && !r.program.Reflected {
		e.Method = "quantile of the capital that each path needs, found by search"
		blur = (e.Value - r.frame.Floor + r.frame.Need.Scale) / (2 << path.SearchHalvings)
	}
	base := r.priced.Surplus.RuinLevel
	e.Value += base
	e.Stderr = math.Hypot(e.Stderr, blur/2)
	e.Low, e.High = base+max(e.Low-blur, 0), base+e.High+blur
	r.set(name, e, func(c Claimed) (float64, bool) { return score(Claimed{Value: c.Value - base, Error: c.Error + blur}) })
}

// The effective sample sizes below which a weighted estimate is left out, and
// below which it carries a warning.
const hopeless, doubtful = 10, 500

// weighted returns the mean of the weights with its effective sample size.
func (r *reader) weighted(m *tally.Moments) (e Estimate, skew float64) {
	mean, central := m.Central(r.n)
	e = normalEstimate(mean, math.Sqrt(central[2]/max(r.n-1, 1)))
	if mean > 0 {
		e.EffectiveSampleSize = math.Round(r.n * mean * mean / (central[2] + mean*mean))
	}
	return e, skewness(central)
}

// distrustWeighted is distrust for a weighted estimate, if it rests on a few paths.
func (r *reader) distrustWeighted(name quantity.Name, skew float64) {
	if size := r.Estimates[name].EffectiveSampleSize; size < doubtful || math.Abs(skew) >= mostLean*math.Sqrt(r.n) {
		r.distrust(name, fmt.Sprintf("a few paths dominate the simulated value (effective sample size %.0f)", size))
	}
}

func (r *reader) readUtility(kept severity.Tail) {
	const name = quantity.CertaintyEquivalent
	aversion := r.priced.RiskAversion
	if aversion == 0 {
		return
	}
	// Interest magnifies an early claim by the horizon.
	felt := aversion * math.Exp(max(r.priced.Surplus.Interest*r.priced.Horizon, 0))
	exists := func(a float64) bool {
		return kept.HasMGF(a) && totalHasMGF(r.priced, a)
	}
	if !exists(felt) {
		r.Notes[name] = "it does not exist: at this risk aversion the claims kept make expected utility infinitely bad"
		return
	}
	u, skew := r.weighted(&r.sums.Utility)
	if !(u.EffectiveSampleSize >= hopeless) {
		r.Notes[name] = "not estimated: at this risk aversion the few worst paths decide it, and they are too rare to simulate"
		return
	}
	e := normalEstimate(r.priced.Surplus.Initial+r.frame.Worst-math.Log(u.Value)/aversion, u.Stderr/u.Value/aversion)
	e.EffectiveSampleSize = u.EffectiveSampleSize
	r.set(name, e, meanScorer(e, r.n, skew, r.finalRounding))
	if !exists(2 * felt) {
		r.distrust(name, "the simulated value has infinite variance")
	}
	r.distrustWeighted(name, skew)
}

// Bounds are what sim.Bounds documents.
type Bounds struct {
	Low, High float64
	Method    string
}

// negligibleCut is the share of a value that may be cut off however small its standard error.
const negligibleCut = 1e-3

// readExtra records the estimate of an estimator with paths of its own.
func (r *reader) readExtra(name quantity.Name, by *rare.Estimator, w *tally.Weights) {
	cut := w.Cut.Value() / r.n
	switch {
	case by.Method == "":
		if by.Reason != "" {
			r.Notes[name] = by.Reason
		}
		return
	case by.NewRunner == nil:
		e := Estimate{Value: by.Unit, Low: by.Unit, High: by.Unit, Method: by.Method}
		r.set(name, e, nil) // the formulas know it for the same reason, so it checks nothing
		return
	case math.IsNaN(cut):
		r.Notes[name] = "not estimated: undiscounted paths last too long to follow to their ruin; give a discount"
		return
	}
	e, skew := r.weighted(&w.Values)
	if by.Weighted && e.Value == 0 {
		if _, plain := r.Estimates[name]; !plain {
			r.Notes[name] = "not estimated: no path had a weight above 0"
		}
		return
	}
	size := e.EffectiveSampleSize
	e = normalEstimate(e.Value*by.Unit, e.Stderr*by.Unit)
	e.Cutoff = cut
	score := meanScorer(e, r.n, skew, 1e-6*math.Abs(e.Value))
	least := 0.0
	switch {
	case name == quantity.UltimateShareholderValue || name == quantity.UltimateExpectedPenalty:
		least = math.Inf(-1) // what is cut off has either sign
		e.Low, e.High = e.Low-cut, e.High+cut
		score = meanScorer(e, r.n, skew, 1e-6*math.Abs(e.Value)+cut)
	case by.Counting:
		hits := w.Values.Powers[0].Value()
		e, score = shareEstimate(hits, r.n), shareScorer(hits, r.n, cut)
		e.High = min(e.High+cut, 1)
	case by.Weighted:
		e.Low, e.High = max(e.Low, 0), min(e.High, max(e.Value, 1))
		e.EffectiveSampleSize = size
	default:
		e.High += cut
	}
	e.Method, e.Cutoff = by.Method, cut
	kind := "an estimated"
	if by.Bounded {
		kind = "at most"
	}
	if cut > z95*e.Stderr && cut > negligibleCut*math.Abs(e.Value) {
		r.Bounds[name] = Bounds{Low: max(e.Low, least), High: e.High, Method: by.Method}
		r.Notes[name] = fmt.Sprintf("it lies between %.3g and %.3g, and has no point estimate: "+
			"the paths were stopped before they could tell, which left out %s %.2g", max(e.Low, least), e.High, kind, cut)
		return
	}
	if cut > 0 {
		r.Notes[name] = fmt.Sprintf("stopping the paths left out %s %.2g of the simulated value", kind, cut)
	}
	r.set(name, e, score)
	if by.Weighted {
		r.distrustWeighted(name, skew)
	} else if !by.Counting {
		r.distrustLopsided(name, r.n, skew)
	}
}
