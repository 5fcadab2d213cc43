package listing

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ruinsim/ruinsim/internal/table"
	"github.com/ruinsim/ruinsim/internal/text"
)

// mostTitles is the number of filled rows within which a header must stand.
const mostTitles = 100

// A headerSearch looks for the header among the first rows of a table.
type headerSearch struct {
	rows []table.Row
	// figures are the columns that hold numbers or dates in the lower rows.
	figures []*profile
	// wanted are the names that the user gave, folded.
	wanted []string
}

// findHeader returns the index of the header, or -1, and that of the first row after it and any units.
func findHeader(t *table.Table, rows []table.Row, wanted []string) (header, body int) {
	s := headerSearch{rows: rows}
	for _, name := range wanted {
		s.wanted = append(s.wanted, text.Fold(name))
	}
	lower := rows[min(len(rows)/2, mostTitles):]
	for c := range widest(lower) {
		if p := newProfile(c, "", lower, t.Epoch); p.usual.isFigure() && p.isUsuallyFilled() {
			s.figures = append(s.figures, p)
		}
	}
	header = -1
	best, claims := 0, 0
	for i := 0; i < min(len(rows), mostTitles) && claims < 2; i++ {
		if !s.isHeading(i) {
			if s.isClaim(rows[i]) {
				claims++
			}
			continue
		}
		top, end := i, i
		for ; end < len(rows) && s.isHeading(end); end++ {
			if s.score(rows[end]) >= s.score(rows[top]) {
				top = end
			}
		}
		// Words after a claim are a remark, or a faulty row, unless they name columns.
		score := s.score(rows[top])
		belowClaims := claims > 0 || i > 0 && end == len(rows)
		if score > best && (!belowClaims || score > rows[top].Filled() && rows[top].Filled() > 1 && end < len(rows)) {
			header, body, best, claims = top, top+1, score, 0
			for body < end && isUnits(rows[body]) {
				body++
			}
		}
		i = end - 1
	}
	// A title alone over several columns is not their header.
	if header >= 0 && best == 1 && len(s.figures) > 1 {
		return -1, body
	}
	return header, body
}

func widest(rows []table.Row) (n int) {
	for _, r := range rows {
		n = max(n, len(r.Cells))
	}
	return n
}

// isClaim reports whether a row is like the lower ones, and cannot be a line such as "Policies: 1200".
func (s *headerSearch) isClaim(r table.Row) bool {
	for _, p := range s.figures {
		if classify(r.At(p.index)) != p.usual {
			return false
		}
	}
	return len(s.figures) > 1 || len(s.figures) == 1 && !slices.ContainsFunc(r.Cells, func(c table.Cell) bool { return classify(c) == wordCell })
}

// isHeading reports whether a row may be a title, a header or a row of units.
// Its only figures may be the periods that head some columns.
func (s *headerSearch) isHeading(i int) bool {
	r := s.rows[i]
	if isUnits(r) {
		return true
	}
	var periods []table.Cell
	named := false
	for _, cell := range r.Cells {
		switch classify(cell) {
		case numberCell, dateCell:
			periods = append(periods, cell)
		case formulaCell:
			return false
		case garbledCell:
			if meaning(cell.Text) == 0 && !table.IsCurrency(strings.Trim(cell.Text, "0123456789 ()'")) {
				return false
			}
		case wordCell:
			named = named || meaning(cell.Text) != 0
		}
	}
	if periods == nil {
		return slices.ContainsFunc(r.Cells, func(c table.Cell) bool { return !c.Missing() })
	}
	widerBelow := i+1 < len(s.rows) && s.rows[i+1].Filled() > r.Filled()+1
	return !widerBelow && s.arePeriods(r, periods, named)
}

// arePeriods reports whether a row's figures head columns of amounts: years or dates
// over columns of other numbers or, beside a known name, evenly spaced ages.
func (s *headerSearch) arePeriods(r table.Row, periods []table.Cell, named bool) bool {
	var values []float64
	years := true
	for _, cell := range periods {
		n, ok := cell.Number()
		switch {
		case classify(cell) == dateCell:
		case !ok || !n.Whole():
			return false
		default:
			values = append(values, n.Value)
			years = years && isYear(n.Value)
		}
	}
	unlike := 0 // the columns in which the row differs from those below
	for _, p := range s.figures {
		switch c := classify(r.At(p.index)); {
		case c == p.usual && (c == dateCell || p.holdsYears()):
			return false
		case c != p.usual && c != missingCell:
			unlike++
		}
	}
	even := len(values) >= 2 && values[1] != values[0]
	for i := 2; i < len(values); i++ {
		even = even && values[i]-values[i-1] == values[1]-values[0]
	}
	if years {
		return len(values) == 0 && unlike > 0 || even && math.Abs(values[1]-values[0]) == 1 || named && !isTotalRow(r)
	}
	return named && even && (len(values) >= 3 || unlike > 0) && !isTotalRow(r)
}

// score is higher for a row that is more like a header.
func (s *headerSearch) score(r table.Row) (score int) {
	if isUnits(r) && !slices.ContainsFunc(r.Cells, func(c table.Cell) bool { return table.IsCurrency(c.Text) }) {
		return 0
	}
	for _, cell := range r.Cells {
		if cell.Text == "" {
			continue
		}
		score++
		if slices.Contains(s.wanted, text.Fold(cell.Text)) {
			score += 3
		}
		if len(words(cell.Text)) <= 6 && meaning(cell.Text) != 0 && !isUnit(cell.Text) {
			score++
		}
	}
	if isUnits(r) {
		return 1
	}
	return score
}

// unitPattern matches a rule of dashes, a date's format, a unit in brackets, or a scale such as '000.
// It takes milliseconds to compile, which no other command should wait for.
var unitPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^([-=_+:| ]+|[dmyjta]{1,4}([-/. ][dmyjta]{1,4}){2}|y{4}m{2}d{2}|[(\[<][^0-9]*[)\]>]|` +
		`[^0-9]*(['’ \p{Sc}(]|^)000s?\)?|in [^0-9]*(1[,.]?000)?[^0-9]*|%|text|string|numeric|float|double|integer|int)$`)
})

func isUnit(cell string) bool {
	return cell != "000" && unitPattern().MatchString(cell) || len(cell) > 1 && table.IsCurrency(cell) || cell == "$"
}

// isUnits reports whether a row gives units or formats, or only draws a line.
func isUnits(r table.Row) bool {
	if len(r.Cells) > 1 && !slices.ContainsFunc(r.Cells, func(c table.Cell) bool { return c.Text != "-" }) {
		return true
	}
	units := 0
	for _, cell := range r.Cells {
		switch {
		case isUnit(cell.Text) && cell.Text != "-":
			units++
		case table.HasDigit(cell.Text):
			return false
		}
	}
	return units > 0 && 2*units >= r.Filled()
}
