package campaign

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/ruinsim/ruinsim/campaign/internal/archive"
	"github.com/ruinsim/ruinsim/internal/atomicfile"
	"github.com/ruinsim/ruinsim/scenarios"
)

// A Shard is one of Count shares of a campaign. Index counts from 1.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

const (
	shardKind  = "shard"
	mostShards = 100000

	anotherCampaign = "%s is of another campaign: %s; remove it, or choose another folder with --out"
)

func (s Shard) name() string { return fmt.Sprintf("shard-%04d-of-%04d", s.Index, s.Count) }

// File returns the name of the shard's file.
func (s Shard) File() string { return s.name() + ".shard" }

// Check says why a scenario cannot have this shard, if it cannot.
func (s Shard) Check(scenario *scenarios.Scenario) error { //nolint:revive // any scenario can now be sharded
	if s.Index < 1 || s.Index > s.Count || s.Count > mostShards {
		return refuse("there is no shard %d/%d; give I/N with I from 1 to N, and N at most %d", s.Index, s.Count, mostShards)
	}
	return nil
}

// Done reports whether dir holds this shard of a scenario, whole. A shard of
// another campaign under its name is an error; a damaged one is not done, nor is
// one of an earlier round.
func (s Shard) Done(dir string, scenario *scenarios.Scenario, options Options) (bool, error) {
	path := filepath.Join(dir, s.File())
	stored, err := readHeader(path, shardKind)
	if err != nil {
		return false, nil //nolint:nilerr // whatever is wrong with it, it is to be done again
	}
	wanted := newHeader(scenario, options)
	if difference := wanted.foreign(stored, s.Count); difference != "" {
		return false, refuse(anotherCampaign, path, difference)
	}
	plan, err := roundPlan(dir, scenario, wanted)
	return stored.Shard == s && (plan == nil || stored.Round == plan.Round), err
}

// foreign is difference for shards, which must also share out the same paths.
func (h *header) foreign(stored *header, count int) string {
	switch difference := h.difference(stored); {
	case difference != "":
		return difference
	case stored.Paths != h.Paths:
		return fmt.Sprintf("it is a share of %d paths, not %d", stored.Paths, h.Paths)
	case stored.Shard.Count != count:
		return fmt.Sprintf("it is one of %d shards, not %d", stored.Shard.Count, count)
	}
	return ""
}

// prepareShard is Prepare for a shard. It takes the optima that are already
// settled: by its checkpoint, by the plan of its round, or by another shard.
func prepareShard(ctx context.Context, scenario *scenarios.Scenario, options Options) (*Campaign, error) {
	if err := options.Shard.Check(scenario); err != nil {
		return nil, err
	}
	wanted := newHeader(scenario, options)
	plan, err := roundPlan(options.Dir, scenario, wanted)
	if err != nil {
		return nil, err
	}
	var optima []*Optimum
	if plan != nil {
		wanted.Round = plan.Round
		optima = plan.Optima
	} else if optima, err = options.resumedOptima(wanted); err != nil {
		return nil, err
	}
	if optima == nil {
		optima = sharedOptima(options.Dir, wanted)
	}
	c, err := newCampaign(ctx, scenario, options, optima, true)
	if err == nil && optima == nil {
		if optima = sharedOptima(options.Dir, wanted); optima != nil { // another shard's search ended first
			_ = c.abandon(nil)
			c, err = newCampaign(ctx, scenario, options, optima, true)
		}
	}
	if err != nil {
		return nil, err
	}
	if c.round, err = c.newRound(plan, options.Shard.Count); err != nil {
		return nil, c.abandon(err)
	}
	return c, nil
}

// RunShard simulates the shard that the campaign was prepared for, and writes it
// into the folder. If ctx ends first it saves a checkpoint and returns ErrInterrupted.
//
// Under a precision the shard is one of a round: the first, or the one that Merge
// has last planned in the folder.
func (c *Campaign) RunShard(ctx context.Context) error {
	if c.options.Shard == (Shard{}) || c.options.Dir == "" {
		return errors.New("RunShard needs a campaign that was prepared with a Shard and a Dir")
	}
	return c.abandon(c.runShard(ctx)) // a shard has no result to keep its records for
}

func (c *Campaign) runShard(ctx context.Context) error {
	shard, dir := c.options.Shard, c.options.Dir
	if done, err := shard.Done(dir, c.scenario, c.options); err != nil || done && c.options.Resume {
		return err
	}
	atomicfile.Sweep(dir, shard.File())
	spans := c.share(c.allSpans(), shard)
	if c.round != nil {
		spans = c.cutAtLooks(c.share(c.round.spans(), shard))
	}
	store, err := c.begin(ctx, spans)
	if err != nil {
		return err
	}
	h := c.header()
	if err := shareOptima(dir, h); err != nil {
		return err
	}
	// The header needs the time taken, and memory must not hold every batch. So all
	// go to the checkpoint first, and then from there into the file.
	last, err := c.simulateAll(ctx, spans, store)
	if err != nil {
		return err
	}
	h.Seconds = time.Since(c.began).Seconds()
	h.Earlier = store.earlier
	h.Packed, _ = json.Marshal(c.scenario) // it holds finite numbers and text
	step := c.options.announce("writing the shard", len(spans))
	err = archive.Write(filepath.Join(dir, shard.File()), shardKind, func(add func([]byte) error) error {
		err := addJSON(add, h)
		for i := 0; i < len(spans) && err == nil; i++ {
			w := last
			if i < len(spans)-1 {
				w, err = c.simulate(ctx, spans[i], store, new(meter))
			}
			if err == nil {
				err = w.write(add, store.digest())
			}
			step(1)
		}
		return err
	})
	if err != nil {
		return err
	}
	return store.remove()
}

// simulateAll does spans into a checkpoint, and returns the work of the last.
func (c *Campaign) simulateAll(ctx context.Context, spans []span, store *checkpoint) (last *work, err error) {
	meter := c.newMeter(spans)
	defer meter.stop()
	for _, s := range spans {
		if last, err = c.simulate(ctx, s, store, meter); err != nil {
			return nil, err
		}
	}
	return last, nil
}
