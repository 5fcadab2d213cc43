package table

import "strings"

// ruledColumns returns where each column begins, if a rule such as "----- ---"
// under the header marks them, as database consoles print it.
func ruledColumns(opening string) (starts []int) {
	lines := strings.SplitN(opening, "\n", 20)
	for _, line := range lines[:len(lines)-1] {
		if strings.Trim(line, "-= ") != "" || len(strings.Fields(line)) < 2 || !strings.Contains(line, "--") {
			continue
		}
		for i := range len(line) {
			if line[i] != ' ' && (i == 0 || line[i-1] == ' ') {
				starts = append(starts, i)
			}
		}
		starts[0] = 0
		return starts
	}
	return nil
}

// alignedRows visits the rows of a text whose columns begin at fixed places. A
// line that does not keep to them, such as a title, is one cell.
func alignedRows(lines *lineReader, starts []int, visit func(Row) error) error {
	cells := make([]Cell, len(starts))
	for {
		line, ok := lines.next()
		if !ok {
			return lines.err
		}
		row := Row{lines.line, cells}
		letters := []rune(line)
		for i, start := range starts {
			start = min(start, len(letters))
			end := len(letters)
			if i+1 < len(starts) {
				end = min(end, starts[i+1])
			}
			if start > 0 && start < len(letters) && letters[start-1] != ' ' {
				row.Cells = []Cell{{Text: trim(line)}}
				break
			}
			cells[i] = Cell{Text: trim(string(letters[start:end]))}
		}
		if err := visit(row); err != nil {
			return err
		}
	}
}
