//go:build unix

package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ruinsim/ruinsim/quantity"
)

func line(what, aim, format string, values ...any) {
	fmt.Printf("| %s | %s | %s |\n", what, aim, fmt.Sprintf(format, values...))
}

// targets measures what the project promises besides throughput.
func (b bench) targets() {
	heading("What", "Aim", "Measured")
	b.scaling()
	b.rare()
	b.formulas()
	b.sweeps()
	b.listings()
}

func (b bench) scaling() {
	motor := peer("motor.yaml")
	two := b.run(motor, "--workers", "2")
	charted := slices.DeleteFunc(slices.Clone(two), func(word string) bool { return word == "--no-charts" })
	t := best(rounds, b.run(motor, "--workers", "1"), two, charted)
	line("Two workers against one", "at least 1.8x", "%.2fx", t[0].seconds/t[1].seconds)
	b.scalingOfTheMachine()
	line("Charts added to the motor run", "under 1 s", "%.2f s", t[2].seconds-t[1].seconds)
	t = best(1, b.run(motor, "--paths", "1e5"), b.run(motor), b.run(motor, "--paths", "1e7"))
	line("Peak memory at 1e5 and 1e7 paths", "under 100 MB, flat", "%.0f MB and %.0f MB", t[0].megabytes, t[2].megabytes)
	line("Ten times the paths", "at most 11x", "%.1fx", t[2].seconds/t[1].seconds)
	// Enough checkpoints for their cost to stand out from the noise: a run backs off to 12 times the
	// interval asked for. That cost is then spread over the default of five seconds.
	t = best(rounds, b.run(motor, "--checkpoint-every", "1h"), b.run(motor, "--checkpoint-every", "4ms"))
	line("Checkpoints, one in five seconds", "under 2%", "%.2f%%", 100*max(t[1].seconds-t[0].seconds, 0)/(t[0].seconds/0.048)/5)
}

// scalingOfTheMachine shows what two cores give where next to nothing is done on one alone.
func (b bench) scalingOfTheMachine() {
	long := slices.Clip(b.run(peer("motor.yaml"), "--paths", "5e6"))
	commands := [][]string{append(long, "--workers", "1"), append(long, "--workers", "2")}
	c, _ := b.rivals("motor")
	for threads := 1; threads <= 2 && c.command != nil; threads++ {
		setting := []string{"env", fmt.Sprint("OMP_NUM_THREADS=", threads)}
		commands = append(commands, slices.Concat(setting, c.command, []string{"200000"}))
	}
	t := best(rounds, commands...)
	line("The same with five times the paths", "", "%.2fx", t[0].seconds/t[1].seconds)
	if c.command != nil {
		line("Two threads against one, in the C loop", "", "%.2fx", t[2].seconds/t[3].seconds)
	}
}

func (b bench) rare() {
	for _, name := range []string{"rare-light", "rare-heavy"} {
		t := best(rounds, b.run(name, "--json"))[0]
		e := entry(t.result(), 0).Simulated[quantity.UltimateRuinProbability]
		if !(e.Value <= 1e-12 && e.Stderr <= 0.01*e.Value) {
			log.Fatalf("%s gives %g ± %g, which is not 1e-12 to 1%%", name, e.Value, e.Stderr)
		}
		line("Ruin of 1e-12 to 1%: `"+name+"`", "under 1 s", "%.2f s", t.seconds)
	}
}

func (b bench) formulas() {
	solve := func(name string, flags ...string) []string {
		return append([]string{b.program, "solve", name, "--quiet"}, flags...)
	}
	var seconds []float64
	for name := range strings.Lines(string(must(measure(b.program, "scenarios")).output)) {
		if name, _, _ = strings.Cut(name, " "); name != "" {
			seconds = append(seconds, best(1, solve(name))[0].seconds)
		}
	}
	slices.Sort(seconds)
	line("`solve` on the bundled scenarios: median and slowest", "typically under 0.2 s", "%.2f s and %.2f s", seconds[len(seconds)/2], seconds[len(seconds)-1])
	line("An optimum over two free numbers: `adjustment`", "under 0.5 s", "%.2f s", best(rounds, solve("adjustment"))[0].seconds)
	line("`validate`", "under 60 s", "%.0f s", best(1, []string{b.program, "validate"})[0].seconds)
}

func (b bench) sweeps() {
	sweep := peer("sweep.yaml")
	one := b.run(sweep, "--set", "programs.0.treaties.0.retention=3000")
	t := best(2, one, b.run(sweep), append(slices.Clip(one), "--set", "surplus.initial={from: 2000, to: 100000, step: 2000}"))
	line("50 retentions, and 50 initial surpluses, against one", "at most 12x", "%.1fx and %.1fx", t[1].seconds/t[0].seconds, t[2].seconds/t[0].seconds)
	points := func(n int) []string {
		return b.run(sweep, "--paths", "2000", "--set", fmt.Sprintf("programs.0.treaties.0.retention={from: 1000, to: 10999, step: %d}", 10000/n))
	}
	t = best(1, points(1000), points(10000))
	line("Peak memory of a 10,000-point sweep", "under 1 GB", "%.0f MB", t[1].megabytes)
	line("Ten times the points", "at most 11x", "%.1fx", t[1].seconds/t[0].seconds)
}

func (b bench) listings() {
	fit := func(rows int) []string {
		random, content := rand.New(rand.NewPCG(1, 1)), []byte("Date,Amount\n")
		for range rows {
			content = fmt.Appendf(content, "%s,%.2f\n", time.Date(2015, 1, 1+random.IntN(3650), 0, 0, 0, 0, time.UTC).Format(time.DateOnly), math.Exp(7+random.NormFloat64()))
		}
		path := filepath.Join(b.scratch, fmt.Sprint(rows, ".csv"))
		must(0, os.WriteFile(path, content, 0o644))
		return []string{b.program, "fit", path, "--threshold", "5000", "--quiet", "--out", filepath.Join(b.scratch, "fit")}
	}
	t := best(1, fit(100_000), fit(1_000_000))
	line("`fit` on a million rows", "under 10 s and 500 MB", "%.1f s and %.0f MB", t[1].seconds, t[1].megabytes)
	line("Ten times the rows", "at most 11x", "%.1fx", t[1].seconds/t[0].seconds)
}
