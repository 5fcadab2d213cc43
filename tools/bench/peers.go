//go:build unix

package main

import (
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
)

// A rival is a peer's command, but for the number of paths, of which it does a share.
type rival struct {
	command []string
	share   int64
}

// rivals returns the C and the numba peer of a workload. A missing one has no command.
func (b bench) rivals(workload string) (c, numba rival) {
	source, arguments := "workloads", []string{workload}
	if workload == "motor" || workload == "company" {
		source, arguments = workload, nil
	}
	compiled := filepath.Join(b.scratch, source)
	_, err := measure("cc", "-O3", "-march=native", "-ffast-math", "-fopenmp", peer(source+".c"), "-lm", "-o", compiled)
	if err == nil {
		c = rival{append([]string{compiled}, arguments...), 8}
	}
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if workload == "company" || numba.command != nil {
			break
		}
		if _, err := measure(python, "-c", "import numba"); err == nil {
			numba = rival{append([]string{python, peer(source + "_numba.py")}, arguments...), 20}
		}
	}
	return c, numba
}

// seconds returns the peer's own measure of its loop, scaled to all the paths. It
// stops the benchmark if the peer does not find the same ruin probabilities.
func (r rival) seconds(ours *campaign.Result) float64 {
	var said struct {
		Seconds float64   `json:"seconds"`
		Ruin    []float64 `json:"ruin_probability"`
	}
	if r.command == nil {
		return math.NaN()
	}
	command := append(slices.Clip(r.command), strconv.FormatInt(ours.Run.Paths/r.share, 10))
	must(0, json.Unmarshal(must(measure(command...)).output, &said))
	for i, ruin := range said.Ruin {
		e := entry(ours, i).Simulated[quantity.RuinProbability]
		if math.Abs(ruin-e.Value) > 5*e.Stderr*math.Sqrt(float64(1+r.share)) {
			log.Fatalf("%v does another job: its ruin probability is %g, and ours %g", r.command, ruin, e.Value)
		}
	}
	return said.Seconds * float64(r.share)
}

func ratio(theirs, ours float64) string {
	if math.IsNaN(theirs) {
		return "no peer"
	}
	return fmt.Sprintf("%.1fx", theirs/ours)
}

// A race is the best seconds of ruinsim and of each peer on one workload.
type race struct{ ours, c, numba, paths, claims float64 }

func (b bench) race(workload string) race {
	c, numba := b.rivals(workload)
	command := b.run(peer(workload + ".yaml"))
	first := must(measure(append(command, "--json")...))
	result := first.result()
	r := race{
		ours: first.seconds, c: c.seconds(result), numba: numba.seconds(result),
		paths: float64(result.Run.Paths), claims: entry(result, 0).Model.ExpectedClaims,
	}
	for range rounds - 1 {
		r.ours = min(r.ours, must(measure(command...)).seconds)
		r.c = min(r.c, c.seconds(result))
	}
	return r
}

func (r race) print(name, aim string) {
	fmt.Printf("| %s | %.2f | %.2g | %.2g | %s | %s | %s |\n",
		name, r.ours, r.paths/r.ours, r.paths*r.claims/r.ours, aim, ratio(r.c, r.ours), ratio(r.numba, r.ours))
}

// peers times each workload beside C and numba.
func (b bench) peers() {
	heading("Workload", "Seconds", "Paths a second", "Claims a second", "Aim against C", "Against C", "Against numba")
	motor := b.race("motor")
	motor.print("motor", "8x")
	other := motor
	other.ours = best(2, b.run(peer("motor.yaml"), "--engine", "portable"))[0].seconds
	other.print("motor, on the portable engine", "2x")
	other.ours = floor(motor.paths * motor.claims)
	other.print("floor: the motor book's claim sizes alone", "")
	for _, workload := range [][2]string{{"pareto", ""}, {"barrier", "3x"}, {"sparse", "3x"}, {"sweep", "2.5x"}, {"tower", "3x"}} {
		b.race(workload[0]).print(workload[0], workload[1])
	}
	company := b.race("company")
	company.print("company", "3x")
	perClaim := func(r race) float64 { return r.ours / (r.paths * r.claims) }
	fmt.Printf("\nA claim of the company costs %.1f times one of the motor book; the aim is at most 3.\n", perClaim(company)/perClaim(motor))
}

// floor returns the seconds in which all cores draw so many claims, and do nothing with them.
func floor(claims float64) float64 {
	said := must(measure("go", "test", "./sim/internal/claims", "-run", "^$", "-bench", "MotorClaims")).output
	nanoseconds := regexp.MustCompile(`([\d.]+) ns/op`).FindSubmatch(said)[1]
	return must(strconv.ParseFloat(string(nanoseconds), 64)) * 1e-9 * claims / drawsPerOperation
}

// drawsPerOperation is that of BenchmarkMotorClaims.
const drawsPerOperation = 2048
