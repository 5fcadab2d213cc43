package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/cmd/ruinsim/internal/fitreport"
	"github.com/ruinsim/ruinsim/cmd/ruinsim/internal/lock"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/listing"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process/fit"
)

type fitFlags struct {
	output
	workers  workers
	reading  listing.Options
	fitting  fitreport.Options
	from, to string
	// inflation is a rate as it was written, and exposure a file.
	inflation, exposure string
}

func fitCommand() *cobra.Command {
	flags := fitFlags{reading: listing.Options{Dates: true, Flags: true}}
	c := &cobra.Command{
		Use: "fit CLAIMS", Args: oneArgument("claims listing"),
		Short: "Fit claim sizes and seasons to a listing, and write a scenario",
		Long:  "Fit claim sizes and seasons to a listing, and write a scenario with charts of the fits.\nCLAIMS is a CSV, TSV or xlsx file, or - for standard input.",
		Example: `  ruinsim fit claims.xlsx --out book && ruinsim run book/scenario.yaml
  ruinsim fit claims.csv --column Paid --threshold 50000 --truncation 1000
  ruinsim fit payments.csv --claim-id Claim --line-column Class --inflation 4% --exposure policies.csv`,
		RunE: func(c *cobra.Command, args []string) error { return flags.run(c, args[0]) },
	}
	flags.register(c, "ruinsim-out/NAME-fit")
	flags.workers.register(c)
	f := c.Flags()
	f.StringVar(&flags.reading.Column, "column", "", "read the amounts from the column `NAME`, or a position from 1")
	f.StringVar(&flags.reading.DateColumn, "date-column", "", "read the dates from the column `NAME`, from the columns YEAR,MONTH,DAY, or from none")
	f.StringVar(&flags.reading.Sheet, "sheet", "", "read the workbook's sheet `NAME`")
	f.StringVar(&flags.reading.Decimal, "decimal", "", "take the decimal mark as `point` or comma")
	f.StringVar(&flags.reading.DateOrder, "date-order", "", "read dates as `dmy`, mdy or ymd")
	f.StringVar(&flags.reading.ClaimID, "claim-id", "", "add up the rows that have the same claim number in the column `NAME`")
	f.StringVar(&flags.reading.LineColumn, "line-column", "", "fit a line for each value in the column `NAME`")
	f.Float64Var(&flags.fitting.Limit, "limit", 0, "take claims of `X` as capped there, and fit them as censored")
	f.StringVar(&flags.reading.LimitColumn, "limit-column", "", "read each claim's limit from the column `NAME`")
	f.StringVar(&flags.inflation, "inflation", "", "restate the amounts to the end of the period, at `RATE` a year, such as 0.04 or 4%")
	f.StringVar(&flags.exposure, "exposure", "", "tell frequency from growth by the periods and exposures in `FILE`")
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
	case !slices.Contains([]string{"", "dmy", "mdy", "ymd"}, f.reading.DateOrder):
		return badUsage("--date-order is %q; give dmy, mdy or ymd", f.reading.DateOrder)
	case c.Flags().Changed("limit") && !(f.fitting.Limit > 0 && f.fitting.Limit < 1e100):
		return badUsage("--limit is %g; give an amount above 0", f.fitting.Limit)
	case f.fitting.Limit > 0 && f.reading.LimitColumn != "":
		return badUsage("--limit and --limit-column both give the limits; keep one")
	case c.Flags().Changed("threshold") && !(f.fitting.Threshold > 0):
		return badUsage("--threshold is %g; give an amount above 0", f.fitting.Threshold)
	}
	f.reading.From, f.reading.To = f.fitting.From, f.fitting.To
	_, err = f.workers.apply(c)
	return cmp.Or(err, f.check(c), f.parseInflation(), f.readExposure())
}

func (f *fitFlags) parseInflation() error {
	digits, percent := strings.CutSuffix(cmp.Or(f.inflation, "0"), "%")
	if digits = strings.TrimSpace(digits); percent {
		digits += "e-2"
	}
	rate, err := strconv.ParseFloat(digits, 64)
	switch {
	case err != nil || !(rate > -1 && rate < 100):
		return badUsage("--inflation is %q; give a yearly rate above -100%%, such as 0.04 or 4%%", f.inflation)
	case rate >= 1 && !percent:
		return badUsage("--inflation %s is %g%% a year; write that with its sign if it is meant, or else %[1]s%%", f.inflation, 100*rate)
	}
	f.fitting.Inflation = rate
	return nil
}

func (f *fitFlags) readExposure() error {
	if f.exposure == "" {
		return nil
	}
	table, err := listing.ReadExposures(f.exposure, f.reading)
	if err != nil {
		return err
	}
	for _, e := range table.Periods {
		f.fitting.Exposure = append(f.fitting.Exposure, fit.Exposure{Period: fit.Period{From: e.From, To: e.To}, Amount: e.Amount})
	}
	for _, remark := range table.Remarks {
		f.fitting.Remarks = append(f.fitting.Remarks, f.exposure+": "+remark)
	}
	return nil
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
