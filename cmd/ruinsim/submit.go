package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/cmd/ruinsim/internal/slurm"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/scenarios"
)

type submitFlags struct {
	input
	output
	plan         slurm.Plan
	wait, dryRun bool
	every        time.Duration
}

// sbatchFlags are the options of sbatch that have a flag of their own.
var sbatchFlags = []struct{ flag, option, usage string }{
	{"partition", "partition", "use Slurm's partition `NAME`"},
	{"time", "time", "give each task the time `LIMIT`, as sbatch writes it"},
	{"cpus", "cpus-per-task", "give each task `N` CPUs"},
	{"mem", "mem", "give each task the memory `SIZE`, such as 2G"},
	{"account", "account", "charge the account `NAME`"},
}

func submitCommand() *cobra.Command {
	var flags submitFlags
	c := &cobra.Command{
		Use:   "submit SCENARIO --shards N --out DIR",
		Short: "Run a campaign on Slurm: a job array of shards, then a merge",
		Long:  "Run a campaign on Slurm: a job array of shards, then a merge. Every node must see DIR\nand this program. The same command again runs only the shards that are missing.",
		Example: `  ruinsim submit motor --paths 1e10 --shards 64 --out campaign --cpus 16 --time 30 --wait
  ruinsim submit motor --shards 4 --out campaign --sbatch=--qos=long --dry-run`,
		RunE: func(c *cobra.Command, args []string) error { return flags.run(c, args[0]) },
	}
	flags.input.register(c)
	flags.registerForResult(c, "ruinsim-out/NAME")
	f := c.Flags()
	f.IntVar(&flags.plan.Shards, "shards", 0, "split the campaign into `N` tasks")
	for _, own := range sbatchFlags {
		f.String(own.flag, "", own.usage)
	}
	f.StringArrayVar(&flags.plan.Options, "sbatch", nil, "pass `OPTION` to sbatch, as in --sbatch=--qos=long (repeatable)")
	f.BoolVar(&flags.wait, "wait", false, "wait for the jobs, then print the summary")
	f.BoolVar(&flags.dryRun, "dry-run", false, "print the scripts and commands, and write and submit nothing")
	f.DurationVar(&flags.every, "checkpoint-every", 5*time.Second, "have each task save a checkpoint after each `TIME`")
	return c
}

// forward hands each flag that was given to the program that acts on it.
func (f *submitFlags) forward(c *cobra.Command) error {
	p := &f.plan
	c.Flags().Visit(func(flag *pflag.Flag) {
		written := "=" + strings.Trim(flag.Value.String(), "[]")
		switch flag.Name {
		case "engine", "checkpoint-every":
			p.RunFlags = append(p.RunFlags, "--"+flag.Name+written)
		case "no-charts", "size", "dpi", "format":
			p.MergeFlags = append(p.MergeFlags, "--"+flag.Name+written)
		}
		for _, own := range sbatchFlags {
			if own.flag == flag.Name {
				p.Options = append(p.Options, "--"+own.option+written)
			}
		}
	})
	switch err := p.Validate(); {
	case err != nil:
		return badUsage("%w", err)
	case p.Shards < 1:
		return badUsage("give the number of tasks, as in --shards 16")
	case f.every <= 0:
		return badUsage("--checkpoint-every is %v; give a time such as 30s", f.every)
	case f.dryRun:
		if err := refuseFlags(c, "--dry-run only prints the scripts", "wait", "json"); err != nil {
			return err
		}
	}
	return cmp.Or(f.check(c), refuseFlags(c, "each task uses the CPUs that --cpus gives it", "workers"))
}

// survey completes the plan, and finds every fault that would make all its tasks fail.
func (f *submitFlags) survey(ctx context.Context, scenario *scenarios.Scenario, options campaign.Options) (err error) {
	p := &f.plan
	p.Missing = nil
	options.Dir = f.dir
	options.Shard = campaign.Shard{Index: 1, Count: p.Shards}
	if _, err = campaign.Prepare(ctx, scenario, options); err != nil {
		return err
	}
	if p.Dir, err = filepath.Abs(f.dir); err != nil {
		return err
	}
	progress.begin("checking the shards")
	for i := 1; i <= p.Shards; i++ {
		done, err := campaign.Shard{Index: i, Count: p.Shards}.Done(f.dir, scenario, options)
		if err != nil {
			return err
		}
		if !done {
			p.Missing = append(p.Missing, i)
		}
	}
	p.Program, err = os.Executable()
	return err
}

func (f *submitFlags) run(c *cobra.Command, name string) error {
	if err := f.forward(c); err != nil {
		return err
	}
	scenario, options, err := f.load(c, name)
	if err != nil {
		return err
	}
	ctx := c.Context()
	f.plan.InRounds = scenario.Simulation.Precision != nil
	f.dir = cmp.Or(f.dir, defaultDir(scenario.Name))
	// A merge submits the next round itself. It is left to us where the nodes may not submit.
	for {
		err := f.survey(ctx, scenario, options)
		if progress.end(); err != nil {
			return err
		}
		if f.dryRun {
			fmt.Print(&f.plan)
			return nil
		}
		if err := f.submit(ctx, scenario); err != nil || !f.wait {
			return err
		}
		if err := f.await(ctx); !errors.Is(err, campaign.ErrAnotherRound) {
			return err
		}
	}
}

func (f *submitFlags) submit(ctx context.Context, scenario *scenarios.Scenario) error {
	p := &f.plan
	var queued []slurm.Task
	err := slurm.Available()
	if err == nil {
		queued, err = p.Queue(ctx)
	}
	switch {
	case err != nil:
		return fmt.Errorf("%w\nWithout Slurm, run `ruinsim run SCENARIO --shard I/%d --out DIR` for each I, anywhere, then `ruinsim merge DIR`", err, p.Shards)
	case queued == nil:
	case f.wait && p.Holds(scenario):
		f.tell("the campaign is still in the queue, so nothing is submitted; waiting for it")
		return nil
	default:
		return fmt.Errorf("job %s for %s is still in the queue; wait for it, or cancel it with scancel", queued[0].Job, f.dir)
	}
	jobs, err := p.Submit(ctx, scenario)
	if err != nil {
		return err
	}
	if jobs.Array != "" {
		f.tell(fmt.Sprintf("job %s runs these of %d shards: %s", jobs.Array, p.Shards, text.Ranges(p.Missing)))
	}
	merges := fmt.Sprintf("job %s merges the shards into %s", jobs.Merge, f.dir)
	if p.InRounds {
		merges += ", and submits another round if the precision needs one"
	}
	if f.tell(merges); f.json && !f.wait {
		return json.NewEncoder(os.Stdout).Encode(jobs)
	}
	return nil
}

func (f *submitFlags) await(ctx context.Context) error {
	progress.begin("waiting for Slurm")
	failed, began, shards := 0, time.Now(), f.plan.Shards
	told := map[string]bool{}
	err := f.plan.Wait(ctx, func(p slurm.Progress) {
		for _, reason := range p.Reasons {
			if !told[reason] {
				told[reason] = true
				warn("waiting in Slurm's queue, for the reason " + reason)
			}
		}
		if len(p.Failed) > failed {
			warn("ended without their result: shards " + text.Ranges(p.Failed))
		}
		detail := fmt.Sprintf("%d of %d shards done, %d running, %d waiting", p.Done, shards, p.Running, p.Waiting)
		if len(p.Reasons) > 0 {
			detail += " (" + strings.Join(p.Reasons, ", ") + ")"
		}
		if fresh := p.Done - (shards - len(f.plan.Missing)); fresh > 0 && !f.plan.InRounds {
			detail += fmt.Sprintf(", about %v left", (time.Since(began) / time.Duration(fresh) * time.Duration(p.Running+p.Waiting)).Round(time.Second))
		}
		failed = len(p.Failed)
		progress.show(float64(p.Done)/float64(shards), detail)
	})
	if progress.end(); err != nil {
		return err
	}
	result, err := readResult(filepath.Join(f.dir, "result.json"))
	if err != nil {
		return err
	}
	f.tell("the reports are in " + f.dir)
	f.dir = "" // the merge has written them
	return f.deliver(ctx, result)
}
