package report

import (
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// A column is a figure on which programs are compared.
type column struct {
	title string
	// from is the quantity whose notes concern it.
	from quantity.Name
	// cell is given the entry, and the one at its point that it is compared with.
	cell func(e, base *campaign.Entry) string
}

// noFigure stands in a table for a figure that does not exist or was not found.
const noFigure = "n/a"

// cell writes a figure of an overview, in the view's multiple if it is an amount.
func (v *view) cell(f figure, unit quantity.Unit) string {
	if !f.known() {
		return noFigure
	}
	if unit == quantity.Money && v.multiple > 0 {
		f = f.times(1 / v.multiple)
	}
	return f.marked()
}

func (v *view) quantityColumn(name quantity.Name) column {
	q := describe(name)
	if slices.Contains(totalled, name) {
		q.Unit = quantity.Money
	}
	return column{v.heading(q), name, func(e, _ *campaign.Entry) string {
		return v.cell(shown(e, name, figureOf(e, name)), q.Unit)
	}}
}

// tradeColumns say what reinsurance costs, and what it buys.
func (v *view) tradeColumns() []column {
	return []column{
		{"Cost of reinsurance", quantity.CededMean, func(e, _ *campaign.Entry) string {
			if len(e.Treaties) == 0 {
				return ""
			}
			return v.cell(cost(e), quantity.Money)
		}},
		{"Profit given up per capital saved", "", func(e, base *campaign.Entry) string {
			switch t := v.trade(e, base); {
			case e == base || len(e.Treaties) == 0:
				return ""
			case !t.known():
				return noFigure
			case !t.saves() && t.capitalSaved.value > 0 && t.capitalSaved.source == simulated:
				return "within noise"
			case !t.saves():
				return "none saved"
			default:
				return t.price().marked()
			}
		}},
	}
}

// asked returns the quantities that the scenario shows an interest in, besides ruin,
// profit and capital.
func (v *view) asked() (names []quantity.Name) {
	for _, e := range v.entries {
		if o := e.Optimum; o != nil {
			names = append(names, o.Goal.Quantity, o.Truth)
		}
	}
	for _, r := range v.formulas {
		names = append(names, r.quantity)
	}
	for _, choice := range optional {
		there := func(name quantity.Name) bool {
			return v.some(func(e *campaign.Entry) bool {
				f := figureOf(e, name)
				certain := name == quantity.UltimateRuinProbability && f.value == 1 && paysOwners(e) // as it is under any barrier
				return !certain && (simulatedFigure(own(e), name).known() || v.Run.Paths == 0 && f.known())
			})
		}
		if i := slices.IndexFunc(choice, there); i >= 0 {
			names = append(names, choice[i])
		}
	}
	if v.Run.Paths == 0 {
		names = append(names, quantity.AdjustmentCoefficient)
	}
	return slices.DeleteFunc(names, func(name quantity.Name) bool { return name == "" })
}

// optional are the quantities that are there only if the scenario calls for them. Of
// each list the first that is there will do.
var optional = [][]quantity.Name{
	{quantity.UltimateRuinProbability},
	{quantity.ParisianRuinProbability},
	{quantity.UltimateParisianRuinProbability},
	{quantity.UltimateShareholderValue, quantity.ShareholderValue},
	{quantity.UltimateDividendsValue, quantity.DividendsValue},
	{quantity.UltimateInjectionsValue, quantity.InjectionsValue},
	{quantity.UltimateExpectedPenalty, quantity.ExpectedPenalty},
	{quantity.CertaintyEquivalent},
}

// columns returns those of the overview. If the last may be left out, what the
// scenario asks for comes before profit and capital.
func (v *view) columns(narrow bool) []column {
	var lead, rest, asked []column
	if v.lossModel() {
		lead = []column{v.quantityColumn(quantity.NetClaimsMean)}
		rest = []column{v.quantityColumn(quantity.NetClaimsSD), v.quantityColumn(quantity.NetClaimsTailMean)}
	} else {
		lead = []column{v.quantityColumn(quantity.RuinProbability)}
		profit := column{"Expected profit", quantity.TerminalMean,
			func(e, _ *campaign.Entry) string { return v.cell(v.profit(e), quantity.Money) }}
		if v.some(paysOwners) {
			profit.from = quantity.Drift
		}
		trades := v.tradeColumns()
		if narrow && len(v.Swept) > 0 { // the cost can be read from the profits
			slices.Reverse(trades)
		}
		rest = append([]column{profit, v.quantityColumn(quantity.RequiredCapital)}, trades...)
	}
	for _, name := range v.asked() {
		c := v.quantityColumn(name)
		if !slices.ContainsFunc(slices.Concat(lead, rest, asked), func(other column) bool { return other.title == c.title }) {
			asked = append(asked, c)
		}
	}
	if len(v.Swept) > 0 {
		return slices.Concat(v.choiceColumns(), lead, asked, rest)
	}
	if narrow {
		return slices.Concat(lead, asked, rest)
	}
	return slices.Concat(lead, rest, asked)
}

// choiceColumns give the best value of each free number.
func (v *view) choiceColumns() (columns []column) {
	var paths []string
	for _, e := range v.entries {
		if e.Optimum != nil {
			for _, f := range e.Optimum.Free {
				paths = append(paths, f.Path)
			}
		}
	}
	slices.Sort(paths)
	paths = slices.Compact(paths)
	for _, path := range paths {
		columns = append(columns, column{"Best " + v.freeTerm(path, paths), "", func(e, _ *campaign.Entry) string {
			if o := e.Optimum; o != nil && o.Found {
				for d, f := range o.Free {
					if f.Path == path {
						return chosen(o, d)
					}
				}
			}
			return ""
		}})
	}
	return columns
}

// overview returns the table that answers first: a row for each program, at some points.
// A narrow one has only the columns that fit side by side on a terminal.
func (v *view) overview(points [][]*campaign.Entry, narrow bool) grid {
	columns := v.columns(narrow)
	var g grid
	named := len(v.programs) > 1 || len(v.Swept) == 0
	if named {
		g.Header = []string{"Program"}
	}
	for _, path := range v.Swept {
		label, _ := v.term(path)
		g.Header = append(g.Header, capitalised(label, path))
	}
	g.Labels = len(g.Header)
	for _, c := range columns {
		g.Header = append(g.Header, c.title)
	}
	for _, point := range points {
		base := baseOf(point)
		for _, e := range point {
			var row []string
			if named {
				row = []string{text.Printable(e.Program)}
			}
			for _, path := range v.Swept {
				row = append(row, number(float64(e.Point[path])))
			}
			for _, c := range columns {
				if row = append(row, noFigure); e.Model != nil {
					row[len(row)-1] = c.cell(e, base)
				}
			}
			g.Rows = append(g.Rows, row)
		}
	}
	for c := g.Labels; c < len(g.Header); c++ {
		if !slices.ContainsFunc(g.Rows, func(row []string) bool { return row[c] != "" && row[c] != noFigure }) {
			for _, row := range g.Rows {
				row[c] = ""
			}
		}
	}
	if named && len(v.Swept) > 0 && len(points) == v.points() && len(points) > 1 {
		g = g.withoutRepeats()
	}
	if g = g.withoutBlanks(); narrow {
		return narrowed(g)
	}
	return g
}

// withoutRepeats gives a single row to each program that the sweep does not change.
func (g grid) withoutRepeats() grid {
	first, varies := map[string][]string{}, map[string]bool{}
	for _, row := range g.Rows {
		if first[row[0]] == nil {
			first[row[0]] = row
		}
		varies[row[0]] = varies[row[0]] || !slices.Equal(row[g.Labels:], first[row[0]][g.Labels:])
	}
	var steady, rows [][]string
	for _, row := range g.Rows {
		switch {
		case varies[row[0]]:
			rows = append(rows, row)
		case slices.Equal(row, first[row[0]]):
			steady = append(steady, slices.Concat(row[:1], slices.Repeat([]string{"any"}, g.Labels-1), row[g.Labels:]))
		}
	}
	g.Rows = slices.Concat(steady, rows)
	return g
}

// legend explains an overview, and the marks of other tables beside it.
func (v *view) legend(overview grid, others ...grid) string {
	var sentences []string
	if meanings := marks(append(others, overview)...); meanings != nil {
		sentences = append(sentences, strings.Join(meanings, "; ")+".")
	}
	has := func(title string) bool { return slices.Contains(overview.Header, title) }
	level, ok := v.shared(func(m *campaign.Model) float64 { return m.Level })
	if ok && has(describe(quantity.RequiredCapital).Label) {
		sentences = append(sentences, "Capital holds ruin to "+number(1-level)+".")
	} else if ok && has(describe(quantity.NetClaimsTailMean).Label) {
		sentences = append(sentences, "The tail is the worst "+returnPeriod(1/(1-level))+".")
	}
	if v.some(injects) && has(describe(quantity.RuinProbability).Label) {
		sentences = append(sentences, "With injections, ruin is the first of them.")
	}
	if has("Expected profit") && v.some(paysOwners) {
		sentences = append(sentences, "Profit is from underwriting, as if there were no ruin.")
	}
	if has("Cost of reinsurance") {
		sentences = append(sentences, "Cost is net of recoveries.")
	}
	bare := slices.DeleteFunc(modelled(v.byPoint()[0]), func(e *campaign.Entry) bool { return len(e.Treaties) > 0 })
	if has("Profit given up per capital saved") && len(bare) != 1 { // or it goes without saying
		base := baseOf(v.entries)
		against := quoted(base.Program)
		if len(base.Treaties) > 0 && v.points() > 1 {
			against = "the program that needs most capital"
		}
		sentences = append(sentences, "Savings are against "+against+".")
	}
	return strings.Join(sentences, " ")
}
