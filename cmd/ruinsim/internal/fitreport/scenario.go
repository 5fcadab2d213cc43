package fitreport

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/fit"
	"github.com/ruinsim/ruinsim/sim"
)

// round writes a number that is only a place to start.
func round(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64)
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// A script is a scenario being written.
type script struct{ strings.Builder }

func (b *script) line(format string, args ...any) { fmt.Fprintf(&b.Builder, format+"\n", args...) }

// comment keeps any text, whatever it holds, within comment lines.
func (b *script) comment(indent, words string) {
	for _, line := range text.Wrap(text.Printable(words), text.Within(text.Columns-4)) {
		b.line("%s# %s", indent, line)
	}
}

// scenario returns a commented scenario that runs as it is.
func (s *Study) scenario() string {
	var b script
	name := filepath.Base(s.File)
	b.comment("", fmt.Sprintf("Fitted by `ruinsim fit` to the %s in %s.", text.Count(s.Claims, "claim"), name))
	b.comment("", "The premium, the surplus and the treaty are not in a listing: replace them with your own.")
	for _, note := range s.notes() {
		b.comment("", "Note: "+note+".")
	}
	b.line("name: %q\ntime_unit: year\n\nclaims:", text.Printable("Fitted to "+name))
	rate := s.writeArrivals(&b)
	best := s.Fits[max(slices.IndexFunc(s.Fits, func(f fit.Fit) bool { return sim.Feasible(&process.Book{Severity: f.Law}) == nil }), 0)]
	b.line("")
	for _, f := range s.Fits {
		b.comment("  ", strings.Join(append([]string{fmt.Sprintf("AIC %.1f", f.AIC)}, f.Warnings...), "; "))
		b.line("  %sseverity: %v", map[bool]string{false: "# "}[f.Name == best.Name], f.Severity)
	}
	yearly := rate * s.Total / float64(s.Claims)
	if best.Law.Tail().HasMoment(1) {
		b.line("\npremium: {loading: 0.1}   # 10%% above the claims that the fitted law expects")
	} else {
		b.line("\npremium: {rate: %s}   # the law has no mean, so this is 10%% above a year of the listing", round(1.1*yearly))
	}
	retention, largest := s.amounts[s.Claims*95/100-1], s.amounts[s.Claims-1]
	b.line("surplus: {initial: %s}   # a quarter of a year's claims", round(yearly/4))
	b.line("\nprograms:\n  - name: gross\n  - name: excess of loss   # from about the listing's 95th percentile, to twice its largest claim\n    treaties:")
	b.line("      - {type: excess_of_loss, retention: %s, limit: %s, premium: {loading: 0.2}}", round(retention), round(2*largest))
	horizon := min(1, process.MostClaims/4/rate)
	b.line("\nsimulation: {horizon: %s, steps: 48, paths: %s}", round(horizon), round(min(max(2e9/(rate*horizon), 1000), 1e5)))
	return b.String()
}

// writeArrivals returns the claims a year.
func (s *Study) writeArrivals(b *script) float64 {
	f := s.Frequency
	if f == nil {
		b.line("  arrivals: {type: poisson, rate: %d}   # assumed: one year's claims", s.Claims)
		return float64(s.Claims)
	}
	for _, option := range []struct {
		form  *fit.Form
		about string
	}{
		{&f.Arrivals, fmt.Sprintf("Claims a year, averaged from %s to %s; time 0 is 1 January.", f.From, f.To)},
		{f.Seasonal, "With each month's own rate, though the months differ no more than by chance:"},
		{f.Trending, "With the trend, from the first January after that:"},
		{f.Scattered, "With the overdispersion, and no seasons:"},
	} {
		if option.form != nil {
			b.comment("  ", option.about)
			b.line("  %sarrivals: %v", map[bool]string{false: "# "}[option.form == s.Arrivals], option.form)
		}
	}
	return f.Rate.Value
}
