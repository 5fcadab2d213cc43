package validation

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
)

const summaryLine = "%-17s %-42s %10v %7v %11v  %s"

// Heading is the line above those of Summary.
func Heading() string {
	return fmt.Sprintf(summaryLine, "Name", "Table", "Reproduced", "Errata", "Unexplained", "Which") + "\n"
}

// Codes returns the errata that some rows have, each once and in order.
func Codes(rows []Row) (codes []string) {
	for _, row := range rows {
		if row.Erratum != "" && !slices.Contains(codes, row.Erratum) {
			codes = append(codes, row.Erratum)
		}
	}
	slices.SortFunc(codes, func(a, b string) int { return cmp.Or(cmp.Compare(a[0], b[0]), len(a)-len(b), cmp.Compare(a, b)) })
	return codes
}

// Reasons returns a line for each erratum that some rows have.
func Reasons(rows []Row) (lines string) {
	for _, code := range Codes(rows) {
		lines += text.Hang(text.Pad(code, -5), errata[code])
	}
	return lines
}

// Summary returns the table's one line.
func (o *Outcome) Summary() string {
	return strings.TrimRight(fmt.Sprintf(summaryLine, o.Name, o.Title, o.Reproduced, o.Errata, o.Unexplained, strings.Join(Codes(o.Rows), " ")), " ") + "\n"
}

// Lines returns the table's rows, or only those that are unexplained.
func (o *Outcome) Lines(all bool) string {
	const line = "    %-34s %11s %12s %22s  %s\n"
	var b strings.Builder
	last := ""
	for _, row := range o.Rows {
		if !all && row.Verdict != Unexplained {
			continue
		}
		if b.Len() == 0 {
			fmt.Fprintf(&b, line, "", "printed", "analytic", "simulated", "verdict")
		}
		if model := strings.Trim(row.Case+", "+row.Program+", "+row.Point.String(), ", "); model != last {
			b.WriteString(text.Hang("  ", model))
			last = model
		}
		analytic, simulated, verdict := "", "", strings.TrimSpace(string(row.Verdict)+" "+row.Erratum)
		if row.Analytic != nil {
			analytic = text.Number(*row.Analytic, 6)
		}
		if s := row.Simulated; s != nil {
			simulated = text.WithError(s.Value, s.Stderr) + map[bool]string{true: " ", false: "*"}[string(row.SimulatedQuantity) == row.Quantity]
		}
		fmt.Fprintf(&b, line, strings.TrimSuffix(row.Quantity, "_probability"), row.Printed, analytic, simulated, verdict)
		if row.Verdict == Unexplained {
			b.WriteString(text.Hang("      ", row.Reason))
		}
	}
	return b.String()
}
