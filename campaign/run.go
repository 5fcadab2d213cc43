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
	err := c.run(ctx)
	if err != nil && !errors.Is(err, ErrInterrupted) {
		return nil, c.abandon(err)
	}
	r := c.result(true)
	r.Run.Partial = err != nil
	return r, err
}

func (c *Campaign) run(ctx context.Context) error {
	spans := c.allSpans()
	store, err := c.begin(ctx, spans)
	if err != nil {
		return err
	}
	if store != nil && store.earlier {
		c.remarks = append(c.remarks, earlierStreams)
	}
	solved, err := c.beginSolving(ctx)
	if err != nil {
		return err
	}
	meter := c.newMeter(spans)
	defer meter.stop()
	for _, s := range spans {
		w, err := c.simulate(ctx, s, store, meter)
		if err != nil && !errors.Is(err, ErrInterrupted) {
			return err
		}
		if err := solved(); err != nil {
			return err
		}
		if w != nil {
			err = cmp.Or(c.read(w), err)
		}
		if err != nil {
			return err
		}
	}
	if err := solved(); err != nil {
		return err
	}
	return store.finish()
}

// begin makes ready the checkpoint, and warns of a long run.
func (c *Campaign) begin(ctx context.Context, spans []span) (*checkpoint, error) {
	h := c.header()
	store := c.options.checkpoint(h)
	if err := store.begin(h, &c.options); err != nil {
		return nil, err
	}
	c.options.announce("making the tables", 0)
	c.forewarn(ctx, spans)
	return store, nil
}

// simulate does a span, from where its checkpoint left it. Checkpoints hold whole
// blocks only, so that a run can be extended. With ErrInterrupted comes the work
// so far, unless its blocks were too long to wait for.
func (c *Campaign) simulate(ctx context.Context, s span, store *checkpoint, meter *meter) (*work, error) {
	w, err := c.newWork(ctx, s.Batch, s.From)
	if err != nil {
		return nil, err
	}
	if err := store.load(w, s.To); err != nil {
		return nil, err
	}
	meter.skip(w.batch, w.To-w.From)
	progress := func(paths int64) { meter.add(w.batch, paths) }
	size := w.blockPaths()
	whole, saved := s.To/size*size, w.To
	every := cmp.Or(c.options.CheckpointEvery, 5*time.Second)
	active, due := w.unfinished(), time.Now().Add(every)
	for w.To < whole && active != nil && ctx.Err() == nil {
		slice, cancel := context.WithDeadline(ctx, due)
		err := w.advance(ctx, slice, active, w.nextStop(whole), progress)
		if cancel(); err != nil {
			return nil, err
		}
		if active = w.unfinished(); !time.Now().Before(due) {
			began := time.Now()
			if err := store.save(w); err != nil {
				return nil, err
			}
			saved = w.To
			due = time.Now().Add(max(every, min(100*time.Since(began), 12*every)))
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
	if err := w.advance(ctx, ctx, active, s.To, progress); err != nil {
		return nil, err
	}
	if w.To < s.To {
		return w, ErrInterrupted
	}
	return w, nil
}

// read puts a batch's estimates into its entries, or into its curves.
func (c *Campaign) read(w *work) error {
	return parallel.Try(c.options.Workers, len(w.jobs), func(i int) error {
		j := w.jobs[i]
		if w.tallies[i].Paths() == 0 {
			return nil
		}
		var levels []float64
		if len(c.scenario.Cases) <= detailed {
			levels = bandLevels(c.scenario.Charts)
		}
		r := w.engine.ResultWithQuantiles(i, w.tallies[i], levels)
		if j.point != nil {
			if e, ok := r.Estimates[j.optimum.Truth]; ok {
				j.point.Estimate = &e
			}
			j.point.Paths = r.Paths
			return nil
		}
		if j.solved == nil { // it was opened while the formulas were in hand
			j.solved = c.jobOf[j.Case].solved
		}
		e := j.entry
		e.Paths, e.Simulated, e.Bounds = r.Paths, r.Estimates, r.Bounds
		if !e.Model.LossModel {
			e.Fan = c.fan(j, r, func(paths int64) []sim.Sketch { return w.engine.Sketches(i, paths) })
		}
		e.compareExhibits(j.solved, r.Exhibits, len(c.scenario.Cases) <= detailed)
		e.note(SchemeTopic, r.Scheme)
		e.Shortcut = r.Shortcut
		c.describePooling(j, r)
		if p := c.scenario.Simulation.Precision; p != nil {
			_, note := precise(r, p)
			e.note(PrecisionTopic, note)
		}
		j.compare(r)
		c.formulas.hold(j, r)
		j.solved = nil
		return c.keep(j)
	})
}

// fan returns a job's, in full unless the entries are many.
func (c *Campaign) fan(j *job, r *sim.Result, sketches func(paths int64) []sim.Sketch) *Fan {
	f := &Fan{Fan: r.Fan}
	if len(c.scenario.Cases) > detailed {
		f.Final = nil
		return f
	}
	f.Paths = sketches(min(samplePaths(c.scenario.Charts), r.Paths))
	f.ExactMean, _ = analytic.Means(j.model, f.Times)
	f.ExactRuin = j.solved.RuinCurve
	return f
}
