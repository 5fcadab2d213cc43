package scenarios

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ruinsim/ruinsim/internal/listing"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// tableFileKeys returns the keys that say where a table is and how to read it.
func tableFileKeys(roles []string) []key {
	columns := &form{}
	for _, role := range roles {
		columns.keys = append(columns.keys, key{role, phrase{}, optional, "a header, or a position from 1"})
	}
	return []key{
		{"file", phrase{}, "", "CSV or xlsx, relative to the scenario"},
		{"columns", columns, optional, "settles a doubt, as in {" + roles[0] + ": NAME}"},
		{"sheet", phrase{}, optional, "of a workbook"},
		{"decimal", choice{"point", "comma"}, optional, "needed if the amounts do not show it"},
	}
}

var (
	eventRowForm = &form{name: "rows", doc: "a short event table, written out", keys: []key{
		{"rate", atLeastZero, "", "for each period"}, {"mean", atLeastZero, "", "the mean loss"},
		{"sd", atLeastZero, "0", "makes the loss gamma"}, {"exposure", aboveZero, optional, "with `sd`, makes it beta up to this"},
	}}

	eventTableForm = &form{
		name: "table", doc: "an event loss table: each row is Poisson with its rate", either: [][]string{{"file"}, {"rows"}},
		keys: slices.Concat(tableFileKeys(listing.EventRoles), []key{
			{"rows", listOf{eventRowForm, 1}, "", "in place of `file`"},
			{"period", aboveZero, "1", "the time that the rates are for"},
			{"seasons", listOf{atLeastZero, 1}, optional, "relative weights of equal parts of the period"},
		}),
	}

	yearTableForm = &form{
		name: "years", doc: "a year loss table: each period replays a year drawn at random",
		keys: slices.Concat(tableFileKeys(listing.YearRoles), []key{
			{"count", wholeNumber(1, process.MostYearRows).unswept(), "", "the number of years, since those with no loss have no row"},
			{"period", aboveZero, "1", "the length of a year"},
		}),
	}
)

// A storedTable is an event table or a year table that came from a file.
type storedTable struct {
	events *severity.EventTable
	years  *process.YearTable
	// packed is set for a table that came with a stored scenario, until it is first used.
	packed []byte
}

// table reads a file's table, once however often it is used. kind tells apart the ways of reading one file.
func (f fields) table(kind string, read func(path string, options listing.TableOptions) (*storedTable, []string, error)) (*storedTable, error) {
	options := listing.TableOptions{Sheet: f.text("sheet"), Decimal: f.text("decimal"), Columns: map[string]string{}}
	if columns := f.node.get("columns"); columns != nil {
		for i, role := range columns.keys {
			options.Columns[role] = columns.items[i].text
		}
	}
	s, path := f.from, f.text("file")
	key := fmt.Sprintf("%s %q %q %q %q", kind, path, options.Sheet, options.Decimal, options.Columns)
	if stored := s.tables[key]; stored != nil {
		return stored, nil
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(s.dir, path)
	}
	stored, remarks, err := read(path, options)
	if err != nil {
		return nil, f.node.get("file").errorf("%v", err)
	}
	for _, remark := range remarks {
		s.Remarks = append(s.Remarks, f.text("file")+": "+remark)
	}
	sum := sha256.New()
	stored.write(func(part []byte) { sum.Write(part) })
	s.tables[key], s.listings[key] = stored, &storedListing{Sum: fmt.Sprintf("%x", sum.Sum(nil))}
	return stored, nil
}

func (f fields) eventTable() (*severity.EventTable, error) {
	if f.has("rows") {
		return f.writtenTable()
	}
	stored, err := f.table("events", func(path string, options listing.TableOptions) (*storedTable, []string, error) {
		read, err := listing.ReadEvents(path, options)
		if err != nil {
			return nil, nil, err
		}
		rows := make([]severity.EventLoss, len(read.Rate))
		for i := range rows {
			rows[i] = severity.EventLoss{Rate: read.Rate[i], Mean: read.Mean[i]}
			if read.SD != nil {
				rows[i].SD = read.SD[i]
			}
			if read.Exposure != nil {
				rows[i].Exposure = read.Exposure[i]
			}
		}
		table, err := severity.NewEventTable(rows)
		return &storedTable{events: table}, read.Remarks, err
	})
	if err == nil && stored.events == nil {
		err = f.blame(stored.unpackEvents())
	}
	if err != nil {
		return nil, err
	}
	return stored.events, nil
}

func (f fields) writtenTable() (*severity.EventTable, error) {
	for _, name := range []string{"columns", "sheet", "decimal"} {
		if f.has(name) {
			return nil, f.node.get(name).errorf("%s says how to read a file, and this table has rows; remove it", name)
		}
	}
	var rows []severity.EventLoss
	for _, row := range f.children("rows") {
		loss := severity.EventLoss{Rate: row.number("rate"), Mean: row.number("mean"), SD: row.number("sd"), Exposure: row.number("exposure")}
		if row.has("exposure") && loss.Mean > loss.Exposure {
			return nil, row.node.errorf("the mean of %g is above the exposure of %g; no loss can be", loss.Mean, loss.Exposure)
		}
		rows = append(rows, loss)
	}
	table, err := severity.NewEventTable(rows)
	return table, f.blame(err)
}

func (f fields) yearTable() (*process.YearTable, error) {
	count := int(f.number("count"))
	stored, err := f.table(fmt.Sprint(count, " years"), func(path string, options listing.TableOptions) (*storedTable, []string, error) {
		read, err := listing.ReadYears(path, count, options)
		if err != nil {
			return nil, nil, err
		}
		table, err := process.NewYearTable(count, read.Year, read.Loss, read.Day)
		return &storedTable{years: table}, read.Remarks, err
	})
	if err == nil && stored.years == nil {
		err = f.blame(stored.unpackYears(count))
	}
	if err != nil {
		return nil, err
	}
	return stored.years, nil
}
