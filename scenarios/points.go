package scenarios

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
)

// The limits on a table of points, which keep the scenario within mostValues.
const (
	mostPoints      = 10_000
	mostPathColumns = 16
)

var pointsForm = &form{name: "points", doc: "sweeps over the rows of a table; " +
	"a column whose header is a path sets that number", keys: []key{
	{"file", phrase{}, "", "CSV or xlsx, relative to the scenario"},
	{"sheet", phrase{}, optional, "of a workbook"},
	{"decimal", choice{"point", "comma"}, optional, "where the file leaves it open"},
}}

// A pointTable is the table of points, as it is packed with the scenario.
type pointTable struct {
	File       string         `json:"file"`
	HeaderLine int            `json:"header_line"`
	Lines      []int          `json:"lines"`
	Columns    []*pointColumn `json:"columns"`
}

// A pointColumn has its cells as a scenario would write them; a missing one is empty.
type pointColumn struct {
	Header string   `json:"header"`
	Cells  []string `json:"cells"`
	// Units has the worth of the last digit that each cell was written with.
	Units []float64 `json:"units"`

	from   *pointTable
	values []float64
	// sets is the swept number of a column whose header is a path.
	sets *node
	// fault is why its cells are not numbers, which matters only if it is used.
	fault error
	// used is set once a formula takes its values.
	used bool
}

func (t *pointTable) header() place { return place{t.File, t.HeaderLine} }

func (t *pointTable) row(i int) place { return place{t.File, t.Lines[i]} }

// applyPoints reads the table, unless it came packed, and makes a sweep of each
// number that a column sets. The scenario is not yet checked.
func (s *Scenario) applyPoints() error {
	n := s.root.get("points")
	if n == nil {
		s.points = nil
		return nil
	}
	if err := pointsForm.check(n, "points"); err != nil {
		return err
	}
	if s.points == nil {
		if err := s.readPoints(fields{n, pointsForm, nil, s}); err != nil {
			return err
		}
	}
	t := s.points
	for _, c := range t.Columns {
		if len(c.Cells) != len(t.Lines) || len(c.Units) != len(t.Lines) {
			return t.header().errorf("the column %q is not as long as the table", c.Header)
		}
		c.from = t
		if !isPath(c.Header) {
			continue
		}
		if err := c.parse(false); err != nil {
			return err
		}
		if err := s.sweepColumn(c); err != nil {
			return err
		}
	}
	return t.checkRows()
}

// parse reads the cells as numbers.
func (c *pointColumn) parse(mayBeEmpty bool) error {
	if c.fault != nil {
		return c.fault
	}
	c.values = make([]float64, len(c.Cells))
	for i, cell := range c.Cells {
		var ok bool
		switch c.values[i], ok = parseNumber(cell); {
		case cell == "" && !mayBeEmpty:
			return c.from.row(i).errorf("the row has no value for %s; fill it in, or remove the row", c.Header)
		case cell != "" && !ok:
			return c.from.row(i).errorf("%q in the column %q is not a number; correct it", cell, c.Header)
		}
	}
	return nil
}

// sweepColumn writes a column into the scenario as {each: [its distinct values]},
// so that each is checked as the number that it sets, and blamed on its own row.
func (s *Scenario) sweepColumn(c *pointColumn) error {
	at := c.from.header()
	each := &node{place: at, keyPlace: at, kind: list}
	seen := map[float64]bool{}
	for i, x := range c.values {
		if !seen[x] {
			each.items = append(each.items, &node{place: c.from.row(i), kind: word, text: c.Cells[i]})
		}
		seen[x] = true
	}
	c.sets = &node{place: at, keyPlace: at, kind: table, keys: []string{"each"}, items: []*node{each}}
	c.sets.origin = c.sets
	steps, err := s.programSteps(c)
	if err != nil {
		return err
	}
	holder, i, err := slot(s.root, steps, at)
	if err != nil {
		return err
	}
	old := holder.items[i]
	holder.items[i] = c.sets
	switch {
	case slices.ContainsFunc(c.from.Columns, func(other *pointColumn) bool { return other.sets == old }):
		return at.errorf("two columns set %s; keep one", c.Header)
	case old.kind == nothing || sameSweep(old, each): // as a stored scenario has it
	case old.kind != word || old.file != s.root.file:
		return old.errorf("%s is set by a column of %s, so it cannot be given in this way too; remove one of them",
			c.Header, c.from.File)
	}
	return nil
}

var eachStep = regexp.MustCompile(`\.each\.\d+`)

// reword takes that form out of a message on a row of the table, where nobody wrote it.
func (t *pointTable) reword(err error) error {
	if fault, ok := errors.AsType[*Error](err); ok && t != nil && fault.File == t.File {
		fault.Text = eachStep.ReplaceAllString(fault.Text, "")
	}
	return err
}

// programSteps returns the steps of a column's path. One that begins with
// "program" needs there to be only one.
func (s *Scenario) programSteps(c *pointColumn) ([]string, error) {
	steps := stepsOf(c.Header)
	if text.Fold(steps[0]) != inHand {
		return steps, nil
	}
	if programs := s.root.get("programs"); programs == nil || len(programs.items) != 1 {
		return nil, c.from.header().errorf("the column %q does not say which program; write programs.NAME.%s", c.Header,
			strings.Join(steps[1:], "."))
	}
	return append([]string{"programs", "0"}, steps[1:]...), nil
}

func sameSweep(n, each *node) bool {
	written := n.get("each")
	return written != nil && len(n.keys) == 1 && slices.EqualFunc(written.items, each.items, func(a, b *node) bool {
		x, _ := parseNumber(a.text)
		y, _ := parseNumber(b.text)
		return x == y
	})
}

// pathColumns returns the columns that set a number.
func (t *pointTable) pathColumns() []*pointColumn {
	if t == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.Columns), func(c *pointColumn) bool { return c.sets == nil })
}

// checkRows sees that each row is a point of its own.
func (t *pointTable) checkRows() error {
	columns := t.pathColumns()
	switch {
	case len(t.Lines) == 0:
		return t.header().errorf("the table has no rows below its header")
	case len(columns) == 0 && len(t.Lines) > 1:
		return t.header().errorf("no column sets a number, so all rows are the same point; " +
			"head one with a path, such as surplus.initial")
	case len(columns) > mostPathColumns:
		return t.header().errorf("%d columns set numbers, and the limit is %d", len(columns), mostPathColumns)
	}
	first := map[[mostPathColumns]float64]int{}
	for i, line := range t.Lines {
		var point [mostPathColumns]float64
		for k, c := range columns {
			point[k] = c.values[i]
		}
		if earlier, repeated := first[point]; repeated {
			return t.row(i).errorf("this row is the same point as that on line %d; remove one", earlier)
		}
		first[point] = line
	}
	return nil
}

// valueColumn returns the column that a formula names.
func (t *pointTable) valueColumn(name *node) (*pointColumn, error) {
	if t == nil {
		return nil, name.errorf("a formula's column needs a table; add points: {file: table.csv}")
	}
	var headers []string
	var alike []*pointColumn
	for _, c := range t.Columns {
		if c.Header == strings.TrimSpace(name.text) {
			alike = []*pointColumn{c}
			break
		}
		if text.Fold(c.Header) == text.Fold(name.text) {
			alike = append(alike, c)
		}
		headers = append(headers, c.Header)
	}
	if len(alike) != 1 {
		return nil, name.errorf("%s has no column %q; %s", t.File, name.text, text.Suggest(name.text, headers))
	}
	alike[0].used = true
	return alike[0], alike[0].parse(true)
}

// checkUsed refuses a column that neither sets a number nor serves a formula.
func (t *pointTable) checkUsed() error {
	if t == nil {
		return nil
	}
	for _, c := range t.Columns {
		if c.sets == nil && !c.used {
			return t.header().errorf("nothing uses the column %q; "+
				"head it with a path such as surplus.initial, name it as a formula's column, or remove it", c.Header)
		}
	}
	return nil
}

func (c *pointColumn) missing(row int) string {
	if c.Cells[row] != "" {
		return ""
	}
	return fmt.Sprintf("its cell on line %d of %s is empty", c.from.Lines[row], c.from.File)
}
