package estimate

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
)

// A normal interval needs a statistic that no few paths decide. The sample shows
// where it holds such paths, and only the model shows where it lacks them.
const (
	// leastTerms is the smallest sample whose own spread is a fair guide.
	leastTerms = 30
	// mostLean is the largest skewness of a statistic that is taken as normal.
	mostLean = 0.3
	// mostUnseen is the most, in standard errors, that claims beyond a sample's reach may add.
	// Up to it, 95% intervals for the moments of compound lognormal sums cover more than nine times in ten.
	mostUnseen = 0.6
)

// distrust marks an estimate whose interval cannot be trusted, and withdraws its score.
func (r *reader) distrust(name quantity.Name, why string) {
	if e, ok := r.Estimates[name]; ok && !e.Unreliable {
		e.Unreliable = true
		r.Estimates[name], r.Scorers[name] = e, nil
		r.Notes[name] = why + ", so its standard error and interval cannot be trusted"
	}
}

// distrustLopsided is distrust for a mean of n terms, if they are too few for their skewness.
func (r *reader) distrustLopsided(name quantity.Name, n, skewness float64) {
	switch {
	case r.Estimates[name].Stderr == 0:
	case n < leastTerms:
		r.distrust(name, fmt.Sprintf("the simulated value rests on %.0f paths", n))
	case math.Abs(skewness) >= mostLean*math.Sqrt(n):
		r.distrust(name, "a few paths dominate the simulated value")
	}
}

// distrustUnseen is distrust for an estimate that would move by so much, were the largest claims seen.
func (r *reader) distrustUnseen(name quantity.Name, shift float64) {
	if e := r.Estimates[name]; shift > mostUnseen*e.Stderr+1e-9*math.Abs(e.Value) {
		r.distrust(name, fmt.Sprintf("the simulated value depends on claims too rare for %.0f paths", r.n))
	}
}

// terms are those of a path's total: so many on average, with a law.
type terms struct {
	count float64
	law   severity.Law
}

// unseen returns what the terms that n paths meet once or not at all add to the k-th
// cumulant of a path's total, beyond what they would as terms that are met ten times.
func (t terms) unseen(k int, n float64) float64 {
	if t.law == nil || !(t.count > 0) || !t.law.Tail().HasMoment(k) {
		return 0
	}
	once := min(1/(n*t.count), 1)
	edge, familiar := 0.0, 0.0
	if once < 1 {
		edge = severity.InverseSurvival(t.law, once)
	}
	if once < 0.05 {
		familiar = severity.InverseSurvival(t.law, 10*once)
	}
	beyond := float64(k) * num.Shifted(k-1, edge, 1, func(j int) float64 { return severity.Integral(t.law, j, 0, edge, num.Inf) })
	return t.count * (beyond + once*(math.Pow(edge, float64(k))-math.Pow(familiar, float64(k))))
}

// distrustMoments judges the mean and the standard deviation of a total whose terms are magnified by a factor.
func (r *reader) distrustMoments(mean, sd quantity.Name, of terms, factor float64) {
	r.distrustUnseen(mean, factor*of.unseen(1, r.n))
	if e, ok := r.Estimates[sd]; ok {
		r.distrustUnseen(sd, math.Sqrt(e.Value*e.Value+factor*factor*of.unseen(2, r.n))-e.Value)
	}
}

// distrustTails judges the program's own estimates that its largest claims decide.
func (r *reader) distrustTails() {
	p := r.priced
	kept, ceded := r.largeTerms()
	growth := num.Accrual(p.Surplus.Interest, p.Horizon) / p.Horizon
	missed := kept.unseen(1, r.n)
	if ruin := r.Estimates[quantity.RuinProbability].Value; ruin > 0 && kept.law != nil && kept.law.Tail().Rate == 0 {
		r.distrustUnseen(quantity.DeficitMean, missed/ruin) // under a heavy tail the largest claims ruin by themselves
	}
	r.distrustMoments(quantity.CededMean, quantity.CededSD, ceded, 1)
	if p.Injections.Active { // they take the largest claims off the final surplus
		r.distrustUnseen(quantity.InjectionsValue, missed)
		r.distrustUnseen(quantity.ShareholderValue, p.Injections.Cost*missed)
		return
	}
	r.distrustMoments(quantity.TerminalMean, quantity.TerminalSD, kept, growth)
	if sd := r.Estimates[quantity.TerminalSD].Value; sd > 0 {
		r.distrustUnseen(quantity.TerminalSkewness, kept.unseen(3, r.n)*math.Pow(growth/sd, 3))
	}
	if r.Estimates[quantity.TerminalSD].Unreliable {
		r.distrust(quantity.TerminalSkewness, "the simulated value rests on a standard deviation that is itself in doubt")
	}
	r.distrustUnseen(quantity.TailValueAtRisk, growth*missed/(1-p.Level))
}

// largeTerms returns terms whose far tails are those of what is kept and what is ceded.
// Terms per period leave a large claim's tail as it was, or cut it off.
func (r *reader) largeTerms() (kept, ceded terms) {
	p := r.priced
	keptTail, cededTail := p.Tails()
	if p.Retained == nil {
		return kept, ceded
	}
	if own := p.Retained.Tail(); own.Index == keptTail.Index && (own.Rate == 0) == (keptTail.Rate == 0) {
		kept = terms{p.Claims(), p.Retained}
	}
	ceded = terms{p.Claims(), p.Ceded}
	if cededTail.Rate == 0 && p.Ceded.Tail().Rate > 0 {
		ceded.law = p.Retained
	}
	return kept, ceded
}
