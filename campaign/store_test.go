package campaign

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
)

// mixed has several batches: two books, and an optimum's curve for each.
const mixed = `claims: {arrivals: {type: poisson, rate: {each: [10, 30]}}, severity: {type: gamma, shape: 2, scale: 1}}
premium: {loading: 0.2}
surplus: {initial: 10}
programs:
  - {name: paying, dividends: {type: barrier, level: 30, discount: 0.05}}
  - {name: best, treaties: [{type: excess_of_loss, retention: {between: [1, 9]}, premium: {loading: 0.3}}], optimize: {maximize: adjustment_coefficient, paths: 2000}}
simulation: {horizon: 2, steps: 4, paths: 20003}`

func shards(t *testing.T, s *scenarios.Scenario, count int) (dir string) {
	t.Helper()
	dir = t.TempDir()
	for i := count; i >= 1; i-- {
		run(t, s, Options{Dir: dir, Shard: Shard{i, count}, Workers: i})
	}
	return dir
}

func TestShardsMergeToTheSameBytes(t *testing.T) {
	t.Parallel()
	s := testkit.Scenario(t, mixed)
	want := entries(t, run(t, s, Options{}))
	for _, count := range []int{3, 7} {
		if entries(t, testkit.Must(Merge(t.Context(), shards(t, s, count), Options{}))(t)) != want {
			t.Errorf("%d shards give another result", count)
		}
	}
}

func TestMergeNamesEveryFault(t *testing.T) {
	t.Parallel()
	dir, other := shards(t, testkit.Scenario(t, classical), 6), shards(t, testkit.Scenario(t, classical, "simulation.seed=2"), 6)
	path := func(dir string, i int) string { return filepath.Join(dir, Shard{i, 6}.File()) }
	damaged := testkit.Must(os.ReadFile(path(dir, 3)))(t)
	damaged[len(damaged)/2] ^= 1
	testkit.Check(t, errors.Join(
		os.Remove(path(dir, 1)), os.Link(path(dir, 2), filepath.Join(dir, "copy.shard")), os.WriteFile(path(dir, 3), damaged, 0o644), os.Rename(path(other, 4), path(dir, 4)),
	))
	_, err := Merge(t.Context(), dir, Options{})
	testkit.Mentions(t, err, "missing: 1,3-4", "shard 2 is repeated", "0003-of-0006.shard is damaged", "0004-of-0006.shard is foreign: its seed is 2, not 1")
}

func TestInterruptedAndExtendedRunsGiveTheSameBytes(t *testing.T) {
	t.Parallel()
	s := testkit.Scenario(t, mixed)
	want, options := entries(t, run(t, s, Options{})), Options{Dir: t.TempDir(), Resume: true, CheckpointEvery: time.Millisecond}
	run(t, testkit.Scenario(t, mixed, "simulation.paths=3001"), options)
	ended, cancel := context.WithCancel(t.Context())
	c := testkit.Must(Prepare(ended, s, options))(t)
	cancel()
	if r, err := c.Run(ended); !errors.Is(err, ErrInterrupted) || !r.Run.Partial {
		t.Errorf("an interrupted run gives %v", err)
	}
	if entries(t, run(t, s, options)) != want {
		t.Error("the extended run gives another result")
	}
	_, err := try(t.Context(), testkit.Scenario(t, mixed, "simulation.paths=3001"), options)
	testkit.Mentions(t, err, "already holds")
}

func TestCheckpointOfAnotherRunIsRefusedWithTheDifference(t *testing.T) {
	t.Parallel()
	options, listing := Options{Dir: t.TempDir(), Resume: true}, filepath.Join(t.TempDir(), "claims.csv")
	load := func(claims string, settings ...string) *scenarios.Scenario {
		testkit.Check(t, os.WriteFile(listing, []byte("Amount\n"+claims), 0o644))
		return testkit.Scenario(t, classical, append(settings, "claims.severity={type: empirical, file: '"+listing+"'}")...)
	}
	run(t, load("1\n2\n"), options)
	for said, s := range map[string]*scenarios.Scenario{
		"its seed is 1, not 5": load("1\n2\n", "simulation.seed=5"), "its surplus.initial is 4, not 6": load("1\n2\n", "surplus.initial=6"), "other claims": load("1\n3\n"),
	} {
		_, err := try(t.Context(), s, options)
		testkit.Mentions(t, err, said)
	}
}

// The files in testdata/format1 were written by the first release. They are never
// made again: a later format gets a folder of its own, and a migration.
func TestFormat1StillOpens(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	testkit.Check(t, os.CopyFS(dir, os.DirFS("testdata/format1")))
	content := testkit.Must(os.ReadFile(filepath.Join(dir, "result.json")))(t)
	stored := testkit.Must(ReadResult("result.json", bytes.NewReader(content)))(t)
	var again bytes.Buffer
	if testkit.Check(t, stored.WriteJSON(&again)); !bytes.Equal(again.Bytes(), content) {
		t.Error("the stored result does not open whole")
	}
	s := testkit.Must(scenarios.Load(filepath.Join(dir, "scenario.yaml")))(t)
	results := map[string]*Result{
		"the scenario":   run(t, s, Options{}),
		"the shards":     testkit.Must(Merge(t.Context(), dir, Options{}))(t),
		"the checkpoint": run(t, s, Options{Dir: dir, Resume: true}),
	}
	for from, r := range results {
		if slices.Contains(r.Remarks, earlierStreams) == (from == "the scenario") {
			t.Errorf("%s: the remarks are %q", from, r.Remarks)
		}
		for i, e := range stored.Results {
			for name, want := range e.Simulated {
				testkit.Near(t, from+": "+string(name), r.Results[i].Simulated[name].Value, want.Value, 1e-3*want.Stderr)
			}
		}
	}
}

func TestReadResultRefusesWhatIsNotOne(t *testing.T) {
	for content, said := range map[string]string{
		"": "not a ruinsim result", "{\n\"format\": 1,\n oops": "r.json:3", `{"format": 2, "results": []}`: "later release", `{"format": 1, "results": [null]}`: "incomplete",
	} {
		_, err := ReadResult("r.json", strings.NewReader(content))
		testkit.Mentions(t, err, said)
	}
}
