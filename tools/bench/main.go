//go:build unix

// Command bench measures ruinsim as a whole process, beside peers that do the
// same jobs on the same cores, and prints Markdown tables of ratios.
//
//	go run ./tools/bench RUINSIM [peers|large|targets|variants|kernels]...
//
// It runs from the repository's root. The peers need a C compiler with OpenMP, and
// Python with numba; one that is missing is reported and left out.
package main

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/ruinsim/ruinsim/campaign"
)

// A bench holds the program under test and a folder for what it writes.
type bench struct{ program, scratch string }

// A timing is what a process took and printed.
type timing struct {
	seconds, megabytes float64
	output             []byte
}

// result reads what a run with --json printed.
func (t timing) result() *campaign.Result {
	return must(campaign.ReadResult("the output", bytes.NewReader(t.output)))
}

func entry(r *campaign.Result, index int) *campaign.Entry {
	for e, err := range r.Entries() {
		if index == 0 {
			return must(e, err)
		}
		index--
	}
	log.Fatal("the result has too few entries")
	return nil
}

// rounds is how often things that are compared take turns. The best of each
// counts, since whatever else runs on the machine can only add time.
const rounds = 3

func measure(words ...string) (timing, error) {
	var complaint bytes.Buffer
	command := exec.Command(words[0], words[1:]...)
	command.Stderr = &complaint
	began := time.Now()
	output, err := command.Output()
	if err != nil {
		return timing{}, fmt.Errorf("%s: %w: %s", strings.Join(words, " "), err, complaint.Bytes())
	}
	t := timing{seconds: time.Since(began).Seconds(), output: output}
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		t.megabytes = float64(usage.Maxrss) / 1024
		if runtime.GOOS == "darwin" {
			t.megabytes /= 1024
		}
	}
	return t, nil
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// best returns the quickest timing of each of some commands.
func best(rounds int, commands ...[]string) []timing {
	timings := slices.Repeat([]timing{{seconds: math.Inf(1)}}, len(commands))
	for range rounds {
		for i, words := range commands {
			if t := must(measure(words...)); t.seconds < timings[i].seconds {
				timings[i] = t
			}
		}
	}
	return timings
}

func peer(name string) string { return filepath.Join("tools", "bench", "peers", name) }

// run returns the command that runs a scenario, without charts.
func (b bench) run(scenario string, flags ...string) []string {
	return append([]string{b.program, "run", scenario, "--quiet", "--no-charts", "--out", filepath.Join(b.scratch, "out")}, flags...)
}

func heading(columns ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: bench RUINSIM [peers|large|targets|variants|kernels]...")
	}
	b := bench{os.Args[1], must(os.MkdirTemp("", "ruinsim-bench"))}
	wanted := os.Args[2:]
	fmt.Printf("%d cores, %s/%s, %s\n", runtime.GOMAXPROCS(0), runtime.GOOS, runtime.GOARCH, runtime.Version())
	for _, part := range []struct {
		name string
		do   func()
	}{{"peers", b.peers}, {"large", b.large}, {"targets", b.targets}, {"variants", variants}, {"kernels", kernels}} {
		if len(wanted) == 0 || slices.Contains(wanted, part.name) {
			part.do()
		}
	}
	must(0, os.RemoveAll(b.scratch))
}
