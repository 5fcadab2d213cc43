package interrupt

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestWorkIsAwaitedUntilTheGraceIsOver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for seconds, want := range map[time.Duration]error{1: nil, 3: nil, 5: Err} {
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
			done, err := Await(ctx, 2*time.Second, func() (bool, error) {
				time.Sleep(seconds * time.Second)
				return true, nil
			})
			if cancel(); !errors.Is(err, want) || done != (want == nil) {
				t.Errorf("work of %d s gives %v, %v", seconds, done, err)
			}
		}
		time.Sleep(time.Minute) // for what was left to end by itself
	})
}
