package campaign

import (
	"context"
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
)

func (s Shard) name() string { return fmt.Sprintf("shard-%04d-of-%04d", s.Index, s.Count) }

// File returns the name of the shard's file.
func (s Shard) File() string { return s.name() + ".shard" }

// Check says why a scenario cannot have this shard, if it cannot.
func (s Shard) Check(scenario *scenarios.Scenario) error {
	switch {
	case s.Index < 1 || s.Index > s.Count || s.Count > mostShards:
		return refuse("there is no shard %d/%d; give I/N with I from 1 to N, and N at most %d", s.Index, s.Count, mostShards)
	case scenario.Simulation.Precision != nil:
		return refuse("a precision needs all the paths in rounds, so it cannot be sharded; run a small pilot, whose precision note says how many paths are needed, " +
			"then give that with --paths and add --set simulation.precision=null")
	}
	return nil
}

// Done reports whether dir holds this shard of a scenario, whole. A shard of
// another campaign under its name is an error; a damaged one is not done.
func (s Shard) Done(dir string, scenario *scenarios.Scenario, options Options) (bool, error) {
	path := filepath.Join(dir, s.File())
	stored, err := readHeader(path, shardKind)
	if err != nil {
		return false, nil //nolint:nilerr // whatever is wrong with it, it is to be done again
	}
	if difference := newHeader(scenario, options).foreign(stored, s.Count); difference != "" {
		return false, refuse("%s is of another campaign: %s; remove it, or choose another folder with --out", path, difference)
	}
	return stored.Shard == s, nil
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

// RunShard simulates the shard that the campaign was prepared for, and writes it
// into the folder. If ctx ends first it saves a checkpoint and returns ErrInterrupted.
func (c *Campaign) RunShard(ctx context.Context) error {
	shard, dir := c.options.Shard, c.options.Dir
	if shard == (Shard{}) || dir == "" {
		return errors.New("RunShard needs a campaign that was prepared with a Shard and a Dir")
	}
	if done, err := shard.Done(dir, c.scenario, c.options); err != nil || done && c.options.Resume {
		return err
	}
	atomicfile.Sweep(dir, shard.File())
	spans := c.spans(shard)
	store, progress, err := c.begin(spans)
	if err != nil {
		return err
	}
	defer progress.stop()
	// The header needs the time taken, and memory must not hold every batch. So all
	// go to the checkpoint first, and then from there into the file.
	var last *work
	for _, s := range spans {
		if last, err = c.simulate(ctx, s, store, progress); err != nil {
			return err
		}
	}
	h := c.header()
	h.Seconds = time.Since(c.began).Seconds()
	err = archive.Write(filepath.Join(dir, shard.File()), shardKind, func(add func([]byte) error) error {
		err := addJSON(add, h)
		for i := 0; i < len(spans) && err == nil; i++ {
			w := last
			if i < len(spans)-1 {
				w, err = c.simulate(context.WithoutCancel(ctx), spans[i], store, new(meter))
			}
			if err == nil {
				err = w.write(add, store.digest)
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	return store.remove()
}
