// Command ruinsim simulates and solves an insurer's surplus under reinsurance.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/listing"
	"github.com/ruinsim/ruinsim/internal/version"
	"github.com/ruinsim/ruinsim/scenarios"
)

// The exit statuses.
const (
	exitFailed       = 1
	exitBadInput     = 2
	exitDisagrees    = 3
	exitAnotherRound = 4
	exitInterrupted  = 130
)

// An exitError carries its own exit status.
type exitError struct {
	error
	status int
}

func badUsage(format string, args ...any) error {
	return exitError{fmt.Errorf(format, args...), exitBadInput}
}

func main() { os.Exit(execute()) }

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use: "ruinsim", Version: version.String(), SilenceErrors: true, SilenceUsage: true,
		Short: "Simulate an insurer's surplus under reinsurance, and check it against the formulas",
		Long: `ruinsim simulates an insurer's surplus under reinsurance and dividends, solves the
same model by formulas, and checks each against the other.

Exit status: 0 done; 1 could not finish; 2 bad input or usage; 3 a cross-check
failed; 4 a merge needs another round of shards; 130 interrupted.`,
		Example: "  ruinsim run motor\n  ruinsim scenarios motor > book.yaml\n  ruinsim solve book.yaml",
	}
	root.AddCommand(runCommand(), solveCommand(), validateCommand(), fitCommand(), reportCommand(), mergeCommand(), submitCommand(), scenariosCommand(), schemaCommand())
	return root
}

func execute() int {
	err := untilInterrupted(runCommandLine)
	if progress.end(); err == nil {
		return 0
	}
	fmt.Fprintln(os.Stderr, "ruinsim:", err)
	return status(err)
}

func runCommandLine(ctx context.Context) error {
	root, started := rootCommand(), false
	root.PersistentPreRun = func(c *cobra.Command, _ []string) {
		started = true
		if quiet, _ := c.Flags().GetBool("quiet"); !quiet { // a command without the flag is not quiet
			progress.start()
		}
	}
	command, err := root.ExecuteContextC(ctx)
	if err != nil && !started {
		return badUsage("%w\n`%s --help` shows the usage", err, command.CommandPath())
	}
	return err
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

func status(err error) int {
	own, hasOwn := errors.AsType[exitError](err)
	switch {
	case hasOwn:
		return own.status
	case errors.Is(err, campaign.ErrInterrupted) || errors.Is(err, context.Canceled):
		return exitInterrupted
	case errors.Is(err, campaign.ErrAnotherRound):
		return exitAnotherRound
	case is[*scenarios.Error](err) || is[*campaign.InputError](err) || is[*listing.Error](err):
		return exitBadInput
	}
	return exitFailed
}

// oneArgument accepts exactly one argument, which the message calls by a name.
func oneArgument(name string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("give one %s; there are %d arguments", name, len(args))
		}
		return nil
	}
}
