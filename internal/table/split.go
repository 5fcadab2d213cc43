package table

import (
	"strings"
)

// A Separator is what divides the cells of a line.
type Separator byte

// The separators. None is that of a workbook or a single column.
const (
	None      Separator = 0
	Tab       Separator = '\t'
	Semicolon Separator = ';'
	Bar       Separator = '|'
	Comma     Separator = ','
	Gaps      Separator = 1   // a tab, or two spaces or more
	Spaces    Separator = ' ' // any run of spaces and tabs
)

// Separators are those that a file may have, in the order in which they are preferred.
var Separators = []Separator{Tab, Semicolon, Bar, Comma, Gaps, Spaces}

func (s Separator) String() string {
	return map[Separator]string{
		None: "nothing", Tab: "tabs", Semicolon: "semicolons", Bar: "bars", Comma: "commas", Gaps: "spaces", Spaces: "spaces",
	}[s]
}

// Blank reports whether the separator is white space, so that an empty cell leaves no trace.
func (s Separator) Blank() bool { return s == Gaps || s == Spaces }

// index returns where the first separator in a text begins, or -1.
func (s Separator) index(line string) int {
	switch s {
	case None:
		return -1
	case Spaces:
		return strings.IndexAny(line, " \t")
	case Gaps:
		for i := range len(line) {
			if line[i] == '\t' || strings.HasPrefix(line[i:], "  ") {
				return i
			}
		}
		return -1
	}
	return strings.IndexByte(line, byte(s))
}

// Split returns the cells of one line. A quotation mark that does not close on it is taken as text.
func (s Separator) Split(line string) []Cell {
	cells, _ := s.split(nil, line, false)
	return cells
}

// split appends the cells of a text to cells. If a quoted cell may go on to
// further lines, and one does, it stops there and reports that it is open.
func (s Separator) split(cells []Cell, line string, mayGoOn bool) (_ []Cell, open bool) {
	if s.Blank() {
		line = strings.Trim(line, " \t")
	}
	for len(cells) <= mostColumns {
		for line != "" && (line[0] == ' ' || line[0] == '\t' && s != Tab) {
			line = line[1:]
		}
		if line != "" && line[0] == '"' {
			inner, rest, state := s.unquote(line[1:])
			if state == stillOpen && mayGoOn {
				return cells, true
			}
			if state == closed {
				cells = append(cells, Cell{trim(inner), Quoted})
				if rest == "" {
					break
				}
				line = rest[1:]
				continue
			}
		}
		end := s.index(line)
		if end < 0 {
			return append(cells, Cell{Text: trim(line)}), false
		}
		cells = append(cells, Cell{Text: trim(line[:end])})
		line = line[end+1:]
	}
	return cells, false
}

type quoteState int

const (
	closed    quoteState = iota
	stillOpen            // the text ends within the quotation
	partial              // the marks enclose only a part of the cell, as in "Big" fire
)

// unquote reads what follows an opening quotation mark. rest begins at the next separator.
func (s Separator) unquote(line string) (inner, rest string, state quoteState) {
	state = stillOpen
	for i := 0; i < len(line); i++ {
		if line[i] != '"' {
			continue
		}
		rest = line[i+1:]
		if strings.HasPrefix(rest, `"`) && (i == 0 || line[i-1] != '\\' || !s.endsCell(rest[1:])) {
			i++
			continue
		}
		if s.endsCell(rest) {
			if !s.Blank() {
				rest = strings.TrimLeft(rest, " ")
			}
			return strings.ReplaceAll(line[:i], `""`, `"`), rest, closed
		}
		if !strings.Contains(line[:i], "\n") {
			state = partial
		}
	}
	return "", "", state
}

func (s Separator) endsCell(rest string) bool {
	if s.Blank() {
		return rest == "" || s.index(rest[:min(len(rest), 2)]) == 0
	}
	rest = strings.TrimLeft(rest, " ")
	return rest == "" || rest[0] == byte(s)
}

// mostQuotedLines bounds a cell of several lines.
const mostQuotedLines = 500

// rows visits the records of a text whose rows usually have so many cells.
func (s Separator) rows(lines *lineReader, width int, visit func(Row) error) error {
	var cells []Cell
	for {
		record, ok := lines.next()
		if !ok {
			return lines.err
		}
		first := lines.line
		var open bool
		for cells, open = s.split(cells[:0], record, true); open; cells, open = s.split(cells[:0], record, true) {
			more, ok := lines.next()
			if lines.err != nil {
				return lines.err
			}
			if !ok || lines.line-first > mostQuotedLines {
				return runaway(first)
			}
			record += "\n" + more
		}
		if lines.line > first && s.swallows(record, width) {
			return runaway(first)
		}
		if len(cells) > mostColumns {
			return Faultf(first, "the row has more than %d cells; save the table with a line for each row", mostColumns)
		}
		if err := visit(Row{first, cells}); err != nil {
			return err
		}
	}
}

func runaway(line int) error {
	return Faultf(line, "a quotation mark opens here and runs on over other rows; close it or remove it")
}

// swallows reports whether a record of several lines is really several rows that
// a stray quotation mark has joined: two of its lines are each as wide as a row,
// with a number, or a date, in the same place.
func (s Separator) swallows(record string, width int) bool {
	type place struct {
		column int
		number bool
	}
	figured := map[place]bool{}
	for line := range strings.SplitSeq(record, "\n") {
		cells := s.Split(line)
		if len(cells) < width {
			continue
		}
		for i, cell := range cells {
			if cell.Text = strings.Trim(cell.Text, `"`); !isFigure(cell.Text) {
				continue
			}
			_, number := cell.Number()
			if figured[place{i, number}] {
				return true
			}
			figured[place{i, number}] = true
		}
	}
	return false
}

// isFigure reports whether a text is a number, or digits and marks as in a date.
func isFigure(cell string) bool {
	_, number := Cell{Text: cell}.Number()
	return number || HasDigit(cell) && strings.Trim(cell, "0123456789-/.:") == ""
}

// HasDigit reports whether a text holds a digit.
func HasDigit(cell string) bool { return strings.IndexFunc(cell, isDigit) >= 0 }

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// Text returns what stands between two cells. For a Blank separator that is the blank given.
func (s Separator) Text(blank string) string {
	if s.Blank() {
		return blank
	}
	return string(rune(s))
}

// Join returns the text of a row's cells, with something between each two.
func (r Row) Join(between string) string {
	parts := make([]string, len(r.Cells))
	for i, cell := range r.Cells {
		parts[i] = cell.Text
	}
	return strings.Join(parts, between)
}
