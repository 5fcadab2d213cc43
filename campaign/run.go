package campaign

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/sim"
)

// Run simulates the campaign and checks it against the formulas. If ctx ends
// first it saves a checkpoint, and returns the figures so far with ErrInterrupted.
func (c *Campaign) Run(ctx context.Context) (*Result, error) {
	if c.options.Shard != (Shard{}) {
		return nil, errors.New("a campaign that was prepared for a shard is run by RunShard")
	}
	spans := c.spans(Shard{})
	store, meter, err := c.begin(spans)
	if err != nil {
		return nil, err
	}
	defer meter.stop()
	err = c.solve(ctx, c.scenario.Simulation.Paths)
	for i := 0; i < len(spans) && err == nil; i++ {
		var w *work
		if w, err = c.simulate(ctx, spans[i], store, meter); w != nil {
			c.read(w)
		}
	}
	if err == nil {
		err = store.finish()
	}
	if err != nil && !errors.Is(err, ErrInterrupted) {
		return nil, err
	}
	r := c.result(true)
	r.Run.Partial = err != nil
	return r, err
}

// begin makes ready the checkpoint and the progress reports.
func (c *Campaign) begin(spans []span) (*checkpoint, *meter, error) {
	store := c.options.checkpoint()
	if err := store.begin(c.header(), &c.options); err != nil {
		return nil, nil, err
	}
	c.forewarn(spans)
	return store, c.newMeter(spans), nil
}

// work is a batch in hand. Its tallies hold the paths of the span, or fewer for
// a job that has reached its precision.
type work struct {
	span
	*batch
	engine  *sim.Batch
	tallies []*sim.Tally
}

func (c *Campaign) newWork(index int, from int64) (*work, error) {
	b := c.batches[index]
	engine, err := sim.NewBatch(b.options, models(b.jobs)...)
	if err != nil {
		return nil, err
	}
	return &work{span{index, from, from}, b, engine, engine.NewTallies()}, nil
}

// simulate does a span, from where its checkpoint left it. Checkpoints hold whole
// blocks only, so that a run can be extended.
func (c *Campaign) simulate(ctx context.Context, s span, store *checkpoint, meter *meter) (*work, error) {
	w, err := c.newWork(s.Batch, s.From)
	if err != nil {
		return nil, err
	}
	if err := store.load(w, s.To); err != nil {
		return nil, err
	}
	size, precision := w.blockPaths(), c.scenario.Simulation.Precision
	if w.jobs[0].point != nil {
		precision = nil
	}
	meter.skip(w.batch, w.To-w.From)
	progress := func(paths int64) { meter.add(w.batch, paths) }
	whole, saved, every := s.To/size*size, w.To, cmp.Or(c.options.CheckpointEvery, 5*time.Second)
	active, due := w.unfinished(precision), time.Now().Add(every)
	for w.To < whole && active != nil && ctx.Err() == nil {
		stop := whole
		if precision != nil {
			stop = min(nextLook(w.To, size), whole)
		}
		slice, cancel := context.WithDeadline(ctx, due)
		w.To = w.engine.Advance(slice, active, w.To, stop, progress)
		cancel()
		if active = w.unfinished(precision); !time.Now().Before(due) {
			began := time.Now()
			if err := store.save(w); err != nil {
				return nil, err
			}
			saved, due = w.To, time.Now().Add(max(every, min(100*time.Since(began), 12*every)))
		}
	}
	if w.To > saved {
		if err := store.save(w); err != nil {
			return nil, err
		}
	}
	if active == nil {
		meter.skip(w.batch, s.To-w.To)
		return w, nil
	}
	if w.To = w.engine.Advance(ctx, active, w.To, max(w.To, s.To), progress); w.To < s.To {
		return w, ErrInterrupted
	}
	return w, nil
}

// read puts a batch's estimates into its entries, or into its curves.
func (c *Campaign) read(w *work) {
	parallel.Each(c.options.Workers, len(w.jobs), func(i int) {
		j := w.jobs[i]
		if w.tallies[i].Paths() == 0 {
			return
		}
		r := w.engine.Result(i, w.tallies[i])
		if j.point != nil {
			if e, ok := r.Estimates[j.optimum.Truth]; ok {
				j.point.Estimate = &e
			}
			j.point.Paths = r.Paths
			return
		}
		e := j.entry
		e.Paths, e.Simulated, e.Fan = r.Paths, r.Estimates, &Fan{Fan: r.Fan}
		if len(c.scenario.Cases) <= detailed {
			e.Fan.Paths = w.engine.Sketches(i, min(3, r.Paths))
			e.Fan.ExactMean, _ = analytic.Means(j.model, e.Fan.Times)
		} else {
			e.Fan.Final = nil
		}
		e.note(SchemeTopic, r.Scheme)
		if p := c.scenario.Simulation.Precision; p != nil {
			_, note := precise(r, p)
			e.note(PrecisionTopic, note)
		}
		j.compare(r)
		j.solved = nil
	})
}
