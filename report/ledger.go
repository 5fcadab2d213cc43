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
	header := slices.Concat(
		[]string{"program"}, v.Swept, []string{"path", "event", "time", "income", "gross"}, columns,
		[]string{"reinstatement_premium", "dividends", "surplus", "ruined"},
	)
	// These come last, and only where they apply, so that the other columns keep their places.
	settled, injected := v.some(settles), v.some(injects)
	if settled {
		header = append(header, "settlement")
	}
	if injected {
		header = append(header, "injection")
	}
	return table{header: header, rows: func(yield func([]cell) bool) error {
		return replay(func(entry int, path int64, e sim.Event) error {
			program, point := entry%len(own), entry/len(own)
			ceded := make([]cell, len(columns))
			for i, name := range own[program] {
				ceded[slices.Index(columns, name)] = amount(e.Ceded[i])
			}
			row := slices.Concat(
				[]cell{word(v.programs[program])}, amounts(true, v.grid[point*len(v.Swept):][:len(v.Swept)]...),
				[]cell{amount(float64(path)), word(string(e.Kind))}, amounts(true, e.Time, e.Income, e.Gross), ceded,
				amounts(true, e.Reinstatement, e.Dividends, e.Surplus), []cell{word(strconv.FormatBool(e.Ruined))},
			)
			if settled {
				row = append(row, amount(e.Settlement))
			}
			if injected {
				row = append(row, amount(e.Injection))
			}
			if !yield(row) {
				return io.ErrShortWrite
			}
			return nil
		})
	}}, nil
}
