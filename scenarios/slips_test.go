package scenarios_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

const slip = `lines:
  - {name: home, claims: {arrivals: {type: poisson, rate: 3}, severity: {type: exponential, mean: 10}}, premium: {rate: 50}}
programs:
  - name: net
    treaties:
      - type: quota_share
        retained: 0.5
        covers:
          - home
        premium: {principle: proportional, commission: 0.2}
        loss_corridor: {from: 70%, to: 90%}
        sliding_commission:
          - {loss_ratio: 0.4, commission: 0.3}
          - {loss_ratio: 0.8, commission: 0.1}
      - type: tower
        layers:
          - retention: 5
            limit: 10
            premium: {rate_on_line: 0.1}
            swing: {factor: 100/80, min: 0.01, max: 0.1}
`

func TestFaultsInASlipPointAtTheirLine(t *testing.T) {
	for _, c := range []struct{ old, new, where, said string }{
		{"- home", "- hme", ":9:", `did you mean "home"`},
		{"to: 90%", "to: 20%", ":11:", "before it starts"},
		{"loss_ratio: 0.8", "loss_ratio: 0.3", ":14:", "out of order"},
		{"min: 0.01", "min: 0.2", ":20:", "above its max"},
		{"principle: proportional, commission: 0.2", "loading: 0.2", ":11:", "principle: proportional"},
		{"limit: 10", "limit: inf", ":19:", "share of the limit"},
		{"limit: 10", "per: event", ":18:", "put it on the tower"},
		{"limit: 10", "loss_ratio_cap: 2", ":18:", "a term of quota_share"},
		{"retained: 0.5", "indexation: 0.5", ":7:", "a term of excess_of_loss"},
		{"type: tower", "type: tower\n        indexation: 3%", ":16:", "on each layer"},
		{"type: tower", "type: tower\n        per: event", ":16:", "can see nothing"},
		{"rate_on_line: 0.1", "rate_on_line: 0.1, rate: 1", ":19:", "another form"},
	} {
		testkit.Mentions(t, price(strings.Replace(slip, c.old, c.new, 1)), "book.yaml"+c.where, c.said)
	}
}

func TestTermsAreDescribedAsSweptAndChosen(t *testing.T) {
	s := testkit.Scenario(t, slip, "programs.0.treaties.0.loss_corridor.to={from: 0.8, to: 1, step: 0.1}",
		"programs.0.treaties.1.layers.0.swing.max={between: [0.05, 0.2]}", "programs.0.optimize={maximize: terminal_mean}")
	described := s.Cases[2].Describe(0.15)
	got := string(testkit.Must(json.Marshal(append(described.Treaties[:1], described.Layers[1]...)))(t))
	for _, want := range []string{
		`"covers":["home"]`, `"commission":0.2,`, `"loss_corridor":{"from":0.7,"to":1}`, `{"loss_ratio":0.8,"commission":0.1}`,
		`"rate_on_line":0.1`, `"swing":{"factor":1.25,"min":0.01,"max":0.15}`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%s lacks %s", got, want)
		}
	}
}
