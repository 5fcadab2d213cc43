// Package validation recomputes the numerical tables of the five works that
// ruinsim implements. The files in tables hold what was printed, and the models.
package validation

import (
	"embed"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/scenarios"
)

//go:embed tables/*.json
var files embed.FS

// A Table is one published table.
type Table struct {
	Name, Title string
	Cases       []tableCase
}

// A tableCase is a scenario with the printed figures that it should give.
type tableCase struct {
	Name     string
	Scenario json.RawMessage
	Rows     []printedRow
}

type printedRow struct {
	Program string
	Point   scenarios.Point
	// Quantity is a quantity's name, a treaty's term such as treaties.0.retention, or one of figures.go.
	Quantity string
	// Printed has the digits that were printed.
	Printed string
	// An Erratum excuses a difference only if our value is within Tolerance of
	// Corrected, which was computed without ruinsim. Neither is ever shown as ours.
	Erratum              string
	Corrected, Tolerance float64
}

// Tables returns the tables that some names pick: a table's own, such as li-4.1,
// or its beginning, such as li-4 or li. No names pick all.
func Tables(names ...string) ([]Table, error) {
	var all []Table
	entries, _ := files.ReadDir("tables") // it is embedded
	for _, entry := range entries {
		var some []Table
		content, _ := files.ReadFile("tables/" + entry.Name())
		if err := json.Unmarshal(content, &some); err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	picks := func(name string, t Table) bool {
		rest, ok := strings.CutPrefix(t.Name, strings.ToLower(name))
		return ok && (rest == "" || rest[0] == '-' || rest[0] == '.')
	}
	for _, name := range names {
		if !slices.ContainsFunc(all, func(t Table) bool { return picks(name, t) }) {
			return nil, fmt.Errorf("there is no table or paper %q; %s", name, text.Suggest(name, choices(all)))
		}
	}
	return slices.DeleteFunc(all, func(t Table) bool {
		return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return picks(name, t) })
	}), nil
}

// choices returns the names of the papers and their tables.
func choices(tables []Table) (names []string) {
	for _, t := range tables {
		paper, _, _ := strings.Cut(t.Name, "-")
		names = append(names, paper, t.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
