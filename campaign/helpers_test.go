package campaign

import (
	"bytes"
	"context"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
)

const classical = `claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.2}
surplus: {initial: 4}
`

func try(ctx context.Context, s *scenarios.Scenario, options Options) (*Result, error) {
	c, err := Prepare(ctx, s, options)
	switch {
	case err != nil:
		return nil, err
	case options.Shard != Shard{}:
		return nil, c.RunShard(ctx)
	}
	return c.Run(ctx)
}

func run(t *testing.T, s *scenarios.Scenario, options Options) *Result {
	t.Helper()
	return testkit.Must(try(t.Context(), s, options))(t)
}

func solve(t *testing.T, content string) *Result {
	t.Helper()
	return testkit.Must(Solve(t.Context(), testkit.Scenario(t, content), Options{}))(t)
}

// entries returns the part of a result that must not depend on how it was made.
func entries(t *testing.T, r *Result) string {
	t.Helper()
	var b bytes.Buffer
	testkit.Check(t, (&Result{Results: r.Results}).WriteJSON(&b))
	return b.String()
}
