package campaign

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/ruinsim/ruinsim/campaign/internal/disk"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

// wide has more entries than are detailed, with two books, an optimum, and cases that are the same.
const wide = `claims: {arrivals: {type: poisson, rate: {each: [1, 2]}}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.2}
surplus: {initial: {each: [0, 3]}}
programs:
  - {name: gross}
  - {name: share, treaties: [{type: quota_share, retained: {each: [0.5, 0.7, 1]}, premium: {loading: 0.2}}]}
  - {name: best, treaties: [{type: excess_of_loss, retention: {between: [1, 9]}, premium: {loading: 0.3}}], optimize: {maximize: adjustment_coefficient}}
simulation: {steps: 2, paths: 5000}`

func written(t *testing.T, r *Result) string {
	t.Helper()
	var b bytes.Buffer
	r.Run = RunInfo{Threshold: r.Run.Threshold}
	testkit.Check(t, r.WriteJSON(&b))
	return b.String()
}

func TestAStreamedResultIsTheSame(t *testing.T) {
	t.Parallel()
	s, streamed := testkit.Scenario(t, wide), Options{Streamed: true}
	whole := run(t, s, Options{})
	text := written(t, whole)
	utf16 := testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))(t)
	for from, pair := range map[string][2]*Result{
		"a run":    {whole, run(t, s, streamed)},
		"a merge":  {whole, testkit.Must(Merge(t.Context(), shards(t, s, 2), streamed))(t)},
		"a file":   {whole, testkit.Must(streamResult("r.json", strings.NewReader(text), t.TempDir()))(t)},
		"UTF-16":   {whole, testkit.Must(streamResult("r.json", strings.NewReader(utf16), t.TempDir()))(t)},
		"formulas": {solve(t, wide), testkit.Must(Solve(t.Context(), s, streamed))(t)},
	} {
		want, got := pair[0], pair[1]
		if got.Results != nil || written(t, got) != written(t, want) || !reflect.DeepEqual(got.counts(), want.counts()) {
			t.Errorf("from %s the result is not streamed, or is another", from)
		}
		testkit.Check(t, got.Close())
		if got.WriteJSON(new(bytes.Buffer)) == nil {
			t.Errorf("from %s a closed result is written", from)
		}
	}
}

// A spool would drop an unexported field, and cannot hold an interface or a function.
func TestARecordIsPlainData(t *testing.T) {
	seen := map[reflect.Type]bool{}
	var walk func(path string, of reflect.Type)
	walk = func(path string, of reflect.Type) {
		if seen[of] {
			return
		}
		seen[of] = true
		switch of.Kind() {
		case reflect.Interface, reflect.Func, reflect.Chan:
			t.Errorf("%s is a %v", path, of)
		case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
			walk(path, of.Elem())
		case reflect.Struct:
			for field := range of.Fields() {
				if !field.IsExported() {
					t.Errorf("%s.%s is not exported", path, field.Name)
				}
				walk(path+"."+field.Name, field.Type)
			}
		}
	}
	walk("record", reflect.TypeFor[record]())
}

func TestALargeSweepLetsGoOfItsModelsAndEntries(t *testing.T) {
	t.Parallel()
	s := testkit.Scenario(t, classical, "surplus.initial={from: 0, to: 21, step: 0.01}")
	options := Options{Streamed: true, Formulas: []quantity.Name{quantity.LundbergBound}}
	c := testkit.Must(Prepare(t.Context(), s, options))(t)
	testkit.Check(t, c.solve(t.Context(), 0))
	holds := func(j *job) bool { return j.model != nil || j.entry != nil || j.solved != nil }
	if slices.ContainsFunc(c.jobs[keptModels:], holds) {
		t.Error("a job holds on to its model or its entry")
	}
	count := 0
	for e, err := range c.result(false).Entries() {
		testkit.Check(t, err)
		want := math.Exp(-float64(count) / 100 / 6) // the adjustment coefficient is 0.2 / 1.2
		testkit.Near(t, e.Point.String(), e.Analytic[quantity.LundbergBound].Value, want, 1e-9)
		count++
	}
	if count != 2101 {
		t.Errorf("there are %d entries", count)
	}
}

func TestOnlyALargeFileIsStreamed(t *testing.T) {
	t.Parallel()
	r, path := solve(t, classical), filepath.Join(t.TempDir(), "result.json")
	for _, padding := range []int{0, leastStreamed} {
		r.Name = strings.Repeat("x", padding)
		want := written(t, r)
		testkit.Check(t, os.WriteFile(path, []byte(want), 0o666))
		got := testkit.Must(OpenResult(path))(t)
		if written(t, got) != want || (got.Results == nil) != (padding > 0) {
			t.Errorf("with a name of %d letters the result is another, or of the wrong kind", padding)
		}
		testkit.Check(t, got.Close())
	}
}

func TestStreamingRefusesWhatIsNoResult(t *testing.T) {
	for content, said := range map[string]string{
		"":                                   "not a ruinsim result",
		"[1]":                                "not a ruinsim result",
		`{"format": 2, "results": [3]}`:      "later release",
		`{"format": 1, "results": [{}, 3]}`:  "entry 2",
		`{"format": 1, "results": [null]}`:   "incomplete",
		`{"format": 1, "results": [{}`:       "not a ruinsim result",
		`{"format": 1, "results": [{}]} {} `: "past its end",
	} {
		_, err := streamResult("r.json", strings.NewReader(content), t.TempDir())
		testkit.Mentions(t, err, said)
	}
}

func TestWhatCannotFitIsRefusedBeforehand(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	if free, known := disk.Free(dir); !known || free == 0 {
		t.Errorf("a folder yet to be made has %d bytes free", free)
	}
	freeBytes = func(string) (uint64, bool) { return 1e6, true }
	defer func() { freeBytes = disk.Free }()
	options := Options{Streamed: true, Dir: dir}
	_, err := Prepare(t.Context(), testkit.Scenario(t, wide, "simulation.steps=1000"), options)
	testkit.Mentions(t, err, "36 results need at least", "0.001 GB free")
	testkit.Must(Prepare(t.Context(), testkit.Scenario(t, wide), options))(t)
	if _, err := os.Stat(dir); err == nil {
		t.Error("preparing has made the folder")
	}
}

func TestEveryPhaseIsAnnouncedAndCanBeInterrupted(t *testing.T) {
	t.Parallel()
	s := testkit.Scenario(t, mixed)
	for _, phase := range []string{"searching for the optima", "making the tables", "solving the formulas", "simulating"} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := try(ctx, s, Options{Activity: func(a Activity) {
			if a.Name == phase {
				cancel()
			}
		}})
		if cancel(); !errors.Is(err, ErrInterrupted) {
			t.Errorf("an interruption while %s gives %v", phase, err)
		}
	}
}
