package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
)

// logEvery is the time between lines of progress where there is no terminal.
const logEvery = 10 * time.Second

// A gauge shows progress on standard error: a bar on a terminal, else an occasional line.
type gauge struct {
	bar          *progressbar.ProgressBar
	began, shown time.Time
}

func newGauge() *gauge { return &gauge{began: time.Now(), shown: time.Now()} }

func (g *gauge) show(done float64, detail string) {
	if !isTerminal(os.Stderr) {
		if time.Since(g.shown) >= max(logEvery, time.Since(g.began)/20) {
			g.shown = time.Now()
			warn(fmt.Sprintf("%.0f%% done, %s", 100*done, detail))
		}
		return
	}
	if g.bar == nil {
		g.bar = progressbar.NewOptions(1000, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(30),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	g.bar.Describe(detail)
	_ = g.bar.Set(min(int(1000*done), 999)) // a bar that cannot be drawn is no fault of the run
}

func (g *gauge) simulation(p campaign.Progress) {
	if p.PathsPerSecond > 0 {
		g.show(p.Done, fmt.Sprintf("%s paths a second, %v left", text.Supported(p.PathsPerSecond, p.PathsPerSecond/10), p.Left))
	}
}

func (g *gauge) clear() {
	if g.bar != nil {
		_ = g.bar.Clear()
	}
}
