package listing

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"time"
)

// excelEpoch is day 0 of Excel's usual dates.
var excelEpoch = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)

// delimited returns the table in a text, finding its delimiter.
func delimited(content string) table {
	first, rest, _ := strings.Cut(content, "\n")
	if declared, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep="); ok && len(declared) == 1 && strings.ContainsAny(declared, ",;|\t") {
		return split("\n"+rest, rune(declared[0])) // Excel's own way to name it
	}
	for _, delimiter := range "\t;|," {
		if t := split(content, delimiter); fits(t) {
			return t
		}
	}
	t := split(content, '\x1f')
	t.delimiter = 0
	return t
}

func split(content string, delimiter rune) table {
	return table{delimiter: delimiter, epoch: excelEpoch, each: func(visit func(int, []string) bool) error {
		r := csv.NewReader(strings.NewReader(content))
		r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.ReuseRecord, r.TrimLeadingSpace = delimiter, -1, true, true, delimiter != '\t' && delimiter != '\x1f'
		for {
			cells, err := r.Read()
			if errors.Is(err, io.EOF) {
				return nil
			}
			if err != nil {
				return err
			}
			line, _ := r.FieldPos(0)
			// An open quote swallows the lines after it, and their claims with them.
			if i := slices.IndexFunc(cells, func(c string) bool { return swallows(c, delimiter) }); i >= 0 {
				line, _ = r.FieldPos(i)
				return faultf(line, "a quotation mark opens here and runs on over other rows; close it or remove it")
			}
			if !visit(line, cells) {
				return nil
			}
		}
	}}
}

// swallows reports whether a cell holds what look like whole rows of claims.
func swallows(cell string, delimiter rune) bool {
	_, rest, several := strings.Cut(cell, "\n")
	if !several {
		return false
	}
	for line := range strings.SplitSeq(rest, "\n") {
		cells := strings.Split(line, string(delimiter))
		if (len(cells) > 1 || delimiter == '\x1f') && slices.ContainsFunc(cells, isAmount) {
			return true
		}
	}
	return false
}

// fits reports whether a delimiter splits most rows, and the header too if there
// is one: a lone column of decimal commas has a header with no comma.
func fits(t table) bool {
	rows, _ := sample(t) // a fault will show when the table is read
	several, words, wordsSplit, numbers := 0, false, false, true
	for _, r := range rows {
		if len(r.cells) > 1 {
			several++
		}
		if r.isText() {
			words, wordsSplit = true, wordsSplit || len(r.cells) > 1
		} else {
			numbers = numbers && isAmount(strings.Join(r.cells, string(t.delimiter)))
		}
	}
	return (2*several > len(rows) || wordsSplit && several > 1) && (!words || wordsSplit || !numbers)
}
