package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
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

// A stream is the terms that one source adds to a path's total: so many on average, with a law.
type stream struct {
	count float64
	law   severity.Law
}

// terms are all those of a total.
type terms []stream

func (all terms) unseen(k int, n float64) (sum float64) {
	for _, s := range all {
		sum += s.unseen(k, n)
	}
	return sum
}

// unseen returns what the terms that n paths meet once or not at all add to the k-th
// cumulant of a path's total, beyond what they would as terms that are met ten times.
func (t stream) unseen(k int, n float64) float64 {
	if !(t.count > 0) || !t.law.Tail().HasMoment(k) {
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

// distrustUnpaid judges the moments of what some covers pay, if they can pay and never did.
func (r *reader) distrustUnpaid(mean, sd quantity.Name, covers []priced.Cover) {
	canPay := slices.ContainsFunc(covers, func(c priced.Cover) bool { return c.Outlook.Mean.Value > r.rounding })
	if e := r.Estimates[mean]; canPay && e.Value == 0 && e.Stderr == 0 {
		r.distrust(mean, "nothing was recovered on any path")
		r.distrust(sd, "nothing was recovered on any path")
	}
}

// distrustAlike judges a mean that claims can move, if it was the same on every path.
func (r *reader) distrustAlike(name quantity.Name) {
	kept, _ := r.priced.Tails()
	if e := r.Estimates[name]; kept.Max > 0 && e.Stderr <= 1e-12*math.Abs(e.Value) {
		r.distrust(name, "every path gave the same value, and a rarer one might not")
	}
}

// distrustTails judges the program's own estimates that its largest claims decide.
func (r *reader) distrustTails() {
	p := r.priced
	kept, ceded := r.largeTerms(priced.KeptPart(priced.AllLines)), r.largeTerms(priced.CededPart())
	growth := num.Accrual(p.Surplus.Interest, p.Horizon) / p.Horizon
	if p.Injections.Active { // they take the place of the largest claims
		r.distrustUnseen(quantity.InjectionsValue, kept.unseen(1, r.n))
		kept = nil
	}
	missed := kept.unseen(1, r.n)
	tail, _ := p.Tails()
	if ruin := r.Estimates[quantity.RuinProbability].Value; ruin > 0 && tail.Rate == 0 {
		r.distrustUnseen(quantity.DeficitMean, missed/ruin) // under a heavy tail the largest claims ruin by themselves
	}
	r.distrustMoments(quantity.CededMean, quantity.CededSD, ceded, 1)
	r.distrustUnpaid(quantity.CededMean, quantity.CededSD, p.Covers)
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

// mostRows is the size of the largest event table whose far tail is looked into.
const mostRows = 1000

// largeTerms returns terms with the far tail of a part's. Where the part has no law of its own, the
// gross amounts stand for it if their tail is heavy and gets through.
func (r *reader) largeTerms(part priced.Part) (all terms) {
	p := r.priced
	tail, middle := p.TailOf(part), p.Horizon/2
	for i, s := range p.Sources {
		if s.Table != nil && len(s.Table.Rows()) > mostRows || s.Years != nil && s.Years.Rows() > 100*mostRows {
			continue
		}
		count := s.Expected(0, p.Horizon)
		if len(s.Hits) > 1 && s.Period == 0 { // a shock's losses count one by one, since their sum has a costly law
			amounts, _ := p.Amounts(i, part, middle, 1)
			for _, a := range amounts {
				all = append(all, stream{count * s.Hits[a.Hit].Probability, a.Of.Of(s.Severity(a.Hit))})
			}
			continue
		}
		law, err := p.LawGiven(i, part, middle, 1)
		if err != nil && tail.Rate == 0 {
			law, _ = p.LawGiven(i, priced.GrossPart(priced.AllLines), middle, 1)
		}
		if law != nil && (err == nil || law.Tail().Rate == 0 && law.Tail().Index == tail.Index) {
			all = append(all, stream{count, law})
		}
	}
	return all
}
