package slurm

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
)

// fileDelay is how long a file written on another node may take to show. NFS keeps
// a folder's listing for a minute.
const fileDelay = 90 * time.Second

// patience is how many times in a row squeue may fail, as it does while a controller restarts.
const patience = 6

// Progress counts a campaign's shards.
type Progress struct {
	Done, Running, Waiting int
	// Failed are those that have ended and left no file.
	Failed []int
	// Reasons are Slurm's for the jobs that wait, each once.
	Reasons []string
}

// A watcher follows one campaign through the queue.
type watcher struct {
	*Plan
	// ended holds when each shard, and 0 for the merge, was first seen gone without its file.
	ended map[int]time.Time
}

// Wait returns once the campaign has left the queue or cannot. It returns an
// error unless the merge wrote a result. The pauses grow, to spare the controller.
func (p *Plan) Wait(ctx context.Context, show func(Progress)) error {
	w := watcher{Plan: p, ended: map[int]time.Time{}}
	failures := 0
	for pause := 300 * time.Millisecond; ; pause = min(pause+pause/8, 30*time.Second) {
		tasks, err := p.Queue(ctx)
		if err == nil {
			failures = 0
			if over, err := w.look(ctx, tasks, time.Now(), show); over {
				return err
			}
		} else if failures++; failures == patience {
			return fmt.Errorf("%w; the jobs may still run, and the same command waits for them again", err)
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf("%w; the jobs go on, and `%s` stops them", campaign.ErrInterrupted, p.cancelCommand())
		case <-time.After(pause << min(failures, 4)):
		}
	}
}

// look judges one answer of the queue, and reports whether the wait is over.
func (w *watcher) look(ctx context.Context, tasks []Task, now time.Time, show func(Progress)) (over bool, err error) {
	if i := slices.IndexFunc(tasks, w.stuck); i >= 0 {
		return true, fmt.Errorf("job %s cannot start (%s); mend that with scontrol, or run `%s` and submit again",
			tasks[i].Job, tasks[i].Reason, w.cancelCommand())
	}
	// Listing the folders makes NFS forget which names it found missing.
	_, _ = os.ReadDir(w.Dir)
	_, _ = os.ReadDir(filepath.Join(w.Dir, folder))

	var status string
	if len(tasks) == 0 {
		content, _ := os.ReadFile(filepath.Join(w.Dir, mergeStatus)) // without it the merge did not end
		status = strings.TrimSpace(string(content))
	}
	if status == anotherRound {
		return true, campaign.ErrAnotherRound
	}
	for _, t := range tasks {
		delete(w.ended, t.Shard) // it is back, for another round
	}
	merged := status == "0" || status == "3"
	if merged && w.has("result.json") {
		return true, nil
	}
	mergeFailed := status != "" && !merged
	var failed map[int]bool
	lost := func(shard int) bool {
		if mergeFailed {
			return true // the merge has waited for the files already
		}
		if w.ended[shard].IsZero() {
			w.ended[shard] = now
		}
		if failed == nil {
			failed = w.failures(ctx)
		}
		return failed[shard] || now.Sub(w.ended[shard]) >= fileDelay
	}
	progress := w.progress(tasks, lost)
	if len(tasks) > 0 || !lost(0) {
		show(progress)
		return false, nil
	}
	if len(progress.Failed) > 0 {
		log := filepath.Join(w.Dir, folder, fmt.Sprintf("shard-%d.log", progress.Failed[0]))
		return true, fmt.Errorf("of %d shards these failed: %s; see %s, and submit again to resume only those",
			w.Shards, text.Ranges(progress.Failed), log)
	}
	return true, fmt.Errorf("the merge failed; see %s, and submit again or run `ruinsim merge`", filepath.Join(w.Dir, mergeLog))
}

// progress asks lost about each shard that has neither a job nor a file.
func (p *Plan) progress(tasks []Task, lost func(shard int) bool) (progress Progress) {
	states := map[int]string{}
	for _, t := range tasks {
		states[t.Shard] = t.State
		routine := t.Reason == "None" || t.Shard == 0 && t.Reason == "Dependency"
		if t.State == "PENDING" && !routine && !slices.Contains(progress.Reasons, t.Reason) {
			progress.Reasons = append(progress.Reasons, t.Reason)
		}
	}
	for i := 1; i <= p.Shards; i++ {
		switch {
		case states[i] == "PENDING":
			progress.Waiting++
		case states[i] != "":
			progress.Running++
		case p.has(p.shardFile(i)):
			progress.Done++
		case lost(i):
			progress.Failed = append(progress.Failed, i)
		default:
			progress.Running++ // its file is on the way
		}
	}
	return progress
}

func (p *Plan) shardFile(i int) string { return campaign.Shard{Index: i, Count: p.Shards}.File() }

func (p *Plan) has(name string) bool {
	_, err := os.Stat(filepath.Join(p.Dir, name))
	return err == nil
}

func (p *Plan) cancelCommand() string {
	return quoted(slices.Concat([]string{"scancel"}, p.clusterOption(), []string{"--name", p.name()})...)
}
