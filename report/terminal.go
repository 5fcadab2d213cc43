package report

import (
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
)

// The escape codes of the styles.
const (
	plain   = "0"
	bold    = "1"
	red     = "31"
	boldRed = "1;31"
	green   = "32"
)

// A terminal builds text for a screen of text.Columns.
type terminal struct {
	strings.Builder
	color bool
}

func (t *terminal) lines() int { return strings.Count(t.String(), "\n") }

// gap leaves a blank line.
func (t *terminal) gap() {
	if !strings.HasSuffix(t.String(), "\n\n") {
		t.WriteString("\n")
	}
}

func (t *terminal) styled(style, s string) {
	if t.color {
		s = "\x1b[" + style + "m" + strings.TrimSuffix(s, "\n") + "\x1b[0m\n"
	}
	t.WriteString(s)
}

// paragraph returns text after a lead, cut off after some lines unless they are 0.
func paragraph(lead, body string, most int) string {
	lines := strings.SplitAfter(text.Hang(lead, body), "\n")
	if most == 0 || len(lines)-1 <= most {
		return strings.Join(lines, "")
	}
	last := strings.TrimRight(lines[most-1], "\n")
	if text.Width(last) > text.Columns-2 {
		if i := strings.LastIndex(last, " "); i > text.Width(lead) {
			last = last[:i]
		} else {
			runes := []rune(last)
			last = string(runes[:len(runes)-2])
		}
	}
	return strings.Join(lines[:most-1], "") + strings.TrimRight(last, ",;:") + " …\n"
}

// facts prints labels beside their texts, each cut off after some lines unless they are 0.
func (t *terminal) facts(facts []fact, most int) {
	width := 0
	for _, f := range facts {
		width = min(max(width, text.Width(f.Label)), 30)
	}
	for _, f := range facts {
		t.WriteString(paragraph(text.Pad(text.Shorten(f.Label, text.Within(width)), -width-2), f.Text, most))
	}
}

// A layout is a grid with a width for each column.
type layout struct {
	grid
	widths []int
}

const (
	gutter = 2
	// headingLines is the most that a column's heading takes.
	headingLines = 3
)

func layOut(g grid) layout {
	l := layout{g, make([]int, len(g.Header))}
	l.Rows = make([][]string, len(g.Rows))
	for i, row := range g.Rows {
		l.Rows[i] = slices.Clone(row)
	}
	for c, heading := range g.Header {
		marked := func(row []string) bool {
			return strings.HasSuffix(row[c], agreesMark) || strings.HasSuffix(row[c], doubtfulMark)
		}
		anyMarked := c >= g.Labels && slices.ContainsFunc(l.Rows, marked)
		for _, row := range l.Rows {
			switch {
			case c < g.Labels:
				row[c] = text.Shorten(row[c], text.Within(max(60/g.Labels, 8)))
			case anyMarked && !marked(row) && row[c] != "":
				row[c] += "  " // so that the digits line up
			}
			l.widths[c] = max(l.widths[c], text.Width(row[c]))
		}
		for l.widths[c] < 16 && !fitsWhole(heading, l.widths[c], headingLines) {
			l.widths[c]++
		}
	}
	l.narrowLabels()
	for lines := headingLines - 1; lines > 0; lines-- { // room to spare goes to the headings
		wider := layout{g, slices.Clone(l.widths)}
		for c, heading := range g.Header {
			for wider.widths[c] <= text.Columns && !fitsWhole(heading, wider.widths[c], lines) {
				wider.widths[c]++
			}
		}
		if wider.width(0, len(g.Header)) > text.Columns {
			break
		}
		l.widths = wider.widths
	}
	return l
}

// fitsWhole reports whether a heading fits some lines of a column with no word broken.
func fitsWhole(heading string, width, lines int) bool {
	return !slices.ContainsFunc(strings.Fields(heading), func(word string) bool { return text.Width(word) > width }) &&
		len(text.Wrap(heading, text.Within(width))) <= lines
}

// narrowLabels shortens long names, so that all the columns stand side by side if they can.
func (l layout) narrowLabels() {
	const narrowest, widest = 16, 34
	excess := l.width(0, len(l.widths)) - text.Columns
	switch {
	case excess <= 0 || l.Labels == 0:
		return
	case l.widths[0]-excess < narrowest:
		l.widths[0] = min(l.widths[0], widest)
	default:
		l.widths[0] -= excess
	}
	for _, row := range l.Rows {
		row[0] = text.Shorten(row[0], text.Within(l.widths[0]))
	}
}

// width returns that of some columns side by side.
func (l layout) width(from, to int) int {
	used := -gutter
	for _, w := range l.widths[from:to] {
		used += w + gutter
	}
	return used
}

// fit returns the end of the columns from first on that fit beside the labels.
func (l layout) fit(first int) int {
	end := first + 1
	for end < len(l.widths) && l.width(0, l.Labels)+gutter+l.width(first, end+1) <= text.Columns {
		end++
	}
	return min(end, len(l.widths))
}

// line returns the labels and some other columns of a row.
func (l layout) line(row []string, first, end int) string {
	var s strings.Builder
	for c := range end {
		switch {
		case c < l.Labels:
			s.WriteString(text.Pad(row[c], -l.widths[c]-gutter))
		case c >= first:
			s.WriteString(text.Pad(row[c], l.widths[c]) + "  ")
		}
	}
	return strings.TrimRight(s.String(), " ") + "\n"
}

// narrowed returns a grid with only the columns that fit side by side.
func narrowed(g grid) grid {
	end := layOut(g).fit(g.Labels)
	g.Header = g.Header[:end]
	g.Rows = slices.Clone(g.Rows)
	for i, row := range g.Rows {
		g.Rows[i] = row[:end]
	}
	return g
}

// table prints a grid. Its labels are repeated for each group of columns that fits.
func (t *terminal) table(g grid) {
	l := layOut(g)
	for first := l.Labels; first < len(l.widths); first = l.fit(first) {
		if t.gap(); g.Caption != "" && first == l.Labels {
			t.styled(bold, text.Hang("", g.Caption))
		}
		t.heading(l, first, l.fit(first))
		t.rows(l, first, l.fit(first))
	}
}

func (t *terminal) heading(l layout, first, end int) {
	rows := make([][]string, headingLines+1)
	for c, heading := range l.Header {
		within := text.Within(l.widths[c])
		short := text.Shorten(heading, func(s string) bool { return len(text.Wrap(s, within)) <= len(rows) })
		lines := text.Wrap(short, within)
		lines = append(make([]string, max(len(rows)-len(lines), 0)), lines...) // they stand on the last line
		for i := range rows {
			rows[i] = append(rows[i], lines[i])
		}
	}
	for _, row := range rows {
		if line := l.line(row, first, end); line != "\n" {
			t.styled(bold, line)
		}
	}
}

// rows prints those that hold something. A row with no first label goes on from the one above.
func (t *terminal) rows(l layout, first, end int) {
	pending := ""
	for _, row := range l.Rows {
		if row[0] != "" {
			pending = row[0]
		}
		if strings.Join(row[first:end], "") == "" {
			continue
		}
		line := l.line(append([]string{pending}, row[1:]...), first, end)
		if pending = ""; strings.Contains(strings.Join(row[first:end], ""), disagreesMark) {
			t.styled(red, line)
		} else {
			t.WriteString(line)
		}
	}
}
