package estimate

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim/internal/rare"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

var plainAxis = tally.Axis{Scale: 1}

// readRules reads the quantities of a penalty, a grace and injections. extra may be nil.
func (r *reader) readRules(kept severity.Tail, extra *rare.Estimators) {
	p, sums := r.priced, r.sums.Rules
	if sums == nil || sums.Paths != r.sums.Paths {
		return
	}
	if p.Surplus.Grace != nil {
		r.share(quantity.ParisianRuinProbability, sums.Parisian)
	}
	if p.Injections.Active {
		r.mean(quantity.InjectionsValue, &sums.Injections, r.n, plainAxis, kept)
		r.mean(quantity.ShareholderValue, &sums.Shareholder, r.n, plainAxis, kept)
	}
	if p.Penalty != nil {
		r.readPenalty(kept)
	}
	if extra == nil {
		return
	}
	r.readExtra(quantity.UltimateParisianRuinProbability, &extra.Rules.Parisian, &sums.UltimateParisian)
	if p.Injections.Active {
		if p.Injections.Discount == 0 { // they then add up to the deepest fall ever
			kept.Index--
		}
		r.readEver(quantity.UltimateInjectionsValue, &extra.Rules.Injections, &sums.UltimateInjections, kept.Index)
		by, weights := extra.Rules.Shareholder, &sums.UltimateShareholder
		if !p.Dividends.Active {
			by, weights = extra.Rules.Injections, &sums.UltimateInjections
			by.Unit *= -p.Injections.Cost
		}
		r.readEver(quantity.UltimateShareholderValue, &by, weights, kept.Index)
	}
	if p.Penalty != nil {
		r.readEver(quantity.UltimateExpectedPenalty, &extra.Rules.Penalty, &sums.UltimatePenalty, r.penaltyIndex(kept, true))
	}
}

const badPenalty = "not estimated: the penalty was not a finite number at the ruin of %s; " +
	"mind that deficit and surplus_before can be 0"

func (r *reader) readPenalty(kept severity.Tail) {
	const name = quantity.ExpectedPenalty
	sums := r.sums.Rules
	if sums.BadPenalties > 0 {
		r.Notes[name] = fmt.Sprintf(badPenalty, fmt.Sprintf("%d of the paths", sums.BadPenalties))
		return
	}
	r.mean(name, &sums.Penalty, r.n, plainAxis, severity.Bounded(0))
	if ruined := r.Estimates[quantity.RuinProbability]; sums.Penalty.Powers[1].Value() == 0 && ruined.Value < 1 {
		r.distrust(name, "no path had a penalty")
	}
	r.mindIndex(name, r.penaltyIndex(kept, false))
}

// readEver is readExtra for an amount whose tail has some index.
func (r *reader) readEver(name quantity.Name, by *rare.Estimator, w *tally.Weights, index float64) {
	switch cut := w.Cut.Value(); {
	case math.IsNaN(cut) && name == quantity.UltimateExpectedPenalty:
		r.Notes[name] = fmt.Sprintf(badPenalty, "some path")
	case !num.Finite(cut):
		r.Notes[name] = "not estimated: undiscounted injections last too long to follow to their end; give a discount"
	case by.NewRunner == nil:
		r.readExtra(name, by, w)
	default:
		r.readSigned(name, by, w)
		r.mindIndex(name, index)
	}
}

// readSigned is readExtra for an amount of either sign. What was cut off has the sign of
// the rest, or for a shareholder's value, either.
func (r *reader) readSigned(name quantity.Name, by *rare.Estimator, w *tally.Weights) {
	own, skew := r.weighted(&w.Values)
	e := normalEstimate(own.Value*by.Unit, own.Stderr*math.Abs(by.Unit))
	score := meanScorer(e, r.n, skew, 1e-6*math.Abs(e.Value))
	cut := w.Cut.Value() / r.n * math.Abs(by.Unit)
	e.Method, e.Cutoff = by.Method, cut
	either := name == quantity.UltimateShareholderValue
	if either || e.Value < 0 {
		e.Low -= cut
	}
	if either || e.Value >= 0 {
		e.High += cut
	}
	if cut > z95*e.Stderr && cut > negligibleCut*math.Abs(e.Value) && e.Value != 0 {
		r.Bounds[name] = Bounds{Low: e.Low, High: e.High, Method: by.Method}
		r.Notes[name] = fmt.Sprintf("it lies between %.3g and %.3g, and has no point estimate: "+
			"the paths were stopped before they could tell, which left out an estimated %.2g", e.Low, e.High, cut)
		return
	}
	if cut > 0 {
		r.Notes[name] = fmt.Sprintf("stopping the paths left out an estimated %.2g of the simulated value", cut)
	}
	r.set(name, e, func(c Claimed) (float64, bool) {
		c.Error += cut
		return score(c)
	})
	r.distrustLopsided(name, r.n, skew)
}

// mindIndex takes back a mean whose terms have a tail index of at most 1, and its verdict for one of at most 2.
func (r *reader) mindIndex(name quantity.Name, index float64) {
	switch {
	case index > 2:
	case index > 1:
		if e, estimated := r.Estimates[name]; estimated {
			e.Unreliable = false // this reason comes before any other
			r.Estimates[name] = e
		}
		r.distrust(name, fmt.Sprintf("the simulated value has infinite variance (its tail index is about %.3g)", index))
	default:
		r.Notes[name] = "it does not exist: the claims' tail is too heavy for it to have a mean"
		delete(r.Estimates, name)
		delete(r.Scorers, name)
		delete(r.Bounds, name)
	}
}

// penaltyIndex estimates the tail index of the penalty, from how it grows between two remote claims.
// Without a horizon the surplus can be as high as such a claim first, which makes the tail heavier.
func (r *reader) penaltyIndex(kept severity.Tail, ever bool) float64 {
	p := r.priced
	var claim severity.Law
	switch {
	case num.Finite(kept.Max) || kept.Rate == num.Inf:
		return num.Inf
	case p.Retained != nil:
		claim = p.Retained
	case num.Finite(kept.Index):
		claim = severity.Pareto{Shape: kept.Index, Scale: r.frame.Loss.Scale}
	default:
		return num.Inf
	}
	const rarity = 1e-30
	near, far := severity.InverseSurvival(claim, rarity), severity.InverseSurvival(claim, rarity*rarity)
	size := func(deficit float64) float64 {
		before := severity.Typical(claim)
		if ever {
			before = deficit
		}
		return math.Log(math.Abs(p.Penalty(min(p.Horizon, 1), deficit, before)))
	}
	growth, rarer := size(far)-size(near), -math.Log(rarity)
	if ever && p.Surplus.Interest == 0 && !p.Dividends.IsBarrier() && !discounts(p.Penalty, near, p.Horizon) {
		rarer -= math.Log(far / near)
	}
	switch {
	case size(near) == num.Inf:
		return 0
	case !(growth > 1e-6) || size(near) == -num.Inf:
		return num.Inf
	}
	return math.Round(100*rarer/growth) / 100
}

// discounts reports whether a penalty fades with the time of ruin, so that only an early one counts.
func discounts(penalty process.Penalty, amount, horizon float64) bool {
	return math.Abs(penalty(1e9*horizon, amount, amount)) < 1e-12*math.Abs(penalty(0, amount, amount))
}

// describeReturns says how random returns are followed, and is empty without them.
func describeReturns(step float64) string {
	if !num.Finite(step) {
		return ""
	}
	return fmt.Sprintf("random returns have no exact scheme: "+
		"each step of at most %.3g begins and ends with the exact return of half its length. "+
		"The mean surplus is exact; the rest has a bias that shrinks with the step. Raise simulation.refinement to see "+
		"its size", step)
}

func joinSchemes(first, second string) string {
	if first == "" || second == "" {
		return first + second
	}
	return first + ". Also, " + second
}
