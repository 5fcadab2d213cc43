package campaign

import (
	"cmp"
	"errors"
	"io/fs"
	"math"
	"path/filepath"
	"slices"

	"github.com/ruinsim/ruinsim/campaign/internal/archive"
	"github.com/ruinsim/ruinsim/scenarios"
)

// The shards of a run to a precision go in rounds. A shard keeps its paths apart
// at each look, so the merge stops each job just where one run would. If some job
// needs more, the merge folds the round's shards into the plan of the next: a
// header with that round's legs, and then a part for each batch so far.

// ErrAnotherRound is wrapped by the error of a Merge that has not reached the
// precision. It has planned the next round in the folder: run every shard again,
// as before, and merge again.
var ErrAnotherRound = errors.New("another round is needed")

const roundFile = "round.plan"

// A leg is what a round adds to a batch.
type leg struct {
	span
	// Settled are the jobs, by position, that need no more paths.
	Settled []int `json:"settled,omitempty"`
}

// A round has a leg for each batch that is not finished, in order.
type round struct {
	number int
	legs   []leg
}

func (r *round) spans() []span {
	spans := make([]span, len(r.legs))
	for i, l := range r.legs {
		spans[i] = l.span
	}
	return spans
}

// leg returns that of a batch, which is empty if the batch is finished.
func (r *round) leg(batch int) leg {
	i, found := slices.BinarySearchFunc(r.legs, batch, func(l leg, batch int) int { return cmp.Compare(l.Batch, batch) })
	if !found {
		return leg{}
	}
	return r.legs[i]
}

// roundPlan returns the header of the round that a folder is in, or nil for a
// scenario without a precision. That of the first round has only its number.
func roundPlan(dir string, scenario *scenarios.Scenario, wanted *header) (*header, error) {
	if scenario.Simulation.Precision == nil {
		return nil, nil
	}
	path := filepath.Join(dir, roundFile)
	a, err := archive.Open(path, planKind)
	if dir == "" || errors.Is(err, fs.ErrNotExist) {
		return &header{Round: 1}, nil
	}
	var plan *header
	if err == nil {
		defer a.Close()
		plan, err = readJSON[header](a)
	}
	if err != nil {
		return nil, refuse("%v; remove it and the shards to start again from the first round", err)
	}
	if difference := wanted.foreign(plan, plan.Shard.Count); difference != "" {
		return nil, refuse(anotherCampaign, path, difference)
	}
	return plan, nil
}

// firstRoundPaths is the fewest in a first round. They are to tell how many more are needed.
const firstRoundPaths = 1 << 14

// newRound returns the round of a plan, which is nil without a precision.
func (c *Campaign) newRound(plan *header, shards int) (*round, error) {
	if plan == nil {
		return nil, nil
	}
	r := &round{plan.Round, plan.Legs}
	for _, l := range r.legs {
		outside := func(job int) bool { return job < 0 || job >= len(c.batches[l.Batch].jobs) }
		if l.Batch < 0 || l.Batch >= len(c.batches) || slices.ContainsFunc(l.Settled, outside) {
			return nil, refuse("%s plans work that the campaign does not have; "+
				"remove it and the shards to start again", roundFile)
		}
	}
	if r.number > 1 {
		return r, nil
	}
	for _, s := range c.allSpans() {
		if b := c.batches[s.Batch]; c.precisionOf(b) != nil {
			size := b.blockPaths()
			s.To = min(nextLook(max(firstRoundPaths, int64(shards)*size)-1, size), s.To)
		}
		r.legs = append(r.legs, leg{span: s})
	}
	return r, nil
}

// cutAtLooks splits spans wherever a precision is tested.
func (c *Campaign) cutAtLooks(spans []span) (cut []span) {
	for _, s := range spans {
		b := c.batches[s.Batch]
		for c.precisionOf(b) != nil && nextLook(s.From, b.blockPaths()) < s.To {
			look := nextLook(s.From, b.blockPaths())
			cut = append(cut, span{s.Batch, s.From, look})
			s.From = look
		}
		cut = append(cut, s)
	}
	return cut
}

// nextLeg returns the paths that should bring merged work to its precision, and
// reports false if it needs none.
func (w *work) nextLeg() (next leg, needed bool) {
	active := w.unfinished()
	if active == nil || w.To >= w.paths {
		return next, false
	}
	growth := 1.0
	for i, tally := range active {
		if tally == nil {
			next.Settled = append(next.Settled, i)
			continue
		}
		e := w.engine.Result(i, tally).Estimates[w.precision.Quantity]
		if relative := e.Stderr / math.Abs(e.Value); relative < 0.3 {
			// With a margin, since a round costs a wait in the queue.
			growth = max(growth, math.Pow(relative/w.precision.RelativeError, 2)*(1.05+1.5*relative))
		} else {
			growth = max(growth, 32) // too rough to say, or no estimate yet
		}
	}
	wanted := int64(min(growth*float64(w.To), float64(w.paths)))
	next.span = span{w.Batch, w.To, min(nextLook(max(wanted-1, w.To), w.blockPaths()), w.paths)}
	return next, true
}
