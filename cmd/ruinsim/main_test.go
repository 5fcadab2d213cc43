package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

// TestMain puts this program on the PATH as ruinsim.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ruinsim": main}) }

// TestScripts has the command "exits N ARGS...", which runs ruinsim and wants that status.
func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			got := "exit status 0"
			if err := ts.Exec("ruinsim", args[1:]...); err != nil {
				got = err.Error()
			}
			if got != "exit status "+args[0] {
				ts.Fatalf("got %s, want %s", got, args[0])
			}
		},
	}})
}

// A process is ruinsim, started.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func start(t *testing.T, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), "ruinsim", args...)}
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	testkit.Check(t, p.Start())
	return p
}

// exits waits for the process, and wants a status.
func (p *process) exits(t *testing.T, status int) *process {
	t.Helper()
	if err := p.Wait(); p.ProcessState.ExitCode() != status {
		t.Fatalf("%q ended with %v, want the status %d:\n%s", p.Args, err, status, &p.stderr)
	}
	return p
}

// results returns the part of a printed result that must not depend on how it was made.
func (p *process) results(t *testing.T) string {
	t.Helper()
	var r struct{ Results json.RawMessage }
	testkit.Check(t, json.Unmarshal(p.exits(t, 0).stdout.Bytes(), &r))
	return string(r.Results)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
