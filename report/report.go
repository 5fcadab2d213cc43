// Package report turns a result into what people read: a terminal summary,
// charts, a page, CSV files and a workbook. It reads the result alone, so a
// stored one gives the same files.
package report

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/folder"
	"github.com/ruinsim/ruinsim/internal/parallel"
)

// Options say what to write. The zero value gives everything, with charts of
// 1600 by 1000 pixels.
type Options struct {
	NoCharts bool
	// Width and Height are in pixels. Without them a chart is 8 by 5 inches.
	Width, Height int
	// DPI is 200 by default.
	DPI int
	// SVG and PDF ask for those files beside each PNG.
	SVG, PDF bool
	// Ledgers, if not nil, is written to paths.csv.
	Ledgers Replay
	// KeepLedgers keeps the folder's paths.csv, though the result has changed: it has
	// the same paths, and only its charts are new.
	KeepLedgers bool
	// Notify, if not nil, is told of files that were in the way, and of what the
	// scenario asks of its charts that cannot be done.
	Notify func(message string)
}

func (o Options) look() chart.Look {
	return chart.Look{Width: o.Width, Height: o.Height, DPI: o.DPI, SVG: o.SVG, PDF: o.PDF}
}

// Validate says what is wrong with the charts' size, if anything.
func (o Options) Validate() error { return o.look().Validate() }

const resultFile, ledgerFile = "result.json", "paths.csv"

// Write writes a result and its reports into a folder, and returns their names.
// It removes what an earlier call wrote and this one does not, and nothing else.
func Write(dir string, r *campaign.Result, options Options) ([]string, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	out, err := folder.Open(dir, "report")
	if err != nil {
		return nil, err
	}
	// The result goes first: all else can be made again from it.
	resultWritten := out.WriteFirst(resultFile, r.WriteJSON)
	err = writeReports(out, r, options)
	if err := resultWritten(); err != nil {
		return nil, err
	}
	if options.Ledgers == nil && (options.KeepLedgers || out.Unchanged(resultFile)) {
		out.Keep(ledgerFile)
	}
	var names []string
	if err == nil {
		names, err = out.Close()
	}
	for _, message := range out.Moved {
		options.tell(message)
	}
	return names, err
}

func (o Options) tell(message string) {
	if o.Notify != nil {
		o.Notify(message)
	}
}

func writeReports(out *folder.Folder, r *campaign.Result, options Options) error {
	v, err := newView(r)
	if err != nil {
		return err
	}
	var charts []drawing
	if options.NoCharts {
		v.readStyle(func(string) {}) // the page has the house colour
	} else {
		v.readStyle(options.tell)
		if charts, err = v.charts(); err != nil {
			return err
		}
		for _, message := range v.unmet(charts) {
			options.tell(message)
		}
	}
	look := options.look()
	look.Theme = v.theme
	pictures, files := make([][]byte, len(charts)), v.files(options)
	err = parallel.Try(0, len(charts)+len(files), func(i int) (err error) {
		if i < len(files) {
			return out.Write(files[i].name, files[i].fill)
		}
		i -= len(files)
		pictures[i], err = charts[i].Save(out, look)
		return err
	})
	if err != nil {
		return err
	}
	return out.Write("report.html", func(w io.Writer) error { return v.writePage(w, charts, pictures) })
}

type file struct {
	name string
	fill func(io.Writer) error
}

func (v *view) files(options Options) []file {
	tables := []table{v.resultsTable()}
	if v.Run.Paths > 0 && !v.lossModel() {
		tables = append(tables, v.fanTable())
	}
	tables = append(tables, v.exhibitTables()...)
	if v.formulas != nil {
		tables = append(tables, v.formulasTable())
	}
	sheets := slices.Concat(tables, []table{v.treatiesTable(), v.aboutTable()})
	files := []file{
		{"results.xlsx", func(w io.Writer) error { return writeWorkbook(w, sheets...) }},
		{"scenario.used.json", v.writeScenario},
	}
	for _, t := range tables {
		files = append(files, file{t.name + ".csv", func(w io.Writer) error { return writeCSV(w, t, v.accented) }})
	}
	if options.Ledgers != nil {
		files = append(files, file{ledgerFile, func(w io.Writer) error {
			t, err := v.ledgerTable(options.Ledgers)
			if err != nil {
				return err
			}
			return writeCSV(w, t, !ascii(slices.Concat(v.programs, t.header)...) || v.hasAccentedCompany())
		}})
	}
	return files
}

func (v *view) writeScenario(w io.Writer) error {
	var indented bytes.Buffer
	if err := json.Indent(&indented, v.Scenario, "", " "); err != nil {
		return err
	}
	_, err := w.Write(append(indented.Bytes(), '\n'))
	return err
}
