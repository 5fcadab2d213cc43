package fitreport

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process/fit"
	"github.com/ruinsim/ruinsim/process/severity"
)

func (s *Study) notes() []string {
	if s.Frequency == nil {
		return s.Notes
	}
	return slices.Concat(s.Notes, s.Frequency.Notes)
}

func chance(p float64) string {
	if p < 0.001 {
		return "< 0.001"
	}
	return fmt.Sprintf("%.3f", p)
}

// Summary writes the study for a terminal.
func (s *Study) Summary(w io.Writer) error {
	var b script
	b.WriteString(text.Hang("", fmt.Sprintf("%s: %s in the column %q, from %s to %s; total %s, mean %s", text.Printable(s.File), text.Count(s.Claims, "claim"), s.Column,
		text.Number(s.amounts[0], 6), text.Number(s.amounts[s.Claims-1], 6), text.Number(s.Total, 6), text.Number(s.Total/float64(s.Claims), 6))))
	const row = "%-12s %16s %16s %8s %10s %16s %14s"
	b.line("\n"+row, "Law", "Log-likelihood", "AIC", "KS", "p at most", "Anderson-Darling", "Mean")
	for _, f := range s.Fits {
		mean := "none"
		if f.Law.Tail().HasMoment(1) {
			mean = text.Number(severity.Mean(f.Law), 5)
		}
		b.line(row, f.Name, text.Fixed(f.LogLikelihood, 2), text.Fixed(f.AIC, 2), text.Fixed(f.KS, 4), chance(f.KSProbability), text.Fixed(f.AndersonDarling, 2), mean)
	}
	b.line("\nParameters; ± is one standard error")
	for _, f := range s.Fits {
		var parts []string
		for _, p := range f.Parameters {
			parts = append(parts, p.Name+" "+text.WithError(p.Value, p.Stderr))
		}
		if f.Name == "spliced" {
			parts = append(parts, "it is "+f.Law.String())
		}
		b.WriteString(text.Hang(text.Pad(f.Name, -13), strings.Join(parts, "; ")))
		for _, warning := range f.Warnings {
			b.WriteString(text.Hang("             Warning: ", warning))
		}
	}
	if s.Frequency != nil {
		summarizeFrequency(&b, s.Frequency)
	}
	b.line("")
	for _, note := range s.notes() {
		b.WriteString(text.Hang("Note: ", note))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func summarizeFrequency(b *script, f *fit.Frequency) {
	b.line("\nFrom %s to %s: %s claims a year", f.From, f.To, text.WithError(f.Rate.Value, f.Rate.Stderr))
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
