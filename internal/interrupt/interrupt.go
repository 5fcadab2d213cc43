// Package interrupt lets a caller stop waiting for work that cannot be stopped.
package interrupt

import (
	"context"
	"errors"
	"time"
)

// Err is the error of work whose context ended.
var Err = errors.New("interrupted")

// Await returns what work returns, or Err if it is still going when ctx has been
// over for the grace given. The work is then left to end by itself, so it must
// change nothing that the caller goes on to use.
func Await[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(grace):
		var none T
		return none, Err
	}
}
