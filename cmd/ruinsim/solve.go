package main

import (
	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/campaign"
)

func solveCommand() *cobra.Command {
	var in input
	var out output
	c := &cobra.Command{
		Use:     "solve SCENARIO",
		Short:   "Give the formulas and the optima by formula, without simulation",
		Example: "  ruinsim solve motor\n  ruinsim solve classical --set surplus.initial=50 --json",
		RunE: func(c *cobra.Command, args []string) error {
			if err := out.check(c); err != nil {
				return err
			}
			if out.dir == "" {
				if err := refuseFlags(c, "solve draws charts only with --out", "size", "dpi", "format"); err != nil {
					return err
				}
			}
			scenario, options, err := in.load(c, args[0])
			if err != nil {
				return err
			}
			if f := c.Flags(); f.Changed("paths") || f.Changed("seed") || f.Changed("engine") {
				warn("solve simulates nothing, so --paths, --seed and --engine change no figure")
			}
			options.Dir = out.dir
			result, err := campaign.Solve(c.Context(), scenario, options)
			if err != nil {
				return err
			}
			result.Run.Command = in.command("solve", args[0], scenario)
			return out.lockAndDeliver(c.Context(), result)
		},
	}
	in.register(c)
	out.registerForResult(c, "none")
	return c
}
