package scenarios

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/internal/listing"
	tables "github.com/ruinsim/ruinsim/internal/table"
)

func (s *Scenario) readPoints(f fields) error {
	path := f.text("file")
	if !filepath.IsAbs(path) {
		path = filepath.Join(s.dir, path)
	}
	grid, err := listing.ReadGrid(path, listing.TableOptions{Sheet: f.text("sheet"), Decimal: f.text("decimal")})
	if err != nil {
		return f.node.get("file").errorf("%v", err)
	}
	t := &pointTable{File: f.text("file"), HeaderLine: grid.HeaderLine, Lines: grid.Lines}
	if len(t.Lines) > mostPoints {
		return t.row(mostPoints).errorf("the table has more than %d rows, which is the limit", mostPoints)
	}
	for i, header := range grid.Header {
		c := &pointColumn{Header: header, Units: make([]float64, len(t.Lines))}
		for row := range t.Lines {
			if cell := grid.Text(row, i); (tables.Cell{Text: cell}).Missing() {
				c.Cells = append(c.Cells, "")
			} else {
				c.Cells = append(c.Cells, cell)
			}
		}
		switch {
		case header == "" && !slices.ContainsFunc(c.Cells, func(cell string) bool { return cell != "" }):
			continue
		case header == "":
			return t.header().errorf("column %d has no header; give it one, or remove it", i+1)
		case slices.Index(grid.Header, header) < i:
			return t.header().errorf("two columns are headed %q; keep one", header)
		case slices.ContainsFunc(c.Cells, scenarioOnly.MatchString):
			c.keepAsWritten(f.text("decimal") == "comma")
		default:
			if err := c.takeNumbers(grid, i); err != nil {
				c.fault = f.node.get("file").errorf("%v", err)
			}
		}
		t.Columns = append(t.Columns, c)
	}
	s.points = t
	return nil
}

var (
	// scenarioOnly matches the numbers that a scenario has and a listing has not: 5%, 1/12 and inf.
	scenarioOnly = regexp.MustCompile(`(?i)%$|^[\d. ]+/[\d. ]+$|^[+.]?inf|^unlimited$|^∞$`)
	// decimalComma matches a comma that cannot group thousands.
	decimalComma = regexp.MustCompile(`^(-?0,\d+|-?\d+,(\d{1,2}|\d{4,}))\s*%?$`)
)

// takeNumbers reads a column as those of listings are read.
func (c *pointColumn) takeNumbers(grid *listing.Grid, column int) error {
	numbers, err := grid.Numbers(column)
	for row, n := range numbers {
		if !n.Missing {
			c.Cells[row], c.Units[row] = strconv.FormatFloat(n.Value, 'g', -1, 64), min(n.Unit, largest)
		}
	}
	return err
}

// keepAsWritten leaves a column to be read as the numbers of a scenario are, but for a decimal comma.
func (c *pointColumn) keepAsWritten(comma bool) {
	for row, cell := range c.Cells {
		if comma {
			cell = strings.NewReplacer(".", "", ",", ".").Replace(cell)
		} else if decimalComma.MatchString(cell) {
			cell = strings.Replace(cell, ",", ".", 1)
		}
		c.Cells[row], c.Units[row] = cell, lastUnit(cell)
	}
}

// lastUnit returns the worth of the last digit of a number as written. A fraction such as 1/3 is exact.
func lastUnit(written string) float64 {
	if written == "" || strings.Contains(written, "/") {
		return 0
	}
	digits, percent := strings.CutSuffix(strings.ToLower(written), "%")
	digits, exponent, _ := strings.Cut(strings.TrimSpace(digits), "e")
	_, decimals, _ := strings.Cut(digits, ".")
	power, _ := strconv.Atoi(exponent) // 0 without one
	if percent {
		power -= 2
	}
	return min(math.Pow10(power-len(decimals)), largest)
}
