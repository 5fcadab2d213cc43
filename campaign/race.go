package campaign

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/search"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
	"github.com/ruinsim/ruinsim/treaty"
)

// searchSeed keeps the paths of a search apart from those of any scenario's seed.
const searchSeed = 1 << 62

// leastRacePaths is the fewest on which a candidate is dropped.
const leastRacePaths = 2000

// A race scores the points of a search by simulation, on common claims. It takes
// their paths in stages, and gives no more to those that cannot win.
type race struct {
	*problem
	options sim.Options
	// formulas are the constraints that have one, and use it.
	formulas []quantity.Name
	// drops is set if candidates may be dropped. A simulated constraint could still rule
	// out the leader, and two free numbers are drawn as a surface, which needs every point.
	drops bool
	// finished has the candidates that have had all their paths, by point, for the next grid.
	finished map[string]*candidate
}

func (c *Campaign) newRace(p *problem, lacking map[quantity.Name]*analytic.Absence) *race {
	r := &race{problem: p, options: c.simOptions(), finished: map[string]*candidate{}}
	r.options.Seed += searchSeed
	r.options.SkipSurvivors = true
	if c.scenario.Simulation.Pool != nil {
		r.options.PoolBelow = c.poolOfRange(p.corners(), p.Goal.Paths)
	}
	r.options.Ultimate = slices.ContainsFunc(p.names, ultimate)
	if !slices.Contains(p.names, quantity.RuinProbabilityAtSteps) {
		r.options.Steps = 1
		if corners := p.corners(); len(corners) > 0 {
			r.options.Steps = priced.Of(corners[0]).PeriodDates()
		}
	}
	if !slices.ContainsFunc(quantity.OfClaims(), func(q quantity.Info) bool { return slices.Contains(p.names, q.Name) }) {
		r.options.Exhibits = nil
	}
	r.formulas = slices.DeleteFunc(slices.Clone(p.names), func(name quantity.Name) bool {
		q, _ := quantity.Describe(name)
		return q.Simulated && (lacking[name] != nil || name == p.Goal.Quantity)
	})
	r.drops = len(p.Free) != 2 && len(r.formulas) == len(p.names)-1 && !slices.Contains(r.formulas, p.Goal.Quantity)
	return r
}

// A candidate is a point in a race.
type candidate struct {
	model  *treaty.Model
	solved map[quantity.Name]analytic.Value
	score  search.Score
	// best and worst bound what is minimised, at one and a half times the width of its interval.
	best, worst float64
	// dropped is set once it cannot win, and finished once it needs no more paths.
	dropped, finished bool
}

// score scores a grid. A point that cannot be priced has no value.
func (r *race) score(ctx context.Context, points [][]float64) (scored search.Scored, err error) {
	all := make([]*candidate, len(points))
	parallel.Each(r.options.Workers, len(points), func(i int) {
		if all[i] = r.finished[fmt.Sprint(points[i])]; all[i] != nil {
			return
		}
		c := &candidate{score: search.Undefined}
		all[i] = c
		if c.model, _ = r.Model(points[i]...); c.model != nil && len(r.formulas) > 0 {
			c.solved = analytic.Solve(analytic.Options{Only: r.formulas, Searching: true}, c.model)[0].Values
		}
	})
	field := slices.DeleteFunc(slices.Clone(all), func(c *candidate) bool { return c.model == nil })
	for some := range slices.Chunk(field, batchJobs) {
		if err := r.run(ctx, some); err != nil {
			return scored, err
		}
	}
	// Paths that are followed for ever soon fall out of step, so there the claims are not common.
	scored.Level = r.drops && r.options.Ultimate && len(field) <= batchJobs
	for i, c := range all {
		if c.finished {
			r.finished[fmt.Sprint(points[i])] = c
		}
		scored.Scores = append(scored.Scores, c.score)
		scored.Level = scored.Level && c.score.Feasible() && !c.dropped
	}
	return scored, nil
}

// run simulates some candidates together.
func (r *race) run(ctx context.Context, field []*candidate) error {
	together := make([]*treaty.Model, len(field))
	for i, c := range field {
		together[i] = c.model
	}
	engine, err := sim.NewBatch(r.options, together...)
	if err != nil {
		return err
	}
	tallies, done := engine.NewTallies(), int64(0)
	for i, c := range field {
		if c.finished {
			tallies[i] = nil
		}
	}
	for _, stop := range r.stages(engine.BlockPaths()) {
		if done = engine.Advance(ctx, tallies, done, stop, nil); done < stop {
			return ErrInterrupted
		}
		parallel.Each(r.options.Workers, len(field), func(i int) {
			if tallies[i] != nil {
				r.read(field[i], engine.Result(i, tallies[i]))
				field[i].finished = done == r.Goal.Paths
			}
		})
		lead := math.Inf(1)
		for _, c := range field {
			if c.score.Feasible() {
				lead = min(lead, c.worst)
			}
		}
		for i, c := range field {
			if c.dropped = c.dropped || c.best > lead; c.dropped {
				tallies[i] = nil
			}
		}
	}
	return nil
}

// stages returns the numbers of paths after which the candidates are compared.
func (r *race) stages(block int64) []int64 {
	stops := []int64{r.Goal.Paths}
	for paths := r.Goal.Paths / 4; r.drops && paths >= leastRacePaths; paths /= 4 {
		if whole := (paths + block - 1) / block * block; whole < stops[0] {
			stops = slices.Insert(stops, 0, whole)
		}
	}
	return stops
}

// read scores a candidate on its paths so far.
func (r *race) read(c *candidate, simulated *sim.Result) {
	c.score = r.problem.score(func(name quantity.Name) (float64, bool) {
		if slices.Contains(r.formulas, name) {
			v, ok := c.solved[name]
			return v.Value, ok
		}
		e, ok := simulated.Estimates[name]
		return e.Value, ok
	})
	c.best, c.worst = math.Inf(-1), math.Inf(1)
	if e, ok := simulated.Estimates[r.Goal.Quantity]; ok && !e.Unreliable {
		low, high := r.sign()*(1.5*e.Low-e.Value/2), r.sign()*(1.5*e.High-e.Value/2)
		c.best, c.worst = min(low, high), max(low, high)
	}
	// More paths would not turn bounds into a value.
	_, c.dropped = simulated.Bounds[r.Goal.Quantity]
}
