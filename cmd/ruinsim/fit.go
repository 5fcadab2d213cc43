package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/cmd/ruinsim/internal/fitreport"
	"github.com/ruinsim/ruinsim/cmd/ruinsim/internal/lock"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/listing"
	"github.com/ruinsim/ruinsim/internal/text"
)

type fitFlags struct {
	output
	workers  workers
	reading  listing.Options
	fitting  fitreport.Options
	from, to string
}

func fitCommand() *cobra.Command {
	flags := fitFlags{reading: listing.Options{Dates: true, Flags: true}}
	c := &cobra.Command{
		Use: "fit CLAIMS", Args: oneArgument("claims listing"),
		Short: "Fit claim sizes and seasons to a listing, and write a scenario",
		Long:  "Fit claim sizes and seasons to a listing, and write a scenario with charts of the fits.\nCLAIMS is a CSV, TSV or xlsx file, or - for standard input.",
		Example: `  ruinsim fit claims.xlsx --out book && ruinsim run book/scenario.yaml
  ruinsim fit claims.csv --column Paid --threshold 50000 --truncation 1000`,
		RunE: func(c *cobra.Command, args []string) error { return flags.run(c, args[0]) },
	}
	flags.register(c, "ruinsim-out/NAME-fit")
	flags.workers.register(c)
	f := c.Flags()
	f.StringVar(&flags.reading.Column, "column", "", "read the amounts from the column `NAME`, or a position from 1")
	f.StringVar(&flags.reading.DateColumn, "date-column", "", "read the dates from the column `NAME`")
	f.StringVar(&flags.reading.Sheet, "sheet", "", "read the workbook's sheet `NAME`")
	f.StringVar(&flags.reading.Decimal, "decimal", "", "take the decimal mark as `point` or comma")
	f.StringVar(&flags.reading.DateOrder, "date-order", "", "read dates as `dmy` or mdy")
	f.Float64Var(&flags.fitting.Threshold, "threshold", 0, "also fit a spliced law, with a generalised Pareto tail above `X`")
	f.Float64Var(&flags.fitting.Truncation, "truncation", 0, "allow for claims below `X` not having been reported")
	f.StringVar(&flags.from, "from", "", "claims were recorded from `YYYY-MM-DD` (default: from the first)")
	f.StringVar(&flags.to, "to", "", "claims were recorded up to `YYYY-MM-DD` (default: to the last)")
	f.BoolVar(&flags.fitting.Trend, "trend", false, "carry the claim rate's trend forward")
	return c
}

// settle checks the flags that only fit has.
func (f *fitFlags) settle(c *cobra.Command) (err error) {
	for written, into := range map[*string]*time.Time{&f.from: &f.fitting.From, &f.to: &f.fitting.To} {
		if *into, err = time.Parse(time.DateOnly, cmp.Or(*written, "0001-01-01")); err != nil {
			return badUsage("%q is not a date for --from or --to; write it as 2024-12-31", *written)
		}
	}
	switch {
	case !slices.Contains([]string{"", "point", "comma"}, f.reading.Decimal):
		return badUsage("--decimal is %q; give point or comma", f.reading.Decimal)
	case !slices.Contains([]string{"", "dmy", "mdy"}, f.reading.DateOrder):
		return badUsage("--date-order is %q; give dmy or mdy", f.reading.DateOrder)
	case c.Flags().Changed("threshold") && !(f.fitting.Threshold > 0):
		return badUsage("--threshold is %g; give an amount above 0", f.fitting.Threshold)
	}
	_, err = f.workers.apply(c)
	return cmp.Or(err, f.check(c))
}

func (f *fitFlags) run(c *cobra.Command, name string) error {
	if err := f.settle(c); err != nil {
		return err
	}
	read := listing.Read
	if name == "-" {
		name, read = "stdin", func(name string, o listing.Options) (*listing.Listing, error) {
			return listing.Parse(name, os.Stdin, o)
		}
	}
	if name != "stdin" || !isTerminal(os.Stdin) {
		progress.begin("reading the claims")
	}
	claims, err := read(name, f.reading)
	if err != nil {
		return err
	}
	progress.begin("fitting")
	study, err := fitreport.New(name, claims, f.fitting)
	if err != nil {
		return badUsage("%s: %w", name, err)
	}
	f.dir = cmp.Or(f.dir, defaultDir(strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))+" fit"))
	progress.begin("writing the reports")
	names, failure := f.write(study)
	progress.end()
	switch {
	case f.json:
		err = study.WriteJSON(os.Stdout)
	case !f.quiet:
		if err = study.Summary(os.Stdout); failure == nil {
			fmt.Printf("Wrote %s. Next: ruinsim run %s\n", text.Count(len(names), "file"), text.Quote(filepath.Join(f.dir, fitreport.ScenarioFile)))
		}
	}
	return cmp.Or(failure, err)
}

func (f *fitFlags) write(study *fitreport.Study) ([]string, error) {
	release, err := lock.Folder(f.dir, "")
	if err != nil {
		return nil, err
	}
	defer release()
	look := &chart.Look{Width: f.Width, Height: f.Height, DPI: f.DPI, SVG: f.SVG, PDF: f.PDF}
	if f.NoCharts {
		look = nil
	}
	return study.Write(f.dir, look, warn)
}
