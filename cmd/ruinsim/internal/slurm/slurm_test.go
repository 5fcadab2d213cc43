//go:build unix

package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
)

// mock puts shell scripts on the PATH in place of programs. It returns the file in which they log their arguments.
func mock(t *testing.T, scripts map[string]string) (log string) {
	t.Helper()
	dir := t.TempDir()
	log = filepath.Join(dir, "log")
	for name, body := range scripts {
		script := "#!/bin/sh\necho " + name + ` "$@" >> '` + log + "'\n" + body + "\n"
		testkit.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(script), 0o755))
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, name := range []string{"SBATCH_CLUSTERS", "SLURM_CLUSTERS", "SBATCH_PARTITION"} {
		t.Setenv(name, "")
	}
	return log
}

func calls(t *testing.T, log string) []string {
	t.Helper()
	return strings.Split(strings.TrimSpace(string(testkit.Must(os.ReadFile(log))(t))), "\n")
}

func touch(t *testing.T, path, content string) {
	t.Helper()
	testkit.Check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	testkit.Check(t, os.WriteFile(path, []byte(content), 0o666))
}

func TestOnlyAJobThatCannotStartIsGivenUp(t *testing.T) {
	mock(t, nil)
	for _, c := range []struct {
		reason, partitions, account string
		stuck                       bool
	}{
		{"PartitionTimeLimit", "a", "", true},
		{"PartitionTimeLimit", "a,b", "", false},
		{"QOSMaxWallDurationPerJobLimit", "a", "", true},
		{"QOSMaxMemoryPerNode", "a", "", true},
		{"QOSMinCpuNotSatisfied", "a", "", true},
		{"AssocMaxCpuPerJobLimit", "a", "", true},
		{"AssocMaxJobsLimit", "a", "", false},
		{"QOSMaxJobsPerUserLimit", "a", "", false},
		{"AssocGrpCpuLimit", "a", "", false},
		{"InvalidAccount", "a,b", "risk", true},
		{"InvalidAccount", "a", "(null)", false},
		{"JobHeldUser", "a,b", "", true},
		{"Priority", "a", "", false},
	} {
		task := Task{State: "PENDING", Reason: c.reason, Partitions: c.partitions, Account: c.account}
		if got := new(Plan).stuck(task); got != c.stuck {
			t.Errorf("%+v: stuck is %t", c, got)
		}
	}
}

func TestALateFileIsNoFailure(t *testing.T) {
	mock(t, map[string]string{"squeue": "echo '7|1|COMPLETED|None|a|'"})
	w := watcher{Plan: &Plan{Dir: t.TempDir(), Shards: 2}, ended: map[int]time.Time{}}
	var shown Progress
	start := time.Now()
	look := func(after time.Duration, tasks ...Task) (bool, error) {
		return w.look(t.Context(), tasks, start.Add(after), func(p Progress) { shown = p })
	}
	waiting := Task{Shard: 2, State: "PENDING", Reason: "Resources"}
	for _, after := range []time.Duration{0, time.Minute} {
		if over, _ := look(after, waiting); over || shown.Failed != nil || !slices.Equal(shown.Reasons, []string{"Resources"}) {
			t.Fatalf("after %v: over is %t, with %+v", after, over, shown)
		}
	}
	if _, _ = look(2*time.Minute, waiting); !slices.Equal(shown.Failed, []int{1}) {
		t.Errorf("a file that never came: %+v", shown)
	}
	if over, err := look(3 * time.Minute); over {
		t.Fatalf("did not wait for the merge's files: %v", err)
	}
	touch(t, filepath.Join(w.Dir, mergeStatus), "0\n")
	touch(t, filepath.Join(w.Dir, "result.json"), "{}")
	if over, err := look(4 * time.Minute); !over || err != nil {
		t.Errorf("with the result there, over is %t: %v", over, err)
	}
}

func TestAKnownFailureIsReportedAtOnce(t *testing.T) {
	mock(t, map[string]string{"squeue": "printf '7|1|FAILED|None|a|\\n9|1|TIMEOUT|None|a|\\n10|N/A|CANCELLED|None|a|\\n'"})
	w := watcher{Plan: &Plan{Dir: t.TempDir(), Shards: 1}, ended: map[int]time.Time{}}
	over, err := w.look(t.Context(), nil, time.Now(), func(Progress) {})
	if !over || err == nil || !strings.Contains(err.Error(), "these failed: 1;") {
		t.Errorf("over is %t: %v", over, err)
	}
}

func TestTheMergeWaitsForALateShard(t *testing.T) {
	p := &Plan{Program: "ruinsim", Dir: t.TempDir(), Shards: 2}
	log := mock(t, map[string]string{"squeue": "", "sleep": "touch " + p.shardFile(2), "ruinsim": "test -e " + p.shardFile(2)})
	touch(t, filepath.Join(p.Dir, p.shardFile(1)), "")
	touch(t, filepath.Join(p.Dir, mergeScript), p.scripts()[mergeScript])
	testkit.Check(t, exec.CommandContext(t.Context(), "sh", filepath.Join(p.Dir, mergeScript)).Run())
	if got := calls(t, log); len(got) != 3 {
		t.Errorf("want one look at the queue, one pause and the merge; got %q", got)
	}
}

func TestJobsKeepTheirNumberAndCluster(t *testing.T) {
	log := mock(t, map[string]string{
		"sbatch": `case "$*" in *--quiet*) ;; *) printf 'a word from the site\n41;north\n';; esac`,
		"squeue": "printf 'CLUSTER: north\\n41|1|PENDING|Priority|a|\\n'",
	})
	t.Setenv("SBATCH_CLUSTERS", "north,south")
	p := &Plan{Dir: t.TempDir(), Shards: 1, Missing: []int{1}, Options: []string{"--quiet"}}
	jobs := testkit.Must(p.Submit(t.Context(), testkit.Must(scenarios.Load("motor"))(t)))(t)
	tasks := testkit.Must(p.Queue(t.Context()))(t)
	if jobs.Array != "41" || len(tasks) != 1 {
		t.Errorf("the jobs are %+v, and the queue is %+v", jobs, tasks)
	}
	got := calls(t, log)
	for i, want := range []string{"--clusters=north,south ", "--clusters=north --dependency=afterany:41 ", "--clusters=north"} {
		if !strings.Contains(got[i], want) {
			t.Errorf("%q lacks %q", got[i], want)
		}
	}
}
