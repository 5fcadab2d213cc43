package quantity_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

func TestManualListsEveryExhibit(t *testing.T) {
	var table strings.Builder
	table.WriteString("| Place in an entry | Name | Meaning |\n|---|---|---|\n")
	for _, place := range []struct {
		name       string
		quantities []quantity.Info
	}{
		{"itself, and each of `lines`", quantity.OfClaims()},
		{"each of `lines`", quantity.OfLine()[len(quantity.OfClaims()):]},
		{"each of `treaties`, and of a tower's `layers`", quantity.OfTreaty()},
		{"each of `losses`", quantity.OfReturnPeriod()},
	} {
		for _, q := range place.quantities {
			fmt.Fprintf(&table, "| %s | `%s` | %s |\n", place.name, q.Name, q.Meaning)
			place.name = ""
		}
	}
	testkit.Generated(t, "../docs/company.md", "quantities", table.String())
}
