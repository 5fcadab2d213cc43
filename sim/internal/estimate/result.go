package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
	"github.com/ruinsim/ruinsim/sim/internal/rare"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// A Result is what a program's paths show.
type Result struct {
	Estimates map[quantity.Name]Estimate
	Scorers   map[quantity.Name]Scorer
	Bounds    map[quantity.Name]Bounds
	// Notes say why a quantity is absent, or what to beware of in its estimate.
	Notes map[quantity.Name]string
	// Scheme describes the bias of the simulation, and is empty if it has none.
	Scheme string
	Fan    Fan
}

// A reader fills in a Result.
type reader struct {
	Result
	program *path.Program
	priced  *priced.Program
	sums    *tally.Sums
	frame   *tally.Frame
	// n is the number of paths.
	n float64
	// rounding is the difference in money that the tables and the floats allow.
	// finalRounding is that in the final surplus, which interest magnifies.
	rounding, finalRounding float64
}

func newResult() Result {
	return Result{
		Estimates: map[quantity.Name]Estimate{}, Scorers: map[quantity.Name]Scorer{},
		Bounds: map[quantity.Name]Bounds{}, Notes: map[quantity.Name]string{},
	}
}

func newReader(p *path.Program, sums *tally.Sums, into Result) *reader {
	r := &reader{Result: into, program: p, priced: p.Priced, sums: sums, frame: &sums.Frame, n: float64(sums.Paths)}
	r.rounding = p.Slack * kernel.Tolerance / 1e-11
	r.finalRounding = r.rounding * math.Exp(max(p.Interest*p.Priced.Horizon, 0))
	return r
}

// Read reads sums of at least one path. extra is nil unless the estimators with paths of their own ran.
// The fan has the quantiles at any levels besides its usual ones. A loss model has only what is ceded.
func Read(p *path.Program, dates []float64, sums *tally.Sums, extra *rare.Estimators, levels ...float64) Result {
	r := newReader(p, sums, newResult())
	kept, ceded := p.Priced.Tails()
	if p.Priced.LossModel {
		r.readCeded(ceded)
		r.distrustTails()
		return r.Result
	}
	r.readRuin(kept)
	final := r.finalTail(kept)
	r.readTerminal(final)
	r.readLoss(final)
	r.readCapital()
	r.readUtility(final)
	r.readRules(kept, extra)
	r.readReinsurer(ceded)
	r.distrustTails()
	if p.Dividends.Active {
		r.mean(quantity.DividendsValue, &sums.Dividends, r.n, r.frame.Dividends, severity.Bounded(0))
		r.distrustAlike(quantity.DividendsValue)
	}
	if extra != nil {
		r.readExtra(quantity.UltimateRuinProbability, &extra.UltimateRuin, &sums.UltimateRuin)
		r.readExtra(quantity.UltimateDividendsValue, &extra.UltimateDividends, &sums.UltimateDividends)
		r.readExtra(quantity.RuinProbability, &extra.RareRuin, &sums.RareRuin)
	}
	r.Scheme = joinSchemes(describeScheme(p), describeReturns(p.ReturnStep))
	r.readFan(dates, final, levels)
	return r.Result
}

func describeScheme(p *path.Program) string {
	if !num.Finite(p.Substep) {
		return ""
	}
	steps := fmt.Sprintf("%.3g", p.Substep)
	if p.FineStep < p.Substep {
		steps += fmt.Sprintf(" (%.3g near the threshold)", p.FineStep)
	}
	return "volatility with interest, dividends or a smoothly changing premium has no exact scheme: " +
		"it is followed in steps of at most " + steps + ", each with its Brownian bridge. Ruin and dividends have a bias " +
		"that shrinks at least in proportion to the step; raise simulation.refinement to see its size"
}

// set records an estimate. score is nil where there can be no verdict.
func (r *reader) set(name quantity.Name, e Estimate, score Scorer) {
	if !num.Finite(e.Value + e.Low + e.High + e.Stderr) {
		delete(r.Estimates, name)
		r.Notes[name] = "not estimated: its sums overflow"
		return
	}
	e.Value, e.Low, e.High = e.Value+0, e.Low+0, e.High+0 // no negative zero
	r.Estimates[name], r.Scorers[name] = e, score
}

// settle is set for a statistic that needs the moment of the order given: it is
// absent without that moment, and has no verdict without twice that order.
func (r *reader) settle(name quantity.Name, tail severity.Tail, order int, e Estimate, score Scorer) {
	if !tail.HasMoment(order) {
		r.Notes[name] = "it does not exist: " + priced.NoMoment(tail, order)
		return
	}
	r.set(name, e, score)
	if !tail.HasMoment(2 * order) {
		r.distrust(name, fmt.Sprintf("the simulated value has infinite variance (the claims' tail index is %.4g)", tail.Index))
	}
}

func (r *reader) share(name quantity.Name, hits uint64) {
	r.set(name, shareEstimate(float64(hits), r.n), shareScorer(float64(hits), r.n, 0))
}

// mean records the mean of n observations tallied on an axis.
func (r *reader) mean(name quantity.Name, m *tally.Moments, n float64, on tally.Axis, tail severity.Tail) {
	if n < 2 {
		r.Notes[name] = "not estimated: it needs at least two paths"
		return
	}
	mean, central := m.Central(n)
	e := normalEstimate(on.Centre+on.Scale*mean, on.Scale*math.Sqrt(central[2]/(n-1)))
	r.settle(name, tail, 1, e, meanScorer(e, n, skewness(central), r.roundingOf(name)))
	r.distrustLopsided(name, n, skewness(central))
}

func (r *reader) roundingOf(name quantity.Name) float64 {
	switch name {
	case quantity.RuinTimeMean:
		return 1e-9 * r.priced.Horizon
	case quantity.TerminalMean, quantity.TerminalSD:
		return r.finalRounding
	}
	return r.rounding
}

// spread records the standard deviation of the observations tallied on an axis.
func (r *reader) spread(name quantity.Name, m *tally.Moments, on tally.Axis, tail severity.Tail) {
	if r.n < 2 {
		r.Notes[name] = "not estimated: it needs at least two paths"
		return
	}
	_, central := m.Central(r.n)
	_, spread, _ := num.Spreads(central)
	e := normalEstimate(on.Scale*math.Sqrt(central[2]*r.n/(r.n-1)), on.Scale*spread/math.Sqrt(r.n))
	e.Low = max(e.Low, 0)
	// The squares are about as skewed as their own sixth moment says.
	lean := (central[6] - 3*central[4]*central[2] + 2*math.Pow(central[2], 3)) / math.Pow(central[4]-central[2]*central[2], 1.5)
	r.settle(name, tail, 2, e, meanScorer(e, r.n, lean, r.roundingOf(name)))
	r.distrustLopsided(name, r.n, lean)
}

func skewness(central [7]float64) float64 {
	if central[2] == 0 {
		return 0
	}
	return central[3] / math.Pow(central[2], 1.5)
}

func (r *reader) readRuin(kept severity.Tail) {
	var ruined uint64
	for _, n := range r.sums.RuinedIn {
		ruined += n
	}
	r.share(quantity.RuinProbability, ruined)
	r.share(quantity.RuinProbabilityAtSteps, r.sums.AtSteps)
	if ruined < 2 {
		const note = "not estimated: fewer than two paths were ruined"
		r.Notes[quantity.RuinTimeMean], r.Notes[quantity.DeficitMean] = note, note
		return
	}
	if slices.ContainsFunc(r.priced.Covers, func(c priced.Cover) bool { return c.Largest > 0 }) {
		kept = tailBeforeSettlement(r.priced) // ruin does not wait for the settlement
	}
	r.mean(quantity.RuinTimeMean, &r.sums.RuinTime, float64(ruined), tally.Axis{Scale: r.priced.Horizon}, severity.Bounded(0))
	r.mean(quantity.DeficitMean, &r.sums.Deficit, float64(ruined), tally.Axis{Scale: r.frame.Loss.Scale}, kept)
}

func (r *reader) readTerminal(kept severity.Tail) {
	on := r.frame.Dates[r.program.Dates-1]
	on.Centre += r.priced.Surplus.Initial
	r.mean(quantity.TerminalMean, &r.sums.Terminal, r.n, on, kept)
	r.spread(quantity.TerminalSD, &r.sums.Terminal, on, kept)
	r.share(quantity.TerminalNegativeProbability, r.sums.Negative)
	_, central := r.sums.Terminal.Central(r.n)
	if on.Scale*math.Sqrt(central[2]) <= r.program.Slack && kept.HasMoment(3) {
		r.Notes[quantity.TerminalSkewness] = "the final surplus was the same on every path, so it has no skewness"
		return
	}
	_, _, spread := num.Spreads(central)
	e := normalEstimate(skewness(central), spread/math.Sqrt(r.n))
	r.settle(quantity.TerminalSkewness, kept, 3, e, meanScorer(e, r.n, num.Inf, 1e-7))
}

func (r *reader) readCeded(ceded severity.Tail) {
	r.mean(quantity.CededMean, &r.sums.Ceded, r.n, r.frame.Ceded, ceded)
	r.spread(quantity.CededSD, &r.sums.Ceded, r.frame.Ceded, ceded)
}

func (r *reader) readReinsurer(ceded severity.Tail) {
	r.readCeded(ceded)
	r.share(quantity.ReinsurerSurvivalProbability, r.sums.Paths-r.sums.ReinsurerFails)
	r.share(quantity.JointSurvivalProbability, r.sums.Paths-r.sums.EitherFails)
}
