package tally

import (
	"math"

	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// RuleSums are those of a penalty, a grace and injections. They need no frame: none
// of these amounts is large beside its own spread.
type RuleSums struct {
	// Paths are those that were seen.
	Paths uint64
	// Parisian counts the paths with Parisian ruin, and BadPenalties those with a penalty that is not Summable.
	Parisian, BadPenalties           uint64
	Penalty, Injections, Shareholder Moments

	UltimatePenalty, UltimateParisian, UltimateInjections, UltimateShareholder Weights
}

// Summable reports whether a user's value is a number whose powers can be added up.
func Summable(x float64) bool { return math.Abs(x) < 1e90 }

func (s *RuleSums) merge(o *RuleSums) {
	s.Paths += o.Paths
	s.Parisian += o.Parisian
	s.BadPenalties += o.BadPenalties
	s.Penalty.merge(&o.Penalty)
	s.Injections.merge(&o.Injections)
	s.Shareholder.merge(&o.Shareholder)
	theirs := o.weights()
	for i, w := range s.weights() {
		w.Paths += theirs[i].Paths
		w.Values.merge(&theirs[i].Values)
		w.Cut.Merge(&theirs[i].Cut)
	}
}

func (s *RuleSums) weights() [4]*Weights {
	return [4]*Weights{&s.UltimatePenalty, &s.UltimateParisian, &s.UltimateInjections, &s.UltimateShareholder}
}

// mergeRules adds the RuleSums of other paths, if they have any.
func (s *Sums) mergeRules(o *Sums) {
	if o.Rules == nil {
		return
	}
	if s.Rules == nil {
		s.Rules = &RuleSums{}
	}
	s.Rules.merge(o.Rules)
}

// A ruleRecorder holds a block's share of the RuleSums.
type ruleRecorder struct {
	sums                             *RuleSums
	penalty, injections, shareholder Powers
}

// newRuleRecorder returns nil for a program with none of these rules.
func newRuleRecorder(p *path.Program, sums *Sums) *ruleRecorder {
	if own := p.Priced; own.Penalty == nil && own.Surplus.Grace == nil && !own.Injections.Active {
		return nil
	}
	sums.Rules = &RuleSums{}
	return &ruleRecorder{sums: sums.Rules}
}

func (r *ruleRecorder) path(w *path.Walker, count uint64) {
	p := w.Program.Priced
	r.sums.Paths += count
	if w.Parisian {
		r.sums.Parisian += count
	}
	if p.Penalty != nil && w.Ruined {
		if penalty := p.Penalty(w.RuinTime, w.Deficit, w.Before); Summable(penalty) {
			r.penalty.Add(penalty, float64(count))
		} else {
			r.sums.BadPenalties += count
		}
	}
	if p.Injections.Active {
		r.injections.Add(w.Injections, float64(count))
		r.shareholder.Add(w.Dividends-p.Injections.Cost*w.Injections, float64(count))
	}
}

func (r *ruleRecorder) closeBlock() {
	r.sums.Penalty.Absorb(&r.penalty)
	r.sums.Injections.Absorb(&r.injections)
	r.sums.Shareholder.Absorb(&r.shareholder)
}
