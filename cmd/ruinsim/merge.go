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
		Short: "Check and join the shards in a folder, and write the reports",
		Long: "Check and join the shards in a folder, and write the reports. If a precision is not yet\n" +
			"reached it plans another round and exits 4: run the same shards again, and merge again.",
		Example: "  ruinsim run motor --shard 1/2 --out campaign\n  ruinsim run motor --shard 2/2 --out campaign\n  ruinsim merge campaign",
		RunE: func(c *cobra.Command, args []string) error {
			count, err := limit.apply(c)
			if err = cmp.Or(err, out.check(c)); err != nil {
				return err
			}
			out.dir = cmp.Or(out.dir, args[0])
			options := campaign.Options{
				Workers: count, Streamed: true, Dir: out.dir, Activity: progress.activity, Notify: out.tell,
			}
			result, err := campaign.Merge(c.Context(), args[0], options)
			if err != nil {
				return err
			}
			result.Run.Command = "ruinsim merge " + text.Quote(args[0])
			return out.lockAndDeliver(c.Context(), result)
		},
	}
	limit.register(c)
	out.registerForResult(c, "the shards' own")
	return c
}
