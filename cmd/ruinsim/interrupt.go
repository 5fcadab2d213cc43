package main

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/ruinsim/ruinsim/campaign"
)

// Files are written atomically, so the process may end at any moment. After a
// signal a command has promptGrace to return, or savingGrace if it has work to save.
const promptGrace, savingGrace = 300 * time.Millisecond, 1800 * time.Millisecond

// hasWorkToSave is set by a command once it has.
var hasWorkToSave atomic.Bool

// untilInterrupted runs a command with a context that ends at the first Ctrl-C or
// SIGTERM, and gives up on it if it does not return soon after. A second signal
// ends the process at once.
func untilInterrupted(command func(context.Context) error) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	done := make(chan error, 1)
	go func() { done <- command(ctx) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		stop()
	}
	grace := promptGrace
	if hasWorkToSave.Load() {
		grace = savingGrace
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return campaign.ErrInterrupted
	}
}
