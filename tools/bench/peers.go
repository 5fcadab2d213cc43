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

// remote leaves no path near ruin, and few that decide the capital.
var remote = []string{"--set", "surplus.initial=1e7", "--set", "simulation.level=0.9999"}

// again returns the same race for another command, which takes so many times the paths.
func (r race) again(times float64, command ...string) race {
	r.ours, r.paths = best(2, command)[0].seconds, times*r.paths
	r.c, r.numba = times*r.c, times*r.numba
	return r
}

// peers times each workload beside C and numba. Then it takes some apart, against the same timings of those.
func (b bench) peers() {
	heading("Workload", "Seconds", "Paths a second", "Claims a second", "Aim against C", "Against C", "Against numba")
	type part struct {
		name string
		race
	}
	var parts []part
	takeApart := func(name string, r race, times float64, command ...string) {
		parts = append(parts, part{name, r.again(times, command...)})
	}
	races := map[string]race{}
	for _, workload := range []struct{ name, aim string }{
		{"motor", "8x"}, {"pareto", ""}, {"barrier", "3x"}, {"sparse", "3x"}, {"sweep", "2.5x"}, {"tower", "3x"}, {"company", "3x"},
	} {
		r, command := b.race(workload.name), slices.Clip(b.run(peer(workload.name+".yaml")))
		r.print(workload.name, workload.aim)
		races[workload.name] = r
		if slices.Contains([]string{"motor", "sweep", "company"}, workload.name) {
			takeApart(workload.name+", with five times the paths", r, 5, append(command, "--paths", fmt.Sprint(int64(5*r.paths)))...)
		}
		switch portable := slices.Concat(command, []string{"--engine", "portable"}); workload.name {
		case "motor":
			r.again(1, portable...).print("motor, on the portable engine", "2x")
			takeApart("motor, without AVX-512", r, 1, append([]string{"env", "GODEBUG=cpu.avx512f=off"}, command...)...)
			takeApart("motor, portable, with no path near ruin", r, 1, append(portable, remote...)...)
			r.ours = floor(r.paths * r.claims)
			parts = append(parts, part{"motor's claim sizes alone", r})
		case "sweep":
			takeApart("sweep, with no path near ruin", r, 1, append(command, remote...)...)
		}
	}
	perClaim := func(r race) float64 { return r.ours / (r.paths * r.claims) }
	fmt.Printf("\nA claim of the company costs %.1f times one of the motor book; the aim is at most 3.\n",
		perClaim(races["company"])/perClaim(races["motor"]))
	heading("Workload, taken apart", "Seconds", "Against C")
	for _, p := range parts {
		fmt.Printf("| %s | %.2f | %s |\n", p.name, p.ours, ratio(p.c, p.ours))
	}
}

// floor returns the seconds in which all cores draw so many claims, and do nothing with them.
func floor(claims float64) float64 {
	said := must(measure("go", "test", "./sim/internal/claims", "-run", "^$", "-bench", "MotorClaims")).output
	nanoseconds := regexp.MustCompile(`([\d.]+) ns/op`).FindSubmatch(said)[1]
	return must(strconv.ParseFloat(string(nanoseconds), 64)) * 1e-9 * claims / drawsPerOperation
}

// drawsPerOperation is that of BenchmarkMotorClaims.
const drawsPerOperation = 2048
