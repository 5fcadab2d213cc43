package campaign

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// An expectation is a value that was computed without ruinsim.
type expectation struct {
	By, Program, Quantity string
	Point                 scenarios.Point
	Value, Tolerance      float64
	MaxRelativeError      float64 `json:"max_relative_error"`
	Absent                bool
}

// field follows a path such as treaties.0.retention into JSON.
func field(t *testing.T, encoded json.RawMessage, path []string) (x float64) {
	t.Helper()
	if len(path) == 0 {
		testkit.Check(t, json.Unmarshal(encoded, &x))
		return x
	}
	var list []json.RawMessage
	if i, err := strconv.Atoi(path[0]); err == nil && json.Unmarshal(encoded, &list) == nil {
		return field(t, list[i], path[1:])
	}
	var keys map[string]json.RawMessage
	testkit.Check(t, json.Unmarshal(encoded, &keys))
	return field(t, keys[path[0]], path[1:])
}

func (x expectation) check(t *testing.T, r *Result) {
	t.Helper()
	e := r.Results[slices.IndexFunc(r.Results, func(e *Entry) bool {
		for path, value := range x.Point {
			if e.Point[path] != value {
				return false
			}
		}
		return x.Program == "" || x.Program == e.Program
	})]
	what, name := fmt.Sprint(x.By, " ", x.Program, x.Point, " ", x.Quantity), quantity.Name(x.Quantity)
	solved, has := e.Analytic[name]
	got, room := solved.Value, x.Tolerance
	if x.By == "run" {
		simulated, ok := e.Simulated[name]
		if got, room, has = simulated.Value, room+4.5*simulated.Stderr, ok; x.MaxRelativeError > 0 && simulated.Stderr > x.MaxRelativeError*x.Value {
			t.Errorf("%s has the standard error %g", what, simulated.Stderr)
		}
	}
	switch {
	case strings.Contains(x.Quantity, "."):
		testkit.Near(t, what, field(t, testkit.Must(json.Marshal(e))(t), strings.Split(x.Quantity, ".")), x.Value, x.Tolerance)
	case has == x.Absent || x.Absent && e.Notes[Topic(name)] == "":
		t.Errorf("%s: present is %v, with the note %q", what, has, e.Notes[Topic(name)])
	case has:
		testkit.Near(t, what, got, x.Value, room)
	}
}

func TestReferenceCases(t *testing.T) {
	t.Parallel()
	for _, path := range testkit.Must(filepath.Glob("testdata/cases/*.json"))(t) {
		var cases []struct {
			ID       string
			Scenario json.RawMessage
			Expect   []expectation
		}
		testkit.Check(t, json.Unmarshal(testkit.Must(os.ReadFile(path))(t), &cases))
		for i, c := range cases {
			t.Run(c.ID, func(t *testing.T) {
				// Every formula is checked, and a third of the simulations.
				results := map[string]*Result{"solve": solve(t, string(c.Scenario))}
				for _, x := range c.Expect {
					if x.By == "run" && results["run"] == nil && i%3 == 0 {
						results["run"] = run(t, testkit.Scenario(t, string(c.Scenario)), Options{})
					}
					if r := results[x.By]; r != nil {
						x.check(t, r)
					}
				}
			})
		}
	}
}
