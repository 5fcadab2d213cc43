package slurm

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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
	if err := os.MkdirAll(filepath.Join(p.Dir, folder), 0o777); err != nil {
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
	if len(p.Missing) > 0 {
		if jobs.Array, err = p.sbatch(ctx, p.arrayArguments()); err != nil {
			return jobs, err
		}
	}
	if jobs.Merge, err = p.sbatch(ctx, p.mergeArguments(jobs.Array)); err != nil && jobs.Array != "" {
		err = fmt.Errorf("%w; the shards are job %s, and `ruinsim merge` joins them when it ends", err, jobs.Array)
	}
	return jobs, err
}

// receipt is the line with which sbatch answers: the job's number, and perhaps its cluster.
var receipt = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?\s*$`)

// sbatch submits a job and returns its number. Later calls go to the cluster that took it.
func (p *Plan) sbatch(ctx context.Context, args []string) (job string, err error) {
	out, err := call(ctx, "sbatch", args...)
	if err != nil {
		return "", err
	}
	if all := receipt.FindAllStringSubmatch(out, -1); all != nil {
		last := all[len(all)-1]
		p.cluster = cmp.Or(last[2], p.cluster)
		return last[1], nil
	}
	// A site's wrapper may swallow the answer. The job is then the campaign's newest.
	tasks, err := p.squeue(ctx, "--states=all", "--sort=V,i")
	if len(tasks) == 0 {
		return "", errors.Join(fmt.Errorf("sbatch gave no job number, but %q; `%s` stops any job that it made", out, p.cancelCommand()), err)
	}
	return tasks[len(tasks)-1].Job, nil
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
