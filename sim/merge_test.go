package sim

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

const mergedBook = `claims: {arrivals: {type: poisson, rate: 10}, severity: {type: gamma, shape: 2, scale: 1}}
premium: {loading: 0.3}
surplus: {initial: 8}
risk_aversion: 0.02
simulation: {horizon: 2, level: 0.9}
programs: [{name: net, treaties: [{type: excess_of_loss, retention: 3, premium: {loading: 0.2}}]}]`

const mergedLine = "claims: {arrivals: {type: poisson, rate: 5}, severity: {type: gamma, shape: 2, scale: 1}}, premium: {loading: 0.3}"

// mergedCases between them fill every part of a tally. Add one for a part that none fills.
var mergedCases = [][]string{
	{"name=plain"},
	{"claims.arrivals.rate=0.5", "surplus.initial=1"},
	{"claims.severity={type: discrete, values: [1, 2, 5], probs: [0.5, 0.3, 0.2]}"},
	{"dividends={type: barrier, level: 20, discount: 1}"},
	{"injections={discount: 1}", "penalty=deficit"},
	{"surplus.grace=0.1"},
	{"lines=[{name: a, " + mergedLine + "}, {name: b, " + mergedLine + "}]", "claims=null", "premium=null"},
}

// halves returns a batch, and what gives the two halves of its paths. The second is counted on
// the frames of another pilot, if elsewhere is set.
func halves(t *testing.T, settings []string) (*Batch, func(elsewhere bool) (first, second *Tally)) {
	t.Helper()
	models := testkit.Models(t, mergedBook, settings...)
	var exhibits *ExhibitOptions
	if models[0].Plan.Book.Company != nil {
		exhibits = &ExhibitOptions{ReturnPeriods: []float64{20}}
	}
	b := testkit.Must(NewBatch(Options{Seed: 1, Steps: 3, Exhibits: exhibits, Ultimate: settings[0] == "name=plain"}, models...))(t)
	other := *b
	other.frames = testkit.Must(NewBatch(Options{Seed: 2, Steps: 3, Exhibits: exhibits}, models...))(t).frames
	half := func(by *Batch, from int64) *Tally {
		tally := new(Tally)
		by.Advance(t.Context(), []*Tally{tally}, from, from+halfPaths, nil)
		return tally
	}
	first := half(b, 0)
	seconds := map[bool]*Tally{false: half(b, halfPaths), true: half(&other, halfPaths)}
	return b, func(elsewhere bool) (_, _ *Tally) { return stored(t, first), stored(t, seconds[elsewhere]) }
}

const halfPaths = 4096

// figures returns every number in a value, by its path.
func figures(all map[string]float64, path string, v reflect.Value) map[string]float64 {
	switch {
	case v.CanFloat():
		all[path] = v.Float()
	case v.Kind() == reflect.Pointer && !v.IsNil():
		figures(all, path, v.Elem())
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		for i := range v.Len() {
			figures(all, fmt.Sprint(path, ".", i), v.Index(i))
		}
	case v.Kind() == reflect.Map:
		for key, value := range v.Seq2() {
			figures(all, fmt.Sprint(path, ".", key), value)
		}
	case v.Kind() == reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				figures(all, path+"."+field.Name, value)
			}
		}
	}
	return all
}

func merged(t *testing.T, b *Batch, first, second *Tally) *Result {
	t.Helper()
	testkit.Check(t, b.Merge(0, first, second))
	return b.Result(0, first)
}

// sameFigures wants each figure that a result has to be that of the same paths counted on one frame:
// to rounding if it comes from sums, and within a bin or so if it comes from a histogram.
func sameFigures(t *testing.T, what string, got, want *Result) (count int) {
	t.Helper()
	wanted := figures(map[string]float64{}, "", reflect.ValueOf(want))
	spread := want.Estimates[quantity.TerminalSD].Value
	for path, x := range figures(map[string]float64{}, "", reflect.ValueOf(got)) {
		has := func(words ...string) bool {
			return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(path, word) })
		}
		tolerance := 1e-9 * (1 + math.Abs(x))
		switch {
		case has(".Final.", ".Curve"):
			continue // their points follow the quantiles, or the floors
		case has("Quantiles", "Surviving"):
			tolerance = 0.08 * spread
		case has("at_risk", "capital", "tail_", "Losses"):
			tolerance = 0.003 * spread
		}
		if w, ok := wanted[path]; !ok || !(math.Abs(x-w) <= tolerance) {
			t.Errorf("%s: %s is %v, not %v", what, path, x, w)
		}
		count++
	}
	return count
}

func TestTalliesOnOtherFramesMergeAndGoOn(t *testing.T) {
	t.Parallel()
	for _, settings := range mergedCases {
		b, count := halves(t, settings)
		first, second := count(false)
		want := merged(t, b, first, second)
		all := sameFigures(t, "itself", want, want)
		first, second = count(true)
		if first.Merge(second) == nil {
			t.Fatalf("%s: the frames are the same", settings)
		}
		if sameFigures(t, settings[0]+", merged", merged(t, b, first, second), want) != all {
			t.Errorf("%s: the merge has lost figures", settings)
		}
		_, second = count(true)
		b.Advance(t.Context(), []*Tally{second}, 0, halfPaths, nil)
		if sameFigures(t, settings[0]+", continued", b.Result(0, second), want) != all {
			t.Errorf("%s: going on has lost figures", settings)
		}
	}
}

// firstFields are those that the first release stored, by type. The list never changes.
var firstFields = map[string]string{
	"Sums": "Frame Paths AtSteps Negative ReinsurerFails EitherFails RuinedIn DateSums Bands Terminal Ceded RuinTime " +
		"Deficit Dividends Utility Loss Need Beyond UltimateRuin UltimateDividends RareRuin",
	"Frame":     "Dates Loss Need Ceded Dividends Floor LossFloor Worst",
	"Axis":      "Centre Scale Inverse",
	"Band":      "Counts Min Max",
	"Histogram": "Row",
	"Moments":   "Powers",
	"Weights":   "Values Cut",
}

// age clears every field that the first release did not have.
func age(v reflect.Value) {
	if v.Kind() == reflect.Slice {
		for i := range v.Len() {
			age(v.Index(i))
		}
	}
	if known, listed := firstFields[v.Type().Name()]; listed {
		for field, value := range v.Fields() {
			if slices.Contains(strings.Fields(known), field.Name) {
				age(value)
			} else if field.IsExported() {
				value.SetZero()
			}
		}
	}
}

// stored returns a tally as it is read back.
func stored(t *testing.T, tally *Tally) *Tally {
	t.Helper()
	read := new(Tally)
	testkit.Check(t, read.UnmarshalBinary(testkit.Must(tally.MarshalBinary())(t)))
	return read
}

// aged returns a tally as the first release would have stored it.
func aged(t *testing.T, tally *Tally) *Tally {
	t.Helper()
	old := stored(t, tally)
	age(reflect.ValueOf(&old.sums).Elem())
	return stored(t, old)
}

// A part that only some of the paths have may be left out of the result, but must not be wrong.
func TestTalliesThatLackPartsGiveNoWrongFigure(t *testing.T) {
	t.Parallel()
	for _, settings := range mergedCases {
		if strings.HasPrefix(settings[0], "lines=") { // the first release had none
			continue
		}
		b, count := halves(t, settings)
		first, second := count(false)
		want := merged(t, b, first, second)
		first, second = count(true)
		continued := aged(t, second)
		b.Advance(t.Context(), []*Tally{continued}, 0, halfPaths, nil)
		for what, got := range map[string]*Result{
			"old and old": merged(t, b, aged(t, first), aged(t, second)),
			"old and new": merged(t, b, aged(t, first), stored(t, second)),
			"new and old": merged(t, b, stored(t, first), aged(t, second)),
			"continued":   b.Result(0, continued),
		} {
			sameFigures(t, settings[0]+", "+what, got, want)
			for _, name := range []quantity.Name{quantity.RuinProbability, quantity.TerminalMean, quantity.ValueAtRisk} {
				if _, ok := got.Estimates[name]; !ok {
					t.Errorf("%s, %s: %s is lost", settings, what, name)
				}
			}
		}
	}
}

func TestAnEstimatorThatMissedSomePathsGivesNoFigure(t *testing.T) {
	b, count := halves(t, mergedCases[0])
	first, second := count(false)
	reflect.ValueOf(&second.sums.UltimateRuin).Elem().SetZero()
	r := merged(t, b, first, aged(t, second))
	if _, ok := r.Estimates[quantity.UltimateRuinProbability]; ok || !strings.Contains(r.Notes[quantity.UltimateRuinProbability], "afresh") {
		t.Errorf("it has an estimate, or the note %q", r.Notes[quantity.UltimateRuinProbability])
	}
}
