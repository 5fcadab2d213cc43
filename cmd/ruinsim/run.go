package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/cmd/ruinsim/internal/lock"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

type runFlags struct {
	input
	output
	shard     string
	resume    bool
	every     time.Duration
	savePaths int64
}

func runCommand() *cobra.Command {
	var flags runFlags
	c := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Find any optima, simulate, cross-check, and write the reports",
		Long:  "Find any optima, simulate, cross-check against the formulas, print a summary and write\nthe output folder. SCENARIO is a YAML or JSON file, - for standard input, or a bundled name.",
		Example: `  ruinsim run motor
  ruinsim run motor --paths 1e5 --set claims.severity.sdlog=1.2 --out heavier
  ruinsim run motor --shard 2/3 --out campaign`,
		RunE: func(c *cobra.Command, args []string) error { return flags.run(c, args[0]) },
	}
	flags.input.register(c)
	flags.registerForResult(c, "ruinsim-out/NAME")
	f := c.Flags()
	f.StringVar(&flags.shard, "shard", "", "simulate only the share `I/N`, for ruinsim merge; I counts from 1")
	f.BoolVar(&flags.resume, "resume", false, "go on from the folder's checkpoint; with more --paths, extend a finished run")
	f.DurationVar(&flags.every, "checkpoint-every", 5*time.Second, "save a checkpoint after each `TIME`")
	f.Int64Var(&flags.savePaths, "save-paths", 0, "write the first `N` paths, claim by claim, to paths.csv")
	return c
}

// mostLedgerLines keeps paths.csv to a size that can be opened.
const mostLedgerLines = 5e7

func (f *runFlags) run(c *cobra.Command, name string) error {
	if err := f.check(c); err != nil {
		return err
	}
	scenario, options, err := f.load(c, name)
	if err != nil {
		return err
	}
	f.dir = cmp.Or(f.dir, defaultDir(scenario.Name))
	options.Dir, options.Resume, options.CheckpointEvery, options.Notify = f.dir, f.resume, f.every, f.tell
	if options.Shard, err = f.readShard(c, scenario); err != nil {
		return err
	}
	if f.shard == "" {
		if err := f.checkFont(scenario.Charts); err != nil {
			return err
		}
	}
	if !f.quiet {
		options.Progress = progress.simulation
	}
	ctx := c.Context()
	prepared, err := campaign.Prepare(ctx, scenario, options)
	if err != nil {
		return err
	}
	if lines := prepared.LedgerLines(f.savePaths); lines > mostLedgerLines {
		return badUsage("--save-paths %d would write about %.2g lines, and the limit is %.2g; save fewer", f.savePaths, lines, mostLedgerLines)
	}
	release, err := lock.Folder(f.dir, map[bool]string{true: strconv.Itoa(options.Shard.Index)}[f.shard != ""])
	if err != nil {
		return err
	}
	defer release()
	hasWorkToSave.Store(true)
	if f.shard != "" {
		return f.runShard(ctx, prepared, options.Shard)
	}
	result, err := prepared.Run(ctx)
	if progress.end(); result == nil {
		return err
	}
	if result.Run.Command = f.command("run", name, scenario); err != nil {
		return errors.Join(f.printPartial(result, scenario.Simulation.Steps), f.interrupted(err))
	}
	if f.savePaths > 0 {
		f.Ledgers = func(visit func(int, int64, sim.Event) error) error { return prepared.Ledgers(f.savePaths, visit) }
	}
	return f.interrupted(f.deliver(ctx, result))
}

// mostPartialDates bounds the partial results that are printed, so that an interruption is prompt.
const mostPartialDates = 50000

// printPartial prints and closes the figures of a run that was interrupted.
func (f *runFlags) printPartial(result *campaign.Result, steps int) error {
	defer func() { _ = result.Close() }() // it holds only scratch
	if result.Results == nil && result.Len()*(steps+20) > mostPartialDates {
		return nil
	}
	return f.print(result)
}

// readShard checks the flags that only run has, and returns the shard, if any.
func (f *runFlags) readShard(c *cobra.Command, scenario *scenarios.Scenario) (shard campaign.Shard, err error) {
	switch {
	case f.every <= 0:
		return shard, badUsage("--checkpoint-every is %v; give a time such as 30s", f.every)
	case f.savePaths < 0 || f.savePaths > scenario.Simulation.Paths:
		return shard, badUsage("--save-paths is %d; give from 0 to the %d paths simulated", f.savePaths, scenario.Simulation.Paths)
	case !c.Flags().Changed("shard"):
		return shard, nil
	}
	index, count, _ := strings.Cut(f.shard, "/")
	shard.Index, _ = strconv.Atoi(index)
	if shard.Count, err = strconv.Atoi(count); err != nil {
		return shard, badUsage("--shard is %q; give I/N, such as 2/7", f.shard)
	}
	return shard, cmp.Or(shard.Check(scenario), refuseFlags(c, "a shard has no reports, which `ruinsim merge` writes", "save-paths", "all", "size", "dpi", "format"))
}

func (f *runFlags) runShard(ctx context.Context, prepared *campaign.Campaign, shard campaign.Shard) error {
	err := prepared.RunShard(ctx)
	if progress.end(); err != nil {
		return f.interrupted(err)
	}
	if f.json {
		fmt.Printf("{\"shard\": %d, \"shards\": %d, \"file\": %q}\n", shard.Index, shard.Count, shard.File())
	}
	f.tell(fmt.Sprintf("%s is in %s; once all %d are there, `ruinsim merge` joins them", shard.File(), f.dir, shard.Count))
	return nil
}

// interrupted adds to an interruption how to go on.
func (f *runFlags) interrupted(err error) error {
	if errors.Is(err, campaign.ErrInterrupted) {
		return fmt.Errorf("%w; the work so far is saved in %s, and the same command with --resume goes on", err, f.dir)
	}
	return err
}
