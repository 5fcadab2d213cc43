package report

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

func TestTreatiesInTheWordsOfASlip(t *testing.T) {
	t.Parallel()
	r := solution(t, "testdata/slips.yaml")
	says(t, fullSummaryOf(t, r),
		`quota share of 40%, commission sliding from 35% at a loss ratio of 50% to 15% at 75% \(provisional 25%\), `+
			`profit commission 20% after a margin of 5% with deficits carried forward, loss corridor from 80% to 90% \(50% retained\), `+
			`loss ratio cap 130%, for each period of 1 year, premium less commission 900; `,
		`150 xs 100, swing-rated at 125% of losses, from 4% to 16% of subject premium, for each period of 1 year, deposit premium 300 `,
		`100 xs 100, 1 reinstatement at 100% pro rata as to time, indexed by 5% a period`)

	// With no claims the reinsurer returns 35%, and a fifth of the 60% that the margin leaves.
	result := viewOf(t, r).layer(t, "ceded-result-02-sliding", 0, chart.Line, "Reinsurer's result")
	testkit.Near(t, "the result with no claims", result.Y[0], 0.53, 1e-12)

	r.Results[2].Treaties[0].PremiumError = 0.6
	says(t, summaryOf(t, r), `deposit premium 300\.0 ± 1\.2 by a pilot`)
}

func TestEachRowOfTheLedgerAddsUp(t *testing.T) {
	t.Parallel()
	settings := []string{"simulation.paths=100", "surplus.initial=0", "injections={discount: 0.01}",
		"dividends={type: barrier, level: 200, discount: 0.01}"}
	c := testkit.Must(campaign.Prepare(t.Context(), testkit.Must(scenarios.Load("testdata/slips.yaml", settings...))(t),
		campaign.Options{}))(t)
	replay := func(visit func(int, int64, sim.Event) error) error { return c.Ledgers(5, visit) }
	read, _ := write(t, testkit.Must(c.Run(t.Context()))(t), Options{NoCharts: true, Ledgers: replay})
	rows := testkit.Must(csv.NewReader(bytes.NewReader(read("paths.csv"))).ReadAll())(t)
	signs := map[string]float64{"income": 1, "ceded": 1, "injection": 1, "gross": -1, "reinstatement": -1,
		"dividends": -1, "settlement": -1}
	surplus, used := 0.0, map[string]bool{}
	for _, row := range rows[1:] {
		if slices.Contains(row, "start") {
			surplus = 0
		}
		for c, header := range rows[0] {
			kind, _, _ := strings.Cut(header, "_")
			x, _ := strconv.ParseFloat(row[c], 64)
			surplus += signs[kind] * x
			used[kind] = used[kind] || x != 0
		}
		testkit.Near(t, strings.Join(row, ","), surplus,
			testkit.Must(strconv.ParseFloat(row[slices.Index(rows[0], "surplus")], 64))(t), 1e-8)
	}
	if !used["settlement"] || !used["injection"] {
		t.Errorf("the paths have only %v", used)
	}
}
