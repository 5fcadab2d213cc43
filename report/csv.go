package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/sim"
)

// field writes a cell for a CSV file. Text that a spreadsheet would take for a
// formula gets a leading apostrophe.
func (c cell) field() string {
	if c.numeric {
		return strconv.FormatFloat(c.number, 'g', -1, 64)
	}
	if trimmed := strings.TrimLeft(c.text, " \n"); trimmed != "" && strings.ContainsRune("=+-@\t\r", rune(trimmed[0])) {
		return "'" + c.text
	}
	return c.text
}

func (t table) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w) // it keeps its first error
	_ = out.Write(t.header)
	var record []string
	for row := range t.rows {
		record = record[:0]
		for _, c := range row {
			record = append(record, c.field())
		}
		if out.Write(record) != nil {
			break
		}
	}
	out.Flush()
	return out.Error()
}

// A Replay gives visit the events of some paths, as Campaign.Ledgers does.
type Replay func(visit func(entry int, path int64, e sim.Event) error) error

// cessions names an entry's treaties, or a tower's layers, in their order.
func cessions(e *campaign.Entry) (names []string) {
	for i, t := range e.Treaties {
		if t.Layers == nil {
			names = append(names, fmt.Sprintf("ceded_%d", i+1))
		}
		for layer := range t.Layers {
			names = append(names, fmt.Sprintf("ceded_%d_%d", i+1, layer+1))
		}
	}
	return names
}

// writeLedgers writes a line for each event of each path.
func (v view) writeLedgers(w io.Writer, replay Replay) (err error) {
	var columns []string
	own := make([][]string, len(v.Results))
	for i, e := range v.Results {
		own[i] = cessions(e)
		columns = append(columns, own[i]...)
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	header := slices.Concat([]string{"program"}, v.Swept, []string{"path", "event", "time", "income", "gross"}, columns, []string{"reinstatement_premium", "dividends", "surplus", "ruined"})
	written := table{header: header, rows: func(yield func([]cell) bool) {
		err = replay(func(entry int, path int64, e sim.Event) error {
			ceded := make([]cell, len(columns))
			for i, name := range own[entry] {
				ceded[slices.Index(columns, name)] = amount(e.Ceded[i])
			}
			row := slices.Concat(v.key(v.Results[entry]), []cell{amount(float64(path)), word(string(e.Kind))}, amounts(true, e.Time, e.Income, e.Gross),
				ceded, amounts(true, e.Reinstatement, e.Dividends, e.Surplus), []cell{word(strconv.FormatBool(e.Ruined))})
			if !yield(row) {
				return io.ErrShortWrite
			}
			return nil
		})
	}}.writeCSV(w)
	if written != nil {
		return written
	}
	return err
}
