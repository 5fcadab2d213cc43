package main

import (
	"testing"
	"time"

	"github.com/ruinsim/ruinsim/campaign"
)

func TestAPhaseShowsByTwoSecondsAndThenSeldom(t *testing.T) {
	var g gauge
	want := func(seconds time.Duration, terminal bool, line string) {
		t.Helper()
		if got := g.line(g.began.Add(seconds*time.Second), terminal); got != line {
			t.Errorf("after %d s it shows %q, not %q", seconds, got, line)
		}
	}
	g.begin("fitting")
	want(1, false, "")
	want(1, true, "")
	want(2, false, "fitting: 2s so far")
	want(5, false, "")
	want(12, false, "fitting: 12s so far")
	want(13, true, "fitting: 13s so far")
	g.activity(campaign.Activity{Name: "pricing", Done: 3, Total: 8})
	want(2, false, "pricing: 3 of 8 done, 2s so far")
	g.begin("simulating")
	g.show(0.25, "9s left")
	want(3, false, "simulating: 25% done, 9s left")
	g.end()
	want(60, true, "")
}
