package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// The most entries that are shown side by side, and that are shown as rows.
const sideBySide, mostRows = 12, 60

// A terminal builds the summary.
type terminal struct {
	view
	strings.Builder
	color bool
}

// Summary writes a result for a terminal of 100 columns, with or without colour.
func Summary(w io.Writer, r *campaign.Result, color bool) error {
	t := &terminal{view: view{r}, color: color}
	t.styled("1", text.Hang("", r.Name))
	if r.Run.Partial {
		t.styled("1;31", "PARTIAL: the run was interrupted, and these are the figures so far.\n")
	}
	for _, f := range t.facts() {
		t.WriteString(text.Hang(text.Pad(f.Label, -12), f.Text))
	}
	if r.Run.Paths > 0 {
		t.WriteString(text.Hang("Simulation  ", fmt.Sprintf("%s, %s engine, %.2f s; ± is one standard error", t.provenance(), r.Run.Engine, r.Run.Seconds)))
	}
	if len(r.Swept) == 0 && len(r.Results) <= sideBySide || len(r.Results) <= 3 {
		t.programs()
		t.columns()
	} else {
		t.rows()
	}
	t.closing()
	_, err := io.WriteString(w, t.String())
	return err
}

func (t *terminal) styled(style, s string) {
	if t.color {
		s = "\x1b[" + style + "m" + strings.TrimSuffix(s, "\n") + "\x1b[0m\n"
	}
	t.WriteString(s)
}

func (t *terminal) programs() {
	t.WriteString("\n")
	for _, e := range t.Results {
		t.styled("1", text.Hang("", t.label(e, "")))
		for _, line := range t.program(e) {
			t.WriteString(text.Hang("  ", line))
		}
	}
}

// cells returns what an entry has of a quantity: simulated, and by formula with its verdict.
func cells(e *campaign.Entry, name quantity.Name) (simulated, solved string, kind analytic.Kind) {
	if s, ok := e.Simulated[name]; ok {
		simulated = text.WithError(s.Value, s.Stderr)
	}
	a, ok := e.Analytic[name]
	if !ok {
		return simulated, "", ""
	}
	if solved = formula(a); checkOf(e, name) != nil {
		solved += " " + strings.Replace(string(checkOf(e, name).Verdict), "disagrees", "DISAGREES", 1)
	}
	return simulated, solved, a.Kind
}

// columns puts the entries side by side, as many at a time as fit.
func (t *terminal) columns() {
	entries := slices.DeleteFunc(slices.Clone(t.Results), func(e *campaign.Entry) bool { return e.Model == nil })
	ceding := slices.ContainsFunc(entries, func(e *campaign.Entry) bool { return len(e.Treaties) > 0 })
	table := [][]string{{"", ""}}
	for _, e := range entries {
		table[0] = append(table[0], t.label(e, ""))
	}
	for _, q := range present(entries) {
		if !ceding && (strings.Contains(string(q.Name), "survival") || strings.HasPrefix(string(q.Name), "ceded") || q.Name == quantity.ReinsurancePremium) {
			continue
		}
		rows := [][]string{{"", "simulated"}, {"", "exact"}, {"", "bound"}, {"", "approx."}}
		for _, e := range entries {
			simulated, solved, kind := cells(e, q.Name)
			rows[0] = append(rows[0], simulated)
			for i, own := range []analytic.Kind{analytic.Exact, analytic.Bound, analytic.Approximation} {
				rows[i+1] = append(rows[i+1], map[bool]string{true: solved}[kind == own])
			}
		}
		rows = slices.DeleteFunc(rows, func(row []string) bool { return strings.Join(row[2:], "") == "" })
		rows[0][0] = q.Label
		table = append(table, rows...)
	}
	t.table(table, 2)
}

// rows gives each entry a line, with its free numbers and the leading quantities.
func (t *terminal) rows() {
	entries := t.Results[:min(len(t.Results), mostRows)]
	var names []quantity.Name
	var free []string
	for _, e := range entries {
		if o := e.Optimum; o != nil {
			names = append(names, o.Goal.Quantity)
			for _, f := range o.Free {
				free = append(free, f.Path)
			}
		}
	}
	slices.Sort(free)
	slices.Sort(names)
	free, names = slices.Compact(free), slices.Compact(names)
	for _, q := range present(entries) {
		if slices.Contains(headline, q.Name) && !slices.Contains(names, q.Name) {
			names = append(names, q.Name)
		}
	}
	table := [][]string{slices.Concat([]string{""}, free)}
	for _, name := range names {
		table[0] = append(table[0], describe(name).Label)
	}
	for _, e := range entries {
		row := []string{t.label(e, "")}
		for _, path := range free {
			row = append(row, chosen(e, path))
		}
		for _, name := range names {
			f, ok := figureOf(e, name)
			row = append(row, map[bool]string{true: f.text}[ok])
		}
		table = append(table, row)
	}
	t.table(table, 1)
	t.WriteString("A figure without ± is a formula's.")
	if more := len(t.Results) - len(entries); more > 0 {
		fmt.Fprintf(&t.Builder, " The result holds %s and all other quantities.", text.Count(more, "more row"))
	}
	t.WriteString("\n")
}

// chosen returns the optimal value of a free number, if the entry has one.
func chosen(e *campaign.Entry, path string) string {
	if o := e.Optimum; o != nil && o.Found {
		for i, f := range o.Free {
			if f.Path == path {
				return number(o.Values[i])
			}
		}
	}
	return ""
}

// table prints rows under a heading row. The first columns are labels, and are
// repeated for each group of the others that fits.
func (t *terminal) table(rows [][]string, labels int) {
	widths := make([]int, len(rows[0]))
	for c := range widths {
		if c >= labels {
			widths[c] = min(text.Width(rows[0][c]), 14)
		}
		for _, row := range rows[1:] {
			if c < labels {
				row[c] = text.Shorten(row[c], text.Within(44))
			}
			widths[c] = max(widths[c], text.Width(row[c]))
		}
	}
	for first := labels; first < len(widths); {
		used, next := -2, first
		for _, w := range widths[:labels] {
			used += w + 2
		}
		for ; next < len(widths) && (next == first || used+widths[next]+2 <= text.Columns); next++ {
			used += widths[next] + 2
		}
		line := func(cell func(c int) string) (s string) {
			for c := range next {
				if c < labels {
					s += text.Pad(cell(c), -widths[c]-2)
				} else if c >= first {
					s += text.Pad(cell(c), widths[c]) + "  "
				}
			}
			return strings.TrimRight(s, " ") + "\n"
		}
		t.WriteString("\n")
		for i := range 4 {
			heading := line(func(c int) string {
				name := text.Shorten(rows[0][c], text.Within(3*widths[c]))
				return append(text.Wrap(name, text.Within(widths[c])), "", "", "")[i]
			})
			if heading != "\n" {
				t.styled("1", heading)
			}
		}
		for _, row := range rows[1:] {
			if s := line(func(c int) string { return row[c] }); strings.Contains(s, "DISAGREES") {
				t.styled("31", s)
			} else if row[0] != "" || strings.Join(row[first:next], "") != "" {
				t.WriteString(s)
			}
		}
		first = next
	}
}

func (t *terminal) closing() {
	routine := 0
	t.WriteString("\n")
	for _, n := range t.notes() {
		if n.Routine {
			routine++
		} else {
			t.WriteString(text.Hang("Note: ", strings.TrimPrefix(n.About+": "+n.Text, ": ")))
		}
	}
	if routine > 0 {
		t.WriteString("The result's notes say why other formulas are absent.\n")
	}
	summary, faults := t.verdict()
	t.styled(map[bool]string{true: "32", false: "1;31"}[faults == nil], text.Hang("", summary))
	for _, fault := range faults {
		t.WriteString(text.Hang("  ", fault))
	}
}
