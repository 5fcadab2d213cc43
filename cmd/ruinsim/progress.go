package main

import (
	"cmp"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
)

const (
	// showAfter is how long a phase may take before it must show.
	showAfter = 1800 * time.Millisecond
	// logEvery is the least time between a phase's lines where there is no terminal.
	logEvery = 10 * time.Second
)

// A gauge shows the phase in hand on standard error: as a bar on a terminal, else
// in an occasional line. It is safe for concurrent use.
type gauge struct {
	mu sync.Mutex
	// phase is empty while there is nothing to show.
	phase        string
	began, shown time.Time
	// done is the share of the phase, and detail says more. Both may be zero.
	done   float64
	detail string
	// counted is set for a phase that gives steps, and timed for one that gives its own times.
	counted campaign.Activity
	timed   bool
	bar     *progressbar.ProgressBar
}

// progress is the gauge of standard error. It shows nothing until it is started.
var progress gauge

func (g *gauge) start() {
	terminal := isTerminal(os.Stderr)
	go func() {
		for now := range time.Tick(200 * time.Millisecond) {
			g.refresh(now, terminal)
		}
	}()
}

// begin starts a phase, such as "pricing".
func (g *gauge) begin(phase string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.enter(phase)
}

// end takes the gauge off the screen until the next phase.
func (g *gauge) end() { g.begin("") }

func (g *gauge) enter(phase string) {
	g.phase = phase
	g.began = time.Now()
	g.shown = time.Time{}
	g.done = 0
	g.detail = ""
	g.counted = campaign.Activity{}
	g.timed = false
	g.erase()
}

func (g *gauge) erase() {
	if g.bar != nil {
		_ = g.bar.Clear() // a bar that cannot be drawn is no fault of the run
		g.bar = nil
	}
}

// activity is a campaign's Options.Activity.
func (g *gauge) activity(a campaign.Activity) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if a.Name != g.phase {
		g.enter(a.Name)
	}
	if a.Total > 1 {
		g.counted = a
		g.done = float64(a.Done) / float64(a.Total)
	}
}

// simulation is a campaign's Options.Progress.
func (g *gauge) simulation(p campaign.Progress) {
	if p.PathsPerSecond > 0 {
		speed := text.Supported(p.PathsPerSecond, p.PathsPerSecond/10)
		g.show(p.Done, fmt.Sprintf("%s paths a second, %v left", speed, p.Left))
	}
}

// show says how far the phase has come.
func (g *gauge) show(done float64, detail string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.done = done
	g.detail = detail
	g.timed = true
}

// line returns what there is to say at a time, if anything.
func (g *gauge) line(now time.Time, terminal bool) string {
	elapsed := now.Sub(g.began)
	switch {
	case g.phase == "" || elapsed < showAfter && (!terminal || !g.timed):
		return ""
	case !terminal && now.Sub(g.shown) < max(logEvery, elapsed/20):
		return ""
	}
	g.shown = now
	detail := cmp.Or(g.detail, fmt.Sprintf("%v so far", elapsed.Round(time.Second)))
	switch {
	case g.counted.Total > 0:
		detail = fmt.Sprintf("%d of %d done, %s", g.counted.Done, g.counted.Total, detail)
	case g.timed && !terminal:
		detail = fmt.Sprintf("%.0f%% done, %s", 100*g.done, detail)
	}
	return g.phase + ": " + detail
}

func (g *gauge) refresh(now time.Time, terminal bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	line := g.line(now, terminal)
	if line == "" {
		return
	}
	if !terminal {
		fmt.Fprintln(os.Stderr, "ruinsim:", line)
		return
	}
	if g.bar == nil {
		g.bar = progressbar.NewOptions(1000, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(16),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd())
	}
	g.bar.Describe(line)
	_ = g.bar.Set(min(int(1000*g.done), 999)) // a bar that cannot be drawn is no fault of the run
}

// warn prints a message on standard error, on a line of its own.
func warn(message string) {
	progress.mu.Lock()
	defer progress.mu.Unlock()
	progress.erase()
	fmt.Fprintln(os.Stderr, "ruinsim:", text.Printable(message))
}
