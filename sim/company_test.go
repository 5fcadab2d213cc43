package sim_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

func withExhibits(seed uint64) sim.Options {
	return sim.Options{Seed: seed, Steps: 4, Exhibits: &sim.ExhibitOptions{ReturnPeriods: []float64{1.5, 20}}}
}

func eachCompany(t *testing.T, count uint64, property func(t *testing.T, scenario string, options sim.Options)) {
	t.Parallel()
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			scenario := testkit.RandomCompany(seed)
			if property(t, scenario, withExhibits(seed)); t.Failed() {
				t.Log(scenario)
			}
		})
	}
}

// places returns the estimates of a result and of each of its exhibits.
func places(r *sim.Result) (all []map[quantity.Name]sim.Estimate) {
	for _, place := range slices.Concat([]*sim.Result{r}, r.Exhibits.Lines, r.Exhibits.Treaties, r.Exhibits.Losses) {
		all = append(all, place.Estimates)
	}
	return all
}

// alike fails the test unless two independent estimates agree.
func alike(t *testing.T, what any, a, b sim.Estimate) {
	t.Helper()
	if !a.Unreliable && !b.Unreliable {
		testkit.Near(t, fmt.Sprint(what), a.Value, b.Value, 4.8*math.Hypot(a.Stderr, b.Stderr)+1e-7)
	}
}

func TestACompanyHasTheSameBitsOnAnyWorkersAndBesideOtherPrograms(t *testing.T) {
	eachCompany(t, 6, func(t *testing.T, scenario string, options sim.Options) {
		options.Workers = 1
		want := run(t, 700, options, testkit.Models(t, scenario)...)[0]
		options.Workers, options.Engine = 3, sim.Portable
		others := "programs: [{name: gross}, {name: low, treaties: [{type: excess_of_loss, retention: 1, premium: {rate: 3}}]}, "
		got := run(t, 700, options, testkit.Models(t, strings.Replace(scenario, "programs: [", others, 1))...)[2]
		same(t, "workers, the engine or another program", got, want)
		difference := cmp.Diff(places(got), places(want)) + cmp.Diff(got.Exhibits.Correlations, want.Exhibits.Correlations, cmpopts.EquateNaNs())
		if difference != "" {
			t.Errorf("the exhibits differ:\n%.2000s", difference)
		}
	})
}

func TestACompanyAgreesWithTheReference(t *testing.T) {
	eachCompany(t, 10, func(t *testing.T, scenario string, options sim.Options) {
		model := testkit.Models(t, scenario)[0]
		fast := places(run(t, 4000, options, model)[0])
		options.Engine = sim.Reference
		for i, place := range places(run(t, 2000, options, model)[0]) {
			for _, name := range []quantity.Name{
				quantity.RuinProbability, quantity.TerminalMean, quantity.DividendsValue, quantity.GrossClaimsMean, quantity.GrossClaimsSD,
				quantity.NetClaimsMean, quantity.TailContribution, quantity.PaymentsMean, quantity.PremiumMean, quantity.NetAggregate,
			} {
				alike(t, fmt.Sprint(name, " of place ", i), fast[i][name], place[name])
			}
		}
	})
}

func TestLinesAddUpToTheCompanyAndContributionsToItsTailMean(t *testing.T) {
	eachCompany(t, 10, func(t *testing.T, scenario string, options sim.Options) {
		r := run(t, 1000, options, testkit.Models(t, scenario)...)[0]
		sum := func(parts []*sim.Result, name quantity.Name) (total float64) {
			for _, part := range parts {
				total += part.Estimates[name].Value
			}
			return total
		}
		whole := func(name quantity.Name) float64 { return r.Estimates[name].Value }
		for part, name := range map[quantity.Name]quantity.Name{
			quantity.GrossClaimsMean: quantity.GrossClaimsMean, quantity.NetClaimsMean: quantity.NetClaimsMean,
			quantity.TailContribution: quantity.NetClaimsTailMean,
		} {
			if whole(name) <= 0 {
				t.Fatalf("there is no %s", name)
			}
			testkit.Near(t, string(part), sum(r.Exhibits.Lines, part), whole(name), 1e-9*whole(name))
		}
		testkit.Near(t, "payments", sum(r.Exhibits.Treaties, quantity.PaymentsMean), whole(quantity.GrossClaimsMean)-whole(quantity.NetClaimsMean), 1e-8)
		variance := 0.0
		for i, row := range r.Exhibits.Correlations {
			for j, rho := range row {
				variance += rho * sum(r.Exhibits.Lines[i:i+1], quantity.GrossClaimsSD) * sum(r.Exhibits.Lines[j:j+1], quantity.GrossClaimsSD)
			}
		}
		testkit.Near(t, "the deviation from the correlations", math.Sqrt(variance), whole(quantity.GrossClaimsSD), 1e-8)
	})
}

// A claim is the time and the amount of one.
type claim [2]float64

// claimsOf returns those of the first paths, by the name of their line or event.
func claimsOf(t *testing.T, scenario string, options sim.Options, paths int64) map[string][]claim {
	t.Helper()
	all := map[string][]claim{}
	b := testkit.Must(sim.NewBatch(options, testkit.Models(t, scenario)...))(t)
	testkit.Check(t, b.Ledgers(0, paths, func(_ int64, e sim.Event) error {
		if e.Kind == sim.Claim {
			all[e.Line+e.Name] = append(all[e.Line+e.Name], claim{e.Time, e.Gross})
		}
		return nil
	}))
	return all
}

func TestAddingALineOrAnEventLeavesTheOtherClaimsUnchanged(t *testing.T) {
	more := strings.NewReplacer(
		"lines:\n", "lines:\n  - {name: new, premium: {rate: 1}, claims: {arrivals: {type: piecewise, rates: [90, 300], width: 0.23}, "+
			"severity: {type: exponential, mean: 0.1}, rate_factor: a}}\n",
		"events:\n", "events:\n  - {name: hail, table: {rows: [{rate: 2, mean: 1}]}, losses: [{line: many, share: 1}]}\n")
	eachCompany(t, 3, func(t *testing.T, scenario string, options sim.Options) {
		for _, options.Engine = range []sim.Engine{sim.Fast, sim.Reference} {
			want, got := claimsOf(t, scenario, options, 70), claimsOf(t, more.Replace(scenario), options, 70)
			if len(want) != 3 || len(got) != 5 {
				t.Fatalf("the claims are of %v, and then of %v", slices.Collect(maps.Keys(want)), slices.Collect(maps.Keys(got)))
			}
			for name, claims := range want {
				if !slices.Equal(got[name], claims) {
					t.Errorf("%s: the claims of %q have changed", options.Engine, name)
				}
			}
		}
	})
}

func TestOneLineOrFourEqualOnesAreThePlainBook(t *testing.T) {
	t.Parallel()
	const rest = `surplus: {initial: 12}
programs: [{name: net, treaties: [{type: excess_of_loss, retention: 3, limit: 2, reinstatements: [1], premium: {rate: 4}}]}]
simulation: {level: 0.95}
`
	book := func(rate float64) string {
		return fmt.Sprintf("claims: {arrivals: {type: piecewise, rates: [%g, %g], width: 0.3}, severity: {type: gamma, shape: 0.7, scale: 1.5}}\n"+
			"premium: {loading: 0.2}\n", rate, 3*rate)
	}
	plain := run(t, 20000, sim.Options{Steps: 4}, testkit.Models(t, book(40)+rest)...)[0]
	for _, count := range []int{1, 4} {
		lines := "lines:\n"
		for i := range count {
			lines += fmt.Sprintf("  - {name: l%d, %s}\n", i, strings.Replace(strings.TrimSpace(book(40/float64(count))), "\n", ", ", 1))
		}
		company := run(t, 20000, withExhibits(1), testkit.Models(t, lines+rest)...)[0]
		for name, want := range plain.Estimates {
			alike(t, fmt.Sprint(count, " lines: ", name), company.Estimates[name], want)
		}
	}
}

func TestClaimsComeWhenTheirArrivalsSay(t *testing.T) {
	t.Parallel()
	const paths = 2000
	// The mean and the variance of the count from 0.2 to 0.9.
	for arrivals, want := range map[string][2]float64{
		"{type: poisson, rate: 100}":                               {70, 70},
		"{type: poisson, rate: 2}":                                 {1.4, 1.4},
		"{type: piecewise, rates: [100, 0], width: 0.25}":          {30, 30},
		"{type: poisson, rate: 50, growth: 2}":                     {25 * (math.Exp(1.8) - math.Exp(0.4)), 25 * (math.Exp(1.8) - math.Exp(0.4))},
		"{type: fixed, count: 64}":                                 {44.8, 64 * 0.7 * 0.3},
		"{type: binomial, trials: 100, prob: 0.5}":                 {35, 35 * 0.65},
		"{type: sinusoidal, mean: 60, amplitude: 60, period: 0.7}": {42, 42},
	} {
		scenario := "lines: [{name: a, claims: {arrivals: " + arrivals + ", severity: {type: exponential, mean: 1}}}]\nsimulation: {horizon: 1.5}"
		counts := make([]float64, paths)
		b := testkit.Must(sim.NewBatch(sim.Options{Steps: 2}, testkit.Models(t, scenario)...))(t)
		testkit.Check(t, b.Ledgers(0, paths, func(path int64, e sim.Event) error {
			if e.Kind == sim.Claim && e.Time > 0.2 && e.Time < 0.9 {
				counts[path-1]++
			}
			return nil
		}))
		mean, variance := stat.MeanVariance(counts, nil)
		testkit.Near(t, arrivals+": mean", mean, want[0], 4*math.Sqrt(want[1]/paths))
		testkit.Near(t, arrivals+": variance", variance, want[1], 4*want[1]*math.Sqrt(2.8/paths))
	}
}

// Two lines with one exponential claim each have a gamma total, of which each brings half.
func TestExhibitsCoverTheirTrueValuesAsOftenAsTheySay(t *testing.T) {
	t.Parallel()
	const line = "claims: {arrivals: {type: fixed, count: 1}, severity: {type: exponential, mean: 1}}, premium: {rate: 2}"
	models := testkit.Models(t, "lines: [{name: a, "+line+"}, {name: b, "+line+`}]
programs: [{name: gross}, {name: net, treaties: [{type: excess_of_loss, covers: [a], retention: 1, limit: 1, reinstatements: [], premium: {rate: 0.25}}]}]
simulation: {level: 0.95}`)
	const edge = 4.743864518390577 // (1 + x) exp(-x) = 0.05
	tailMean := (edge*edge + 2*edge + 2) / (1 + edge)
	truths := []struct {
		place func(r []*sim.Result) *sim.Result
		name  quantity.Name
		value float64
	}{
		{func(r []*sim.Result) *sim.Result { return r[0] }, quantity.NetClaimsTailMean, tailMean},
		{func(r []*sim.Result) *sim.Result { return r[0].Exhibits.Lines[1] }, quantity.TailContribution, tailMean / 2},
		{func(r []*sim.Result) *sim.Result { return r[0].Exhibits.Lines[1] }, quantity.NetClaimsTailMean, 1 + math.Log(20)},
		{func(r []*sim.Result) *sim.Result { return r[0].Exhibits.Losses[1] }, quantity.GrossAggregate, edge},
		{func(r []*sim.Result) *sim.Result { return r[0].Exhibits.Losses[0] }, quantity.NetOccurrence, -math.Log(1 - math.Sqrt(1.0/3))},
		{func(r []*sim.Result) *sim.Result { return r[1].Exhibits.Treaties[0] }, quantity.ExhaustionProbability, math.Exp(-2)},
		{func(r []*sim.Result) *sim.Result { return r[1].Exhibits.Treaties[0] }, quantity.ExpectedReinsurerDeficit, 4 * (math.Exp(-1.25) - math.Exp(-2))},
	}
	const runs = 64
	scores := make([][]float64, len(truths))
	for seed := range uint64(runs) {
		results := run(t, 3000, withExhibits(seed), models...)
		for i, truth := range truths {
			e := truth.place(results).Estimates[truth.name]
			scores[i] = append(scores[i], (e.Value-truth.value)/e.Stderr)
		}
	}
	for i, truth := range truths {
		if mean, sd := stat.MeanStdDev(scores[i], nil); !(math.Abs(mean) < 0.5 && sd > 0.7 && sd < 1.35) {
			t.Errorf("%s: its errors are %.2f ± %.2f standard errors", truth.name, mean, sd)
		}
	}
}

func TestACompanyIsFollowedToItsUltimateRuin(t *testing.T) {
	t.Parallel()
	const lines = `lines:
  - {name: a, claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 1}}, premium: {loading: 0.5}}
  - {name: b, claims: {arrivals: {type: poisson, rate: 2}, severity: {type: exponential, mean: 1}}, premium: {loading: 0.5}}
surplus: {initial: 3}`
	// A factor that is always 1 changes nothing, but leaves the estimator no classical process to use.
	idle := []string{"factors={period: 1, variables: [{name: one, law: {type: discrete, values: [1], probs: [1]}}]}", "lines.a.claims.rate_factor=one"}
	for method, settings := range map[string][]string{"tilting": nil, "each path run": idle} {
		r := run(t, 6000, sim.Options{Steps: 1, Ultimate: true}, testkit.Models(t, lines, settings...)...)[0]
		e := r.Estimates[quantity.UltimateRuinProbability]
		if testkit.Near(t, method, e.Value, math.Exp(-1)/1.5, 4*e.Stderr); !strings.Contains(e.Method, method) || e.Cutoff > 1e-5 {
			t.Errorf("%s: the estimate is %+v, with the note %q", method, e, r.Notes[quantity.UltimateRuinProbability])
		}
	}
}
