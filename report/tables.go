package report

import (
	"cmp"
	"maps"
	"math"
	"slices"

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
	rows func(yield func([]cell) bool)
}

// entryTable returns a table whose rows begin with their entry's program and point.
func (v view) entryTable(name string, header []string, rows func(e *campaign.Entry) [][]cell) table {
	return table{name, slices.Concat([]string{"program"}, v.Swept, header), len(v.Swept) + 2, func(yield func([]cell) bool) {
		for _, e := range v.Results {
			key := v.key(e)
			for _, row := range rows(e) {
				if !yield(append(slices.Clip(key), row...)) {
					return
				}
			}
		}
	}}
}

func (v view) key(e *campaign.Entry) []cell {
	key := []cell{word(e.Program)}
	for _, path := range v.Swept {
		key = append(key, amount(float64(e.Point[path])))
	}
	return key
}

// resultsTable has a row for each program, point and quantity.
func (v view) resultsTable() table {
	all := quantity.All()
	header := []string{"quantity", "simulated", "stderr", "low", "high", "analytic", "error", "kind", "method", "z", "verdict", "note"}
	return v.entryTable("results", header, func(e *campaign.Entry) (rows [][]cell) {
		for _, q := range all {
			s, simulated := e.Simulated[q.Name]
			a, solved := e.Analytic[q.Name]
			if !simulated && !solved {
				continue
			}
			check := cmp.Or(checkOf(e, q.Name), &campaign.Check{})
			rows = append(rows, slices.Concat(
				[]cell{word(string(q.Name))}, amounts(simulated, s.Value, s.Stderr, s.Low, s.High), amounts(solved, a.Value, a.Error),
				[]cell{word(string(a.Kind)), word(cmp.Or(a.Method, s.Method))}, amounts(check.Verdict != "", check.Z),
				[]cell{word(string(check.Verdict)), word(e.Notes[campaign.Topic(q.Name)])},
			))
		}
		return rows
	})
}

// fanTable has a row for each program, point and time.
func (v view) fanTable() table {
	var levels []sim.Probability
	for _, e := range v.Results {
		if e.Fan != nil && levels == nil {
			levels = slices.Sorted(maps.Keys(e.Fan.Quantiles))
		}
	}
	header := []string{"time", "mean", "exact_mean", "ruin_probability", "ruin_probability_low", "ruin_probability_high"}
	for _, level := range levels {
		header = append(header, "q"+string(level))
	}
	return v.entryTable("fan", header, func(e *campaign.Entry) [][]cell {
		f := cmp.Or(e.Fan, &campaign.Fan{})
		lines := [][]float64{f.Times, f.Mean, f.ExactMean, f.RuinProbability, f.RuinLow, f.RuinHigh}
		for _, level := range levels {
			lines = append(lines, f.Quantiles[level])
		}
		rows := make([][]cell, len(f.Times))
		for i := range rows {
			rows[i] = make([]cell, len(lines))
			for c, line := range lines {
				if line != nil {
					rows[i][c] = amount(line[i])
				}
			}
		}
		return rows
	})
}

func (v view) treatiesTable() table {
	header := []string{"treaty", "layer", "terms", "pricing", "premium", "expected_payments", "expected_reinstatement_premium"}
	return v.entryTable("treaties", header, func(e *campaign.Entry) (rows [][]cell) {
		for i, whole := range e.Treaties {
			for layer, t := range append([]campaign.Treaty{whole}, whole.Layers...) {
				rows = append(rows, slices.Concat(
					amounts(true, float64(i+1)), amounts(layer > 0, float64(layer)), []cell{word(terms(t.Terms)), word(t.Pricing), amount(t.Premium)},
					amounts(t.ExpectedPayments != nil, *cmp.Or(t.ExpectedPayments, new(0.0)), t.ExpectedReinstatementPremium),
				))
			}
		}
		return rows
	})
}

// aboutTable describes the run and the model.
func (v view) aboutTable() table {
	verdict, _ := v.verdict()
	facts := slices.Concat([]fact{{"Name", v.Name}, {"Source", v.provenance()}, {"Cross-checks", verdict}, {"Command", v.Run.Command}}, v.facts())
	for _, n := range v.notes() {
		facts = append(facts, fact{cmp.Or(n.About, "Note"), n.Text})
	}
	return table{"about", []string{"subject", "text"}, 1, func(yield func([]cell) bool) {
		for _, f := range facts {
			if !yield([]cell{word(f.Label), word(f.Text)}) {
				return
			}
		}
	}}
}
