//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// A rival is a peer's command, but for the number of paths, of which it does a share.
type rival struct {
	command []string
	share   int64
}

// rivals returns the C and the numba peer of a workload. A missing one has no command.
func (b bench) rivals(workload string) (c, numba rival) {
	source, arguments := "workloads", []string{workload}
	if workload == "motor" {
		source, arguments = "motor", nil
	}
	compiled := filepath.Join(b.scratch, source)
	if _, err := measure("cc", "-O3", "-march=native", "-ffast-math", "-fopenmp", peer(source+".c"), "-lm", "-o", compiled); err == nil {
		c = rival{append([]string{compiled}, arguments...), 4}
	}
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if _, err := measure(python, "-c", "import numba"); err == nil {
			numba = rival{append([]string{python, peer(source + "_numba.py")}, arguments...), 10}
		}
	}
	return c, numba
}

// seconds returns the peer's own measure of its loop, scaled to all the paths. It
// stops the benchmark if the peer does not find the same ruin probability.
func (r rival) seconds(ours *campaign.Result) float64 {
	var said struct {
		Seconds float64   `json:"seconds"`
		Ruin    []float64 `json:"ruin_probability"`
	}
	if r.command == nil {
		return math.NaN()
	}
	must(0, json.Unmarshal(must(measure(append(slices.Clip(r.command), strconv.FormatInt(ours.Run.Paths/r.share, 10))...)).output, &said))
	if e := ours.Results[0].Simulated[quantity.RuinProbability]; math.Abs(said.Ruin[0]-e.Value) > 5*e.Stderr*math.Sqrt(float64(1+r.share)) {
		log.Fatalf("%v does another job: its ruin probability is %g, and ours %g", r.command, said.Ruin[0], e.Value)
	}
	return said.Seconds * float64(r.share)
}

func ratio(theirs, ours float64) string {
	if math.IsNaN(theirs) {
		return "not installed"
	}
	return fmt.Sprintf("%.1fx", theirs/ours)
}

// peers times each workload beside C and numba.
func (b bench) peers() {
	heading("Workload", "Seconds", "Paths a second", "Claims a second", "Against C", "Against numba")
	var motor [2]float64
	for _, workload := range []string{"motor", "pareto", "barrier", "sparse", "sweep", "tower"} {
		c, numba := b.rivals(workload)
		command := b.run(peer(workload + ".yaml"))
		result := must(campaign.ReadResult(workload, bytes.NewReader(must(measure(append(command, "--json")...)).output)))
		ours, theirs := math.Inf(1), [2]float64{math.Inf(1), math.Inf(1)}
		for round := range rounds {
			if ours, theirs[0] = min(ours, must(measure(command...)).seconds), min(theirs[0], c.seconds(result)); round < 2 {
				theirs[1] = min(theirs[1], numba.seconds(result))
			}
		}
		if workload == "motor" {
			motor = theirs
		}
		row(workload, ours, float64(result.Run.Paths), result.Results[0].Model.ExpectedClaims, theirs)
	}
	scenario := must(scenarios.Load(peer("motor.yaml")))
	plan, paths := must(scenario.Cases[0].Model()).Plan, float64(scenario.Simulation.Paths)
	claims := plan.Book.Arrivals.Expected(0, plan.Horizon)
	row("floor: the motor book's claim sizes alone", floor(paths*claims), paths, claims, motor)
}

func row(name string, seconds, paths, claims float64, theirs [2]float64) {
	fmt.Printf("| %s | %.2f | %.2g | %.2g | %s | %s |\n", name, seconds, paths/seconds, paths*claims/seconds, ratio(theirs[0], seconds), ratio(theirs[1], seconds))
}

// floor returns the seconds in which all cores draw so many claims, and do nothing with them.
func floor(claims float64) float64 {
	said := must(measure("go", "test", "./sim/internal/claims", "-run", "^$", "-bench", "MotorClaims")).output
	nanoseconds := regexp.MustCompile(`([\d.]+) ns/op`).FindSubmatch(said)[1]
	return must(strconv.ParseFloat(string(nanoseconds), 64)) * 1e-9 * claims / drawsPerOperation
}

// drawsPerOperation is that of BenchmarkMotorClaims.
const drawsPerOperation = 2048
