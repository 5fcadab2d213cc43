package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/cmd/ruinsim/internal/console"
	"github.com/ruinsim/ruinsim/cmd/ruinsim/internal/lock"
	"github.com/ruinsim/ruinsim/internal/atomicfile"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/interrupt"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/report"
	"github.com/ruinsim/ruinsim/scenarios"
)

// output holds the flags that say what to print and write.
type output struct {
	dir, size   string
	formats     []string
	json, quiet bool
	all         bool
	report.Options
}

func (o *output) register(c *cobra.Command, defaultDir string) {
	f := c.Flags()
	f.StringVar(&o.dir, "out", "", "write into the folder `DIR` (default: "+defaultDir+")")
	f.BoolVar(&o.json, "json", false, "print the result as JSON, and nothing else, on standard output")
	f.BoolVar(&o.quiet, "quiet", false, "print no summary and no progress")
	f.BoolVar(&o.NoCharts, "no-charts", false, "draw no charts")
	f.StringVar(&o.size, "size", "", "draw charts of `WxH` pixels (default: 8 by 5 inches, 1600x1000)")
	f.IntVar(&o.DPI, "dpi", 200, "draw charts at `N` dots an inch")
	f.StringSliceVar(&o.formats, "format", nil, "also draw charts as `svg,pdf`")
	_ = c.MarkFlagDirname("out") // the flag exists
}

// registerForResult is register for a command that prints a result's summary.
func (o *output) registerForResult(c *cobra.Command, defaultDir string) {
	o.register(c, defaultDir)
	c.Flags().BoolVar(&o.all, "all", false, "print every figure and note, not only the answer")
}

// checkFont refuses a font that the charts would have to do without.
func (o *output) checkFont(charts scenarios.Charts) error {
	if charts.Font == "" || o.NoCharts {
		return nil
	}
	if _, err := chart.LoadFont(charts.Font); err != nil {
		return badUsage("charts.font: %w", err)
	}
	return nil
}

// check reads the chart flags, before any work is done.
func (o *output) check(c *cobra.Command) error {
	if o.json || o.quiet {
		if err := refuseFlags(c, "--json and --quiet print no summary", "all"); err != nil {
			return err
		}
	}
	if o.size != "" {
		width, height, _ := strings.Cut(strings.ToLower(o.size), "x")
		o.Width, _ = strconv.Atoi(width)
		if o.Height, _ = strconv.Atoi(height); o.Width <= 0 || o.Height <= 0 {
			return badUsage("--size is %q; give pixels, as in 1600x1000", o.size)
		}
	}
	for _, format := range o.formats {
		switch strings.ToLower(format) {
		case "png":
		case "svg":
			o.SVG = true
		case "pdf":
			o.PDF = true
		default:
			return badUsage("there is no chart format %q; choose from png, svg, pdf", format)
		}
	}
	if o.DPI == 0 {
		return badUsage("--dpi is 0; give from 50 to 1200")
	}
	if err := o.Validate(); err != nil {
		return badUsage("%w", err)
	}
	if o.Notify = warn; o.NoCharts {
		return refuseFlags(c, "--no-charts draws nothing", "size", "dpi", "format")
	}
	return nil
}

// refuseFlags is an error if any of some flags was given, since it would do nothing.
func refuseFlags(c *cobra.Command, reason string, names ...string) error {
	for _, name := range names {
		if c.Flags().Changed(name) {
			return badUsage("--%s has no effect here: %s; leave it out", name, reason)
		}
	}
	return nil
}

// defaultDir returns the folder for something with a name.
func defaultDir(name string) string {
	return filepath.Join("ruinsim-out", cmp.Or(text.Slug(name), "run"))
}

// tell is warn for what --quiet hides.
func (o *output) tell(message string) {
	if !o.quiet {
		warn(message)
	}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" }

func colorful() bool {
	return isTerminal(os.Stdout) && os.Getenv("NO_COLOR") == "" && console.TakesEscapeCodes(os.Stdout)
}

// print shows a result on standard output.
func (o *output) print(r *campaign.Result) error {
	if progress.end(); o.json {
		if !isTerminal(os.Stdout) && r.Results == nil {
			progress.begin("printing the result")
		}
		return r.WriteJSON(os.Stdout)
	}
	if o.quiet {
		return nil
	}
	if o.all { // which may be too long to hold
		out := bufio.NewWriter(os.Stdout)
		return cmp.Or(report.FullSummary(out, r, colorful()), out.Flush())
	}
	progress.begin("summarising")
	var summary bytes.Buffer
	err := report.Summary(&summary, r, colorful())
	if progress.end(); err == nil {
		_, err = summary.WriteTo(os.Stdout)
	}
	return err
}

// write writes the folder. If ctx ends first, each file is left whole, old or new.
func (o *output) write(ctx context.Context, r *campaign.Result) ([]string, error) {
	hasWorkToSave.Store(true)
	defer hasWorkToSave.Store(false)
	progress.begin("writing the reports")
	names, err := interrupt.Await(ctx, promptGrace, func() ([]string, error) { return report.Write(o.dir, r, o.Options) })
	if progress.end(); errors.Is(err, campaign.ErrInterrupted) {
		atomicfile.Sweep(o.dir, "")
		err = fmt.Errorf("%w while writing the reports, so some in %s may be missing or old", err, o.dir)
	}
	return names, err
}

// deliver writes the folder, if there is one, and prints and closes the result.
// The files come first, so that a closed pipe loses nothing.
func (o *output) deliver(ctx context.Context, r *campaign.Result) error {
	defer func() { _ = r.Close() }() // it holds only scratch
	var names []string
	var err error
	if o.dir != "" {
		if names, err = o.write(ctx, r); errors.Is(err, campaign.ErrInterrupted) {
			return err
		}
	}
	if err = cmp.Or(o.print(r), err); err != nil {
		return err
	}
	if names != nil && !o.quiet && !o.json {
		fmt.Printf("Wrote %s. Open %s%s\n", text.Count(len(names), "file"), filepath.Join(o.dir, "report.html"), o.hint())
	}
	if _, disagree := r.Verdicts(); disagree > 0 {
		return exitError{fmt.Errorf("%s failed: formula and simulation disagree", text.Count(disagree, "cross-check")), exitDisagrees}
	}
	if failed := r.FailedFormulas(); len(failed) > 0 {
		return exitError{fmt.Errorf("%s failed: %q", text.Count(len(failed), "formula"), failed), exitDisagrees}
	}
	return nil
}

// hint ends the line that names the page.
func (o *output) hint() string {
	if o.all {
		return ""
	}
	return " (--all prints every figure)"
}

// lockAndDeliver is deliver for a command that does not yet hold the folder.
func (o *output) lockAndDeliver(ctx context.Context, r *campaign.Result) error {
	if o.dir != "" {
		release, err := lock.Folder(o.dir, "")
		if err != nil {
			return err
		}
		defer release()
	}
	return o.deliver(ctx, r)
}
