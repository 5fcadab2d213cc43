package campaign

import (
	"context"
	"slices"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/treaty"
)

// solve gives each entry its analytic values. paths is the number to be
// simulated, beside which no formula may take long, or 0 for no limit.
func (c *Campaign) solve(ctx context.Context, paths int64) error {
	jobs := slices.DeleteFunc(slices.Clone(c.jobs), func(j *job) bool { return j.model == nil })
	options, chunk := analytic.Options{Only: c.options.Formulas, Workers: c.options.Workers, Spreads: paths > 0}, len(jobs)+1
	if paths > 0 && len(options.Only) == 0 {
		// Any run may spend a moment on each formula, and a long one a small share of its time.
		simulation := 0.0
		for _, b := range c.batches {
			simulation += b.cost()
		}
		options.Budget, chunk = max(max(1.5e7, 0.005*simulation)/float64(len(jobs)), 2e5), 1024
		if simulation < 3e8 {
			options.Budget = max(options.Budget, 1e8/float64(len(jobs)))
		}
	}
	for some := range slices.Chunk(jobs, chunk) {
		if ctx.Err() != nil {
			return ErrInterrupted
		}
		for i, solved := range analytic.Solve(options, models(some)...) {
			j := some[i]
			j.solveCriterion(solved)
			j.solved, j.entry.Analytic = solved, solved.Values
			if paths == 0 {
				for name, absence := range solved.Absent {
					j.entry.note(Topic(name), absence.Error())
				}
			}
		}
	}
	return nil
}

// solveCriterion adds, whatever they cost, the quantity that a job was optimised
// for by formula and the one that it stands for.
func (j *job) solveCriterion(solved *analytic.Result) {
	if j.optimum == nil || j.optimum.Goal.By != scenarios.ByFormula {
		return
	}
	for _, name := range [2]quantity.Name{j.Goal.Quantity, j.optimum.Truth} {
		if absence := solved.Absent[name]; absence != nil && absence.Cause == analytic.Skipped {
			if v, ok := analytic.Solve(analytic.Options{Only: []quantity.Name{name}}, j.model)[0].Values[name]; ok {
				solved.Values[name] = v
				delete(solved.Absent, name)
			}
		}
	}
}

func models(jobs []*job) []*treaty.Model {
	all := make([]*treaty.Model, len(jobs))
	for i, j := range jobs {
		all[i] = j.model
	}
	return all
}
