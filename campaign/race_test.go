package campaign

import (
	"cmp"
	"slices"
	"testing"

	"github.com/ruinsim/ruinsim/internal/search"
	"github.com/ruinsim/ruinsim/internal/testkit"
)

func TestARaceDropsOnlyLosers(t *testing.T) {
	t.Parallel()
	for _, goal := range []string{"minimize: ruin_probability", "maximize: terminal_mean"} {
		s := testkit.Scenario(t, classical+`simulation: {horizon: 5}
programs: [{name: a, treaties: [{type: quota_share, retained: {between: [0.1, 1]}, premium: {loading: 0.3}}], optimize: {`+goal+`}}]`)
		r := (&Campaign{scenario: s}).newRace(newProblem(s.Cases[0]), nil)
		points := [][]float64{{0.1}, {0.3}, {0.31}, {0.7}, {0.99}, {1}}
		raced := testkit.Must(r.score(t.Context(), points))(t).Scores
		r.drops = false
		clear(r.finished)
		full := testkit.Must(r.score(t.Context(), points))(t).Scores
		byValue := func(a, b search.Score) int { return cmp.Compare(a.Value, b.Value) }
		if slices.MinFunc(raced, byValue) != slices.MinFunc(full, byValue) || slices.Equal(raced, full) {
			t.Errorf("to %s the race has another winner, or dropped nobody: %v against %v", goal, raced, full)
		}
	}
}
