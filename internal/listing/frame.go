package listing

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/internal/table"
	"github.com/ruinsim/ruinsim/internal/text"
)

// A frame is a table whose header has been found.
type frame struct {
	*table.Table
	// header has no cells if there is none.
	header table.Row
	// after is the last line of the titles, the header and the units.
	after   int
	columns []*profile
	// sample is the first rows after that.
	sample []table.Row
	// width is the number of cells in a whole row, and ragged is set if many rows have fewer.
	width  int
	ragged bool
}

var errEmpty = errors.New("it is empty")

// newFrame finds a table's header, with the help of the names that the user gave.
func newFrame(t *table.Table, wanted []string) (*frame, error) {
	rows, err := t.Sample()
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, errEmpty
	}
	header, body := findHeader(t, rows, wanted)
	f := &frame{Table: t, sample: rows[body:]}
	if body > 0 {
		f.after = rows[body-1].Line
	}
	if header >= 0 {
		f.header = rows[header]
		f.alignHeader()
	}
	f.measure()
	for c := range max(widest(f.sample), len(f.header.Cells)) {
		f.columns = append(f.columns, newProfile(c, strings.Join(strings.Fields(f.header.At(c).Text), " "), f.sample, t.Epoch))
	}
	return f, nil
}

// alignHeader puts each name over its column where the header has a cell too
// many, as a comment mark is, or one too few, as above R's row names.
func (f *frame) alignHeader() {
	names := f.header.Cells
	if f.Sheet != "" || len(f.sample) == 0 {
		return
	}
	if f.Separator.Blank() && names[0].Text == "#" && len(names) == len(f.sample[0].Cells)+1 {
		f.header.Cells = names[1:]
		return
	}
	seen := map[string]bool{}
	for _, r := range f.sample {
		first := r.Cells[0]
		// Between commas, only quotation marks tell a row's name from a number that a comma has split.
		named := first.Kind == table.Quoted && names[0].Kind == table.Quoted && !isSpilt(r, len(names)-1) ||
			f.Separator != table.Comma && leadingDigits(first.Text) == len(first.Text)
		if len(r.Cells) != len(names)+1 || r.Cells[len(names)].Text == "" || !named || seen[first.Text] {
			return
		}
		seen[first.Text] = true
	}
	f.header.Cells = slices.Insert(names, 0, table.Cell{Text: "row"})
}

func (f *frame) measure() {
	widths := map[int]int{}
	for _, r := range f.sample {
		if n := len(r.Cells); n > 1 || f.Separator == table.None {
			if widths[n]++; widths[n] > widths[f.width] {
				f.width = n
			}
		}
	}
	if f.header.Cells != nil {
		f.width = len(f.header.Cells)
	}
	short := 0
	for n, rows := range widths {
		if n < f.width {
			short += rows
		}
	}
	f.ragged = short >= 3 && 10*short >= len(f.sample)
}

func (f *frame) names() (names []string) {
	for _, p := range f.columns {
		names = append(names, p.name)
	}
	return names
}

// A missingColumn is the error for a name that no column has.
type missingColumn struct{ error }

// column returns the one that the user named, or gave the position of. setting says how that is done.
func (f *frame) column(wanted string, setting func(string) string) (*profile, error) {
	found := filter(f.columns, func(p *profile) bool { return text.Fold(p.name) == text.Fold(wanted) })
	position, err := strconv.Atoi(wanted)
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return nil, fmt.Errorf("several columns are named %q; give the position of one, as in %s", wanted, setting(strconv.Itoa(found[0].index+1)))
	case err == nil && position >= 1 && position <= len(f.columns):
		return f.columns[position-1], nil
	}
	return nil, missingColumn{fmt.Errorf("it has no column %q; %s", wanted, text.Suggest(wanted, f.names()))}
}

// legibility counts what can be read of the frame, which tells one code page from another.
func (f *frame) legibility(wanted []string) (score int) {
	for _, p := range f.columns {
		score += p.counts[numberCell] + p.counts[dateCell]
		if p.says != 0 {
			score++
		}
		if slices.ContainsFunc(wanted, func(name string) bool { return text.Fold(name) == text.Fold(p.name) }) {
			score += 10
		}
	}
	return score
}

// A request says which table of a file is wanted.
type request struct {
	sheet, decimal string
	// names are those of the columns that the user gave.
	names []string
	// setting returns how the user would give an option.
	setting func(name, value string) string
	// suits reports whether a sheet may hold what is wanted, which is called what.
	suits func(*frame) bool
	what  string
}

func (q request) mark() byte { return map[string]byte{"point": '.', "comma": ','}[q.decimal] }

func (q request) notation(f *frame) *table.Notation {
	return f.Notation(q.mark(), q.setting("decimal", "point")+" or "+q.setting("decimal", "comma"))
}

// open returns the frame of the file's one table that answers the request.
func (q request) open(file *table.File) (*frame, error) {
	if q.decimal != "" && q.mark() == 0 {
		return nil, fmt.Errorf("give %s or %s", q.setting("decimal", "point"), q.setting("decimal", "comma"))
	}
	tables, err := file.Tables(q.mark())
	switch {
	case err != nil:
		return nil, err
	case tables[0].Sheet != "":
		return q.chooseSheet(tables)
	case q.sheet != "":
		return nil, fmt.Errorf("it is not a workbook, so it has no sheets; leave out %s", q.setting("sheet", q.sheet))
	}
	var best *frame
	for _, t := range tables {
		f, err := newFrame(t, q.names)
		if err != nil {
			return nil, err
		}
		if best == nil || f.legibility(q.names) > best.legibility(q.names) {
			best = f
		}
	}
	return best, nil
}

func (q request) chooseSheet(sheets []*table.Table) (*frame, error) {
	var all, suited []string
	var first, chosen *frame
	for _, t := range sheets {
		all = append(all, t.Sheet)
		if q.sheet != "" {
			if text.Fold(t.Sheet) == text.Fold(q.sheet) {
				return newFrame(t, q.names)
			}
			continue
		}
		f, err := newFrame(t, q.names)
		if errors.Is(err, errEmpty) {
			continue
		}
		if err != nil {
			return nil, err
		}
		if first == nil {
			first = f
		}
		if q.suits(f) {
			chosen, suited = f, append(suited, t.Sheet)
		}
	}
	switch {
	case q.sheet != "":
		return nil, fmt.Errorf("it has no sheet %q; %s", q.sheet, text.Suggest(q.sheet, all))
	case len(suited) > 1:
		return nil, fmt.Errorf("the sheets %s all hold %s; name one with %s", strings.Join(suited, ", "), q.what, q.setting("sheet", suited[0]))
	case chosen != nil:
		return chosen, nil
	case first != nil:
		return first, nil
	}
	return nil, errEmpty
}
