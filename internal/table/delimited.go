package table

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/ruinsim/ruinsim/internal/text"
)

// delimited returns the table in a text that begins with head, in each code page that it may have.
func delimited(content *io.SectionReader, head []byte, decimal byte) ([]*Table, error) {
	wide := text.WideEncoding(head)
	lines := func(page *charmap.Charmap) *lineReader {
		var from io.Reader = io.NewSectionReader(content, 0, content.Size())
		if wide != nil {
			from = wide.NewDecoder().Reader(from)
		}
		return &lineReader{from: from, page: page}
	}
	pages := text.CodePages[:1]
	whole := head
	if int64(len(head)) < content.Size() {
		whole = head[:bytes.LastIndexAny(head, "\r\n")+1]
	}
	if wide == nil && !utf8.Valid(whole) {
		pages = text.CodePages
	}
	opening := lines(pages[0])
	if err := opening.fill(); err != nil {
		return nil, err
	}
	d := findDialect(opening.chunk, decimal)
	rowsAbout := int(content.Size() * int64(strings.Count(opening.chunk, "\n")+1) / int64(max(len(head), 1)))
	var tables []*Table
	for _, page := range pages {
		tables = append(tables, &Table{
			Separator: d.separator, Epoch: excelEpoch, RowsAbout: rowsAbout,
			each: func(visit func(Row) error) error { return d.rows(lines(page), visit) },
		})
	}
	return tables, nil
}

// A dialect is the way in which a text is divided into cells.
type dialect struct {
	separator Separator
	// width is the usual number of cells.
	width int
	// declared is set if the first line names the separator, as Excel's sep=; does.
	declared bool
	// starts has the place of each column, where a rule of dashes under the header fixes them.
	starts []int
}

func (d dialect) rows(lines *lineReader, visit func(Row) error) error {
	if d.declared {
		lines.next()
	}
	if d.starts != nil {
		return alignedRows(lines, d.starts, visit)
	}
	return d.separator.rows(lines, d.width, visit)
}

// findDialect finds the separator that splits a header and the rows below it alike.
func findDialect(opening string, decimal byte) dialect {
	first, _, _ := strings.Cut(strings.TrimLeft(opening, "\ufeff"), "\n")
	declared, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep=")
	if ok && declared != "" && strings.ContainsAny(declared[:1], ",;|\t") {
		separator := Separator(declared[0])
		return dialect{separator: separator, width: try(opening, separator).width, declared: true}
	}
	best, most := dialect{width: 1}, 0
	for _, separator := range Separators {
		t := try(opening, separator)
		if score := t.score(decimal); score > most {
			best, most = dialect{separator: separator, width: t.width}, score
		}
	}
	if starts := ruledColumns(opening); starts != nil && (best.separator.Blank() || best.separator == None) {
		return dialect{separator: Gaps, starts: starts}
	}
	return best
}

// A trial is the opening of a text, split by a separator that it may have.
type trial struct {
	separator Separator
	rows      []Row
	// width is the commonest number of cells in the rows that have digits.
	width int
}

func try(opening string, separator Separator) trial {
	source := Table{each: func(visit func(Row) error) error {
		return separator.rows(&lineReader{chunk: opening, ended: true}, mostColumns, visit)
	}}
	t := trial{separator: separator, width: 1}
	t.rows, _ = source.Sample() // a fault will show when the table is read
	widths := map[int]int{}
	for _, r := range t.rows {
		if n := len(r.Cells); hasDigits(r) {
			if widths[n]++; widths[n] > widths[t.width] {
				t.width = n
			}
		}
	}
	return t
}

func hasDigits(r Row) bool {
	return slices.ContainsFunc(r.Cells, func(c Cell) bool { return HasDigit(c.Text) })
}

func hasFigure(r Row) bool {
	return slices.ContainsFunc(r.Cells, func(c Cell) bool { return isFigure(c.Text) })
}

// score is 0 for a separator that the text does not have, and higher for better evidence.
func (t trial) score(decimal byte) (score int) {
	rows, split, numbers := 0, 0, 0
	for _, r := range t.rows {
		if !hasDigits(r) {
			continue
		}
		rows++
		if t.splits(r) && (!t.separator.Blank() || len(r.Cells) == t.width && hasFigure(r)) {
			split++
		}
		if t.isOneNumber(r) {
			numbers++
		}
	}
	if rows == 0 && len(t.rows) > 0 && len(t.rows[0].Cells) > 1 && !t.separator.Blank() {
		return 1
	}
	headed := t.isHeaded()
	// A single column of numbers such as 1 234,50 only seems to split.
	titled := rows < len(t.rows) || len(t.rows) > 0 && len(t.rows[0].Cells) == 1 && !hasFigure(t.rows[0])
	if t.separator == Comma && !headed && (titled || decimal == ',') && 2*numbers > rows ||
		t.separator.Blank() && 10*numbers > 9*rows {
		return 0
	}
	if headed {
		score += 2
	}
	if 2*split > rows {
		score++
	}
	return score
}

// splits reports whether a row has several cells that bear no trace of another separator.
func (t trial) splits(r Row) bool {
	return len(r.Cells) > 1 && !slices.ContainsFunc(r.Cells, func(c Cell) bool {
		switch {
		case c.Kind == Quoted:
			return false
		case t.separator.Blank():
			return strings.HasSuffix(c.Text, ",") || strings.HasSuffix(c.Text, ";")
		}
		// A comma may be a part of a number in a row that something else divides.
		return t.separator == Comma && slices.ContainsFunc([]Separator{Semicolon, Bar, Gaps}, func(other Separator) bool {
			parts := other.Split(c.Text)
			return len(parts) > 1 && hasFigure(Row{Cells: parts})
		})
	})
}

func (t trial) isOneNumber(r Row) bool {
	_, ok := Cell{Text: r.Join(t.separator.Text(" "))}.Number()
	return ok
}

// isHeaded reports whether a row of words stands above rows of figures that are as wide.
func (t trial) isHeaded() bool {
	for i, header := range t.rows {
		if !t.splits(header) || hasFigure(header) {
			continue
		}
		below := t.rows[i+1 : min(i+4, len(t.rows))]
		alike := 0
		for _, r := range below {
			extra := len(r.Cells) - len(header.Cells) // R writes no header for its row names
			if t.splits(r) && hasFigure(r) && extra <= 1 && (extra >= 0 || !t.separator.Blank()) {
				alike++
			}
		}
		if 2*alike > len(below) && len(below[0].Cells) > 1 {
			return true
		}
	}
	return false
}
