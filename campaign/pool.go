package campaign

import (
	"errors"
	"math"
	"time"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim"
	"github.com/ruinsim/ruinsim/treaty"
)

// PoolingTopic is that of a note on simulation.pool_below.
const PoolingTopic Topic = "pooling"

// choosePool gives a job the largest amount below which its claims may be pooled.
func (c *Campaign) choosePool(j *job) error {
	s := c.scenario.Simulation
	switch {
	case s.Pool == nil:
	case s.Pool.Below == 0:
		j.poolBelow = sim.AutoPool(j.model, s.Paths)
	default:
		if _, err := sim.Pool(j.model, s.Pool.Below); err != nil {
			return j.PoolError(err)
		}
		j.poolBelow = s.Pool.Below
	}
	return nil
}

// sharePool gives all the jobs of a book the least of their amounts, so that they have the same claims.
func sharePool(jobs []*job) (below float64) {
	below = math.Inf(1)
	for _, j := range jobs {
		below = min(below, j.poolBelow)
	}
	for _, j := range jobs {
		j.poolBelow = below
	}
	return below
}

// poolOfRange returns an amount for the models of a search or a curve. Their range may reach
// retentions under the scenario's amount, which is then lowered as auto would.
func (c *Campaign) poolOfRange(models []*treaty.Model, paths int64) float64 {
	pool := c.scenario.Simulation.Pool
	if pool == nil || len(models) == 0 {
		return 0
	}
	below := math.Inf(1)
	if pool.Below > 0 {
		below = pool.Below
	}
	for _, model := range models {
		if _, err := sim.Pool(model, pool.Below); err != nil {
			below = min(below, sim.AutoPool(model, paths))
		}
	}
	return below
}

// corners returns the models at the two ends of the search's ranges, where they can be priced.
func (p *problem) corners() (models []*treaty.Model) {
	var lows, highs []float64
	for _, f := range p.Free {
		lows, highs = append(lows, f.Low), append(highs, f.High)
	}
	for _, corner := range [][]float64{lows, highs} {
		if model, err := p.Model(corner...); err == nil {
			models = append(models, model)
		}
	}
	return models
}

// countDrawn sets the number of claims that a batch draws on a path, where it pools the others.
func (b *batch) countDrawn() error {
	if b.options.PoolBelow == 0 {
		return nil
	}
	model, err := b.jobs[0].priced()
	if err != nil {
		return err
	}
	pooling, err := sim.Pool(model, b.options.PoolBelow)
	b.drawn = pooling.ClaimsDrawn
	return err
}

// describePooling puts into a job's entry what was pooled, or why auto pooled nothing.
func (c *Campaign) describePooling(j *job, r *sim.Result) {
	e := j.entry
	e.Pooling = r.Pooling
	if r.Pooling != nil {
		e.note(PoolingTopic, r.Pooling.Warning)
		return
	}
	if c.scenario.Simulation.Pool == nil {
		return
	}
	e.Pooling = &sim.Pooling{ClaimsDrawn: priced.Of(j.model).Claims()}
	reason := "an amount that keeps the bias out of sight would leave too many to save time"
	if _, err := sim.Pool(j.model, 1e-300); err != nil {
		reason = errors.Unwrap(err).Error()
	} else if sim.AutoPool(j.model, c.scenario.Simulation.Paths) > 0 {
		reason = "another program on the same claims cannot be pooled"
	}
	e.note(PoolingTopic, "every claim was drawn, since "+reason)
}

// suggestPool tells of a run of over a minute that pool_below would shorten.
func (c *Campaign) suggestPool(w *work, left time.Duration) {
	if c.scenario.Simulation.Pool != nil || left < time.Minute {
		return
	}
	below := math.Inf(1)
	for _, j := range w.jobs {
		below = min(below, sim.AutoPool(j.model, w.paths))
	}
	if pooling, err := sim.Pool(w.jobs[0].model, below); err == nil {
		c.options.notify("most of these claims are small: with --set simulation.pool_below=auto those below %.10g flow as one, "+
			"and about %.0f of the %.0f on a path are drawn", below, pooling.ClaimsDrawn, w.jobs[0].claims)
	}
}
