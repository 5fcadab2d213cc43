// Package testkit holds what the tests of several packages share.
package testkit

import (
	"bytes"
	"encoding/json"
	"flag"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/treaty"
)

var update = flag.Bool("update", false, "rewrite the golden files, and the parts of the docs that are generated")

// Golden fails the test unless a file holds what it got. With -update it writes the file.
func Golden(t *testing.T, path string, got []byte) {
	t.Helper()
	if *update {
		Check(t, os.WriteFile(path, got, 0o644))
	}
	if want := Must(os.ReadFile(path))(t); !bytes.Equal(got, want) {
		t.Errorf("%s is out of date; if the change is meant, run this test with -update", path)
	}
}

// Generated is Golden for the part of a document between <!-- name --> and <!-- end -->.
func Generated(t *testing.T, path, name, got string) {
	t.Helper()
	before, rest, opens := strings.Cut(string(Must(os.ReadFile(path))(t)), "<!-- "+name+" -->\n")
	_, after, closes := strings.Cut(rest, "<!-- end -->")
	if !opens || !closes {
		t.Fatalf("%s has no part %q", path, name)
	}
	Golden(t, path, []byte(before+"<!-- "+name+" -->\n"+got+"<!-- end -->"+after))
}

// Check stops the test at an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Must returns what gives the value to a test, or stops it at the error.
func Must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		Check(t, err)
		return value
	}
}

// Near fails the test unless got is within an absolute tolerance of want.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.12g, want %.12g within %.3g", what, got, want, tolerance)
	}
}

// Mentions fails the test unless there is an error, and it has each of some words.
func Mentions(t testing.TB, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got the error %v, want one that says %q", err, word)
		}
	}
}

// Scenario reads one from text.
func Scenario(t testing.TB, content string, settings ...string) *scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Read("test.yaml", strings.NewReader(content), ".", settings...)
	if err != nil {
		t.Fatalf("%v, in\n%s", err, content)
	}
	return s
}

// Models prices every case of a scenario.
func Models(t testing.TB, content string, settings ...string) (models []*treaty.Model) {
	t.Helper()
	for _, c := range Scenario(t, content, settings...).Cases {
		models = append(models, Must(c.Model())(t))
	}
	return models
}

// Examples returns one use, as JSON, of each type of a noun of the format, such as
// "severity". A type that is added to the format is so added to the shared tests.
func Examples(noun string) (examples []string) {
	var schema struct {
		Definitions map[string]struct {
			AnyOf []struct{ Examples []json.RawMessage }
		}
	}
	if err := json.Unmarshal(scenarios.Schema(), &schema); err != nil {
		panic(err)
	}
	for _, member := range schema.Definitions[noun].AnyOf {
		if example := strings.Join(strings.Fields(string(member.Examples[0])), " "); !strings.Contains(example, `"file"`) {
			examples = append(examples, example)
		}
	}
	return examples
}
