package slurm

import (
	"context"
	"os"
	"slices"
	"strconv"
	"strings"
)

// A Task is a line of the queue. Shard is 0 for the merge.
type Task struct {
	Job, State, Reason string
	Shard              int
	// Partitions are those that it may run in, with commas between.
	Partitions, Account string
}

// Queue returns the campaign's tasks that have not ended.
func (p *Plan) Queue(ctx context.Context) ([]Task, error) { return p.squeue(ctx) }

func (p *Plan) squeue(ctx context.Context, filters ...string) (tasks []Task, err error) {
	own := []string{"--noheader", "--all", "--array", "--me", "--name=" + p.name(), "--format=%F|%K|%T|%r|%P|%a"}
	out, err := call(ctx, "squeue", slices.Concat(own, p.clusterOption(), filters)...)
	for line := range strings.Lines(out) {
		fields := strings.Split(strings.TrimSpace(line), "|")
		if len(fields) < 4 {
			continue // the heading of a cluster
		}
		fields = append(fields, "", "")
		shard, _ := strconv.Atoi(fields[1]) // N/A outside an array
		tasks = append(tasks, Task{
			Job: fields[0], Shard: shard, State: fields[2], Reason: fields[3], Partitions: fields[4], Account: fields[5],
		})
	}
	return tasks, err
}

// failedStates are those of a job that ended without doing its work.
var failedStates = []string{
	"BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT",
}

// failures returns the shards, and 0 for the merge, whose latest job is known to have
// failed. Slurm remembers a job for some minutes after its end.
func (p *Plan) failures(ctx context.Context) map[int]bool {
	tasks, _ := p.squeue(ctx, "--states=all", "--sort=V,i") // without an answer, none is known
	failed := map[int]bool{}
	for _, t := range tasks {
		failed[t.Shard] = slices.Contains(failedStates, t.State)
	}
	return failed
}

// stuck reports whether a task cannot start unless someone acts.
func (p *Plan) stuck(t Task) bool {
	if strings.Contains(strings.ToLower(t.Reason), "held") || strings.Contains(t.State, "HOLD") {
		return true
	}
	switch t.Reason {
	case "DependencyNeverSatisfied", "InvalidQOS", "ReservationDeleted":
		return true
	case "InvalidAccount":
		// Some releases say this of a job on a cluster that keeps no accounts, and then run it.
		return t.Account != "(null)"
	}
	// Slurm gives the reason for one partition only, and another may take the job.
	if strings.Contains(t.Partitions+p.partitions(), ",") {
		return false
	}
	return t.State == "PENDING" && asksTooMuch(t.Reason)
}

// asksTooMuch reports whether a reason is a limit on the job itself. A limit on a user's
// jobs together, such as AssocMaxJobsLimit or QOSGrpCpuLimit, lifts as others end.
func asksTooMuch(reason string) bool {
	switch reason {
	case "AccountNotAllowed", "BadConstraints", "MaxMemPerLimit", "PartitionConfig", "PartitionNodeLimit",
		"PartitionTimeLimit", "QOSNotAllowed":
		return true
	}
	isMaximum := strings.HasPrefix(reason, "QOSMax") || strings.HasPrefix(reason, "AssocMax")
	isPerJob := strings.Contains(reason, "PerJob") || strings.Contains(reason, "PerNode")
	return isMaximum && isPerJob || strings.HasPrefix(reason, "QOSMin")
}

// partitions returns those that the submission asks for.
func (p *Plan) partitions() string {
	asked := os.Getenv("SBATCH_PARTITION")
	for _, option := range p.Options {
		for _, prefix := range []string{"--partition=", "-p"} {
			if value, found := strings.CutPrefix(option, prefix); found {
				asked = value
			}
		}
	}
	return asked
}
