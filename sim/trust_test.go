package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

// Segerdahl's formula gives 9.7675 for ruin ever, and hardly any comes after the time 80.
func TestCapitalHoldsHoweverMuchInterestAccrues(t *testing.T) {
	for _, horizon := range []string{"80", "400"} {
		model := testkit.Models(t, classical+"surplus: {initial: 5, interest: 0.1}", "premium={rate: 1.2}", "simulation.horizon="+horizon)[0]
		e := run(t, 20000, sim.Options{Seed: 1, Steps: 4}, model)[0].Estimates[quantity.RequiredCapital]
		testkit.Near(t, "the capital at the horizon "+horizon, e.Value, 9.7675, 4*min(e.Stderr, 0.25))
	}
}

// The moments of a compound Poisson sum of lognormal claims are known, so intervals can be counted.
func TestAnIntervalCoversOrSaysThatItMayNot(t *testing.T) {
	const seeds, rate = 40, 10
	for _, sdlog := range []float64{0.5, 1, 1.5, 2} {
		cumulant := func(k float64) float64 { return rate * math.Exp(k*k*sdlog*sdlog/2) }
		truth := map[quantity.Name]float64{
			quantity.TerminalMean:     -cumulant(1),
			quantity.TerminalSD:       math.Sqrt(cumulant(2)),
			quantity.TerminalSkewness: -cumulant(3) / math.Pow(cumulant(2), 1.5),
		}
		model := testkit.Models(t, classical, "premium={rate: 0}", fmt.Sprint("claims.arrivals.rate=", rate),
			fmt.Sprintf("claims.severity={type: lognormal, meanlog: 0, sdlog: %g}", sdlog))[0]
		trusted, misled := map[quantity.Name]int{}, map[quantity.Name]int{}
		for seed := range uint64(seeds) {
			r := run(t, 10000, sim.Options{Seed: seed, Steps: 1}, model)[0]
			for name, want := range truth {
				e := r.Estimates[name]
				if _, scored := r.Score(name, sim.Claimed{Value: e.Value}); e.Unreliable == scored || e.Unreliable == (r.Notes[name] == "") {
					t.Fatalf("%s is %+v, with the note %q, and scored is %t", name, e, r.Notes[name], scored)
				}
				if !e.Unreliable {
					trusted[name]++
					if want < e.Low || want > e.High {
						misled[name]++
					}
				}
			}
		}
		t.Log(sdlog, trusted, misled)
		for name := range truth {
			// At 95%, seven misses in 40 have a chance of 0.3%.
			if misled[name] >= 7 || sdlog == 0.5 && trusted[name] < seeds {
				t.Errorf("at sdlog %g, %d intervals for %s were trusted, and %d of them missed", sdlog, trusted[name], name, misled[name])
			}
		}
	}
}

func TestALayerThatNoPathReachesIsNotKnownToBeFree(t *testing.T) {
	model := testkit.Models(t, classical, "programs=[{name: a, treaties: [{type: excess_of_loss, retention: 15, premium: {rate: 0}}]}]")[0]
	if e := run(t, 1000, sim.Options{Steps: 1}, model)[0].Estimates[quantity.CededMean]; e.Value != 0 || !e.Unreliable {
		t.Errorf("got %+v", e)
	}
}

// With so thin a margin, ruin from 300 is exp(-0.3) = 0.74, and takes far longer than a path is followed.
func TestACutOffThatDominatesLeavesBoundsAlone(t *testing.T) {
	model := testkit.Models(t, classical+"surplus: {initial: 300, interest: 1e-12}", "premium.loading=0.001")[0]
	r := run(t, 200, sim.Options{Steps: 1, Ultimate: true}, model)[0]
	name := quantity.UltimateRuinProbability
	if e, estimated := r.Estimates[name]; estimated || !strings.Contains(r.Notes[name], "lies between") {
		t.Errorf("got %+v, with the note %q", e, r.Notes[name])
	}
	if b := r.Bounds[name]; !(b.Low < 0.74 && 0.74 < b.High) {
		t.Errorf("the bounds are %+v", b)
	}
}

func TestTheSurvivorsAreThoseOfTheLedgers(t *testing.T) {
	const paths, steps = 3000, 4
	for _, setting := range []string{
		"name=plain", "claims.arrivals.rate=0.05", "surplus.volatility=1", "dividends={type: barrier, level: 6, discount: 0.1}",
		"dividends={type: threshold, level: 4, rate: 0.2, discount: 0.1}", "claims.severity={type: discrete, values: [0.7, 1.4], probs: [0.5, 0.5]}",
	} {
		model := testkit.Models(t, classical+"surplus: {initial: 2}\nsimulation: {horizon: 40}", setting)[0]
		options := sim.Options{Seed: 1, Steps: steps}
		batch := testkit.Must(sim.NewBatch(options, model))(t)
		var alive [steps + 1][]float64
		testkit.Check(t, batch.Ledgers(0, paths, func(_ int64, e sim.Event) error {
			if date := int(math.Round(e.Time / 10)); e.Kind == sim.Date && !e.Ruined {
				alive[date] = append(alive[date], e.Surplus)
			}
			return nil
		}))
		fan := run(t, paths, options, model)[0].Fan
		if len(fan.Surviving["0.5"]) != steps+1 {
			t.Fatalf("%s: the medians are %v", setting, fan.Surviving["0.5"])
		}
		for level, values := range fan.Surviving {
			p := testkit.Must(strconv.ParseFloat(string(level), 64))(t)
			for date := 1; date <= steps; date++ {
				slices.Sort(alive[date])
				rank, bin := 1/float64(len(alive[date])), 0.1*stat.StdDev(alive[date], nil)
				low := stat.Quantile(max(p-rank, 0), stat.Empirical, alive[date], nil) - bin
				high := stat.Quantile(min(p+rank, 1), stat.Empirical, alive[date], nil) + bin
				if values[date] < low || values[date] > high {
					t.Errorf("%s: the %s quantile on date %d is %g, outside %g to %g", setting, level, date, values[date], low, high)
				}
			}
		}
		for _, s := range batch.Sketches(0, 20) {
			if last := len(s.Times) - 1; s.RuinTime != nil && (s.Times[last] != *s.RuinTime || s.Surplus[last] > 1e-9) {
				t.Errorf("%s: a path ruined at %g ends at %g, with %g", setting, *s.RuinTime, s.Times[last], s.Surplus[last])
			}
		}
	}
}

// From so high, one path in millions falls below the threshold and pays less.
func TestDividendsThatNeverVariedAreNotTakenAsCertain(t *testing.T) {
	model := testkit.Models(t, classical+"surplus: {initial: 22}", "dividends={type: threshold, level: 2, rate: 0.1, discount: 0.03}")[0]
	r := run(t, 1000, sim.Options{Steps: 1}, model)[0]
	e := r.Estimates[quantity.DividendsValue]
	if _, scored := r.Score(quantity.DividendsValue, sim.Claimed{Value: e.Value * (1 - 1e-6)}); scored || !e.Unreliable {
		t.Errorf("got %+v, and scored is %t", e, scored)
	}
}
