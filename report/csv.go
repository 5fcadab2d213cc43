package report

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/quantity"
)

// appendField writes a cell for a CSV file. Text that a spreadsheet would take for a
// formula gets a leading apostrophe.
func (c cell) appendField(line []byte) []byte {
	if c.numeric {
		return strconv.AppendFloat(line, c.number, 'g', -1, 64)
	}
	field := c.text
	if trimmed := strings.TrimLeft(field, " \n"); trimmed != "" && strings.ContainsRune("=+-@\t\r", rune(trimmed[0])) {
		field = "'" + field
	}
	if strings.ContainsAny(field, ",\"\r\n") || strings.HasPrefix(field, " ") {
		field = `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
	}
	return append(line, field...)
}

// byteOrderMark tells Excel on Windows that a file is UTF-8, which it otherwise reads
// in the machine's code page. Some programs take the mark for a part of the first
// header, so only the files of a result that needs it have one.
const byteOrderMark = "\ufeff"

func ascii(texts ...string) bool {
	for _, s := range texts {
		for i := range len(s) {
			if s[i] >= utf8.RuneSelf {
				return false
			}
		}
	}
	return true
}

// accented reports whether any text that an entry gives to a CSV file goes beyond ASCII.
func accented(e *campaign.Entry) bool {
	within := ascii(e.Program)
	for _, c := range e.Formulas {
		within = within && ascii(c.Name, c.Note)
	}
	for _, p := range places(e) {
		within = within && ascii(p.name)
		for topic, said := range p.Notes {
			within = within && (ascii(said) || !leading(p.Exhibit, quantity.Name(topic)).known())
		}
		for _, a := range p.Analytic {
			within = within && ascii(a.Method)
		}
		for _, s := range p.Simulated {
			within = within && ascii(s.Method)
		}
	}
	return !within
}

// hasAccentedCompany reports whether the name of a line or an event may go beyond ASCII.
func (v *view) hasAccentedCompany() bool {
	m := v.model()
	return m != nil && m.Company != nil && !ascii(slices.Concat(m.Company.Lines, m.Company.Events)...)
}

// writeCSV writes a table, after a byte-order mark if it is accented.
func writeCSV(w io.Writer, t table, accented bool) error {
	var line []byte
	if accented {
		line = append(line, byteOrderMark...)
	}
	var failure error
	write := func(row []cell) bool {
		for i, c := range row {
			if i > 0 {
				line = append(line, ',')
			}
			line = c.appendField(line)
		}
		if line = append(line, '\n'); len(line) > 1<<16 {
			_, failure = w.Write(line)
			line = line[:0]
		}
		return failure == nil
	}
	var header []cell
	for _, name := range t.header {
		header = append(header, word(name))
	}
	write(header)
	if err := t.rows(write); err != nil || failure != nil {
		return cmp.Or(failure, err)
	}
	_, err := w.Write(line)
	return err
}
