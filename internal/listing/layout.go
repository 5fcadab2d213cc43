package listing

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ruinsim/ruinsim/internal/text"
)

// A layout says where in a table the claims are.
type layout struct {
	header       []string // nil if there is none
	after        int      // the line after which the claims begin
	amount, date int      // date is -1 if there is none
}

type sampled struct {
	line  int
	cells []string
}

// sample returns the first rows that are not empty, trimmed.
func sample(t table) (rows []sampled, err error) {
	err = t.each(func(line int, cells []string) bool {
		r := sampled{line, make([]string, len(cells))}
		for i, cell := range cells {
			r.cells[i] = trim(cell)
		}
		if r.filled() > 0 {
			rows = append(rows, r)
		}
		return len(rows) < 200
	})
	return rows, err
}

func trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r > 127 && unicode.Is(unicode.Cf, r) })
}

func (r sampled) filled() (n int) {
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

func (r sampled) isText() bool {
	return !slices.ContainsFunc(r.cells, func(c string) bool { return isAmount(c) || isDate(c) }) &&
		slices.ContainsFunc(r.cells, func(c string) bool { return !isMissing(c) })
}

func widest(rows []sampled) (n int) {
	for _, r := range rows {
		n = max(n, len(r.cells))
	}
	return n
}

// mostly reports whether most of a column's filled cells pass a test.
func mostly(rows []sampled, column int, test func(string) bool) bool {
	balance := 0
	for _, r := range rows {
		switch {
		case column >= len(r.cells) || isMissing(r.cells[column]):
		case test(r.cells[column]):
			balance += 2
		default:
			balance--
		}
	}
	return balance > 0
}

func (l *layout) name(column int) string {
	if column < len(l.header) && l.header[column] != "" {
		return l.header[column]
	}
	return strconv.Itoa(column + 1)
}

// has reports whether a column's name holds one of the words, or ends in a long one.
func (l *layout) has(column int, words string) bool {
	own := strings.FieldsFunc(text.Fold(l.name(column)), func(r rune) bool { return !unicode.IsLetter(r) && r != '#' })
	return slices.ContainsFunc(strings.Fields(words), func(word string) bool {
		return slices.ContainsFunc(own, func(w string) bool { return w == word || len(word) >= 4 && strings.HasSuffix(w, word) })
	})
}

// Words in the names of columns.
const (
	moneyWords = "amount loss losses paid incurred cost size severity gross net value reserve payment payments indemnity total outstanding deductible premium sum betrag schaden montant importe beløb"
	labelWords = "id no nr num number # ref reference policy code zip postcode index row year month day quarter count unnamed"
	dateWords  = "date dates datum dato fecha data day occurred occurrence reported дата"
)

var errNoAmounts = errors.New("it has no column of amounts")

// findHeader returns the fullest row of words that has figures right below it,
// and -1 if there is none.
func findHeader(rows []sampled, column string) int {
	best := -1
	for i, r := range rows[:min(len(rows), 60)] {
		named := column != "" && slices.ContainsFunc(r.cells, func(c string) bool { return text.Fold(c) == text.Fold(column) && !isAmount(c) })
		if named && r.isText() && 2*r.filled() > rows[len(rows)/2].filled() && (i+1 == len(rows) || !rows[i+1].isText() || r.filled() > 1) {
			return i
		}
		if i+1 < len(rows) && r.isText() && !rows[i+1].isText() && (best < 0 || r.filled() > rows[best].filled()) {
			best = i
		}
	}
	// Words after a run of claims are a remark, or a faulty row, and not the header.
	figures := 0
	for _, r := range rows[:max(best, 0)] {
		if !r.isText() && r.filled() >= rows[best].filled() && !slices.ContainsFunc(r.cells, func(c string) bool { return c != "" && !isAmount(c) && !isDate(c) }) {
			figures++
		}
	}
	if figures > 0 && (figures > 1 || rows[best].filled() == 1 && !rows[0].isText()) {
		return -1
	}
	return best
}

func findLayout(t table, o Options) (*layout, error) {
	rows, err := sample(t)
	if err != nil {
		return nil, err
	}
	l := &layout{date: -1}
	if i := findHeader(rows, o.Column); i >= 0 {
		l.header, l.after, rows = rows[i].cells, rows[i].line, rows[i+1:]
	}
	var names []string
	var dates, amounts []int
	for c := range max(widest(rows), len(l.header)) {
		names = append(names, l.name(c))
		switch {
		case t.dated[c] || mostly(rows, c, isDate) || l.has(c, dateWords) && mostly(rows, c, isDayNumber) && !strings.Contains(text.Fold(names[c]), "to_date"):
			dates = append(dates, c)
		case mostly(rows, c, isAmount):
			amounts = append(amounts, c)
		}
	}
	if l.date, err = choose(dates, names, o.DateColumn, "dates", func(name string) string { return o.setting("date_column", name) }); err != nil && o.Dates {
		return nil, err
	}
	amounts = slices.DeleteFunc(amounts, func(c int) bool { return c == l.date })
	if o.Column == "" && len(amounts) > 1 {
		amounts = l.likeliest(amounts, rows)
	}
	if l.amount, err = choose(amounts, names, o.Column, "amounts", func(name string) string { return o.setting("column", name) }); err != nil {
		return nil, err
	}
	if l.amount < 0 {
		return nil, fmt.Errorf("%w; it needs one row for each claim, with its amount as a number", errNoAmounts)
	}
	return l, nil
}

// likeliest drops the columns of numbers that are plainly not amounts.
func (l *layout) likeliest(columns []int, rows []sampled) []int {
	kept := slices.DeleteFunc(slices.Clone(columns), func(c int) bool {
		counts := len(rows) > 2
		for i, r := range rows[:min(len(rows)-1, 20)] {
			counts = counts && c < len(r.cells) && (r.cells[c] == strconv.Itoa(i) || r.cells[c] == strconv.Itoa(i+1))
		}
		return counts || l.has(c, labelWords) && !l.has(c, moneyWords) || l.has(c, "id no nr number") || l.has(c, "age")
	})
	if len(kept) == 0 {
		return columns
	}
	return kept
}

// choose returns the column that is wanted, or else the only candidate; -1 for none.
func choose(candidates []int, names []string, wanted, what string, setting func(string) string) (int, error) {
	if wanted != "" {
		candidates = nil
		for c, name := range names {
			if text.Fold(name) == text.Fold(wanted) {
				candidates = append(candidates, c)
			}
		}
		if position, err := strconv.Atoi(wanted); len(candidates) == 0 && err == nil && position >= 1 && position <= len(names) {
			return position - 1, nil
		}
		switch {
		case len(candidates) == 0:
			return -1, fmt.Errorf("it has no column %q; %s", wanted, text.Suggest(wanted, names))
		case len(candidates) > 1:
			return -1, fmt.Errorf("several columns are named %q; give the position of one, as in %s", wanted, setting(strconv.Itoa(candidates[0]+1)))
		}
	}
	if len(candidates) > 1 {
		var quoted []string
		for _, c := range candidates {
			quoted = append(quoted, strconv.Quote(names[c]))
		}
		return -1, fmt.Errorf("the columns %s could each hold the %s; name one, as in %s", strings.Join(quoted, " and "), what, setting(names[candidates[0]]))
	}
	return append(candidates, -1)[0], nil
}

var totalWords = strings.Fields("total totals grand_total subtotal sub_total sum summe gesamt gesamtsumme totaal totale somme i_alt ialt summa suma итого всего")

// isTotal reports whether a cell labels a row of totals.
func isTotal(cell string) bool {
	if cell == "" || len(cell) > 40 || cell[0] >= '0' && cell[0] <= '9' && cell[len(cell)-1] <= '9' {
		return false
	}
	word := strings.TrimRight(text.Fold(cell), ":_")
	return slices.ContainsFunc(totalWords, func(w string) bool {
		return word == w || strings.HasPrefix(word, w+"_") || strings.HasSuffix(word, "_"+w)
	})
}

// collect returns the rows with something in the amount column, and counts the others.
func (l *layout) collect(t table, counts *Listing) (rows []row, fault error) {
	err := t.each(func(line int, cells []string) bool {
		r, filled, labelled := row{line: line}, 0, false
		for c := range cells {
			cell := trim(cells[c])
			if line <= l.after || cell == "" {
				continue
			}
			if filled++; c == l.amount {
				r.amount = cell
			} else if c == l.date {
				r.date = cell
			}
			labelled = labelled || (filled == 1 && c < l.amount || c == l.date || c == l.amount+1 && filled == 2) && isTotal(cell)
			if c >= len(l.header) && l.header != nil && !t.workbook {
				fault = faultf(line, "the row has more cells than the header; put quotation marks round any number or text that holds a %q", t.delimiter)
			}
		}
		r.bare = filled == 1
		switch {
		case filled == 0:
		case labelled && !isDate(r.date) && !isDayNumber(r.date) && (l.date >= 0 || filled <= 2 || filled < len(l.header)),
			r.amount == l.name(l.amount) && !isAmount(r.amount),
			r.bare && len(l.header) > 1 && !isMissing(r.amount) && !isAmount(r.amount),
			r.bare && r.amount == "" && !isDate(r.date) && !isDayNumber(r.date):
			counts.Skipped.add(line)
			fault = nil
		case isMissing(r.amount):
			counts.Missing.add(line)
		case len(rows) == MostRows:
			fault = faultf(line, "the listing has more than the limit of %d rows", MostRows)
		default:
			rows = append(rows, r)
		}
		return fault == nil
	})
	return rows, errors.Join(fault, err)
}
