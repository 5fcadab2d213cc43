package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/scenarios"
)

func scenariosCommand() *cobra.Command {
	return &cobra.Command{
		Use: "scenarios [NAME]", Args: cobra.MaximumNArgs(1), ValidArgs: scenarios.Names(),
		Short:   "List the bundled scenarios, or print one",
		Example: "  ruinsim scenarios\n  ruinsim scenarios motor > book.yaml",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				for _, name := range scenarios.Names() {
					content, _ := scenarios.Bundled(name)
					first, _, _ := strings.Cut(string(content), "\n")
					fmt.Print(text.Hang(text.Pad(name, -24), strings.TrimPrefix(first, "# ")))
				}
				return nil
			}
			content, ok := scenarios.Bundled(args[0])
			if !ok {
				return badUsage("there is no bundled scenario %q; %s", args[0], text.Suggest(args[0], scenarios.Names()))
			}
			_, err := os.Stdout.Write(content)
			return err
		},
	}
}
