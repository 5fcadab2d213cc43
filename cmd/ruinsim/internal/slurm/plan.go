// Package slurm hands a campaign's shards to Slurm, which does the scheduling:
// a job array, and a merge that waits for it. It keeps no state of its own. The
// shards on disk say what is done, and the queue says what is running.
package slurm

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/scenarios"
)

// FrozenScenario is the file from which every task reads the scenario and its
// listings, so that an edit made while tasks wait changes none of them.
const FrozenScenario = "scenario.frozen"

// The files of a submission, within the campaign's folder.
const (
	folder      = "slurm"
	shardScript = folder + "/shard.sh"
	mergeScript = folder + "/merge.sh"
	shardLog    = folder + "/shard-%a.log"
	mergeLog    = folder + "/merge.log"
	mergeStatus = folder + "/merge.status"
)

// Thaw reads a FrozenScenario.
func Thaw(path string) (*scenarios.Scenario, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s := new(scenarios.Scenario)
	return s, json.Unmarshal(content, s)
}

// A Plan is one submission.
type Plan struct {
	// Program and Dir are absolute, and the same on every node.
	Program, Dir string
	Shards       int
	// Missing are the shards to run, from 1.
	Missing []int
	// Options go to sbatch, RunFlags to each shard and MergeFlags to the merge.
	Options, RunFlags, MergeFlags []string
	// InRounds is set if the merge may ask for every shard again.
	InRounds bool

	// cluster is the one that took the jobs, once sbatch has named it.
	cluster string
}

// clusterOption names the clusters to use, if any are chosen. Of the two variables
// that choose them, squeue reads only the second by itself.
func (p *Plan) clusterOption() []string {
	if names := cmp.Or(p.cluster, os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS")); names != "" {
		return []string{"--clusters=" + names}
	}
	return nil
}

// reserved are the options of sbatch on which a submission relies, long and short.
var reserved = [][2]string{
	{"--array", "-a"}, {"--dependency", "-d"}, {"--job-name", "-J"}, {"--chdir", "-D"}, {"--output", "-o"}, {"--error", "-e"},
	{"--clusters", "-M"}, {"--wait", "-W"}, {"--wrap"}, {"--parsable"}, {"--test-only"}, {"--open-mode"},
}

// Validate says what is wrong with the options for sbatch, if anything.
func (p *Plan) Validate() error {
	for _, option := range p.Options {
		name, _, _ := strings.Cut(option, "=")
		switch {
		case !strings.HasPrefix(option, "-") || strings.Contains(name, " "):
			return fmt.Errorf("%q is not one option of sbatch; write it as --sbatch=--qos=long", option)
		case slices.ContainsFunc(reserved, func(r [2]string) bool { return name == r[0] || r[1] != "" && strings.HasPrefix(name, r[1]) }):
			return fmt.Errorf("ruinsim relies on sbatch's %s itself, so it cannot be passed; for another cluster set SBATCH_CLUSTERS", name)
		}
	}
	return nil
}

// name is that of the campaign's jobs. It lets the queue be asked about a folder.
func (p *Plan) name() string {
	sum := sha256.Sum256([]byte(p.Dir))
	return fmt.Sprintf("ruinsim-%x", sum[:6])
}

func quoted(words ...string) string {
	for i, word := range words {
		words[i] = text.Quote(word)
	}
	return strings.Join(words, " ")
}

const workers = ` --workers "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`

func (p *Plan) scripts() map[string]string {
	head := "#!/bin/sh\ncd " + text.Quote(p.Dir) + " || exit 1\n"
	run := quoted(append([]string{p.Program, "run", folder + "/" + FrozenScenario, "--out", p.Dir, "--resume"}, p.RunFlags...)...)
	return map[string]string{
		// With exec, Slurm's SIGTERM reaches ruinsim, which saves. A requeued task starts here again.
		shardScript: head + fmt.Sprintf("exec %s --shard \"$SLURM_ARRAY_TASK_ID/%d\"%s >>\"%s/shard-$SLURM_ARRAY_TASK_ID.log\" 2>&1\n", run, p.Shards, workers, folder),
		mergeScript: head + p.awaitShards() + quoted(append([]string{p.Program, "merge", p.Dir}, p.MergeFlags...)...) + workers +
			" >>" + mergeLog + " 2>&1\nstatus=$?\n" + p.nextRound() + "echo $status > " + mergeStatus + "\nexit $status\n",
	}
}

// anotherRound is the exit status of a merge that has planned one.
const anotherRound = "4"

// nextRound returns the lines with which a merge submits the next round, on its own
// cluster. Where it may not, its status tells whoever waits to do so.
func (p *Plan) nextRound() string {
	if !p.InRounds {
		return ""
	}
	sbatch := func(arguments []string) string {
		return "sbatch " + quoted(slices.DeleteFunc(arguments, func(a string) bool { return strings.HasPrefix(a, "--clusters=") })...)
	}
	array := sbatch(p.arguments(shardScript, shardLog, fmt.Sprintf("--array=1-%d", p.Shards)))
	merge := strings.Replace(sbatch(p.arguments(mergeScript, mergeLog)), " ", ` --dependency="afterany:${array%%;*}" `, 1)
	return fmt.Sprintf(`if [ $status -eq %s ]; then
  unset SBATCH_CLUSTERS SLURM_CLUSTERS
  array=$(%s) &&
    %s &&
    exit 0
fi
`, anotherRound, array, merge)
}

// awaitShards returns the lines that let the shards' files reach the merge's node. They wait
// for no longer than a file can be late, and not at all for a task that Slurm knows to have failed.
func (p *Plan) awaitShards() string {
	pattern := strings.Replace(p.shardFile(1), "0001", "[0-9]*", 1)
	return fmt.Sprintf(`waited=0
while set -- %s; { [ $# -lt %d ] || [ ! -e "$1" ]; } && [ $waited -lt %.0f ]; do
  [ -z "$(squeue --noheader --jobs="${SLURM_JOB_DEPENDENCY#*:}" --states=%s 2>/dev/null)" ] || break
  sleep 5
  waited=$((waited + 5))
done
`, pattern, p.Shards, fileDelay.Seconds(), strings.Join(failedStates, ","))
}

// isQuiet reports whether an option is sbatch's --quiet, which would withhold the job's
// number. Nothing else that sbatch says is shown, so leaving it out loses nothing.
func isQuiet(option string) bool {
	return slices.Contains([]string{"-Q", "--qu", "--qui", "--quie", "--quiet"}, option)
}

// arguments returns those of sbatch. Slurm adds its own messages to a script's log,
// whose whole path it reads as a pattern. There a % can be escaped, and a backslash cannot.
func (p *Plan) arguments(script, log string, own ...string) []string {
	if log = filepath.Join(strings.ReplaceAll(p.Dir, "%", "%%"), log); strings.Contains(log, `\`) {
		log = os.DevNull
	}
	options := slices.DeleteFunc(slices.Clone(p.Options), isQuiet)
	return slices.Concat([]string{"--requeue"}, options, p.clusterOption(), own,
		[]string{"--parsable", "--job-name=" + p.name(), "--chdir=" + p.Dir, "--open-mode=append", "--output=" + log, filepath.Join(p.Dir, script)})
}

func (p *Plan) arrayArguments() []string {
	return p.arguments(shardScript, shardLog, "--array="+text.Ranges(p.Missing))
}

// mergeArguments lets the merge start however the tasks end. If one failed the
// merge names its shard, where afterok would leave it pending for ever.
func (p *Plan) mergeArguments(array string) []string {
	if len(p.Missing) == 0 {
		return p.arguments(mergeScript, mergeLog)
	}
	return p.arguments(mergeScript, mergeLog, "--dependency=afterany:"+array)
}

// String returns the scripts, and the commands that submit them.
func (p *Plan) String() (s string) {
	for _, name := range []string{shardScript, mergeScript} {
		s += fmt.Sprintf("# ---- %s\n%s\n", name, p.scripts()[name])
	}
	if s += "# ---- the commands\n"; len(p.Missing) > 0 {
		s += "sbatch " + quoted(p.arrayArguments()...) + "\n"
	}
	return s + "sbatch " + quoted(p.mergeArguments("ARRAY_JOB")...) + "\n"
}
