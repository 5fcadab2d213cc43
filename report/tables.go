package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

// A cell is text, a number or blank.
type cell struct {
	text    string
	number  float64
	numeric bool
}

func word(s string) cell { return cell{text: s} }

func amount(x float64) cell {
	if math.IsInf(x, 1) {
		return word("inf")
	}
	return cell{number: x, numeric: true}
}

func optionalAmount(x *float64) cell {
	if x == nil {
		return cell{}
	}
	return amount(*x)
}

// amounts returns cells for numbers, or as many blanks if they are not known.
func amounts(known bool, numbers ...float64) []cell {
	cells := make([]cell, len(numbers))
	for i, x := range numbers {
		if known {
			cells[i] = amount(x)
		}
	}
	return cells
}

// A table is what a CSV file and a sheet both hold. Its rows are made on demand.
type table struct {
	name   string
	header []string
	// keys is the number of leading columns that say what a row is about.
	keys int
	// rows gives each to yield, until that returns false.
	rows func(yield func([]cell) bool) error
}

// entryTable returns a table whose rows begin with their entry's program and point.
func (v *view) entryTable(name string, header []string, rows func(e *campaign.Entry) [][]cell) table {
	header = slices.Concat([]string{"program"}, v.Swept, header)
	return table{name, header, len(v.Swept) + 2, func(yield func([]cell) bool) error {
		var line []cell
		for e, err := range v.Entries() {
			if err != nil {
				return err
			}
			key := v.key(e)
			for _, row := range rows(e) {
				if line = append(append(line[:0], key...), row...); !yield(line) {
					return nil
				}
			}
		}
		return nil
	}}
}

func (v *view) key(e *campaign.Entry) []cell {
	key := []cell{word(e.Program)}
	for _, path := range v.Swept {
		key = append(key, amount(float64(e.Point[path])))
	}
	return key
}

var valueHeader = []string{"quantity", "simulated", "stderr", "low", "high", "analytic", "error", "kind", "method", "z",
	"verdict", "note"}

// valueRows has a row for each of some quantities that a place has, after some cells.
func valueRows(x *campaign.Exhibit, quantities []quantity.Info, lead ...cell) (rows [][]cell) {
	for _, q := range quantities {
		s, simulated := x.Simulated[q.Name]
		a, solved := x.Analytic[q.Name]
		if !simulated && !solved {
			continue
		}
		check := checkOf(x, q.Name)
		rows = append(rows, slices.Concat(
			lead, []cell{word(string(q.Name))},
			amounts(simulated && !math.IsNaN(s.Value), s.Value, s.Stderr), amounts(simulated, s.Low, s.High),
			amounts(solved, a.Value, a.Error),
			[]cell{word(string(a.Kind)), word(cmp.Or(a.Method, s.Method))}, amounts(check.Verdict != "", check.Z),
			[]cell{word(string(check.Verdict)), word(x.Notes[campaign.Topic(q.Name)])},
		))
	}
	return rows
}

// resultsTable has a row for each program, point and quantity.
func (v *view) resultsTable() table {
	all := quantity.All()
	return v.entryTable("results", valueHeader, func(e *campaign.Entry) [][]cell { return valueRows(own(e), all) })
}

// fanTable has a row for each program, point and time.
func (v *view) fanTable() table {
	var levels []sim.Probability
	for _, e := range v.entries {
		if e.Fan != nil && levels == nil {
			levels = slices.Sorted(maps.Keys(e.Fan.Quantiles))
		}
	}
	header := []string{"time", "mean", "exact_mean", "ruin_probability", "ruin_probability_low", "ruin_probability_high"}
	for _, level := range levels {
		header = append(header, "q"+string(level))
	}
	exact := v.some(func(e *campaign.Entry) bool { return e.Fan != nil && e.Fan.ExactRuin != nil })
	if exact {
		header = append(header, "exact_ruin_probability")
	}
	var surviving []sim.Probability
	if v.some(func(e *campaign.Entry) bool { return e.Fan != nil && e.Fan.Surviving != nil }) {
		surviving = levels
	}
	for _, level := range surviving {
		header = append(header, "surviving_q"+string(level))
	}
	return v.entryTable("fan", header, func(e *campaign.Entry) [][]cell {
		f := cmp.Or(e.Fan, &campaign.Fan{})
		lines := [][]float64{f.Times, f.Mean, f.ExactMean, f.RuinProbability, f.RuinLow, f.RuinHigh}
		for _, level := range levels {
			lines = append(lines, f.Quantiles[level])
		}
		if exact {
			lines = append(lines, f.ExactRuin)
		}
		for _, level := range surviving {
			lines = append(lines, f.Surviving[level])
		}
		rows, cells := make([][]cell, len(f.Times)), make([]cell, len(f.Times)*len(lines))
		for i := range rows {
			rows[i] = cells[i*len(lines):][:len(lines)]
			for c, line := range lines {
				if i < len(line) {
					rows[i][c] = amount(line[i])
				}
			}
		}
		return rows
	})
}

// treatiesTable has the terms of each treaty and layer. As in the result, premium is a rate.
func (v *view) treatiesTable() table {
	header := []string{"treaty", "layer", "terms", "pricing", "premium", "expected_payments",
		"expected_reinstatement_premium"}
	header = append(header, "premium_by_horizon", "premium_error", "expected_settlements")
	return v.entryTable("treaties", header, func(e *campaign.Entry) (rows [][]cell) {
		for _, c := range cessionsOf(e) {
			rows = append(rows, slices.Concat(
				c.cells(), []cell{word(slip{v, e}.terms(c.Terms)), word(c.Pricing), amount(c.Premium)},
				amounts(c.ExpectedPayments != nil, *cmp.Or(c.ExpectedPayments, new(0.0)), c.ExpectedReinstatementPremium),
				amounts(e.Model != nil, c.Premium*cmp.Or(e.Model, &campaign.Model{}).Horizon),
				amounts(c.PremiumError > 0, c.PremiumError), []cell{optionalAmount(c.ExpectedSettlements)},
			))
		}
		return rows
	})
}

func (c cession) cells() []cell {
	return append(amounts(true, float64(c.treaty)), amounts(c.layer > 0, float64(c.layer))...)
}

// exhibitTables returns those that the result has anything for.
func (v *view) exhibitTables() (tables []table) {
	add := func(name string, header []string, rows func(e *campaign.Entry) [][]cell) {
		if v.some(func(e *campaign.Entry) bool { return rows(e) != nil }) {
			tables = append(tables, v.entryTable(name, header, rows))
		}
	}
	add("return_periods", append([]string{"return_period"}, valueHeader...), func(e *campaign.Entry) (rows [][]cell) {
		for _, l := range e.Losses {
			rows = append(rows, valueRows(&l.Exhibit, quantity.OfReturnPeriod(), amount(l.ReturnPeriod))...)
		}
		return rows
	})
	add("lines", append([]string{"line"}, valueHeader...), func(e *campaign.Entry) (rows [][]cell) {
		for _, l := range e.Lines {
			rows = append(rows, valueRows(&l.Exhibit, quantity.OfLine(), word(l.Name))...)
		}
		return rows
	})
	add("cessions", append([]string{"treaty", "layer"}, valueHeader...), func(e *campaign.Entry) (rows [][]cell) {
		for _, c := range cessionsOf(e) {
			if c.Exhibit != nil {
				rows = append(rows, valueRows(c.Exhibit, quantity.OfTreaty(), c.cells()...)...)
			}
		}
		return rows
	})
	add("correlations", []string{"line", "other_line", "correlation"}, func(e *campaign.Entry) (rows [][]cell) {
		for i, row := range e.Correlations[:min(len(e.Correlations), len(e.Lines))] {
			for k, c := range row[:min(len(row), i)] {
				rows = append(rows, []cell{word(e.Lines[k].Name), word(e.Lines[i].Name), optionalAmount(c)})
			}
		}
		return rows
	})
	return tables
}

// aboutTable describes the run and the model.
func (v *view) aboutTable() table {
	facts := []fact{
		{"Name", v.Name}, {"Finding", strings.Join(slices.Concat(v.findings(), v.optima(), v.formulaLines()), " ")},
		{"Source", v.provenance()}, {"Cross-checks", v.verdict()}, {"Command", v.Run.Command},
	}
	facts = append(facts, v.facts(true)...)
	for _, n := range slices.Concat(v.allNotes()) {
		facts = append(facts, fact{cmp.Or(n.Label, "Note"), n.Text})
	}
	return table{"about", []string{"subject", "text"}, 1, func(yield func([]cell) bool) error {
		for _, f := range facts {
			if !yield([]cell{word(f.Label), word(f.Text)}) {
				break
			}
		}
		return nil
	}}
}
