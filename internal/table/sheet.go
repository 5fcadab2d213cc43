package table

import (
	"errors"
	"io"
	"strconv"
)

// mostSheetRows is the number of rows in a sheet of Excel's.
const mostSheetRows = 1 << 20

// A sheetReader builds the rows of a worksheet from its tags.
type sheetReader struct {
	*workbook
	visit func(Row) error
	row   Row

	// These describe the cell in hand.
	column     int
	kind       string
	style      int
	value      string
	formula    string
	hasFormula bool
	inline     richText
}

// rows visits a sheet's stored values, not those rounded for display.
func (w *workbook) rows(name, part string, visit func(Row) error) error {
	r := sheetReader{workbook: w, visit: visit}
	err := w.read(part, func(content io.Reader) error {
		s := newTagScanner(content)
		for s.next() {
			if err := r.take(s); err != nil {
				return err
			}
		}
		return s.err
	})
	if errors.Is(err, errBrokenXML) {
		return Faultf(r.row.Line, "the sheet %q is damaged: its XML breaks off here, so rows may be lost; save the workbook again from its source", name)
	}
	return err
}

func (r *sheetReader) take(s *tagScanner) (err error) {
	switch string(s.name) {
	case "row":
		if s.opens {
			err = r.beginRow(s)
		}
		if s.closes && err == nil {
			err = r.visit(r.row)
		}
	case "c":
		if s.opens {
			err = r.beginCell(s)
		}
		if s.closes && err == nil {
			err = r.endCell()
		}
	case "v":
		if !s.opens {
			r.value = unescape(s.text)
		}
	case "f":
		if r.hasFormula = true; !s.opens {
			r.formula = unescape(s.text)
		}
	default:
		r.inline.take(s)
	}
	return err
}

// beginRow first visits the blank rows before it, which a sheet does not store.
func (r *sheetReader) beginRow(s *tagScanner) (err error) {
	line := r.row.Line + 1
	if given := s.attribute('r'); given != nil {
		if line, err = strconv.Atoi(string(given)); err != nil || line <= r.row.Line || line > mostSheetRows {
			return errBrokenXML
		}
	}
	r.row.Cells = r.row.Cells[:0]
	r.column = -1
	for r.row.Line++; r.row.Line < line; r.row.Line++ {
		if err := r.visit(r.row); err != nil {
			return err
		}
	}
	return nil
}

func (r *sheetReader) beginCell(s *tagScanner) error {
	column := 0
	for _, letter := range s.attribute('r') {
		if letter >= 'A' && letter <= 'Z' && column <= mostColumns {
			column = 26*column + int(letter-'A') + 1
		}
	}
	if r.column++; column > 0 {
		r.column = column - 1
	}
	if r.column >= mostColumns {
		return errBrokenXML
	}
	r.kind = string(s.attribute('t'))
	r.style = 0
	if style := s.attribute('s'); style != nil {
		r.style, _ = strconv.Atoi(string(style)) // an unknown style shows no date
	}
	r.value, r.formula, r.hasFormula = "", "", false
	return nil
}

func (r *sheetReader) endCell() error {
	cell := Cell{Text: r.value}
	switch inline := r.inline.finish(); {
	case r.kind == "inlineStr" && inline != "":
		cell.Text = inline
	case r.hasFormula && (r.value == "" && r.kind != "str" || r.uncalculated && (r.value == "" || r.value == "0")):
		cell = Cell{"=" + r.formula, Uncalculated}
	case r.value == "":
	case r.kind == "s":
		i, err := strconv.Atoi(r.value)
		if err != nil || i < 0 || i >= len(r.strings) {
			return errBrokenXML
		}
		cell.Text = r.strings[i]
	case r.kind == "b":
		cell.Text = strconv.FormatBool(r.value != "0")
	case r.kind == "" || r.kind == "n":
		cell.Kind = Numeric
		if r.style >= 0 && r.style < len(r.dated) && r.dated[r.style] {
			cell.Kind = Dated
		}
	}
	if cell.Text == "" {
		return nil
	}
	for len(r.row.Cells) <= r.column {
		r.row.Cells = append(r.row.Cells, Cell{})
	}
	r.row.Cells[r.column] = cell
	return nil
}
