package fitreport

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ruinsim/ruinsim/internal/listing"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/fit"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// Claims that grow by 20% a year, under a fixed threshold and a fixed limit, give back the last day's law and rate.
func TestRestatingUndoesInflation(t *testing.T) {
	t.Parallel()
	const days, daily = 1461, 6
	law, source, l := severity.Lognormal{MeanLog: 7, SDLog: 1}, rand.NewPCG(1, 2), &listing.Listing{}
	end := time.Date(2023, 12, 31, 0, 0, 0, 0, time.UTC)
	for i := range days * daily {
		ago := i / daily
		if x := severity.Draw(law, source) / math.Pow(1.2, float64(ago)/365.25); x >= 200 {
			l.Amounts, l.Dates = append(l.Amounts, min(x, 4000)), append(l.Dates, end.AddDate(0, 0, -ago))
		}
	}
	s := testkit.Must(New("claims", l, Options{Options: fit.Options{Truncation: 200}, Limit: 4000, Inflation: 0.2}))(t)
	testkit.Near(t, "the threshold", s.Inflation.Truncation, 200*math.Pow(1.2, 4), 0.5)
	testkit.Near(t, "the rate", s.rate(), daily*365.25*law.Survival(s.Inflation.Truncation), 3*s.Frequency.Rate.Stderr)
	if s.Chosen.Name != "lognormal" || s.Rows != s.Claims+s.LeftOut.BelowThreshold || !strings.Contains(s.scenario(), "limit: 4000 ") {
		t.Fatalf("got %d rows, %d claims, %+v and\n%s", s.Rows, s.Claims, s.LeftOut, s.scenario())
	}
	for i, want := range []float64{7, 1} {
		p := s.Chosen.Parameters[i]
		testkit.Near(t, p.Name, p.Value, want, 3*p.Stderr)
	}
}

// Flat settlements and a heavy tail defeat every family, as in a motor liability book.
func TestTheScenarioCoversTheListedClaims(t *testing.T) {
	t.Parallel()
	body, tail := severity.Lognormal{MeanLog: 6.6, SDLog: 1.1}, severity.GeneralizedPareto{Xi: 0.6, Scale: 9000}
	law, source, l := testkit.Must(severity.NewSpliced(body, 9000, 0.03, tail))(t), rand.NewPCG(3, 4), &listing.Listing{}
	for range 3000 {
		l.Amounts = append(l.Amounts, severity.Draw(law, source), 1204)
	}
	s, dir := testkit.Must(New("claims", l, Options{}))(t), t.TempDir()
	testkit.Must(s.Write(dir, nil, func(string) {}))(t)
	file := testkit.Must(os.Open(filepath.Join(dir, ScenarioFile)))(t)
	scenario, err := scenarios.Read(ScenarioFile, file, dir)
	testkit.Check(t, file.Close())
	testkit.Check(t, err)
	written := testkit.Must(scenario.Cases[0].Model())(t).Plan.Book.Severity
	testkit.Near(t, "the written law's mean", severity.Mean(written), severity.Mean(s.Chosen.Law), 1e-9*s.mean())
	testkit.Near(t, "its mean against the listing's", severity.Mean(written), s.mean(), 0.1*s.mean())
	if !s.Chosen.UsesClaims || !s.Chosen.Adequate || !strings.Contains(strings.Join(s.Notes, " "), "3,000 at 1,204") {
		t.Errorf("the choice is %+v, with the notes %q", s.Chosen, s.Notes)
	}
}
