package campaign

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim"
)

// A batch is some jobs that are simulated in one pass over the same claims.
// Shards and checkpoints know a batch by its position, so the order and sizes
// that plan gives are part of their format.
type batch struct {
	jobs    []*job
	options sim.Options
	paths   int64
	// drawn is the number of claims on a path that are not pooled, if any are.
	drawn float64
}

// A batch has at most batchJobs jobs and about batchDates reporting dates in
// all, which bounds its memory.
const batchJobs, batchDates = 64, 6400

func (c *Campaign) simOptions() sim.Options {
	s := c.scenario.Simulation
	options := sim.Options{Seed: s.Seed, Steps: s.Steps, Ultimate: s.Ultimate, Refinement: s.Refinement, Engine: c.options.Engine, Workers: c.options.Workers}
	options.Exhibits = (*sim.ExhibitOptions)(s.Exhibits)
	options.SkipSurvivors = len(c.scenario.Cases) > detailed
	return options
}

// plan makes the batches: those of the entries by book, then one for each optimum's curves.
func (c *Campaign) plan() error {
	var books []*process.Book
	byBook := map[*process.Book][]*job{}
	for _, j := range c.jobs {
		book := j.book
		if book == nil {
			continue
		}
		if byBook[book] == nil {
			if err := j.feasible(); err != nil {
				return j.Errorf("%v", err)
			}
			books = append(books, book)
		}
		byBook[book] = append(byBook[book], j)
	}
	options, paths := c.simOptions(), c.scenario.Simulation.Paths
	for _, book := range books {
		options.PoolBelow = sharePool(byBook[book])
		for jobs := range slices.Chunk(byBook[book], min(max(batchDates/options.Steps, 1), batchJobs)) {
			c.batches = append(c.batches, &batch{jobs: jobs, options: options, paths: paths})
		}
	}
	for _, j := range c.jobs {
		if j.optimum == nil {
			continue
		}
		jobs, err := j.curveJobs()
		if err != nil {
			return err
		}
		b := &batch{jobs: jobs, options: options, paths: min(paths, j.Goal.Paths)}
		b.options.PoolBelow = c.poolOfRange(models(jobs), b.paths)
		if b.options.Ultimate = ultimate(j.optimum.Truth); j.optimum.Truth != "ruin_probability_at_steps" {
			b.options.Steps = 1
		}
		if len(jobs) > 0 {
			if p := priced.Of(j.model); b.options.Ultimate && (p.Surplus.Interest != 0 || p.Dividends.Active || p.NotClassical() != "") {
				b.paths = min(b.paths, j.Goal.Paths/10) // such paths are followed for thousands of claims
			}
			c.batches = append(c.batches, b)
		}
	}
	for _, b := range c.batches {
		if err := b.countDrawn(); err != nil {
			return err
		}
	}
	return nil
}

// feasible says why the job's book cannot be simulated, if it cannot.
func (j *job) feasible() error {
	if j.book.Factors == nil { // the horizon then does not matter, which spares pricing the job again
		return sim.Feasible(j.book)
	}
	model, err := j.priced()
	if err != nil {
		return err
	}
	return sim.FeasibleOver(j.book, model.Plan.Horizon)
}

// cost returns the work of some of the batch's paths, judged by its size, in about
// nanoseconds. It decides the shards, so it must have the same bits on every
// machine: the claims are rounded, and the conversions keep products from being fused.
func (b *batch) cost(paths int64) float64 {
	jobs := float64(len(b.jobs))
	claims := num.Coarse(b.jobs[0].claims)
	if b.options.PoolBelow > 0 {
		claims = float64(8 * num.Coarse(b.drawn)) // each costs more beside a flow
	}
	perClaim := 0.6 + float64(0.2*jobs)
	perPath := float64(claims*perClaim) + float64(jobs*float64(50+3*b.options.Steps))
	return float64(float64(paths) * perPath)
}

func (b *batch) blockPaths() int64 { return b.options.BlockPaths(b.jobs[0].book, b.jobs[0].horizon) }

// A span is the paths of a batch from one number up to another.
type span struct {
	Batch int   `json:"batch"`
	From  int64 `json:"from"`
	To    int64 `json:"to"`
}

// allSpans returns every path of every batch.
func (c *Campaign) allSpans() []span {
	spans := make([]span, len(c.batches))
	for i, b := range c.batches {
		spans[i] = span{i, 0, b.paths}
	}
	return spans
}

func (c *Campaign) cost(spans []span) (total float64) {
	for _, s := range spans {
		total += c.batches[s.Batch].cost(s.To - s.From)
	}
	return total
}

// share returns a shard's part of some work: a stretch of its blocks, laid end to
// end by cost. So a large sweep is split by points, and a long run by paths.
func (c *Campaign) share(work []span, shard Shard) (spans []span) {
	total, before := c.cost(work), 0.0
	for _, whole := range work {
		b := c.batches[whole.Batch]
		paths, size := whole.To-whole.From, b.blockPaths()
		boundary := func(shards int) int64 {
			share := (total*float64(shards)/float64(shard.Count) - before) / b.cost(paths)
			if share >= 1 || shards == shard.Count {
				return whole.To
			}
			return whole.From + int64(max(share, 0)*float64(paths))/size*size
		}
		if s := (span{whole.Batch, boundary(shard.Index - 1), boundary(shard.Index)}); s.From < s.To {
			spans = append(spans, s)
		}
		before += b.cost(paths)
	}
	return spans
}
