//go:build unix

package main

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

// long is a run of a few seconds that is soon under way.
func long(verb, dir, paths string, more ...string) []string {
	return append([]string{
		verb, "classical", "--set", "surplus.initial=8", "--set", "simulation.ultimate=false", "--paths", paths, "--out", dir, "--no-charts", "--json", "--checkpoint-every", "2ms",
	}, more...)
}

// await returns once something holds.
func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// saved returns a folder's first batch as it is now; a missing one is empty.
func saved(checkpoint string) string {
	content, _ := os.ReadFile(filepath.Join(checkpoint, "batch-000000.checkpoint"))
	return string(content)
}

func TestKilledTwentyTimes(t *testing.T) {
	t.Parallel()
	const paths = "6000001"
	dir, random := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	checkpoint := filepath.Join(dir, "checkpoint")
	for kill := range 20 {
		// A run that could not end, so that every kill finds it at work. Half come after it has saved.
		before, p := saved(checkpoint), start(t, long("run", dir, "1e11", "--resume", "--workers", "1", "--quiet", "--engine", "portable")...)
		if kill%2 == 0 {
			await(t, "a checkpoint", func() bool { return saved(checkpoint) != before })
		}
		time.Sleep(time.Duration(random.Float64() * float64(80*time.Millisecond)))
		testkit.Check(t, p.Process.Kill())
		p.exits(t, -1)
	}
	if start(t, long("run", dir, paths, "--resume")...).results(t) != start(t, long("run", t.TempDir(), paths)...).results(t) {
		t.Error("the killed run gives another result")
	}
}

func TestASignalSavesAndASecondRunIsKeptOut(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		dir := t.TempDir()
		p := start(t, long("run", dir, "1e11", "--workers", "1")...)
		await(t, "a checkpoint", func() bool { return saved(filepath.Join(dir, "checkpoint")) != "" })
		if second := start(t, long("run", dir, "10")...).exits(t, exitFailed); !strings.Contains(second.stderr.String(), "another") {
			t.Errorf("a second run says %q", &second.stderr)
		}
		testkit.Check(t, p.Process.Signal(signal))
		if p.exits(t, exitInterrupted); !strings.Contains(p.stdout.String(), `"partial": true`) || !strings.Contains(p.stderr.String(), "this takes about") || exists(filepath.Join(dir, "result.json")) {
			t.Errorf("after %v it says %q, or its figures are not marked as partial", signal, &p.stderr)
		}
	}
}

// Each command is left reading a pipe that never ends, and so never looks at its context.
func TestASignalStopsEveryCommand(t *testing.T) {
	t.Parallel()
	for verb, signal := range map[string]syscall.Signal{
		"run": syscall.SIGINT, "solve": syscall.SIGTERM, "fit": syscall.SIGINT, "report": syscall.SIGTERM,
	} {
		pipe := filepath.Join(t.TempDir(), "pipe")
		testkit.Check(t, syscall.Mkfifo(pipe, 0o600))
		p := start(t, verb, pipe, "--out", t.TempDir())
		writer := testkit.Must(os.OpenFile(pipe, os.O_WRONLY, 0))(t) // it returns once the command has opened the other end
		testkit.Check(t, p.Process.Signal(signal))
		p.exits(t, exitInterrupted)
		testkit.Check(t, writer.Close())
	}
}

func TestAFullDiskLeavesTheLastGoodState(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	start(t, long("run", dir, "20000")...).exits(t, 0)
	before := saved(filepath.Join(dir, "checkpoint"))
	// A limit on the size of files fails a write as a full disk does.
	full := exec.CommandContext(t.Context(), "sh", append([]string{"-c", `ulimit -f 4; exec ruinsim "$@"`, "sh"}, long("run", dir, "40000", "--resume")...)...)
	if said, _ := full.CombinedOutput(); full.ProcessState.ExitCode() != exitFailed || !strings.Contains(string(said), "batch-000000") || saved(filepath.Join(dir, "checkpoint")) != before {
		t.Errorf("it says %q, or the checkpoint has changed", said)
	}
	if start(t, long("run", dir, "40000", "--resume")...).results(t) != start(t, long("run", t.TempDir(), "40000")...).results(t) {
		t.Error("the run gives another result once there is room")
	}
}
