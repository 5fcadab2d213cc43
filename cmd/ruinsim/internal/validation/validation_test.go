package validation

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/testkit"
)

func TestSomeTablesOfEachPaper(t *testing.T) {
	t.Parallel()
	for _, table := range testkit.Must(Tables("chen", "diffusion-7", "kasumo-1", "li-2", "li-4.3", "li-6", "tverdostup-8"))(t) {
		if o := testkit.Must(table.Recompute(t.Context(), campaign.Options{}))(t); o.Unexplained > 0 || o.Reproduced == 0 || o.CrossChecks == 0 {
			t.Errorf("%s%s", o.Summary(), o.Lines(false))
		}
	}
}

// Neither a printed figure nor an erratum excuses a wrong value of ours.
func TestAWrongModelIsUnexplained(t *testing.T) {
	t.Parallel()
	for _, table := range testkit.Must(Tables("kasumo-1", "kasumo-2"))(t) {
		if o := testkit.Must(table.Recompute(t.Context(), campaign.Options{}, "claims.arrivals.rate=2.02", "simulation.paths=500"))(t); o.Unexplained < 40 {
			t.Errorf("with 1%% more claims: %s", o.Summary())
		}
	}
	_, err := Tables("kasuma")
	testkit.Mentions(t, err, "kasumo")
}

func TestManualGivesTheErrata(t *testing.T) {
	var rows []Row
	for _, table := range testkit.Must(Tables())(t) {
		for _, c := range table.Cases {
			for _, row := range c.Rows {
				if _, err := strconv.ParseFloat(row.Printed, 64); err != nil || row.Erratum != "" && errata[row.Erratum] == "" {
					t.Errorf("%s has the row %+v", table.Name, row)
				}
				rows = append(rows, Row{Erratum: row.Erratum})
			}
		}
	}
	var table strings.Builder
	table.WriteString("| Erratum | Why the printed figure is not ours |\n|---|---|\n")
	for _, code := range Codes(rows) {
		fmt.Fprintf(&table, "| %s | %s |\n", code, errata[code])
	}
	testkit.Generated(t, "../../../../docs/validation.md", "errata", table.String())
}
