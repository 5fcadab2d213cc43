package campaign

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

// falseAlarms is the chance that any check of a correct run disagrees, were all
// scores normal. It is half of what is promised, to leave room for their not being.
const falseAlarms = 5e-4

// compare scores a job's exact values and bounds against its simulation, and
// notes why any value is absent.
func (j *job) compare(simulated *sim.Result) {
	own := j.entry.own()
	own.compare(quantity.All(), j.solved, simulated)
	j.entry.Checks = own.Checks
}

// own returns the entry's own values as an exhibit, which shares their maps.
func (e *Entry) own() *Exhibit { return &Exhibit{e.Simulated, e.Analytic, e.Checks, e.Notes} }

func (e *Exhibit) compare(quantities []quantity.Info, formulas *analytic.Result, simulated *sim.Result) {
	for _, q := range quantities {
		_, estimated := simulated.Estimates[q.Name]
		note := simulated.Notes[q.Name]
		e.note(Topic(q.Name), note)
		if absence := formulas.Absent[q.Name]; absence != nil && (estimated || note == "" || absence.Cause != analytic.Nonexistent) {
			e.note(Topic(q.Name), absence.Error())
		}
		value, solved := formulas.Values[q.Name]
		claimed := sim.Claimed{Value: value.Value, Error: value.Error, Spread: formulas.Spreads[q.Name]}
		switch {
		case solved && value.Kind == analytic.Exact && estimated:
			if z, why := score(simulated, q, claimed); why == "" {
				e.Checks = append(e.Checks, Check{Quantity: q.Name, Z: rounded(z)})
				e.note(Topic(q.Name), oneSided(simulated, q, claimed))
			} else if !simulated.Estimates[q.Name].Unreliable {
				e.note(Topic(q.Name), "no verdict: "+why)
			}
		case solved && value.Kind == analytic.Bound:
			against := q.Proxy
			if _, ok := simulated.Estimates[against]; !ok && against == quantity.UltimateRuinProbability {
				against = quantity.RuinProbability // which is no larger
			}
			if z, ok := simulated.Score(against, claimed); ok && canFail(q, value.Value) {
				side := float64(q.Side)
				e.Checks = append(e.Checks, Check{Quantity: q.Name, Against: against, Z: rounded(side * max(side*z, 0))})
			}
		}
	}
}

// rounded keeps the digits of a score that mean something.
func rounded(z float64) float64 { return math.Round(min(max(z, -1e9), 1e9)*1000)/1000 + 0 }

// threshold returns Bonferroni's, for all the campaign's checks and curves.
func (c *Campaign) threshold() float64 {
	count := 0
	for _, j := range c.jobs {
		if count += len(j.scores); j.optimum != nil {
			for _, curve := range j.optimum.Curves {
				count += len(curve.Simulated)
			}
		}
	}
	return math.Ceil(num.NormalTailInverse(falseAlarms/2/float64(max(count, 1)))*100) / 100
}

func verdict(z, threshold float64) Verdict {
	if math.Abs(z) > threshold {
		return Disagrees
	}
	return Agrees
}

// judge gives a simulated entry its verdicts.
func (e *Entry) judge(threshold float64) {
	for _, exhibit := range append(e.Exhibits(), e.own()) {
		exhibit.judge(threshold)
	}
	if e.Optimum != nil {
		e.note(OptimumTopic, e.Optimum.confirm(threshold))
	}
}

func (e *Exhibit) judge(threshold float64) {
	for i := range e.Checks {
		check := &e.Checks[i]
		if check.Verdict = verdict(check.Z, threshold); check.Verdict == Disagrees {
			e.note(Topic(check.Quantity), fmt.Sprintf("formula and simulation disagree by %.1f standard errors: trust neither", math.Abs(check.Z)))
		}
	}
}
