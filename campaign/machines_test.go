package campaign

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/campaign/internal/archive"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// shardElsewhere writes a shard as a machine would whose search ended elsewhere.
func shardElsewhere(t *testing.T, s *scenarios.Scenario, dir string, shard Shard, change func(*Optimum)) {
	t.Helper()
	options := Options{Dir: t.TempDir(), Shard: shard}
	h := testkit.Must(Prepare(t.Context(), s, options))(t).header()
	change(h.Optima[0])
	testkit.Check(t, shareOptima(options.Dir, h))
	run(t, s, options)
	stored := testkit.Must(readHeader(filepath.Join(options.Dir, shard.File()), shardKind))(t)
	if !slices.Equal(stored.Optima[0].Values, h.Optima[0].Values) {
		t.Error("the shard did not take the optima in its folder")
	}
	testkit.Check(t, os.Rename(filepath.Join(options.Dir, shard.File()), filepath.Join(dir, shard.File())))
}

func TestShardsWithOtherOptimaMerge(t *testing.T) {
	t.Parallel()
	s := testkit.Scenario(t, mixed)
	want := run(t, s, Options{})
	for name, c := range map[string]struct {
		change func(*Optimum)
		redone bool
	}{
		"the same to 8 digits": {func(o *Optimum) { o.Values[0] *= 1 + 1e-8 }, false},
		"another":              {func(o *Optimum) { o.Values[0] *= 1.5 }, true},
		"a shorter curve":      {func(o *Optimum) { o.Curves[0].Simulated = o.Curves[0].Simulated[:2] }, true},
		"none":                 {func(o *Optimum) { *o = Optimum{Goal: o.Goal, Free: o.Free} }, true},
	} {
		dir, redone := shards(t, s, 5), false
		shardElsewhere(t, s, dir, Shard{1, 5}, c.change)
		got := testkit.Must(Merge(t.Context(), dir, Options{Notify: func(string) { redone = true }}))(t)
		if redone != c.redone || redone && entries(t, got) != entries(t, want) {
			t.Errorf("with %s as the optimum, the merge gives another result, or redone is %v", name, redone)
		}
		alike(t, name, got, want, 0.01)
	}
}

// alike wants every path and every estimate of a result, within some of its standard errors.
func alike(t *testing.T, what string, got, want *Result, errors float64) {
	t.Helper()
	for i, e := range want.Results {
		if got.Results[i].Paths != e.Paths {
			t.Errorf("%s: entry %d has %d paths, not %d", what, i, got.Results[i].Paths, e.Paths)
		}
		for name, w := range e.Simulated {
			g, ok := got.Results[i].Simulated[name]
			if !ok || math.Abs(g.Value-w.Value) > errors*w.Stderr+1e-9*math.Abs(w.Value) {
				t.Errorf("%s: entry %d has %s %v, not %v ± %v", what, i, name, g.Value, w.Value, w.Stderr)
			}
		}
	}
}

// restamp rewrites a file as a release with another version of the streams would have.
func restamp(t *testing.T, path, kind string, h *header, stream int) {
	t.Helper()
	a := testkit.Must(archive.Open(path, kind))(t)
	var records [][]byte
	for record := testkit.Must(a.Next())(t); len(record) > 0; record = testkit.Must(a.Next())(t) {
		if stored := new(header); json.Unmarshal(record, stored) == nil && stored.Packed != nil {
			stored.Stream = stream
			record = testkit.Must(json.Marshal(stored))(t)
		}
		records = append(records, []byte(strings.ReplaceAll(string(record), h.digest(h.Stream), h.digest(stream))))
	}
	a.Close()
	testkit.Check(t, archive.Write(path, kind, func(add func([]byte) error) error {
		for _, record := range records {
			testkit.Check(t, add(record))
		}
		return nil
	}))
}

func TestEarlierStreamsMergeAndResumeWithANote(t *testing.T) {
	t.Parallel()
	s := testkit.Scenario(t, classical, "simulation.paths=20000")
	h, want := newHeader(s, Options{}), run(t, s, Options{})
	noted := func(what string, r *Result) {
		t.Helper()
		if alike(t, what, r, want, 0); !slices.Contains(r.Remarks, earlierStreams) || len(want.Remarks) > 0 {
			t.Errorf("%s: the remarks are %q", what, r.Remarks)
		}
	}
	dir := shards(t, s, 2)
	first := filepath.Join(dir, Shard{1, 2}.File())
	restamp(t, first, shardKind, h, sim.StreamVersion-1)
	noted("merged", testkit.Must(Merge(t.Context(), dir, Options{}))(t))
	restamp(t, first, shardKind, h, sim.StreamVersion+1)
	_, err := Merge(t.Context(), dir, Options{})
	testkit.Mentions(t, err, "this ruinsim knows up to version")

	options := Options{Dir: t.TempDir(), Resume: true}
	run(t, testkit.Scenario(t, classical, "simulation.paths=9000"), options)
	store := options.checkpoint(h)
	for _, name := range []string{headerFile, store.batchFile(span{})} {
		restamp(t, store.path(name), checkpointKind, h, sim.StreamVersion-1)
	}
	noted("resumed", run(t, s, options))
	noted("resumed again", run(t, s, options))
	restamp(t, store.path(headerFile), checkpointKind, h, sim.StreamVersion+1)
	_, err = try(t.Context(), s, options)
	testkit.Mentions(t, err, "random streams are of version")
}

// The shares of 21 blocks end just on their edges, where the last bit of the cost would decide.
func TestSharesDoNotDependOnTheLastBitsOfTheClaims(t *testing.T) {
	c := testkit.Must(Prepare(t.Context(), testkit.Scenario(t, classical, "claims.arrivals.rate=0.7", "simulation.paths=86016"), Options{}))(t)
	shares := func() (all []span) {
		for i := range 21 {
			all = append(all, c.share(c.allSpans(), Shard{i + 1, 21})...)
		}
		return all
	}
	want := shares()
	for range 20 {
		if c.jobs[0].claims = math.Nextafter(c.jobs[0].claims, 1); !slices.Equal(shares(), want) {
			t.Fatalf("with %v claims the shares are others", c.jobs[0].claims)
		}
	}
}
