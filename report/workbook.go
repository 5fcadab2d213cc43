package report

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ruinsim/ruinsim/internal/text"
)

// sheetRows is the most rows of a sheet. The CSV files have no limit.
const sheetRows = 50000

// A workbook is being written.
type workbook struct {
	*excelize.File
	heading int
	// formats holds the style for each number format.
	formats map[string]int
}

func writeWorkbook(w io.Writer, tables ...table) (err error) {
	b := workbook{File: excelize.NewFile(), formats: map[string]int{}}
	defer func() { err = errors.Join(err, b.Close()) }()
	b.heading, err = b.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"0B4A75"}},
	})
	for _, format := range []string{"0.000E+00", "0.000000", "#,##0.0000", "#,##0.00", "#,##0"} {
		if err == nil {
			b.formats[format], err = b.NewStyle(&excelize.Style{CustomNumFmt: &format})
		}
	}
	if err == nil {
		err = b.SetSheetName("Sheet1", tables[0].name)
	}
	for i := 0; i < len(tables) && err == nil; i++ {
		err = b.addSheet(tables[i])
	}
	if err != nil {
		return err
	}
	packed, err := b.WriteToBuffer()
	if err != nil {
		return err
	}
	return sortParts(w, packed.Bytes())
}

// sortParts copies a zip file with its parts in order of name. The library's own
// order varies, and one result must give one file.
func sortParts(w io.Writer, packed []byte) error {
	parts, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return err
	}
	out := zip.NewWriter(w)
	for _, part := range slices.SortedFunc(slices.Values(parts.File),
		func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) }) {
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	return out.Close()
}

// style returns the number format that shows a value's leading digits.
func (b workbook) style(x float64) int {
	switch size := math.Abs(x); {
	case x == math.Trunc(x) && size < 1e15:
		return b.formats["#,##0"]
	case size < 1e-3 || size >= 1e15:
		return b.formats["0.000E+00"]
	case size < 1:
		return b.formats["0.000000"]
	case size < 100:
		return b.formats["#,##0.0000"]
	}
	return b.formats["#,##0.00"]
}

func (b workbook) addSheet(t table) error {
	if _, err := b.NewSheet(t.name); err != nil {
		return err
	}
	sheet, err := b.NewStreamWriter(t.name)
	if err != nil {
		return err
	}
	// The widths come before any row, so the first rows are held until they are known.
	var first [][]cell
	s := sheetWriter{workbook: b, StreamWriter: sheet}
	failure := t.rows(func(row []cell) bool {
		if len(first) < sampleRows {
			first = append(first, slices.Clone(row))
			return true
		}
		if s.line == 0 {
			s.begin(t, first)
		}
		return s.add(row)
	})
	if s.line == 0 {
		s.begin(t, first)
	}
	return errors.Join(failure, s.err, sheet.Flush())
}

// sampleRows is how many rows decide the widths of a sheet's columns.
const sampleRows = 200

// A sheetWriter keeps its first error.
type sheetWriter struct {
	workbook workbook
	*excelize.StreamWriter
	// line is the last that was written.
	line int
	err  error
}

// begin writes a table's header and first rows.
func (s *sheetWriter) begin(t table, first [][]cell) {
	values := make([]any, len(t.header)) // the library takes values of any type
	for c, name := range t.header {
		width := max(len(name), 13)
		for _, row := range first {
			width = max(width, text.Width(row[c].text))
		}
		values[c] = excelize.Cell{StyleID: s.workbook.heading, Value: name}
		s.err = errors.Join(s.err, s.SetColWidth(c+1, c+1, float64(min(width, 110/min(len(t.header)-1, 2))+2)))
	}
	corner, _ := excelize.CoordinatesToCellName(t.keys+1, 2) // both are above 0
	panes := &excelize.Panes{Freeze: true, XSplit: t.keys, YSplit: 1, TopLeftCell: corner, ActivePane: "bottomRight"}
	s.err = errors.Join(s.err, s.SetPanes(panes), s.SetRow("A1", values))
	s.line = 1
	for _, row := range first {
		s.add(row)
	}
}

// add writes a row, and reports whether the sheet takes more.
func (s *sheetWriter) add(row []cell) bool {
	if s.err != nil {
		return false
	}
	if s.line++; s.line > sheetRows {
		end := fmt.Sprintf("The sheet ends here, at %d rows; the CSV files and result.json hold them all.", sheetRows)
		s.err = s.SetRow(fmt.Sprint("A", s.line), []any{end})
		return false
	}
	values := make([]any, len(row))
	for c, content := range row {
		switch {
		case content.numeric:
			values[c] = excelize.Cell{StyleID: s.workbook.style(content.number), Value: content.number}
		case content.text != "":
			values[c] = content.text
		}
	}
	s.err = s.SetRow(fmt.Sprint("A", s.line), values)
	return true
}
