package listing

import (
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/table"
	"github.com/ruinsim/ruinsim/internal/text"
)

// A rowKind is what a row is, as far as its shape and its words tell.
type rowKind int

const (
	dataRow rowKind = iota
	blankRow
	headingRow // a title, the header or units, above the data
	textRow    // a remark, a rule or the header again
	totalRow   // labelled as one, and with no number where it matters
)

// sort says what a row is, given the column that every row of data must have. It
// is an error if the row is not divided as the others are.
func (f *frame) sort(r table.Row, key *profile) (rowKind, error) {
	filled := r.Filled()
	if filled == 0 {
		return blankRow, nil
	}
	if err := f.checkSeparator(r, key); err != nil {
		return 0, err
	}
	if r.Line <= f.after {
		return headingRow, nil
	}
	cell := r.At(key.index)
	_, isNumber := cell.Number()
	switch {
	case isNumber && (len(r.Cells) == f.width || f.Sheet != ""):
		if f.isHeaderAgain(r, key) {
			return textRow, nil
		}
		return dataRow, nil
	case !isNumber && (f.isHeaderAgain(r, key) || strings.HasPrefix(r.Cells[0].Text, "#") && !r.Cells[0].Missing() && !f.resemblesData(r)):
		return textRow, nil
	case isTotalRow(r) && (!isNumber || f.Separator.Blank()) && !f.resemblesData(r), filled == 1 && isSumFormula(cell):
		return totalRow, nil
	case !isNumber && f.isText(r, key):
		return textRow, nil
	case f.Sheet != "":
		return dataRow, nil
	}
	return dataRow, f.checkWidth(r, key)
}

func isSumFormula(cell table.Cell) bool {
	return cell.Kind == table.Uncalculated && (strings.HasPrefix(cell.Text, "=SUM(") || strings.HasPrefix(cell.Text, "=SUBTOTAL("))
}

func (f *frame) isHeaderAgain(r table.Row, key *profile) bool {
	return r.At(key.index).Text != "" && r.At(key.index).Text == f.header.At(key.index).Text &&
		(classify(r.At(key.index)) != numberCell || r.At(0).Text == f.header.At(0).Text && len(r.Cells) > 1)
}

// resemblesData reports whether any cell is the date, number or label that its column usually has.
func (f *frame) resemblesData(r table.Row) bool {
	for i, cell := range r.Cells[:min(len(r.Cells), len(f.columns))] {
		if c := classify(cell); c == f.columns[i].usual && c != wordCell && c != missingCell {
			return c != dateCell || r.Filled() > 1 || parseDate(cell.Text).precision() == wholeDate || cell.Kind == table.Dated
		}
	}
	return false
}

// isText reports whether a row with no number in the key column is a remark, rather than a faulty row of data.
func (f *frame) isText(r table.Row, key *profile) bool {
	cell := r.At(key.index)
	switch c := classify(cell); {
	case isUnits(r) && !f.resemblesData(r):
		return true
	case len(f.columns) == 1:
		return false
	case r.Filled() == 1:
		return (c == wordCell || cell.Text == "") && !f.resemblesData(r)
	case c != wordCell && cell.Text != "", meaning(cell.Text).any(saysMoney|saysTerm) && !f.Separator.Blank():
		return false
	}
	first := classify(r.Cells[0])
	if f.columns[0].usual == wordCell { // only its width can tell it from a claim
		return f.Separator.Blank() && len(r.Cells) != f.width && !f.resemblesData(r) && !slices.ContainsFunc(r.Cells, isMoney)
	}
	// A line such as "Printed, 2023-01-05" may have a date where the claims have theirs.
	return (first == wordCell || first == garbledCell && f.columns[0].usual != garbledCell) &&
		!slices.ContainsFunc(r.Cells, isMoney) && (len(r.Cells) != f.width || !f.resemblesData(r))
}

func isMoney(cell table.Cell) bool {
	n, ok := cell.Number()
	return ok && !n.Whole()
}

// checkSeparator refuses a row that would be a whole one under another separator.
func (f *frame) checkSeparator(r table.Row, key *profile) error {
	if f.Sheet != "" || len(f.columns) == 1 || r.Line == f.header.Line {
		return nil
	}
	if len(r.Cells) >= f.width && r.At(key.index).Text != "" && f.Separator != table.Comma {
		return nil
	}
	if len(r.Cells) >= f.width && f.Separator == table.Comma && !strings.ContainsAny(r.Cells[0].Text, ";\t|") {
		return nil
	}
	between := f.Separator.Text("  ")
	line := strings.TrimRight(r.Join(between), between)
	for _, other := range table.Separators {
		split := table.Row{Cells: other.Split(line)}
		if other == f.Separator || other.Blank() && f.Separator.Blank() || len(split.Cells) != f.width {
			continue
		}
		if classify(split.At(key.index)) == numberCell && !f.isShifted(split, true) && !isTotalRow(split) {
			return table.Faultf(r.Line, "the cells of this row are separated by %v, and the others by %v; use one separator throughout",
				other, f.Separator)
		}
	}
	return nil
}

// isShifted reports whether a row has words where figures belong, or the reverse.
// If strict, any cell of another class than its column's counts.
func (f *frame) isShifted(r table.Row, strict bool) bool {
	for i, cell := range r.Cells[:min(len(r.Cells), len(f.columns))] {
		p, c := f.columns[i], classify(cell)
		if c == missingCell || c == p.usual || !p.isUniform() {
			continue
		}
		if strict || c.isFigure() || p.usual.isFigure() {
			return true
		}
	}
	return false
}

// checkWidth refuses a row with more or fewer cells than the others, unless
// those at its end are only padding, or may be left out.
func (f *frame) checkWidth(r table.Row, key *profile) error {
	if len(r.Cells) > f.width {
		extra := slices.ContainsFunc(r.Cells[f.width:], func(c table.Cell) bool {
			return c.Text != "" && (f.header.Cells != nil || classify(c) == numberCell)
		})
		if extra || f.isShifted(r, false) && !isTotalRow(r) {
			return table.Faultf(r.Line, "the row has %s and %s; put quotation marks round any number or text that holds %v",
				text.Count(len(r.Cells), "cell"), f.usualWidth(), f.Separator)
		}
		return nil
	}
	if len(r.Cells) == f.width || len(r.Cells) > key.index && isTotalRow(r) {
		return nil
	}
	lacksFigure := slices.ContainsFunc(f.columns[len(r.Cells):f.width], func(p *profile) bool { return p.usual.isFigure() && p.isUsuallyFilled() })
	if len(r.Cells) <= key.index || f.isShifted(r, false) || lacksFigure && (!f.ragged || f.Separator.Blank()) {
		return table.Faultf(r.Line, "the row has %s and %s; give it every cell, separated by %v, or remove it",
			text.Count(len(r.Cells), "cell"), f.usualWidth(), f.Separator)
	}
	return nil
}

func (f *frame) usualWidth() string {
	if f.header.Cells == nil {
		return "the others have " + text.Fixed(float64(f.width), 0)
	}
	return "the header has " + text.Fixed(float64(f.width), 0)
}

// isSpilt reports whether a cell and the next may be one number that a comma has split, as 1,888 or 12,50.
func isSpilt(r table.Row, column int) bool {
	head, tail := r.At(column), r.At(column+1)
	whole, fraction, _ := strings.Cut(tail.Text, ".")
	if head.Kind != table.Plain || tail.Kind != table.Plain || whole == "" || len(whole) > 3 ||
		leadingDigits(whole) < len(whole) || leadingDigits(fraction) < len(fraction) {
		return false
	}
	n, ok := head.Number()
	if len(whole) == 3 {
		return ok && n.Places == 0 && n.Open == 0 && n.Value < 1000
	}
	return ok && n.Places == 0 && fraction == ""
}

// checkSpill refuses a column whose numbers run on into the next, because their commas have no quotation marks.
func (f *frame) checkSpill(p *profile) error {
	if f.Separator != table.Comma || p.index+1 >= len(f.columns) {
		return nil
	}
	next := f.columns[p.index+1]
	spilt := slices.DeleteFunc(slices.Clone(f.sample), func(r table.Row) bool { return !isSpilt(r, p.index) })
	if len(spilt) == 0 || len(spilt) < next.counts[numberCell] {
		return nil
	}
	// Amounts with no comma make narrower rows.
	narrower := len(spilt[0].At(next.index).Text) > 1 && slices.ContainsFunc(f.sample, func(r table.Row) bool {
		return len(r.Cells) < len(spilt[0].Cells) && classify(r.At(p.index)) == numberCell && !isTotalRow(r)
	})
	zeros := next.share(func(c table.Cell) bool { return len(c.Text) > 1 && c.Text[0] == '0' }) > 0
	// A column that is named as remarks, or holds words, has no use for numbers of its own.
	spare := next.says.any(saysRemark) || next.usual == wordCell || table.IsCurrency(next.name)
	if !spare && (next.says != 0 || !narrower && !zeros) {
		return nil
	}
	r := spilt[0]
	return table.Faultf(r.Line, "%s,%s looks like one amount that its comma has split over the columns %q and %q; "+
		"put quotation marks round any number that holds a comma", r.At(p.index).Text, r.At(next.index).Text, p.name, next.name)
}
