package campaign

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

const twoLines = `lines:
  - {name: motor, claims: {arrivals: {type: poisson, rate: 12}, severity: {type: exponential, mean: 1}}, premium: {loading: 0.2}}
  - {name: fire, claims: {arrivals: {type: poisson, rate: 1}, severity: {type: pareto, shape: 1.8, scale: 3}}, premium: {rate: 6}}
surplus: {initial: 10}
programs: [{name: net, treaties: [{type: tower, covers: [fire], layers: [{retention: 4, limit: 4, premium: {rate: 1}}, {retention: 8, premium: {rate: 2}}]}]}]
simulation: {steps: 2, paths: 3001, level: 0.9, return_periods: [10]}
`

func TestACompanysShardsMergeToTheSameBytesWithoutItsTables(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	testkit.Check(t, os.WriteFile(filepath.Join(home, "years.csv"), []byte("year,loss\n1,5\n1,9\n4,20\n"), 0o600))
	const storms = "events: [{name: storm, years: {file: years.csv, count: 6}, losses: [{line: fire, share: 1}, {line: motor, share: 0.2}]}]"
	s := testkit.Must(scenarios.Read("company.yaml", strings.NewReader(twoLines+storms), home))(t)
	want, dir := entries(t, run(t, s, Options{})), shards(t, s, 3)
	testkit.Check(t, os.RemoveAll(home))
	if entries(t, testkit.Must(Merge(t.Context(), dir, Options{}))(t)) != want {
		t.Error("3 shards give another result")
	}
}

func TestExhibitsAreCheckedAndSurviveALongSweepAndStorage(t *testing.T) {
	t.Parallel()
	var stored bytes.Buffer
	r := run(t, testkit.Scenario(t, twoLines, "surplus.initial={from: 1, to: 30, step: 1}"), Options{})
	testkit.Check(t, r.WriteJSON(&stored))
	last := testkit.Must(ReadResult("result.json", &stored))(t)
	for e, err := range last.Entries() {
		testkit.Check(t, err)
		for i, exhibit := range e.Exhibits() {
			if len(exhibit.Simulated) == 0 || e.Point["surplus.initial"] == 1 && i < 2 && (len(exhibit.Checks) == 0 || exhibit.Checks[0].Verdict != Agrees) {
				t.Fatalf("at %v, exhibit %d is %+v", e.Point, i, exhibit)
			}
		}
		// The line "fire" has no variance, and so no correlation.
		if len(e.Exhibits()) != 6 || *e.Correlations[0][0] != 1 || e.Correlations[0][1] != nil || e.Notes[CorrelationsTopic] == "" {
			t.Fatalf("at %v there are %d exhibits, and the correlations %v", e.Point, len(e.Exhibits()), e.Correlations)
		}
	}
}

func TestALossModelSaysNothingOfSurplusOrRuin(t *testing.T) {
	t.Parallel()
	const losses = `claims: {arrivals: {type: poisson, rate: 5}, severity: {type: exponential, mean: 2}}
programs: [{name: net, treaties: [{type: excess_of_loss, retention: 3}]}]
simulation: {paths: 3000}`
	e := run(t, testkit.Scenario(t, losses), Options{}).Results[0]
	for _, q := range quantity.All() {
		_, simulated := e.Simulated[q.Name]
		_, solved := e.Analytic[q.Name]
		if want := quantity.OfLossModel(q.Name); simulated != want || solved && !want {
			t.Errorf("%s: simulated is %t, and solved %t", q.Name, simulated, solved)
		}
	}
	if _, priced := e.Treaties[0].Simulated[quantity.PremiumMean]; priced || e.Fan != nil || len(e.Losses) != 6 {
		t.Errorf("it has a premium (%t) or a fan, or lacks return periods: %+v", priced, e)
	}
}

func TestARateFactorThatCouldExhaustMemoryIsBadInput(t *testing.T) {
	_, err := Prepare(t.Context(), testkit.Scenario(t, twoLines,
		"factors.variables=[{name: wild, law: {type: pareto, shape: 1.1, scale: 1}}]", "lines.motor.claims.rate_factor=wild"), Options{})
	testkit.Mentions(t, err, "test.yaml:", `"wild" is too heavy`)
}

func TestAnExhibitCanBeOptimisedAndReachAPrecision(t *testing.T) {
	t.Parallel()
	// The least deviation is at the least retention.
	e := run(t, testkit.Scenario(t, twoLines,
		"programs.0.treaties=[{type: excess_of_loss, retention: {between: [2, 6]}, premium: {rate: 1}}]",
		"programs.0.optimize={minimize: net_claims_sd, by: simulation, paths: 1000}",
		"simulation.paths=1e6", "simulation.precision={quantity: net_claims_tail_mean, relative_error: 0.01}"), Options{}).Results[0]
	if tail := e.Simulated[quantity.NetClaimsTailMean]; e.Optimum.Values[0] != 2 || e.Paths >= 1e6 || !(tail.Stderr <= 0.01*tail.Value) {
		t.Errorf("the retention is %v, and after %d paths the tail mean is %+v", e.Optimum.Values, e.Paths, tail)
	}
}
