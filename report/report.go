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
	// Notify, if not nil, is told of files that were in the way.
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
	if err := out.Write(resultFile, r.WriteJSON); err != nil {
		return nil, err
	}
	v := view{r}
	if options.Ledgers == nil && out.Unchanged(resultFile) {
		out.Keep(ledgerFile)
	}
	var charts []*chart.Chart
	if !options.NoCharts {
		charts = v.charts()
	}
	pictures, files := make([][]byte, len(charts)), v.files(options)
	err = parallel.Try(0, len(charts)+len(files), func(i int) (err error) {
		if i < len(files) {
			return out.Write(files[i].name, files[i].fill)
		}
		i -= len(files)
		pictures[i], err = charts[i].Save(out, options.look())
		return err
	})
	if err == nil {
		err = out.Write("report.html", func(w io.Writer) error { return v.writePage(w, charts, pictures) })
	}
	var names []string
	if err == nil {
		names, err = out.Close()
	}
	for _, message := range out.Moved {
		if options.Notify != nil {
			options.Notify(message)
		}
	}
	return names, err
}

type file struct {
	name string
	fill func(io.Writer) error
}

func (v view) files(options Options) []file {
	sheets := []table{v.resultsTable(), v.treatiesTable(), v.aboutTable()}
	files := []file{
		{"results.xlsx", func(w io.Writer) error { return writeWorkbook(w, sheets...) }},
		{"results.csv", sheets[0].writeCSV},
		{"scenario.used.json", func(w io.Writer) error {
			var indented bytes.Buffer
			if err := json.Indent(&indented, v.Scenario, "", " "); err != nil {
				return err
			}
			_, err := w.Write(append(indented.Bytes(), '\n'))
			return err
		}},
	}
	if v.Run.Paths > 0 {
		sheets, files = slices.Insert(sheets, 1, v.fanTable()), append(files, file{"fan.csv", v.fanTable().writeCSV})
	}
	if options.Ledgers != nil {
		files = append(files, file{ledgerFile, func(w io.Writer) error { return v.writeLedgers(w, options.Ledgers) }})
	}
	return files
}
