package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/sim"
)

// A Replay gives visit the events of some paths, as Campaign.Ledgers does.
type Replay func(visit func(entry int, path int64, e sim.Event) error) error

// cededColumns names an entry's treaties, or a tower's layers, in their order.
func cededColumns(e *campaign.Entry) (names []string) {
	for _, c := range cessionsOf(e) {
		switch {
		case c.layer > 0:
			names = append(names, fmt.Sprintf("ceded_%d_%d", c.treaty, c.layer))
		case c.Layers == nil:
			names = append(names, fmt.Sprintf("ceded_%d", c.treaty))
		}
	}
	return names
}

// settles reports whether an entry has a premium or a commission that is settled when a period ends.
func settles(e *campaign.Entry) bool {
	return slices.ContainsFunc(cessionsOf(e), func(c cession) bool {
		return c.Swing != nil || c.SlidingCommission != nil || c.ProfitCommission != nil
	})
}

// ledgerTable has a row for each event of each path.
func (v *view) ledgerTable(replay Replay) (table, error) {
	// A program has the same treaties at every point at which it has a model.
	own := make([][]string, len(v.programs))
	index := 0
	for e, err := range v.Entries() {
		if err != nil {
			return table{}, err
		}
		if e.Model != nil {
			own[index%len(own)] = cededColumns(e)
		}
		index++
	}
	columns := slices.Concat(own...)
	slices.Sort(columns)
	columns = slices.Compact(columns)
	before, after := v.ledgerColumns()
	header := slices.Concat([]string{"program"}, v.Swept, []string{"path"})
	for _, c := range before {
		header = append(header, c.name)
	}
	header = append(header, columns...)
	for _, c := range after {
		header = append(header, c.name)
	}
	return table{header: header, rows: func(yield func([]cell) bool) error {
		var row []cell
		return replay(func(entry int, path int64, e sim.Event) error {
			program, point := entry%len(own), entry/len(own)
			row = append(row[:0], word(v.programs[program]))
			row = append(row, amounts(true, v.grid[point*len(v.Swept):][:len(v.Swept)]...)...)
			row = append(row, amount(float64(path)))
			for _, c := range before {
				row = append(row, c.cell(e))
			}
			ceded := make([]cell, len(columns))
			for i, name := range own[program] {
				ceded[slices.Index(columns, name)] = amount(e.Ceded[i])
			}
			row = append(row, ceded...)
			for _, c := range after {
				row = append(row, c.cell(e))
			}
			if !yield(row) {
				return io.ErrShortWrite
			}
			return nil
		})
	}}, nil
}

// A ledgerColumn is one that an event fills by itself.
type ledgerColumn struct {
	name    string
	applies bool
	cell    func(e sim.Event) cell
}

// ledgerColumns returns those that come before the treaties' and those after. The
// ones that only some models have are last, so that the others keep their places.
func (v *view) ledgerColumns() (before, after []ledgerColumn) {
	var company campaign.Company
	if m := v.model(); m != nil && m.Company != nil {
		company = *m.Company
	}
	surplus := !v.lossModel()
	before = []ledgerColumn{
		{"event", true, func(e sim.Event) cell { return word(string(e.Kind)) }},
		{"time", true, func(e sim.Event) cell { return amount(e.Time) }},
		{"income", surplus, func(e sim.Event) cell { return amount(e.Income) }},
		{"gross", true, func(e sim.Event) cell { return amount(e.Gross) }},
	}
	after = []ledgerColumn{
		{"reinstatement_premium", true, func(e sim.Event) cell { return amount(e.Reinstatement) }},
		{"dividends", surplus, func(e sim.Event) cell { return amount(e.Dividends) }},
		{"surplus", surplus, func(e sim.Event) cell { return amount(e.Surplus) }},
		{"ruined", surplus, func(e sim.Event) cell { return word(strconv.FormatBool(e.Ruined)) }},
		{"settlement", v.some(settles), func(e sim.Event) cell { return amount(e.Settlement) }},
		{"injection", v.some(injects), func(e sim.Event) cell { return amount(e.Injection) }},
		{"line", company.Lines != nil, func(e sim.Event) cell { return word(e.Line) }},
		{"event_name", company.Events != nil, func(e sim.Event) cell { return word(e.Name) }},
	}
	for i, line := range company.Lines {
		after = append(after, ledgerColumn{"gross_" + line, company.Events != nil, func(e sim.Event) cell {
			switch {
			case i < len(e.ByLine):
				return amount(e.ByLine[i])
			case e.Line == line:
				return amount(e.Gross)
			}
			return amount(0)
		}})
	}
	absent := func(c ledgerColumn) bool { return !c.applies }
	return slices.DeleteFunc(before, absent), slices.DeleteFunc(after, absent)
}
