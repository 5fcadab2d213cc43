package campaign

import (
	"context"
	"maps"
	"runtime"
	"slices"
	"sync"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/interrupt"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/treaty"
)

// solvedTogether is the most jobs that the formulas take at once.
const solvedTogether = 1024

// solve gives each entry its analytic values. paths is the number to be
// simulated, beside which no formula may take long, or 0 for no limit.
func (c *Campaign) solve(ctx context.Context, paths int64) error {
	jobs, options := c.toSolve(paths)
	step := c.options.announce("solving the formulas", len(jobs))
	groups := []budgeted{{jobs: jobs}}
	if paths > 0 && len(options.Only) == 0 {
		groups = c.budgets(jobs)
	}
	for _, group := range groups {
		if options.Budget = group.budget; len(group.jobs) > solvedTogether {
			group.jobs = byFamily(group.jobs)
		}
		for some := range slices.Chunk(group.jobs, solvedTogether) {
			if err := c.solveTogether(ctx, some, options, paths > 0); err != nil {
				return err
			}
			step(len(some))
		}
	}
	return nil
}

// toSolve returns the jobs that have a model, and the options that they all share.
func (c *Campaign) toSolve(paths int64) ([]*job, analytic.Options) {
	options := analytic.Options{Only: c.options.Formulas, Workers: c.options.Workers, Spreads: paths > 0}
	options.Exhibits = (*analytic.ExhibitOptions)(c.scenario.Simulation.Exhibits)
	if paths > 0 && len(c.scenario.Cases) <= detailed {
		options.Steps = c.scenario.Simulation.Steps
	}
	return slices.DeleteFunc(slices.Clone(c.jobs), func(j *job) bool { return j.book == nil }), options
}

// beginSolving is solve for a run, and returns what waits for the values. The formulas of a few entries cannot
// keep every core busy, so the paths may begin beside them; but not where that would take more cores than the workers.
func (c *Campaign) beginSolving(ctx context.Context) (wait func() error, err error) {
	paths, cores := c.scenario.Simulation.Paths, runtime.GOMAXPROCS(0)
	if len(c.scenario.Cases) > detailed || cores == 1 || parallel.Workers(c.options.Workers) < cores {
		return func() error { return nil }, c.solve(ctx, paths)
	}
	jobs, options := c.toSolve(paths)
	c.options.announce("solving the formulas", 0)
	if len(options.Only) == 0 {
		options.Budget = c.budgets(jobs)[0].budget
	}
	if jobs, err = c.open(ctx, jobs); err != nil {
		return nil, err
	}
	solved := sync.OnceValues(func() ([]*analytic.Result, error) { return solveJobs(jobs, options), nil })
	go func() { _, _ = solved() }() // whoever waits has the results
	return sync.OnceValue(func() error {
		all, err := interrupt.Await(ctx, blockGrace, solved)
		if err != nil {
			return err
		}
		return c.recordSolved(jobs, all, true)
	}), nil
}

// budgeted are jobs with the work that each of their formulas may take.
type budgeted struct {
	jobs   []*job
	budget float64
}

// budgets lets each formula take about a second. Many jobs share that. In a large
// sweep a few jobs, spread evenly over it, have it to themselves as spot checks,
// and the others get little beside a long simulation.
func (c *Campaign) budgets(jobs []*job) []budgeted {
	const second, spots = 1e9, 5
	count, simulation := float64(len(jobs)), c.cost(c.allSpans())
	if len(jobs) <= detailed {
		return []budgeted{{jobs, max(second*min(8/count, 1), 0.005*simulation/count)}}
	}
	shared := max(1.5e7, 0.005*simulation)
	if simulation < second {
		shared = second
	}
	few, others := budgeted{budget: second}, budgeted{budget: max(shared/count, 2e5)}
	for i, j := range jobs {
		if i == len(few.jobs)*(len(jobs)-1)/(spots-1) {
			few.jobs = append(few.jobs, j)
		} else {
			others.jobs = append(others.jobs, j)
		}
	}
	return []budgeted{few, others}
}

// byFamily puts side by side the jobs that differ only in their initial surplus,
// since those share an equation.
func byFamily(jobs []*job) []*job {
	var families [][]*job
	position := map[[2]string]int{}
	for _, j := range jobs {
		rest := maps.Clone(j.Point)
		delete(rest, "surplus.initial")
		key := [2]string{j.Program, rest.String()}
		if _, seen := position[key]; !seen {
			position[key] = len(families)
			families = append(families, nil)
		}
		families[position[key]] = append(families[position[key]], j)
	}
	return slices.Concat(families...)
}

func (c *Campaign) solveTogether(ctx context.Context, jobs []*job, options analytic.Options, simulating bool) error {
	jobs, err := c.open(ctx, jobs)
	if err != nil {
		return err
	}
	all, err := interrupt.Await(ctx, 0, func() ([]*analytic.Result, error) { return solveJobs(jobs, options), nil })
	if err != nil {
		return err
	}
	return c.recordSolved(jobs, all, simulating)
}

// solveJobs changes nothing of the jobs, which are open.
func solveJobs(jobs []*job, options analytic.Options) []*analytic.Result {
	all := analytic.Solve(options, models(jobs)...)
	for i, solved := range all {
		jobs[i].solveCriterion(solved)
	}
	return all
}

func (c *Campaign) recordSolved(jobs []*job, all []*analytic.Result, simulating bool) error {
	return parallel.Try(c.options.Workers, len(jobs), func(i int) error {
		j := jobs[i]
		j.entry.Analytic = all[i].Values
		j.correctPayments()
		j.entry.solveExhibits(all[i], simulating)
		for name, v := range all[i].Values {
			j.entry.note(Topic(name), v.Remark)
		}
		if simulating {
			j.solved = all[i]
		} else {
			for name, absence := range all[i].Absent {
				j.entry.note(Topic(name), absence.Error())
			}
			c.formulas.hold(j, nil)
		}
		return c.keep(j)
	})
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
