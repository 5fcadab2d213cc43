package slurm

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
)

// A Task is a line of the queue. Shard is 0 for the merge.
type Task struct {
	Job, State, Reason string
	Shard              int
}

// Queue returns the campaign's tasks that have not ended.
func (p *Plan) Queue(ctx context.Context) (tasks []Task, err error) {
	out, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--me", "--name="+p.name(), "--format=%F|%K|%T|%r")
	for line := range strings.Lines(out) {
		if fields := strings.SplitN(strings.TrimSpace(line), "|", 4); len(fields) == 4 {
			shard, _ := strconv.Atoi(fields[1]) // N/A outside an array
			tasks = append(tasks, Task{fields[0], fields[2], fields[3], shard})
		}
	}
	return tasks, err
}

// stuck reports whether a task cannot start unless someone acts.
func (t Task) stuck() bool {
	return strings.Contains(strings.ToLower(t.Reason), "held") || strings.Contains(t.State, "HOLD") ||
		slices.Contains([]string{"BadConstraints", "DependencyNeverSatisfied", "PartitionConfig", "PartitionNodeLimit", "PartitionTimeLimit"}, t.Reason)
}

// Progress counts a campaign's shards. Failed are those that are neither done nor queued.
type Progress struct {
	Done, Running, Waiting int
	Failed                 []int
}

func (p *Plan) progress(tasks []Task) (progress Progress) {
	states := map[int]string{}
	for _, t := range tasks {
		states[t.Shard] = t.State
	}
	for i := 1; i <= p.Shards; i++ {
		switch _, err := os.Stat(filepath.Join(p.Dir, campaign.Shard{Index: i, Count: p.Shards}.File())); {
		case states[i] == "PENDING":
			progress.Waiting++
		case states[i] != "":
			progress.Running++
		case err == nil:
			progress.Done++
		default:
			progress.Failed = append(progress.Failed, i)
		}
	}
	return progress
}

// patience is how many times in a row squeue may fail, as it does while a controller restarts.
const patience = 6

// Wait returns once the campaign has left the queue or cannot. It returns an
// error unless the merge wrote a result. The pauses grow, to spare the controller.
func (p *Plan) Wait(ctx context.Context, show func(Progress)) error {
	for pause, failures := 300*time.Millisecond, 0; ; pause = min(pause+pause/8, 30*time.Second) {
		tasks, err := p.Queue(ctx)
		if failures++; err == nil {
			progress := p.progress(tasks)
			if failures = 0; len(tasks) == 0 {
				return p.conclude(progress)
			}
			show(progress)
		}
		if i := slices.IndexFunc(tasks, Task.stuck); i >= 0 {
			return fmt.Errorf("job %s cannot start (%s); mend that with scontrol, or run `scancel --name %s` and submit again", tasks[i].Job, tasks[i].Reason, p.name())
		}
		if failures == patience {
			return fmt.Errorf("%w; the jobs may still run, and the same command waits for them again", err)
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf("%w; the jobs go on, and `scancel --name %s` stops them", campaign.ErrInterrupted, p.name())
		case <-time.After(pause << min(failures, 4)):
		}
	}
}

func (p *Plan) conclude(progress Progress) error {
	status, _ := os.ReadFile(filepath.Join(p.Dir, mergeStatus)) // without it the merge did not end
	switch status := strings.TrimSpace(string(status)); {
	case status == "0" || status == "3":
		return nil
	case len(progress.Failed) > 0:
		return fmt.Errorf("of %d shards these failed: %s; see %s, and submit again to resume only those",
			p.Shards, text.Ranges(progress.Failed), filepath.Join(p.Dir, folder, fmt.Sprintf("shard-%d.log", progress.Failed[0])))
	}
	return fmt.Errorf("the merge failed; see %s, and submit again or run `ruinsim merge`", filepath.Join(p.Dir, mergeLog))
}
