package campaign

import (
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

func TestACheckSaysHowLittleItShows(t *testing.T) {
	const book = "claims: {arrivals: {type: poisson, rate: 10}, severity: {type: exponential, mean: 1}}\n" +
		"premium: {loading: 0.2}\nsurplus: {initial: 5}\nsimulation: {paths: 4000, steps: 1}"
	const heavy = "claims.severity={type: lognormal, meanlog: 0, sdlog: 2}"
	for _, c := range []struct {
		settings []string
		name     quantity.Name
		checked  bool
		note     string
	}{
		{nil, quantity.TerminalSD, true, ""},
		{nil, quantity.RuinProbability, true, ""},
		{[]string{heavy}, quantity.TerminalSD, false, "cannot be trusted"},
		{[]string{heavy}, quantity.TerminalSkewness, false, "cannot be trusted"},
		{[]string{"surplus.initial=35"}, quantity.RuinProbability, true, "one-sided"},
		{[]string{"premium.loading=0", "simulation.ultimate=true"}, quantity.UltimateRuinProbability, false, "known without paths"},
	} {
		e := run(t, testkit.Scenario(t, book, c.settings...), Options{Formulas: []quantity.Name{c.name}}).Results[0]
		checked := slices.ContainsFunc(e.Checks, func(check Check) bool { return check.Quantity == c.name })
		if note := e.Notes[Topic(c.name)]; checked != c.checked || !strings.Contains(note, c.note) || c.note == "" && note != "" {
			t.Errorf("%s with %q: checked is %t, and the note is %q", c.name, c.settings, checked, note)
		}
	}
}
