package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/scenarios"
)

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use: "schema", Args: cobra.NoArgs,
		Short:   "Print the JSON Schema of a scenario, for editors",
		Example: "  ruinsim schema > ruinsim.schema.json",
		RunE: func(*cobra.Command, []string) error {
			_, err := os.Stdout.Write(scenarios.Schema())
			return err
		},
	}
}
