package campaign

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ruinsim/ruinsim/campaign/internal/archive"
	"github.com/ruinsim/ruinsim/internal/interrupt"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// work is a batch in hand. Its tallies hold the paths of the span, or fewer for
// a job that has reached its precision.
type work struct {
	span
	*batch
	// jobs are the batch's, opened.
	jobs    []*job
	engine  *sim.Batch
	tallies []*sim.Tally
	// precision, if not nil, stops each job that reaches it. A shard sees too few of
	// the paths to tell, and leaves out the jobs that earlier rounds have settled.
	precision *scenarios.Precision
	settled   []int
}

// newWork returns a batch with empty tallies, to go on from a number of paths.
func (c *Campaign) newWork(ctx context.Context, index int, from int64) (*work, error) {
	b := c.batches[index]
	jobs, err := c.open(ctx, b.jobs)
	if err != nil {
		return nil, err
	}
	w := &work{span: span{index, from, from}, batch: b, jobs: jobs}
	if c.latest != nil && c.latest.batch == b {
		w.engine = c.latest.engine
	} else {
		w.engine, err = interrupt.Await(ctx, 0, func() (*sim.Batch, error) {
			return sim.NewBatch(b.options, models(jobs)...)
		})
		if err != nil {
			return nil, err
		}
		c.latest = &work{batch: b, engine: w.engine}
	}
	w.tallies = w.engine.NewTallies()
	if c.options.Shard == (Shard{}) {
		w.precision = c.precisionOf(b)
	} else if c.round != nil {
		w.settled = c.round.leg(index).Settled
	}
	return w, nil
}

// precisionOf returns the precision that a batch runs to. A curve has none.
func (c *Campaign) precisionOf(b *batch) *scenarios.Precision {
	if b.jobs[0].point != nil {
		return nil
	}
	return c.scenario.Simulation.Precision
}

// blockGrace is how long the blocks in hand are waited for after an interruption.
const blockGrace = time.Second

// advance adds paths to some of the tallies, up to a number or until slice ends,
// which it must when ctx does. After an error the work must not be used again.
func (w *work) advance(ctx, slice context.Context, tallies []*sim.Tally, to int64, progress func(int64)) error {
	from := w.To
	if from >= to {
		return nil
	}
	reached, err := interrupt.Await(ctx, blockGrace, func() (int64, error) {
		return w.engine.Advance(slice, tallies, from, to, progress), nil
	})
	w.To = reached
	return err
}

// A part is a span, of the campaign with that digest. In a file, a record for each
// of its batch's tallies follows it.
type part struct {
	span
	Campaign string `json:"campaign"`
}

func (w *work) write(add func([]byte) error, digest string) error {
	if err := addJSON(add, part{w.span, digest}); err != nil {
		return err
	}
	// A few at a time, since a batch's records may come to many megabytes.
	workers := parallel.Workers(w.options.Workers)
	for some := range slices.Chunk(w.tallies, 4*workers) {
		records := make([][]byte, len(some))
		err := parallel.Try(workers, len(some), func(i int) (err error) {
			records[i], err = some[i].MarshalBinary()
			return err
		})
		for i := 0; i < len(records) && err == nil; i++ {
			err = add(records[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// resume adds the tallies of a part, which must begin where the work ends.
func (w *work) resume(a *archive.Reader, p *part, digests []string) error {
	if !slices.Contains(digests, p.Campaign) || p.Batch != w.Batch || p.From != w.To || p.To < p.From {
		return fmt.Errorf("%s does not fit: it holds paths %d to %d of batch %d, of this or another campaign, "+
			"where batch %d goes on from path %d", a.Path, p.From, p.To, p.Batch, w.Batch, w.To)
	}
	w.To = p.To
	return w.absorb(a, w.tallies)
}

// absorb adds the tallies that follow a part to the work's, passing over those given as nil.
func (w *work) absorb(a *archive.Reader, into []*sim.Tally) error {
	for i, tally := range into {
		record, err := a.Next()
		if err != nil {
			return err
		}
		if tally == nil {
			continue
		}
		var stored sim.Tally
		if err := stored.UnmarshalBinary(record); err != nil {
			return a.Damaged(err.Error())
		}
		if err := w.engine.Merge(i, tally, &stored); err != nil {
			return fmt.Errorf("%s does not fit: %w", a.Path, err)
		}
	}
	return nil
}
