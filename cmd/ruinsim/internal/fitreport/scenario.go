package fitreport

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/fit"
)

func significant(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x
}

func roundedUp(x float64, digits int) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(x))) + 1 - digits)
	return significant(math.Ceil(x/unit*(1-1e-12))*unit, digits)
}

func exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// round writes a number that is only a place to start.
func round(x float64) string { return exact(significant(x, 2)) }

// A script is a scenario being written.
type script struct {
	strings.Builder
	// indent begins each line that is not empty.
	indent string
}

func (b *script) line(format string, args ...any) {
	for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
		if line != "" {
			b.WriteString(b.indent + line)
		}
		b.WriteString("\n")
	}
}

// comment keeps any text, whatever it holds, within comment lines.
func (b *script) comment(indent, words string) {
	for _, line := range text.Wrap(text.Printable(words), text.Within(text.Columns-2-len(b.indent+indent))) {
		b.line("%s# %s", indent, line)
	}
}

func (b *script) notes(notes []string) {
	for _, note := range notes {
		b.comment("", "Note: "+note+".")
	}
}

// scenario returns a commented scenario that runs as it is.
func (s *Study) scenario() string {
	var b script
	name := filepath.Base(s.File)
	b.comment("", fmt.Sprintf("Fitted by `ruinsim fit` to the %s in %s.", text.Count(s.Claims, "claim"), name))
	b.comment("", "The premium, the surplus and the treaty are not in a listing: replace them with your own.")
	if s.Lines == nil {
		b.notes(s.notes())
	} else {
		b.notes(s.remarks)
	}
	b.line("name: %q\ntime_unit: year\n", text.Printable("Fitted to "+name))
	if s.Lines == nil {
		s.write(&b, s.Inflation)
	} else {
		b.comment("", "The lines are independent. To make them move together, add factors or events.")
		b.line("lines:")
	}
	for _, line := range s.Lines {
		b.line("  - name: %q", line.Name)
		b.indent = "    "
		b.notes(line.notes())
		line.write(&b, s.Inflation)
		b.indent = ""
		b.line("")
	}
	rate := s.rate()
	retention, largest := s.amounts[s.Claims*95/100-1], s.amounts[s.Claims-1]
	if retention >= s.limit { // a treaty from there would see nothing
		retention = s.limit / 2
	}
	b.line("surplus: {initial: %s}   # a quarter of a year's claims", round(rate*s.mean()/4))
	b.line("\nprograms:\n  - name: gross\n  - name: excess of loss   # on the larger claims, to twice the largest that is listed\n    treaties:")
	b.line("      - {type: excess_of_loss, retention: %s, limit: %s, premium: {loading: 0.2}}", round(retention), round(2*largest))
	horizon := min(1, process.MostClaims/4/rate)
	b.line("\nsimulation: {horizon: %s, steps: 48, paths: %s}", round(horizon), round(min(max(2e9/(rate*horizon), 1000), 1e5)))
	return b.String()
}

// write writes the claims and the premium.
func (b *Book) write(out *script, inflation *Inflation) {
	out.line("claims:")
	b.writeArrivals(out)
	out.line("")
	b.writeSeverity(out)
	if num.Finite(b.limit) {
		out.line("\n  limit: %s   # the laws above are those of a claim before it", exact(b.limit))
	}
	if inflation != nil {
		out.line("\n  # The sizes are at the prices of %s. To let them go on rising:\n  # inflation: %s", inflation.To, exact(inflation.Rate))
	}
	out.line("")
	switch expected := b.expected(b.Chosen.Law); {
	case !num.Finite(expected):
		out.line("premium: {rate: %s}   # the law has no mean, so this is 10%% above a year of the listing", exact(roundedUp(1.1*b.rate()*b.mean(), 3)))
	case expected < 0.98*b.mean():
		out.comment("", fmt.Sprintf("The law expects %s a claim, and the listing has %s; this is 10%% above the listing.", meanText(expected), meanText(b.mean())))
		out.line("premium: {loading: %s}", exact(roundedUp(1.1*b.mean()/expected-1, 2)))
	default:
		out.line("premium: {loading: 0.1}   # 10%% above the claims that the law expects")
	}
}

func (b *Book) writeSeverity(out *script) {
	out.comment("  ", "Chosen because "+strings.Join(append([]string{b.Chosen.Reason}, b.Chosen.Warnings...), "; ")+".")
	out.line("  severity: %v", b.Chosen.Severity)
	if b.needsFile && b.Chosen.Name != "empirical" {
		out.comment("  ", "The claims themselves, with none beyond the largest:")
		out.line("  # severity: %v", b.selection.Empirical)
	}
	for _, f := range b.Fits {
		if !b.isChosen(f) {
			out.comment("  ", strings.Join(append([]string{fmt.Sprintf("AIC %.1f", f.AIC)}, f.Warnings...), "; "))
			out.line("  # severity: %v", f.Severity)
		}
	}
}

func (b *Book) isChosen(f fit.Fit) bool { return f.Name == b.Chosen.Name && !b.Chosen.UsesClaims }

func (b *Book) writeArrivals(out *script) {
	f := b.Frequency
	if f == nil {
		out.line("  arrivals: {type: poisson, rate: %d}   # assumed: one year's claims", b.Claims)
		return
	}
	level := ""
	if f.Exposure != nil {
		level = fmt.Sprintf(" at the latest exposure, %s a year", text.Number(f.Exposure.Latest, 5))
	}
	for _, option := range []struct {
		form  *fit.Form
		about string
	}{
		{&f.Arrivals, fmt.Sprintf("Claims a year%s, averaged from %s to %s; time 0 is 1 January.", level, f.From, f.To)},
		{f.Seasonal, "With each month's own rate, though the months differ no more than by chance:"},
		{f.Trending, "With the trend, from the first January after that:"},
		{f.Scattered, "With the overdispersion, and no seasons:"},
	} {
		if option.form != nil {
			out.comment("  ", option.about)
			out.line("  %sarrivals: %v", map[bool]string{false: "# "}[option.form == b.Arrivals], option.form)
		}
	}
}
