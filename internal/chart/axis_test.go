package chart

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// read returns the number that a tick's label says.
func read(label string) float64 {
	label = strings.NewReplacer(",", "", "−", "-", "k", "e3", "M", "e6", "bn", "e9").Replace(label)
	x, _ := strconv.ParseFloat(label, 64)
	return x
}

func TestEveryAxisHasThreeTrueTicks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scale := math.Pow10(rapid.IntRange(-9, 14).Draw(t, "power"))
		axis := Axis{Log: rapid.Bool().Draw(t, "log"), Tight: rapid.Bool().Draw(t, "tight"), Zero: rapid.Bool().Draw(t, "zero")}
		values := []float64{scale * float64(rapid.IntRange(-300, 300).Draw(t, "a")),
			scale * float64(rapid.IntRange(0, 3000).Draw(t, "b"))}
		if rapid.Bool().Draw(t, "fixed") {
			axis.Max = new(scale * float64(rapid.IntRange(-300, 300).Draw(t, "max")))
		}
		lo, hi := axis.extent(values)
		ticks := ticker{axis, rapid.Float64Range(leastTicks, 14).Draw(t, "count")}.Ticks(lo, hi)
		if len(ticks) < leastTicks || len(ticks) > 20 {
			t.Fatalf("from %g to %g the ticks are %v", lo, hi, ticks)
		}
		for _, tick := range ticks {
			if math.Abs(read(tick.Label)-tick.Value) > 1e-6*(hi-lo) {
				t.Fatalf("%g is labelled %s", tick.Value, tick.Label)
			}
		}
	})
}

func TestAYearOfMonthsEndsOnATick(t *testing.T) {
	if ticks := (ticker{Axis{Tight: true}, 3.2}).Ticks(0, 12); len(ticks) != 5 || ticks[4].Label != "12" {
		t.Errorf("got %v", ticks)
	}
}
