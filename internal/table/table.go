// Package table reads the rows and cells of a CSV, TSV or xlsx file, as people
// and spreadsheets save them, and the numbers in those cells. It streams, so a
// file need not fit in memory. What the columns mean is for its callers to say.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/ruinsim/ruinsim/internal/text"
)

// The limits on any table.
const (
	MostUnpacked = 512 << 20 // bytes of a workbook
	mostColumns  = 16384
	sampleRows   = 500
	sampleCells  = 200_000
)

// A Kind says how a cell was stored.
type Kind uint8

// The kinds of cell. The last three are found only in workbooks.
const (
	Plain        Kind = iota // text
	Quoted                   // text in quotation marks
	Numeric                  // a stored number
	Dated                    // a stored number that is shown as a date
	Uncalculated             // a formula with no stored value; the text is the formula
)

// A Cell is one field of a row, without the spaces round it.
type Cell struct {
	Text string
	Kind Kind
}

// A Row is one record, with the line on which it begins.
type Row struct {
	Line  int
	Cells []Cell
}

// At returns a cell, which is empty beyond the row's ends.
func (r Row) At(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

// Filled counts the cells that are not empty.
func (r Row) Filled() (n int) {
	for _, cell := range r.Cells {
		if cell.Text != "" {
			n++
		}
	}
	return n
}

// Clone returns a row that outlasts the visit in which it was given.
func (r Row) Clone() Row {
	r.Cells = slices.Clone(r.Cells)
	for i := range r.Cells {
		r.Cells[i].Text = strings.Clone(r.Cells[i].Text)
	}
	return r
}

// A Table is a text file or one sheet of a workbook.
type Table struct {
	// Sheet is empty for a text file.
	Sheet string
	// Separator divides the cells of a text file.
	Separator Separator
	// Epoch is day 0 of dates that are stored as numbers.
	Epoch time.Time
	// RowsAbout estimates the number of rows, and is 0 if that is not known.
	RowsAbout int

	each func(visit func(Row) error) error
}

// excelEpoch is day 0 of Excel's usual dates.
var excelEpoch = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)

// Each visits every row in order, blank ones too, until visit returns an error.
// A row is valid only during its visit.
func (t *Table) Each(visit func(Row) error) error { return t.each(visit) }

var errEnough = errors.New("the sample is complete")

// Sample returns the first rows that are not blank. With an error, it returns those before the fault.
func (t *Table) Sample() (rows []Row, err error) {
	cells := 0
	err = t.each(func(r Row) error {
		if r.Filled() > 0 {
			rows = append(rows, r.Clone())
			cells += len(r.Cells)
		}
		if len(rows) == sampleRows || cells > sampleCells {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		err = nil
	}
	return rows, err
}

// An Error is a fault in a file. Line is 0 for the file as a whole.
type Error struct {
	File string
	Line int
	Text string
}

func (e *Error) Error() string { return text.At(e.File, e.Line, e.Text) }

// Faultf returns an *Error at a line. Locate gives it its file.
func Faultf(line int, format string, args ...any) error {
	return &Error{Line: line, Text: fmt.Sprintf(format, args...)}
}

// Locate returns any error as an *Error in the named file, and nil as nil.
func Locate(file string, err error) error {
	if err == nil {
		return nil
	}
	if fault, ok := errors.AsType[*Error](err); ok {
		return &Error{File: file, Line: fault.Line, Text: fault.Text}
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return &Error{File: file, Text: fmt.Sprintf("cannot read the file: %v; check its path", cause.Err)}
	}
	return &Error{File: file, Text: err.Error()}
}

// A File holds one table or several.
type File struct {
	content *io.SectionReader
	closer  io.Closer
}

// Open opens a file of at most so many bytes.
func Open(path string, most int64) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() && info.Size() <= most {
		return &File{io.NewSectionReader(file, 0, info.Size()), file}, nil
	}
	defer func() { _ = file.Close() }() // it was only read
	if err == nil && info.Mode().IsRegular() {
		return nil, tooLarge(most)
	}
	return Load(file, most)
}

// Load is Open for a stream, which it holds in memory.
func Load(r io.Reader, most int64) (*File, error) {
	data, err := io.ReadAll(io.LimitReader(r, most+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > most {
		return nil, tooLarge(most)
	}
	return &File{content: io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))}, nil
}

func tooLarge(most int64) error {
	return fmt.Errorf("it is larger than the limit of %d MB; keep only the columns that are needed", most>>20)
}

// Close releases the file. Its tables cannot be read after that.
func (f *File) Close() {
	if f.closer != nil {
		_ = f.closer.Close() // it was only read
	}
}

// Tables returns the sheets of a workbook. For a text file it returns one table
// or, if the text is in a Windows code page, one for each page, the commonest
// first. decimal is the decimal mark if the user gave one, and else 0.
func (f *File) Tables(decimal byte) ([]*Table, error) {
	head := make([]byte, min(f.content.Size(), chunkBytes))
	if _, err := f.content.ReadAt(head, 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	switch {
	case bytes.HasPrefix(head, []byte{0xd0, 0xcf, 0x11, 0xe0}):
		return nil, errors.New("it is an old or password-protected Excel file; save it as xlsx or CSV")
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return sheets(f.content)
	}
	return delimited(f.content, head, decimal)
}

// trim takes spaces and invisible marks from both ends of a cell.
func trim(cell string) string {
	visible := func(b byte) bool { return b > ' ' && b < utf8.RuneSelf }
	if cell == "" || visible(cell[0]) && visible(cell[len(cell)-1]) {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r > 127 && unicode.Is(unicode.Cf, r) })
}
