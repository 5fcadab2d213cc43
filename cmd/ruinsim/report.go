package main

import (
	"cmp"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/campaign"
)

func reportCommand() *cobra.Command {
	var out output
	c := &cobra.Command{
		Use: "report RESULT.json", Args: oneArgument("result file"),
		Short:   "Draw the charts and reports again from a stored result",
		Example: "  ruinsim report ruinsim-out/motor-book-one-year/result.json --format svg,pdf --dpi 300",
		RunE: func(c *cobra.Command, args []string) error {
			if err := out.check(c); err != nil {
				return err
			}
			path := args[0]
			if info, err := os.Stat(path); err == nil && info.IsDir() {
				path = filepath.Join(path, "result.json")
			}
			result, err := readResult(path)
			if err != nil {
				return err
			}
			out.dir = cmp.Or(out.dir, filepath.Dir(path))
			return out.lockAndDeliver(c.Context(), result)
		},
	}
	out.register(c, "the result's own")
	return c
}

func readResult(path string) (*campaign.Result, error) {
	progress.begin("reading the result")
	return campaign.OpenResult(path)
}
