//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

// ownSlurm is set by .ci/slurm-local. No test submits jobs to any other cluster.
func ownSlurm() bool { return os.Getenv("RUINSIM_TEST_SLURM") != "" }

func TestSlurm(t *testing.T) {
	if !ownSlurm() {
		t.Skip("there is no private Slurm; run this test under .ci/slurm-local")
	}
	slurm := func(words ...string) string {
		return strings.TrimSpace(string(testkit.Must(exec.CommandContext(t.Context(), words[0], words[1:]...).CombinedOutput())(t)))
	}
	const paths = "24000001"
	dir := filepath.Join(t.TempDir(), `it's a "run" of 100%a $HOME`)
	submit := long("submit", dir, paths, "--shards", "3", "--wait", "--time", "10", "--cpus", "1", "--partition", "local")
	// midway returns a task's job once it has saved some work.
	midway := func(task string) string {
		await(t, "task "+task, func() bool { return saved(filepath.Join(dir, "checkpoint-shard-000"+task+"-of-0003")) != "" })
		return strings.Fields(slurm("squeue", "--noheader", "--states=RUNNING", "--format=%F"))[0] + "_" + task
	}

	first := start(t, submit...)
	slurm("scancel", "--batch", "--signal=KILL", midway("1"))
	requeued := midway("2")
	slurm("scontrol", "requeue", requeued)
	await(t, "the requeued task", func() bool { return slurm("squeue", "--noheader", "--format=%T", "--jobs="+requeued) == "PENDING" })
	// Slurm would hold the task for two minutes. It may start sooner, but not in the second
	// in which it was stopped: the node takes that launch for the one already killed, and fails it.
	time.Sleep(2 * time.Second)
	slurm("scontrol", "update", "JobId="+requeued, "StartTime=now")
	if said := first.exits(t, exitFailed).stderr.String(); !strings.Contains(said, "of 3 shards these failed: 1;") {
		t.Errorf("with a task killed it says %q", said)
	}

	second := start(t, submit...)
	if second.results(t) != start(t, long("run", t.TempDir(), paths)...).results(t) {
		t.Error("the campaign gives another result than one run")
	}
	if !strings.Contains(second.stderr.String(), "these of 3 shards: 1\n") {
		t.Errorf("the second submission says %q", &second.stderr)
	}
	for _, log := range []string{"shard-1.log", "shard-2.log"} {
		if said := string(testkit.Must(os.ReadFile(filepath.Join(dir, "slurm", log)))(t)); strings.Count(said, "starts from the beginning") != 1 {
			t.Errorf("a task did not resume: %s", said)
		}
	}

	held := start(t, long("submit", t.TempDir(), "1000", "--shards", "1", "--wait", "--sbatch=--hold")...).exits(t, exitFailed)
	if slurm("scancel", "--me"); !strings.Contains(held.stderr.String(), "cannot start (JobHeldUser)") {
		t.Errorf("of a held job it says %q", &held.stderr)
	}
}

func TestSlurmRunsAPrecisionInRounds(t *testing.T) {
	if !ownSlurm() {
		t.Skip("there is no private Slurm; run this test under .ci/slurm-local")
	}
	const precision = "simulation.precision={quantity: ruin_probability, relative_error: 0.005}"
	want := start(t, long("run", t.TempDir(), "1e9", "--set", precision)...).results(t)

	// Nobody waits for the first, so the merges must submit the rounds.
	dir := filepath.Join(t.TempDir(), `it's 100%a "run"`)
	start(t, long("submit", dir, "1e9", "--set", precision, "--shards", "2")...).exits(t, 0)
	await(t, "the last merge", func() bool { return exists(filepath.Join(dir, "slurm", "merge.status")) })
	if !exists(filepath.Join(dir, "round.plan")) || start(t, "report", dir, "--no-charts", "--json").results(t) != want {
		t.Error("there was only one round, or the rounds give another result than one run")
	}

	// The nodes of the second find no sbatch, so whoever waits must submit them.
	noSbatch := "--sbatch=--export=PATH=" + t.TempDir() + ",SLURM_CONF"
	waited := start(t, long("submit", t.TempDir(), "1e9", "--set", precision, "--shards", "2", "--wait", noSbatch)...)
	if waited.results(t) != want || strings.Count(waited.stderr.String(), "merges the shards") < 2 {
		t.Errorf("it gives another result than one run, or submitted only once: %s", &waited.stderr)
	}
}
