package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/scenarios"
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

// nextLook returns the first number of paths above done at which precision is
// tested. The numbers are fixed, so where a job stops depends on its paths alone.
func nextLook(done, block int64) int64 {
	look := (4096 + block - 1) / block
	for look*block <= done {
		look += (look + 3) / 4
	}
	return look * block
}

// unfinished returns the tallies, with nil for those that have reached the
// precision. It returns nil if all have.
func (w *work) unfinished(precision *scenarios.Precision) []*sim.Tally {
	if precision == nil || w.To == 0 {
		return w.tallies
	}
	active, look := slices.Clone(w.tallies), nextLook(w.To-1, w.blockPaths()) == w.To
	parallel.Each(w.options.Workers, len(active), func(i int) {
		if active[i].Paths() < w.To {
			active[i] = nil
		} else if look {
			if reached, _ := precise(w.engine.Result(i, active[i]), precision); reached {
				active[i] = nil
			}
		}
	})
	if !slices.ContainsFunc(active, func(t *sim.Tally) bool { return t != nil }) {
		return nil
	}
	return active
}

// precise reports whether a result has a precision, and says how near it is.
func precise(r *sim.Result, p *scenarios.Precision) (reached bool, note string) {
	e, ok := r.Estimates[p.Quantity]
	relative := e.Stderr / math.Abs(e.Value)
	switch {
	case !ok:
		return false, fmt.Sprintf("not reached: %s has no estimate after %d paths", p.Quantity, r.Paths)
	case e.Stderr == 0 && e.Method != "" || relative <= p.RelativeError:
		return true, fmt.Sprintf("reached: %s has a relative error of %.2g after %d paths", p.Quantity, e.Stderr/cmp.Or(math.Abs(e.Value), 1), r.Paths)
	case e.Value == 0:
		return false, fmt.Sprintf("not reached: %s is still 0 at the cap of %d paths", p.Quantity, r.Paths)
	}
	return false, fmt.Sprintf("not reached: at the cap of %d paths %s has a relative error of %.2g; %g needs about %.2g paths",
		r.Paths, p.Quantity, relative, p.RelativeError, float64(r.Paths)*math.Pow(relative/p.RelativeError, 2))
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

// Ledgers replays the first paths of every entry that has a model, the very paths
// that Run tallies, and gives visit each event. entry is an index into the results.
func (c *Campaign) Ledgers(paths int64, visit func(entry int, path int64, e sim.Event) error) error {
	jobs := map[*scenarios.Case]*job{}
	for _, j := range c.jobs {
		jobs[j.Case] = j
	}
	options := c.simOptions()
	options.Ultimate = false
	for i, one := range c.scenario.Cases {
		j := jobs[cmp.Or(one.Same, one)]
		if j.model == nil {
			continue
		}
		engine, err := sim.NewBatch(options, j.model)
		if err != nil {
			return err
		}
		if err := engine.Ledgers(0, paths, func(path int64, e sim.Event) error { return visit(i, path, e) }); err != nil {
			return err
		}
	}
	return nil
}
