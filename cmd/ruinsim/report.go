package main

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/scenarios"
)

func reportCommand() *cobra.Command {
	var out output
	var settings []string
	c := &cobra.Command{
		Use: "report RESULT.json", Args: oneArgument("result file"),
		Short: "Draw the charts and reports again from a stored result",
		Example: `  ruinsim report ruinsim-out/motor-book-one-year/result.json --format svg,pdf --dpi 300
  ruinsim report ruinsim-out/motor-book-one-year --set charts.grayscale=true --out print`,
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
			if err := restyle(c, result, &out, settings); err != nil {
				return errors.Join(err, result.Close())
			}
			out.KeepLedgers = sameFile(path, filepath.Join(out.dir, "result.json"))
			return out.lockAndDeliver(c.Context(), result)
		},
	}
	out.registerForResult(c, "the result's own")
	c.Flags().StringArrayVar(&settings, "set", nil, "change the charts, as in charts.grayscale=true (`PATH=VALUE`, repeatable)")
	return c
}

// restyle applies settings to the charts of a stored result.
func restyle(c *cobra.Command, r *campaign.Result, out *output, settings []string) error {
	if settings == nil {
		return nil
	}
	if out.NoCharts {
		return refuseFlags(c, "--no-charts draws nothing", "set")
	}
	before, _, _ := scenarios.StoredCharts(r.Scenario) // a fault in it is found again below
	charts, scenario, err := scenarios.StoredCharts(r.Scenario, settings...)
	if err != nil {
		return err
	}
	if r.Scenario = scenario; charts.Font == before.Font { // it may be on another machine
		return nil
	}
	return out.checkFont(charts)
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

func readResult(path string) (*campaign.Result, error) {
	progress.begin("reading the result")
	return campaign.OpenResult(path)
}
