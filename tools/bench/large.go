//go:build unix

package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/ruinsim/ruinsim/quantity"
)

// large measures the largest books and tables.
func (b bench) large() {
	heading("What", "Aim", "Measured")
	b.national()
	b.eventTable()
	company := peer("company.yaml")
	t := best(1, b.run(company, "--paths", "2e5"), b.run(company, "--paths", "2e6"))
	line("Peak memory of the company at 2e5 and 2e6 paths", "under 100 MB, flat", "%.0f MB and %.0f MB", t[0].megabytes, t[1].megabytes)
}

func (b bench) national() {
	national := peer("national.yaml")
	pooled := best(rounds, b.run(national, "--json", "--set", "simulation.pool_below=auto"))[0]
	whole := best(1, b.run(national))[0]
	line("The national book with `pool_below: auto`, against without", "at least 30x", "%.0fx: %.2f s and %.1f s",
		whole.seconds/pooled.seconds, pooled.seconds, whole.seconds)

	exact := must(measure(b.program, "solve", national, "--quiet", "--json")).result()
	result := pooled.result()
	worst := 0.0
	for i := range exact.Len() {
		for _, name := range []quantity.Name{quantity.RuinProbability, quantity.ValueAtRisk, quantity.TerminalSD} {
			got := entry(result, i).Simulated[name]
			want, ok := entry(exact, i).Analytic[name]
			if !ok {
				log.Fatalf("the national book has no formula for %s", name)
			}
			worst = max(worst, math.Abs(got.Value-want.Value)/got.Stderr)
		}
	}
	line("Its ruin, value at risk and deviation, off the exact ones", "under 3.5 standard errors", "%.1f at most", worst)
	line("Its peak memory", "under 100 MB", "%.0f MB", pooled.megabytes)
}

const eventScenario = `name: Benchmark, a large event table
lines: [{name: property, premium: {loading: 0.5}}]
events: [{name: storm, table: {file: events.csv}, losses: [{line: property, share: 1}]}]
surplus: {initial: 5e7}
simulation: {horizon: 1, paths: 2000}
`

func (b bench) eventTable() {
	random := rand.New(rand.NewPCG(1, 1))
	rows := []byte("event,rate,mean,sd,exposure\n")
	for i := range 100_000 {
		mean := math.Exp(13 + 1.5*random.NormFloat64())
		rows = fmt.Appendf(rows, "%d,%.4g,%.0f,%.0f,%.0f\n",
			i+1, 3e-5*random.ExpFloat64(), mean, mean*(0.3+random.Float64()), mean*(8+40*random.Float64()))
	}
	scenario := filepath.Join(b.scratch, "events.yaml")
	must(0, os.WriteFile(filepath.Join(b.scratch, "events.csv"), rows, 0o666))
	must(0, os.WriteFile(scenario, []byte(eventScenario), 0o666))
	line("A whole run of 2,000 paths on 100,000 events with beta spread", "under 2 s", "%.1f s", best(2, b.run(scenario))[0].seconds)
}
