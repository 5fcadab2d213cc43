package fitreport

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process/fit"
	"github.com/ruinsim/ruinsim/process/severity"
)

func chance(p float64) string {
	if p < 0.001 {
		return "< 0.001"
	}
	return fmt.Sprintf("%.3f", p)
}

type rowKind struct {
	count int
	what  string
}

func (l LeftOut) kinds() []rowKind {
	return []rowKind{
		{l.Payments, "further payments"}, {l.BelowThreshold, "below the threshold"}, {l.Totals, "totals"}, {l.Blank, "blank"}, {l.Zero, "zero"},
		{l.Negative, "negative"}, {l.Missing, "missing"}, {l.Headings, "of heading"}, {l.Text, "of text"},
	}
}

// Summary writes the study for a terminal.
func (s *Study) Summary(w io.Writer) error {
	var b script
	b.WriteString(text.Hang("", fmt.Sprintf("%s: %s, from %s to %s; total %s, mean %s", text.Printable(s.File), text.Count(s.Claims, "claim"),
		text.Number(s.amounts[0], 6), text.Number(s.amounts[s.Claims-1], 6), text.Number(s.Total, 6), text.Number(s.mean(), 6))))
	s.summarizeReading(&b)
	notes := s.notes()
	if s.Lines == nil {
		s.summarizeFits(&b)
	} else {
		notes = slices.Concat(s.remarks, s.summarizeLines(&b))
	}
	b.line("")
	for _, note := range notes {
		b.WriteString(text.Hang("Note: ", text.Printable(note)))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// summarizeReading accounts for every row, and names the columns.
func (s *Study) summarizeReading(b *script) {
	counts := []string{text.Count(s.Claims, "claim")}
	if s.Capped > 0 {
		counts[0] += fmt.Sprintf(" (%s capped)", text.Fixed(float64(s.Capped), 0))
	}
	for i, kind := range s.LeftOut.kinds() {
		if kind.count > 0 || i >= 2 && i < 7 {
			counts = append(counts, text.Fixed(float64(kind.count), 0)+" "+kind.what)
		}
	}
	b.WriteString(text.Hang("Rows     ", text.Fixed(float64(s.Rows), 0)+": "+strings.Join(counts, ", ")))
	var columns []string
	for _, use := range [][2]string{
		{"amounts", s.Column}, {"dates", s.DateColumn}, {"limits", s.LimitColumn}, {"claim numbers", s.ClaimIDColumn},
		{"lines", s.LineColumn}, {"on the sheet", s.Sheet},
	} {
		if use[1] != "" {
			columns = append(columns, fmt.Sprintf("%s %q", use[0], use[1]))
		}
	}
	b.WriteString(text.Hang("Columns  ", strings.Join(columns, ", ")))
}

const nameColumns = 17

func (b *Book) summarizeFits(out *script) {
	const row = "%-17s %15s %15s %7s %10s %17s %12s"
	mean := "Mean"
	if num.Finite(b.limit) {
		mean = "Limited mean"
	}
	out.line("\n"+row, "Law", "Log-likelihood", "AIC", "KS", "p at most", "Anderson-Darling", mean)
	for _, f := range b.Fits {
		out.line(row, f.Name, text.Fixed(f.LogLikelihood, 2), text.Fixed(f.AIC, 2), text.Fixed(f.KS, 4), chance(f.KSProbability),
			text.Fixed(f.AndersonDarling, 2), meanText(b.expected(f.Law)))
	}
	out.line("\nParameters; ± is one standard error")
	for _, f := range b.Fits {
		summarizeLaw(out, f.Name, f.Law, f.Parameters, f.Warnings)
	}
	out.line("")
	b.summarizeChoice(out, "Chosen")
	if b.Chosen.UsesClaims {
		summarizeLaw(out, "", b.Chosen.Law, b.Chosen.Parameters, b.Chosen.Warnings)
	}
	if b.Frequency != nil {
		summarizeFrequency(out, b.Frequency)
	}
}

func (b *Book) summarizeChoice(out *script, label string) {
	out.WriteString(text.Hang(text.Pad(label+" ", -nameColumns-1), fmt.Sprintf("%s, with a mean claim of %s, because %s",
		b.Chosen.Name, meanText(b.expected(b.Chosen.Law)), b.Chosen.Reason)))
}

func summarizeLaw(out *script, label string, law severity.Law, parameters []fit.Parameter, warnings []string) {
	var parts []string
	for _, p := range parameters {
		parts = append(parts, p.Name+" "+text.WithError(p.Value, p.Stderr))
	}
	if strings.HasPrefix(law.String(), "spliced") {
		parts = append(parts, "it is "+law.String())
	}
	if parts != nil {
		out.WriteString(text.Hang(text.Pad(label, -nameColumns-1), strings.Join(parts, "; ")))
	}
	for _, warning := range warnings {
		out.WriteString(text.Hang(text.Pad("", -nameColumns-1)+"Warning: ", warning))
	}
}

// summarizeLines returns the lines' notes, but for those on laws that were left out.
func (s *Study) summarizeLines(b *script) (notes []string) {
	const row = "%s %9s %16s %12s %18s  %s"
	name := func(line *Book) string { return text.Shorten(line.Name, text.Within(nameColumns)) }
	b.line("\n"+row, text.Pad("Line", -nameColumns), "Claims", "Total", "Mean", "Claims a year", "Arrivals")
	for _, line := range s.Lines {
		rate, arrivals := "", "poisson"
		if f := line.Frequency; f != nil {
			rate, arrivals = text.WithError(f.Rate.Value, f.Rate.Stderr), line.Arrivals.Type()
		}
		b.line(row, text.Pad(name(line), -nameColumns), text.Fixed(float64(line.Claims), 0), text.Number(line.Total, 6), text.Number(line.mean(), 5), rate, arrivals)
	}
	if s.Frequency != nil {
		b.line("From %s to %s", s.Frequency.From, s.Frequency.To)
	}
	b.line("\nThe law chosen for each line; ± is one standard error. fit.json has the others")
	for _, line := range s.Lines {
		line.summarizeChoice(b, name(line))
		summarizeLaw(b, "", line.Chosen.Law, line.Chosen.Parameters, line.Chosen.Warnings)
		for _, note := range line.notes() {
			if !slices.Contains(line.selection.Notes, note) {
				notes = append(notes, name(line)+": "+note)
			}
		}
	}
	if len(s.Lines) > mostCharted {
		notes = append(notes, fmt.Sprintf("charts are drawn for the %d lines with the largest totals", mostCharted))
	}
	return notes
}

func summarizeFrequency(b *script, f *fit.Frequency) {
	b.line("\nFrom %s to %s: %s claims a year", f.From, f.To, text.WithError(f.Rate.Value, f.Rate.Stderr))
	if e := f.Exposure; e != nil {
		b.WriteString(text.Hang(text.Pad("Exposure", -16), fmt.Sprintf("%s claims for each unit; the rates are at the latest exposure, %s a year",
			text.WithError(e.Frequency.Value, e.Frequency.Stderr), text.Number(e.Latest, 5))))
	}
	verdict := func(label string, t *fit.Test, detail func() string) {
		if t != nil {
			said := map[bool]string{true: "found", false: "not found"}[t.Found]
			b.WriteString(text.Hang(text.Pad(label, -16), fmt.Sprintf("%s (p %s); %s", said, chance(t.Probability), detail())))
		}
	}
	verdict("Seasonality", f.Seasonality, func() string {
		var rates []string
		for _, m := range f.Monthly {
			rates = append(rates, m.Name[:3]+" "+text.WithError(m.Value, m.Stderr))
		}
		return "claims a year in " + strings.Join(rates, ", ")
	})
	verdict("Trend", f.Trend, func() string { return "growth " + text.WithError(f.Growth.Value, f.Growth.Stderr) + " a year" })
	verdict("Overdispersion", f.Overdispersion, func() string {
		return fmt.Sprintf("variance over mean %.2f", f.Overdispersion.Statistic/f.Overdispersion.Freedom)
	})
}
