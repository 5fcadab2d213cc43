package listing

import (
	"errors"
	"math"
	"regexp"
	"slices"

	"github.com/ruinsim/ruinsim/internal/table"
	"github.com/ruinsim/ruinsim/internal/text"
)

// mostGridCells bounds a table that is held whole.
const mostGridCells = 5_000_000

// A Grid is a small table with a header, whose columns its caller interprets.
type Grid struct {
	Header     []string
	HeaderLine int
	// Lines has the line of each row. Blank rows and comments are left out.
	Lines []int

	path    string
	frame   *frame
	request request
	rows    []table.Row
}

// A GridNumber is a cell of a Grid, as a number.
type GridNumber struct {
	// Unit is the worth of the last digit written: 0.001 for 0.120.
	Value, Unit float64
	Missing     bool
}

// ReadGrid reads the table at path. Any error is an *Error.
func ReadGrid(path string, o TableOptions) (*Grid, error) {
	return withFile(path, MostBytes, func(file *table.File) (*Grid, error) {
		q := o.request("tables", func(f *frame) bool { return slices.ContainsFunc(f.columns, (*profile).hasNumbers) })
		f, err := q.open(file)
		if err != nil {
			return nil, err
		}
		if f.header.Cells == nil {
			return nil, errors.New("it has no header; name its columns in its first row")
		}
		g := &Grid{HeaderLine: f.header.Line, path: path, frame: f, request: q}
		for _, p := range f.columns {
			if name := f.header.At(p.index).Text; name != "" || p.usual != missingCell {
				g.Header = append(g.Header, make([]string, p.index+1-len(g.Header))...)
				g.Header[p.index] = name
			}
		}
		return g, f.Each(g.take)
	})
}

// spreadsheetError matches a cell such as #DIV/0!.
var spreadsheetError = regexp.MustCompile(`^#[\p{Lu}/0-9]+[!?]$`)

func isComment(first table.Cell) bool {
	return !first.Missing() && first.Text[0] == '#' && !spreadsheetError.MatchString(first.Text)
}

func (g *Grid) take(r table.Row) error {
	f := g.frame
	if r.Line <= f.after || r.Filled() == 0 || isComment(r.Cells[0]) {
		return nil
	}
	if f.Sheet == "" {
		if err := f.checkWidth(r, f.columns[0]); err != nil {
			return err
		}
	}
	if len(g.rows)*len(f.columns) > mostGridCells {
		return table.Faultf(r.Line, "the table has more than the limit of %s", text.Count(mostGridCells, "cell"))
	}
	g.rows, g.Lines = append(g.rows, r.Clone()), append(g.Lines, r.Line)
	return nil
}

// Text returns a cell as it is written, and a workbook's date as 2020-01-31.
func (g *Grid) Text(row, column int) string { return shown(g.rows[row].At(column), g.frame.Epoch) }

// Numbers reads a column, under the decimal mark that the whole table shows. Any error is an *Error.
func (g *Grid) Numbers(column int) ([]GridNumber, error) {
	notation := g.request.notation(g.frame)
	for _, r := range g.rows {
		for _, cell := range r.Cells {
			if n, ok := cell.Number(); ok && n.Decimal != 0 && notation.Mark() == 0 {
				_, _ = notation.Column("", 1).Add(cell, r.Line) // the first mark cannot be at fault
			}
		}
	}
	values := notation.Column(g.frame.columns[column].name, len(g.rows))
	numbers := make([]GridNumber, len(g.rows))
	read := make([]table.Number, len(g.rows))
	for i, r := range g.rows {
		var err error
		if numbers[i].Missing = r.At(column).Missing(); numbers[i].Missing {
			values.Values = append(values.Values, 0)
		} else if read[i], err = values.Add(r.At(column), r.Line); err != nil {
			return nil, table.Locate(g.path, err)
		}
	}
	if _, err := notation.Settle(values); err != nil {
		return nil, table.Locate(g.path, err)
	}
	for i, n := range read {
		if n.Open != 0 && n.Open == notation.Mark() {
			n.Places = 3
		}
		numbers[i].Value, numbers[i].Unit = values.Values[i], math.Pow10(-n.Places)
	}
	return numbers, nil
}
