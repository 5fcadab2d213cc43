package campaign

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/ruinsim/ruinsim/campaign/internal/archive"
	"github.com/ruinsim/ruinsim/internal/interrupt"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// Merge joins the shards in a folder into the result that one run would give. Its
// error names every shard that is missing, repeated, damaged or foreign, or wraps
// ErrAnotherRound. Of the options it uses Workers, Activity, Notify, and Streamed
// with its Dir.
func Merge(ctx context.Context, dir string, options Options) (*Result, error) {
	options = Options{
		Workers: options.Workers, Activity: options.Activity, Notify: options.Notify,
		Streamed: options.Streamed, Dir: options.Dir,
	}
	set, err := interrupt.Await(ctx, 0, func() (*shardSet, error) { return survey(dir, &options) })
	if err != nil {
		return nil, err
	}
	scenario := new(scenarios.Scenario)
	if err := json.Unmarshal(set.Packed, scenario); err != nil {
		return nil, refuse("%s: its scenario cannot be read: %v", set.shards[0], err)
	}
	if err := options.checkRoom(scenario, scenario.Simulation.Steps+1, 0); err != nil {
		return nil, err
	}
	options.Engine = set.Engine
	c, err := newCampaign(ctx, scenario, options, set.Optima, true)
	if err != nil {
		return nil, err
	}
	m := &merger{Campaign: c, set: set, dir: dir}
	if err := m.merge(ctx); err != nil {
		return nil, c.abandon(err)
	}
	if set.hasEarlierStreams() {
		c.remarks = append(c.remarks, earlierStreams)
	}
	r := c.result(true)
	r.Run.Shards = len(set.shards)
	r.Run.Seconds += set.Seconds
	r.Run.Instructions = ""
	return r, nil
}

// A merger takes the parts of the shards in order. It holds one batch at a time.
type merger struct {
	*Campaign
	set *shardSet
	dir string
	// warned is set once the user knows that the merge has paths to simulate.
	warned bool
}

func (m *merger) merge(ctx context.Context) (err error) {
	if m.set.Round > 0 {
		if m.round, err = m.newRound(m.set.header, len(m.set.shards)); err != nil {
			return err
		}
		var legs []leg
		err := m.join(ctx, func(w *work) error {
			if next, needed := w.nextLeg(); needed {
				legs = append(legs, next)
			}
			return nil
		})
		if err != nil {
			return err
		}
		if legs != nil {
			return m.planRound(ctx, legs)
		}
	}
	if err := m.solve(ctx, m.set.Paths); err != nil {
		return err
	}
	return m.join(ctx, m.read)
}

// planRound folds the shards into the plan of the next round, and returns ErrAnotherRound.
func (m *merger) planRound(ctx context.Context, legs []leg) error {
	h := m.header()
	h.Round++
	h.Legs = legs
	h.Shard.Count = len(m.set.shards)
	h.Seconds = m.set.Seconds
	h.Earlier = m.set.hasEarlierStreams()
	digest := h.digest(h.Stream)
	err := archive.Write(filepath.Join(m.dir, roundFile), planKind, func(add func([]byte) error) error {
		if err := addJSON(add, h); err != nil {
			return err
		}
		return m.join(ctx, func(w *work) error { return w.write(add, digest) })
	})
	if err != nil {
		return err
	}
	for _, path := range m.set.shards {
		_ = os.Remove(path) // one that stays is passed over, as being of an earlier round
	}
	var done, planned int64
	for _, l := range legs {
		done = max(done, l.From)
		planned = max(planned, l.To)
	}
	return fmt.Errorf("%w: the precision is not reached after %s, and round %d goes on to %s; "+
		"run every shard again, as before, and merge again",
		ErrAnotherRound, text.Count(done, "path"), h.Round, text.Count(planned, "path"))
}

// join gives visit each batch in turn, with all its paths so far.
func (m *merger) join(ctx context.Context, visit func(*work) error) error {
	optima := m.header().Optima
	cursors := []*cursor{{kind: shardKind, paths: m.set.shards, optima: optima}}
	if m.set.plan != "" {
		cursors = slices.Insert(cursors, 0, &cursor{kind: planKind, paths: []string{m.set.plan}, optima: optima})
	}
	for _, from := range cursors {
		defer from.close()
	}
	step := m.options.announce("merging", len(m.batches))
	for i := range m.batches {
		w, err := m.joinBatch(ctx, i, cursors)
		if err == nil {
			err = visit(w)
		}
		if err != nil {
			return err
		}
		step(1)
	}
	for _, from := range cursors {
		if from.ahead != nil {
			return unusable(from.stray())
		}
	}
	return nil
}

func unusable(err error) error {
	if err == nil || errors.Is(err, ErrInterrupted) {
		return err
	}
	return refuse("%v; run that shard again", err)
}

func (m *merger) joinBatch(ctx context.Context, index int, cursors []*cursor) (*work, error) {
	w, err := m.newWork(ctx, index, 0)
	if err != nil {
		return nil, err
	}
	for _, from := range cursors {
		for {
			p, err := from.next(index)
			if p != nil {
				err = m.add(ctx, w, from, p)
			}
			if err != nil {
				return nil, unusable(err)
			}
			if p == nil {
				break
			}
		}
	}
	end := w.paths
	if m.round != nil {
		end = m.round.leg(index).To
	}
	return w, m.fill(ctx, w, end)
}

// add takes in the paths of a part. Those that it cannot use, it simulates: a shard
// from another machine may have found another optimum, and so taken another share.
func (m *merger) add(ctx context.Context, w *work, from *cursor, p *part) error {
	if ctx.Err() != nil {
		return ErrInterrupted
	}
	if p.To < p.From || p.To > w.paths {
		return from.stray()
	}
	if err := m.fill(ctx, w, p.From); err != nil {
		return err
	}
	active := w.unfinished()
	if active == nil || p.From != w.To {
		return w.absorb(from.file, make([]*sim.Tally, len(w.jobs)))
	}
	lacking := make([]*sim.Tally, len(active))
	for i, j := range w.jobs {
		if from.differing[j.optimum] {
			lacking[i], active[i] = active[i], nil
		}
	}
	if err := w.absorb(from.file, active); err != nil {
		return err
	}
	if slices.ContainsFunc(lacking, func(t *sim.Tally) bool { return t != nil }) {
		return m.redo(ctx, w, lacking, p.To)
	}
	w.To = p.To
	return nil
}

// fill simulates the paths up to a number that no shard has given.
func (m *merger) fill(ctx context.Context, w *work, to int64) error {
	for w.To < to {
		active := w.unfinished()
		if active == nil {
			break
		}
		if err := m.redo(ctx, w, active, w.nextStop(to)); err != nil {
			return err
		}
	}
	return nil
}

func (m *merger) redo(ctx context.Context, w *work, tallies []*sim.Tally, to int64) error {
	if w.To%w.blockPaths() != 0 {
		return refuse("the shards in %s have their paths in other blocks than this ruinsim; merge them with ruinsim %s",
			m.dir, m.set.Version)
	}
	if !m.warned {
		m.warned = true
		m.options.notify("some shards found other optima or took other shares than the rest, " +
			"as machines that round differently may, so the merge simulates their paths again; " +
			"shards that are run in one folder avoid that")
	}
	if err := w.advance(ctx, ctx, tallies, to, nil); err != nil || w.To < to {
		return ErrInterrupted
	}
	return nil
}
