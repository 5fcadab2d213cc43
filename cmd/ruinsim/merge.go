package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
)

func mergeCommand() *cobra.Command {
	var out output
	var limit workers
	c := &cobra.Command{
		Use: "merge DIR", Args: oneArgument("folder of shards"),
		Short:   "Check and join the shards in a folder, and write the reports",
		Example: "  ruinsim run motor --shard 1/2 --out campaign\n  ruinsim run motor --shard 2/2 --out campaign\n  ruinsim merge campaign",
		RunE: func(c *cobra.Command, args []string) error {
			count, err := limit.apply(c)
			if err = cmp.Or(err, out.check(c)); err != nil {
				return err
			}
			ctx, stop := interruptible()
			defer stop()
			result, err := campaign.Merge(ctx, args[0], campaign.Options{Workers: count})
			if err != nil {
				return err
			}
			result.Run.Command, out.dir = "ruinsim merge "+text.Quote(args[0]), cmp.Or(out.dir, args[0])
			return out.lockAndDeliver(result)
		},
	}
	limit.register(c)
	out.register(c, "the shards' own")
	return c
}
