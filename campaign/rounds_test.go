package campaign

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
)

// toPrecision has jobs that stop in the first round, in a later one, and at the cap; and a curve.
const toPrecision = `claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.2}
surplus: {initial: {each: [0, 4, 40]}}
programs:
  - {name: gross}
  - {name: best, treaties: [{type: excess_of_loss, retention: {between: [1, 9]}, premium: {loading: 0.3}}], optimize: {maximize: adjustment_coefficient, paths: 2000}}
simulation: {horizon: 2, steps: 2, paths: 600001, precision: {quantity: ruin_probability, relative_error: 0.02}}`

func runRound(t *testing.T, s *scenarios.Scenario, dir string, count int) (*Result, error) {
	t.Helper()
	for i := count; i >= 1; i-- {
		run(t, s, Options{Dir: dir, Shard: Shard{i, count}, Resume: true})
	}
	return Merge(t.Context(), dir, Options{Notify: func(message string) { t.Errorf("the merge says %q", message) }})
}

func TestRoundsGiveWhatOneRunGives(t *testing.T) {
	t.Parallel()
	s, dir := testkit.Scenario(t, toPrecision), t.TempDir()
	want := run(t, s, Options{})
	if r := want.Results; r[0].Paths >= firstRoundPaths || r[2].Paths <= firstRoundPaths || r[2].Paths >= r[4].Paths {
		t.Fatalf("the jobs stop at %d, %d and %d paths, which tests too little", r[0].Paths, r[2].Paths, r[4].Paths)
	}
	for round := 1; ; round++ {
		got, err := runRound(t, s, dir, 1+2*round) // the number of shards may change between rounds
		if errors.Is(err, ErrAnotherRound) && round < 4 {
			continue
		}
		if testkit.Check(t, err); round == 1 || entries(t, got) != entries(t, want) {
			t.Errorf("%d rounds give another result than one run, or there was only one", round)
		}
		return
	}
}

func TestARoundTakesOnlyItsOwnShards(t *testing.T) {
	t.Parallel()
	s, dir, first := testkit.Scenario(t, toPrecision), t.TempDir(), Shard{1, 1}
	run(t, s, Options{Dir: dir, Shard: first})
	path := filepath.Join(dir, first.File())
	old := testkit.Must(os.ReadFile(path))(t)
	if _, err := Merge(t.Context(), dir, Options{}); !errors.Is(err, ErrAnotherRound) {
		t.Fatalf("the first round gives %v", err)
	}
	testkit.Check(t, os.WriteFile(path, old, 0o666))
	if testkit.Must(first.Done(dir, s, Options{}))(t) {
		t.Error("a shard of the last round counts as done")
	}
	_, err := Merge(t.Context(), dir, Options{})
	testkit.Mentions(t, err, "no shard of round 2")
	_, err = try(t.Context(), testkit.Scenario(t, toPrecision, "simulation.seed=2"), Options{Dir: dir, Shard: first})
	testkit.Mentions(t, err, "round.plan is of another campaign: its seed is 1, not 2")

	run(t, s, Options{Dir: dir, Shard: first})
	testkit.Check(t, os.Remove(filepath.Join(dir, roundFile)))
	_, err = Merge(t.Context(), dir, Options{})
	testkit.Mentions(t, err, "round.plan holds the earlier rounds")
}
