package campaign_test

import (
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

const pooledBook = `claims: {arrivals: {type: poisson, rate: 5000}, severity: {type: lognormal, meanlog: 0, sdlog: 1.2}}
premium: {loading: 0.05}
surplus: {initial: 400}
programs:
  - name: gross
  - {name: net, treaties: [{type: excess_of_loss, retention: 12, premium: {loading: 0.1}}]}
simulation:
  paths: 1000
  steps: 4
  pool_below: auto
`

func runPooled(t *testing.T, settings ...string) (*campaign.Result, error) {
	t.Helper()
	options := campaign.Options{Formulas: []quantity.Name{quantity.TerminalMean, quantity.TerminalSD}}
	c, err := campaign.Prepare(t.Context(), testkit.Scenario(t, pooledBook, settings...), options)
	if err != nil {
		return nil, err
	}
	return c.Run(t.Context())
}

func TestProgramsShareOneAmountAndKeepTheirFormulas(t *testing.T) {
	entries := testkit.Must(runPooled(t))(t).Results
	for _, e := range entries {
		if below := e.Pooling.Below; below != entries[1].Pooling.Below || below <= 0 || below > 12 {
			t.Errorf("%s is pooled below %g", e.Program, below)
		}
		if len(e.Checks) != 2 || e.Checks[0].Verdict != campaign.Agrees || e.Checks[1].Verdict != campaign.Agrees {
			t.Errorf("%s has the checks %+v", e.Program, e.Checks)
		}
	}
}

func TestAnAmountAboveARetentionIsRefusedAtItsLine(t *testing.T) {
	_, err := runPooled(t, "programs.1.treaties.0.retention={each: [30, 5]}", "simulation.pool_below=10")
	testkit.Mentions(t, err, "needs each claim above 5")
	testkit.Mentions(t, err, "pool_below")
}

func TestAutoSaysWhyItPooledNothing(t *testing.T) {
	r := testkit.Must(runPooled(t, "programs.1.treaties=[{type: stop_loss, loss_ratio: 1, premium: {rate: 9}}]", "simulation.paths=50"))(t)
	for i, want := range []string{"another program", "running total"} {
		e := r.Results[i]
		if e.Pooling.Below != 0 || !strings.Contains(e.Notes[campaign.PoolingTopic], want) {
			t.Errorf("%s has %+v and the note %q", e.Program, e.Pooling, e.Notes[campaign.PoolingTopic])
		}
	}
}
