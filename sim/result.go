package sim

import (
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/vec"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
)

// A Result is what a model's paths show.
type Result struct {
	Paths     int64
	Estimates map[quantity.Name]Estimate
	// Notes say why a quantity is absent, or what to beware of in its estimate.
	Notes map[quantity.Name]string
	// Scheme describes the bias of the simulation, and is empty if it has none.
	Scheme string
	Fan    Fan

	scorers map[quantity.Name]scorer
}

// Score returns how many standard errors the estimate of a quantity lies above
// a claimed value. If the claim is true, large scores are no more common than
// for a standard normal variate. It reports false where no such score exists:
// for an estimate with infinite variance, or too few paths.
func (r *Result) Score(name quantity.Name, claimed Claimed) (z float64, ok bool) {
	if score := r.scorers[name]; score != nil {
		return score(claimed)
	}
	return 0, false
}

// A reader turns a tally into a Result.
type reader struct {
	*Result
	*entry
	s *sums
	n float64
	// rounding is the difference in money that the tables and the floats allow.
	rounding float64
}

// Result reads the tally of model i. It must hold at least one path.
func (b *Batch) Result(i int, tally *Tally) *Result {
	e := b.entry(i, tally)
	r := reader{entry: e, s: &tally.s, n: float64(tally.s.Paths), Result: &Result{
		Paths: tally.Paths(), Estimates: map[quantity.Name]Estimate{}, Notes: map[quantity.Name]string{}, scorers: map[quantity.Name]scorer{},
	}}
	r.rounding = e.slack * vec.Tolerance / 1e-11 * math.Exp(max(e.Surplus.Interest*e.Horizon, 0))
	kept, ceded := e.Tails()
	r.readRuin(kept)
	r.readTerminal(kept)
	r.readLoss(kept)
	r.readCapital()
	r.readUtility(kept)
	r.readReinsurer(ceded)
	if e.Dividends.Active {
		r.mean(quantity.DividendsValue, &r.s.Dividends, r.n, e.frame.Dividends, severity.Bounded(0))
	}
	if b.options.Ultimate {
		r.readExtra(quantity.UltimateRuinProbability, &e.extras.ultimateRuin, &r.s.UltimateRuin)
		r.readExtra(quantity.UltimateDividendsValue, &e.extras.ultimateDividends, &r.s.UltimateDividends)
		r.readExtra(quantity.RuinProbability, &e.extras.rareRuin, &r.s.RareRuin)
	}
	if num.Finite(e.substep) {
		steps := fmt.Sprintf("%.3g", e.substep)
		if e.finestep < e.substep {
			steps += fmt.Sprintf(" (%.3g near the threshold)", e.finestep)
		}
		r.Scheme = fmt.Sprintf("volatility with interest, dividends or a smoothly changing premium has no exact scheme: it is followed in steps of at most %s, "+
			"each with its Brownian bridge. Ruin and dividends have a bias that shrinks at least in proportion to the step; raise simulation.refinement to see its size", steps)
	}
	r.readFan(b.stage.dates, kept)
	return r.Result
}

// set records an estimate. score is nil where there can be no verdict.
func (r *reader) set(name quantity.Name, e Estimate, score scorer) {
	if !num.Finite(e.Value + e.Low + e.High + e.Stderr) {
		delete(r.Estimates, name)
		r.Notes[name] = "not estimated: its sums overflow"
		return
	}
	e.Value, e.Low, e.High = e.Value+0, e.Low+0, e.High+0 // no negative zero
	r.Estimates[name], r.scorers[name] = e, score
}

// settle is set for a statistic that needs the moment of the order given: it is
// absent without that moment, and has no verdict without twice that order.
func (r *reader) settle(name quantity.Name, tail severity.Tail, order int, e Estimate, score scorer) {
	switch {
	case !tail.HasMoment(order):
		r.Notes[name] = "it does not exist: " + priced.NoMoment(tail, order)
		return
	case !tail.HasMoment(2 * order):
		r.Notes[name], score = fmt.Sprintf("the simulated value has infinite variance (the claims' tail index is %.4g), so its standard error and interval cannot be trusted", tail.Index), nil
	}
	r.set(name, e, score)
}

func (r *reader) share(name quantity.Name, hits uint64) {
	r.set(name, shareEstimate(float64(hits), r.n), shareScorer(float64(hits), r.n, 0))
}

// mean records the mean of n observations tallied on an axis.
func (r *reader) mean(name quantity.Name, m *moments, n float64, on axis, tail severity.Tail) {
	if n < 2 {
		r.Notes[name] = "not estimated: it needs at least two paths"
		return
	}
	mean, central := m.central(n)
	e := normalEstimate(on.Centre+on.Scale*mean, on.Scale*math.Sqrt(central[2]/(n-1)))
	rounding := r.rounding
	if name == quantity.RuinTimeMean {
		rounding = 1e-9 * r.Horizon
	}
	r.settle(name, tail, 1, e, meanScorer(e, n, skewness(central), rounding))
}

// spread records the standard deviation of the observations tallied on an axis.
func (r *reader) spread(name quantity.Name, m *moments, on axis, tail severity.Tail) {
	if r.n < 2 {
		r.Notes[name] = "not estimated: it needs at least two paths"
		return
	}
	_, central := m.central(r.n)
	_, spread, _ := num.Spreads(central)
	e := normalEstimate(on.Scale*math.Sqrt(central[2]*r.n/(r.n-1)), on.Scale*spread/math.Sqrt(r.n))
	e.Low = max(e.Low, 0)
	// The squares are about as skewed as their own sixth moment says.
	lean := (central[6] - 3*central[4]*central[2] + 2*math.Pow(central[2], 3)) / math.Pow(central[4]-central[2]*central[2], 1.5)
	r.settle(name, tail, 2, e, meanScorer(e, r.n, lean, r.rounding))
}

func skewness(central [7]float64) float64 {
	if central[2] == 0 {
		return 0
	}
	return central[3] / math.Pow(central[2], 1.5)
}

func (r *reader) readRuin(kept severity.Tail) {
	var ruined uint64
	for _, n := range r.s.RuinedIn {
		ruined += n
	}
	r.share(quantity.RuinProbability, ruined)
	r.share(quantity.RuinProbabilityAtSteps, r.s.AtSteps)
	if ruined < 2 {
		const note = "not estimated: fewer than two paths were ruined"
		r.Notes[quantity.RuinTimeMean], r.Notes[quantity.DeficitMean] = note, note
		return
	}
	if slices.ContainsFunc(r.Covers, func(c priced.Cover) bool { return c.Largest > 0 }) {
		kept = r.Retained.Tail() // ruin does not wait for the settlement
	}
	r.mean(quantity.RuinTimeMean, &r.s.RuinTime, float64(ruined), axis{Scale: r.Horizon}, severity.Bounded(0))
	r.mean(quantity.DeficitMean, &r.s.Deficit, float64(ruined), axis{Scale: r.frame.Loss.Scale}, kept)
}

func (r *reader) readTerminal(kept severity.Tail) {
	on := r.frame.Dates[r.steps-1]
	on.Centre += r.Surplus.Initial
	r.mean(quantity.TerminalMean, &r.s.Terminal, r.n, on, kept)
	r.spread(quantity.TerminalSD, &r.s.Terminal, on, kept)
	r.share(quantity.TerminalNegativeProbability, r.s.Negative)
	_, central := r.s.Terminal.central(r.n)
	if on.Scale*math.Sqrt(central[2]) <= r.slack && kept.HasMoment(3) {
		r.Notes[quantity.TerminalSkewness] = "the final surplus was the same on every path, so it has no skewness"
		return
	}
	_, _, spread := num.Spreads(central)
	e := normalEstimate(skewness(central), spread/math.Sqrt(r.n))
	r.settle(quantity.TerminalSkewness, kept, 3, e, meanScorer(e, r.n, num.Inf, 1e-7))
}

func (r *reader) readReinsurer(ceded severity.Tail) {
	r.mean(quantity.CededMean, &r.s.Ceded, r.n, r.frame.Ceded, ceded)
	r.spread(quantity.CededSD, &r.s.Ceded, r.frame.Ceded, ceded)
	r.share(quantity.ReinsurerSurvivalProbability, r.s.Paths-r.s.ReinsurerFails)
	r.share(quantity.JointSurvivalProbability, r.s.Paths-r.s.EitherFails)
}
