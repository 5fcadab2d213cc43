package main

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/cmd/ruinsim/internal/validation"
	"github.com/ruinsim/ruinsim/internal/text"
)

type validateFlags struct {
	input
	rows, json, quiet bool
}

func validateCommand() *cobra.Command {
	var flags validateFlags
	c := &cobra.Command{
		Use:     "validate [NAME...]",
		Short:   "Recompute the published tables: printed, analytic and simulated",
		Long:    "Recompute the published tables, and compare each printed figure with ours. NAME is a\npaper (chen, diffusion, kasumo, li, tverdostup) or a table, such as li-5.1.",
		Example: "  ruinsim validate\n  ruinsim validate kasumo-1 --rows",
		RunE:    flags.run,
	}
	flags.registerEffort(c)
	c.Flags().BoolVar(&flags.rows, "rows", false, "print every row, not only a line for each table")
	c.Flags().BoolVar(&flags.json, "json", false, "print every row as JSON, and nothing else, on standard output")
	c.Flags().BoolVar(&flags.quiet, "quiet", false, "print no tables")
	return c
}

func (f *validateFlags) run(c *cobra.Command, names []string) error {
	tables, err := validation.Tables(names...)
	if err != nil {
		return badUsage("%w", err)
	}
	settings, options, err := f.settle(c)
	if err != nil {
		return err
	}
	show := func(lines string) {
		if !f.json && !f.quiet {
			fmt.Print(lines)
		}
	}
	options.Activity = nil // a table is one phase, however many scenarios it has
	total, outcomes := validation.Outcome{Title: "In all"}, make([]*validation.Outcome, len(tables))
	show(validation.Heading())
	for i, table := range tables {
		progress.begin(fmt.Sprintf("recomputing table %d of %d", i+1, len(tables)))
		o, err := table.Recompute(c.Context(), options, settings...)
		if progress.end(); err != nil {
			return err
		}
		show(o.Summary() + o.Lines(f.rows))
		total.Reproduced, total.Errata, total.Unexplained = total.Reproduced+o.Reproduced, total.Errata+o.Errata, total.Unexplained+o.Unexplained
		outcomes[i], total.CrossChecks, total.Rows = o, total.CrossChecks+o.CrossChecks, append(total.Rows, o.Rows...)
	}
	reasons := validation.Reasons(total.Rows)
	total.Rows = nil
	show(total.Summary() + "\n" + reasons + fmt.Sprintf("Our simulation confirms our formulas in %s.\n", text.Count(total.CrossChecks, "cross-check")))
	if f.rows {
		show("* is the true quantity, which the row's own only bounds or approximates.\n")
	}
	if f.json {
		encoder := json.NewEncoder(os.Stdout)
		encoder.SetIndent("", " ")
		err = encoder.Encode(struct {
			Tables      []*validation.Outcome `json:"tables"`
			Unexplained int                   `json:"unexplained"`
		}{outcomes, total.Unexplained})
	}
	if total.Unexplained > 0 {
		return exitError{fmt.Errorf("%s could not be explained", text.Count(total.Unexplained, "printed figure")), exitDisagrees}
	}
	return err
}
