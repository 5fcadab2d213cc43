package listing

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/table"
	"github.com/ruinsim/ruinsim/internal/text"
)

// mostTableBytes bounds the file of an event loss table or a year loss table.
const mostTableBytes = 2 << 30

// TableOptions settle what a table of numbers leaves open. All may be empty.
type TableOptions struct {
	Sheet string
	// Decimal is "point" or "comma".
	Decimal string
	// Columns gives, for some roles, the column's header or its position from 1.
	Columns map[string]string
}

func (o TableOptions) request(what string, suits func(*frame) bool) request {
	return request{
		sheet: o.Sheet, decimal: o.Decimal, names: slices.Collect(maps.Values(o.Columns)),
		setting: Options{}.setting, suits: suits, what: what,
	}
}

// A role is a use that a column has in a table of the catastrophe models.
type role struct {
	name     string
	required bool
	// headers are the vendors' names for it, in lower case and without spaces.
	headers string
}

func roleNames(roles []role) (names []string) {
	for _, r := range roles {
		names = append(names, r.name)
	}
	return names
}

func (r role) setting(value string) string { return fmt.Sprintf("columns: {%s: %s}", r.name, value) }

// heads reports whether a header names the role, whatever unit or currency follows the name.
func (r role) heads(p *profile) bool {
	parts := words(brackets.ReplaceAllString(p.name, " "))
	if last := len(parts) - 1; last > 0 && len(parts[last]) == 3 && table.IsCurrency(strings.ToUpper(parts[last])) {
		parts = parts[:last]
	}
	return slices.Contains(strings.Fields(r.headers), strings.Join(parts, ""))
}

// assign finds each role's column. An optional role may have none.
func (f *frame) assign(roles []role, given map[string]string) (map[string]*profile, error) {
	found := map[string]*profile{}
	free := f.columns
	for _, name := range slices.Sorted(maps.Keys(given)) {
		i := slices.IndexFunc(roles, func(r role) bool { return r.name == name })
		if i < 0 {
			return nil, fmt.Errorf("this table has no use for a column %q; %s", name, text.Suggest(name, roleNames(roles)))
		}
		p, err := f.column(given[name], roles[i].setting)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(free, p) {
			return nil, fmt.Errorf("the column %q is named twice in columns; give each its own", p.name)
		}
		found[name] = p
		free = filter(free, func(other *profile) bool { return other != p })
	}
	for _, r := range roles {
		switch matches := filter(free, r.heads); {
		case found[r.name] != nil:
		case len(matches) == 1 || len(matches) > 1 && r.name == "event":
			found[r.name] = matches[0]
		case len(matches) > 1:
			return nil, fmt.Errorf("the columns %s could each hold the %s; name one, as in %s", describe(matches), r.name, r.setting(matches[0].name))
		case r.required:
			return nil, missingColumn{fmt.Errorf("no column is headed %s, and it has %s; name the one that holds it, as in %s",
				r.name, describe(f.columns), r.setting("NAME"))}
		}
	}
	return found, nil
}

// A lossTable is a table of the catastrophe models that is being read.
type lossTable struct {
	*frame
	roles    map[string]*profile
	notation *table.Notation
	columns  []*table.Column
	// text and totals are the rows that were passed over.
	text, totals Rows
}

func openLossTable(file *table.File, o TableOptions, roles []role, what string) (*lossTable, error) {
	q := o.request(what, func(f *frame) bool {
		_, err := f.assign(roles, o.Columns)
		_, missing := errors.AsType[missingColumn](err)
		return !missing
	})
	f, err := q.open(file)
	if err != nil {
		return nil, err
	}
	t := &lossTable{frame: f, notation: q.notation(f)}
	t.roles, err = f.assign(roles, o.Columns)
	return t, err
}

// A measure is a column of numbers that cannot be negative.
type measure struct {
	*table.Column
	profile *profile
	role    string
	// optional is set if an empty cell means 0.
	optional bool
	// total is the sum of the first summed values.
	total  float64
	summed int
}

// measure begins the column of a role, and is nil if the table has none.
func (t *lossTable) measure(role string, optional bool, most int) *measure {
	p := t.roles[role]
	if p == nil {
		return nil
	}
	m := &measure{Column: t.notation.Column(p.name, min(t.RowsAbout, most)), profile: p, role: role, optional: optional}
	t.columns = append(t.columns, m.Column)
	return m
}

func (m *measure) take(r table.Row) error {
	cell := r.At(m.profile.index)
	if cell.Missing() {
		if !m.optional {
			return table.Faultf(r.Line, "the row has no %s in the column %q; fill the cell, or remove the row", m.role, m.profile.name)
		}
		m.Values = append(m.Values, 0)
		return nil
	}
	n, err := m.Add(cell, r.Line)
	if err == nil && n.Value < 0 {
		return table.Faultf(r.Line, "the %s in the column %q is %s; it cannot be negative", m.role, m.profile.name, cell.Text)
	}
	return err
}

// rows visits the rows of data. key is a column that all of them have, and
// name, if not nil, one that a row of totals leaves empty or labels.
func (t *lossTable) rows(key *measure, name *profile, most int, visit func(table.Row) error) error {
	if err := t.checkSpill(key.profile); err != nil {
		return err
	}
	return t.Each(func(r table.Row) error {
		kind, err := t.sort(r, key.profile)
		switch {
		case err != nil:
			return err
		case kind == textRow:
			t.text.add(r.Line)
		case kind == totalRow || kind == dataRow && t.isTotal(r, key, name):
			t.totals.add(r.Line)
		case kind != dataRow:
		case len(key.Values) == most:
			return table.Faultf(r.Line, "the table has more than the limit of %s", text.Count(most, "row"))
		default:
			return visit(r)
		}
		return nil
	})
}

// isTotal reports whether a row is labelled as a total, or has no name and adds up those above it.
func (t *lossTable) isTotal(r table.Row, key *measure, name *profile) bool {
	named := name != nil && table.HasDigit(r.At(name.index).Text)
	if !named && slices.ContainsFunc(r.Cells, func(c table.Cell) bool { return labelOf(c.Text) >= statisticLabel }) {
		return true
	}
	n, ok := r.At(key.profile.index).Number()
	if named || name == nil || !name.isUsuallyFilled() || name.usual == wordCell || !ok || len(key.Values) < 2 {
		return false
	}
	return math.Abs(n.Value-key.sum()) <= 1e-6*n.Value
}

// sum adds up the values so far, each of them once.
func (m *measure) sum() float64 {
	for ; m.summed < len(m.Values); m.summed++ {
		m.total += m.Values[m.summed]
	}
	return m.total
}

// finish settles the numbers, and returns the remarks on the table.
func (t *lossTable) finish() ([]string, error) {
	remark, err := t.notation.Settle(t.columns...)
	if len(t.columns[0].Values) == 0 {
		return nil, errors.New("it has no rows below its header")
	}
	remarks := []string{remark, t.totals.describe("of totals, left out"), t.text.describe("of text, left out")}
	return slices.DeleteFunc(remarks, func(remark string) bool { return remark == "" }), err
}
