package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/cmd/ruinsim/internal/slurm"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// workers is the flag of that name.
type workers int

func (w *workers) register(c *cobra.Command) {
	c.Flags().IntVar((*int)(w), "workers", 0, "use `N` goroutines (default: one for each core); the results do not depend on it")
}

// apply checks the number, and holds all work to it.
func (w workers) apply(c *cobra.Command) (int, error) {
	if c.Flags().Changed("workers") && (w < 1 || w > 4096) {
		return 0, badUsage("--workers is %d; give from 1 to 4096", w)
	}
	if w > 0 {
		runtime.GOMAXPROCS(min(int(w), runtime.GOMAXPROCS(0)))
	}
	return int(w), nil
}

// input holds the flags that say what to compute.
type input struct {
	set                 []string
	paths, seed, engine string
	workers             workers
}

var engines = []string{string(sim.Fast), string(sim.Portable), string(sim.Reference)}

// register adds the flags of a command that takes one scenario.
func (in *input) register(c *cobra.Command) {
	c.Flags().StringArrayVar(&in.set, "set", nil, "override a value, as in claims.severity.sdlog=1.2 (`PATH=VALUE`, repeatable)")
	c.Args, c.ValidArgsFunction = oneArgument("scenario: a file, - for standard input, or a bundled name"), completeScenario
	in.registerEffort(c)
}

// registerEffort adds those that leave the model as it is.
func (in *input) registerEffort(c *cobra.Command) {
	f := c.Flags()
	f.StringVar(&in.paths, "paths", "", "simulate `N` paths, such as 1e6")
	f.StringVar(&in.seed, "seed", "", "use the seed `N`")
	f.StringVar(&in.engine, "engine", string(sim.Fast), "use the engine `NAME`: fast, portable or reference")
	_ = c.RegisterFlagCompletionFunc("engine", cobra.FixedCompletions(engines, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	in.workers.register(c)
}

func completeScenario(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return slices.DeleteFunc(scenarios.Names(), func(name string) bool { return !strings.HasPrefix(name, typed) }), cobra.ShellCompDirectiveDefault
}

// settle checks the flags, and returns them as a scenario's settings and a campaign's options.
func (in *input) settle(c *cobra.Command) (settings []string, options campaign.Options, err error) {
	if !slices.Contains(engines, in.engine) {
		return nil, options, badUsage("there is no engine %q; %s", in.engine, text.Suggest(in.engine, engines))
	}
	settings, options.Engine = slices.Clone(in.set), sim.Engine(in.engine)
	for _, flag := range [][2]string{{"paths", in.paths}, {"seed", in.seed}} {
		if c.Flags().Changed(flag[0]) {
			settings = append(settings, "simulation."+flag[0]+"="+flag[1])
		}
	}
	options.Activity = progress.activity
	options.Workers, err = in.workers.apply(c)
	return settings, options, err
}

// load reads a scenario with the flags applied.
func (in *input) load(c *cobra.Command, name string) (s *scenarios.Scenario, options campaign.Options, err error) {
	settings, options, err := in.settle(c)
	options.Streamed = true
	if name != "-" || !isTerminal(os.Stdin) {
		progress.begin("reading the scenario")
	}
	switch {
	case err != nil:
	case name == "-":
		s, err = scenarios.Read("stdin", os.Stdin, ".", settings...)
	case filepath.Base(name) != slurm.FrozenScenario:
		s, err = scenarios.Load(name, settings...)
	case settings != nil:
		err = badUsage("%s was frozen by `ruinsim submit`, and takes no --set, --paths or --seed; give the scenario itself", name)
	default:
		if s, err = slurm.Thaw(name); err != nil {
			err = badUsage("%s: %w; submit the campaign again", name, err)
		}
	}
	return s, options, err
}

// command returns the one that reproduces a result.
func (in *input) command(verb, name string, s *scenarios.Scenario) string {
	words := []string{"ruinsim", verb, text.Quote(name)}
	if name == "-" {
		words = append(words, "< scenario.used.json")
	} else {
		for _, setting := range in.set {
			words = append(words, "--set", text.Quote(setting))
		}
	}
	if verb == "run" {
		words = append(words, fmt.Sprintf("--paths %d --seed %d", s.Simulation.Paths, s.Simulation.Seed))
		if sim.Engine(in.engine) == sim.Reference {
			words = append(words, "--engine", in.engine)
		}
	}
	return strings.Join(words, " ")
}
