// Package parallel spreads a loop over goroutines.
package parallel

import (
	"cmp"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Workers returns the number asked for, or for 0 one for each core.
func Workers(asked int) int { return cmp.Or(asked, runtime.GOMAXPROCS(0)) }

// Try calls do for each index below n, on at most Workers(workers) goroutines at a time.
// It returns the error with the lowest index, so the outcome does not depend on timing.
func Try(workers, n int, do func(i int) error) error {
	var group errgroup.Group
	group.SetLimit(Workers(workers))
	errs := make([]error, n)
	for i := range n {
		group.Go(func() error {
			errs[i] = do(i)
			return errs[i]
		})
	}
	if group.Wait() == nil {
		return nil
	}
	return cmp.Or(errs...)
}

// Each is Try for work that cannot fail.
func Each(workers, n int, do func(i int)) {
	_ = Try(workers, n, func(i int) error {
		do(i)
		return nil
	})
}
