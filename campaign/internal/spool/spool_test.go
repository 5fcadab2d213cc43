package spool

import (
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

type sample struct {
	Flag   bool
	Whole  int64
	Pair   [2]float64
	Text   string
	Maybe  []*float64
	Lines  map[string][]float64
	Nested []sample
}

func TestValuesComeBackAsTheyWere(t *testing.T) {
	dir := t.TempDir()
	s := New[sample](dir)
	s.limit = 60
	values := []sample{
		{},
		{Maybe: []*float64{}, Lines: map[string][]float64{}},
		{Flag: true, Whole: -3, Pair: [2]float64{math.Inf(1), 0.1}, Maybe: []*float64{nil, new(0.0)}},
		{Text: "é", Lines: map[string][]float64{"nil": nil, "empty": {}, "é": {1, 2}}, Nested: []sample{{Whole: 1}}},
		{Text: strings.Repeat("long", mostWordBytes)},
		{},
	}
	var refs []Ref
	for _, v := range values {
		refs = append(refs, testkit.Must(s.Put(&v))(t))
	}
	if s.file == nil || len(s.memory) == 0 {
		t.Fatal("the test must use both memory and the file")
	}
	for i, ref := range refs {
		if got := testkit.Must(s.Get(ref))(t); !reflect.DeepEqual(*got, values[i]) {
			t.Errorf("value %d has changed", i)
		}
	}
	testkit.Check(t, s.Close())
	if _, err := s.Get(refs[0]); err == nil || len(testkit.Must(os.ReadDir(dir))(t)) > 0 {
		t.Error("a closed spool still holds something")
	}
}
