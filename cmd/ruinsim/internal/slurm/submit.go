package slurm

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/atomicfile"
	"github.com/ruinsim/ruinsim/scenarios"
)

// Available says that there is no Slurm, if there is none.
func Available() error {
	for _, program := range []string{"sbatch", "squeue"} {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("there is no Slurm here: %s is not on the PATH", program)
		}
	}
	return nil
}

// call runs one of Slurm's programs, without the variables that would filter the
// queue or override what a submission relies on.
func call(ctx context.Context, program string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, program, args...)
	command.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SBATCH_WAIT=") || strings.HasPrefix(v, "SBATCH_ARRAY_INX=")
	})
	var complaint bytes.Buffer
	command.Stderr = &complaint
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", program, err, strings.TrimSpace(complaint.String()))
	}
	return strings.TrimSpace(string(out)), nil
}

// Jobs are the numbers that Slurm gave. Array is empty if no shard was missing.
type Jobs struct {
	Array string `json:"array_job,omitempty"`
	Merge string `json:"merge_job"`
}

// Submit writes the scripts and hands them to Slurm.
func (p *Plan) Submit(ctx context.Context, scenario *scenarios.Scenario) (jobs Jobs, err error) {
	if err := os.MkdirAll(filepath.Join(p.Dir, folder), 0o755); err != nil {
		return jobs, err
	}
	for name, content := range p.files(scenario) {
		if err := atomicfile.Write(filepath.Join(p.Dir, name), []byte(content)); err != nil {
			return jobs, err
		}
	}
	if err := os.Remove(filepath.Join(p.Dir, mergeStatus)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return jobs, err
	}
	sbatch := func(args []string) (string, error) {
		out, err := call(ctx, "sbatch", args...)
		id, _, _ := strings.Cut(out[strings.LastIndex(out, "\n")+1:], ";") // the cluster's name may follow
		return id, err
	}
	if len(p.Missing) > 0 {
		if jobs.Array, err = sbatch(p.arrayArguments()); err != nil {
			return jobs, err
		}
	}
	if jobs.Merge, err = sbatch(p.mergeArguments(jobs.Array)); err != nil && jobs.Array != "" {
		err = fmt.Errorf("%w; the shards are job %s, and `ruinsim merge` joins them when it ends", err, jobs.Array)
	}
	return jobs, err
}

// Holds reports whether the last submission into the folder was of this scenario and these scripts.
func (p *Plan) Holds(scenario *scenarios.Scenario) bool {
	for name, content := range p.files(scenario) {
		if stored, err := os.ReadFile(filepath.Join(p.Dir, name)); err != nil || string(stored) != content {
			return false
		}
	}
	return true
}

func (p *Plan) files(scenario *scenarios.Scenario) map[string]string {
	frozen, _ := json.Marshal(scenario) // it holds finite numbers and text
	files := p.scripts()
	files[folder+"/"+FrozenScenario] = string(frozen)
	return files
}
