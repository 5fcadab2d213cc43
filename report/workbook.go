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
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"}, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"0B4A75"}},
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
	for _, part := range slices.SortedFunc(slices.Values(parts.File), func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) }) {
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
	// The library takes a row as values of any type.
	values, widths, seen := make([]any, len(t.header)), make([]int, len(t.header)), 0
	for row := range t.rows {
		for c := range row {
			widths[c] = max(widths[c], text.Width(row[c].text))
		}
		if seen++; seen == 200 {
			break
		}
	}
	for c, name := range t.header {
		values[c] = excelize.Cell{StyleID: b.heading, Value: name}
		err = errors.Join(err, sheet.SetColWidth(c+1, c+1, float64(min(max(widths[c], len(name), 13), 110/min(len(t.header)-1, 2))+2)))
	}
	corner, _ := excelize.CoordinatesToCellName(t.keys+1, 2) // both are above 0
	err = errors.Join(err, sheet.SetPanes(&excelize.Panes{Freeze: true, XSplit: t.keys, YSplit: 1, TopLeftCell: corner, ActivePane: "bottomRight"}), sheet.SetRow("A1", values))
	line := 1
	for row := range t.rows {
		if line++; err != nil {
			return err
		}
		if line > sheetRows {
			err = sheet.SetRow(fmt.Sprint("A", line), []any{fmt.Sprintf("The sheet ends here, at %d rows; the CSV files and result.json hold them all.", sheetRows)})
			break
		}
		for c, content := range row {
			switch values[c] = nil; {
			case content.numeric:
				values[c] = excelize.Cell{StyleID: b.style(content.number), Value: content.number}
			case content.text != "":
				values[c] = content.text
			}
		}
		err = sheet.SetRow(fmt.Sprint("A", line), values)
	}
	return errors.Join(err, sheet.Flush())
}
