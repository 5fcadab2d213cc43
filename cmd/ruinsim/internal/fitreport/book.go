package fitreport

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process/fit"
	"github.com/ruinsim/ruinsim/process/severity"
)

// claims are lists that go together. dates and limits may be nil.
type claims struct {
	// listed are the amounts as the listing has them, and amounts those that are fitted.
	listed, amounts, limits []float64
	dates                   []time.Time
	lines                   []int32
}

// pick returns the claims at some indices.
func (c claims) pick(indices []int) claims {
	return claims{at(c.listed, indices), at(c.amounts, indices), at(c.limits, indices), at(c.dates, indices), at(c.lines, indices)}
}

func at[T any](list []T, indices []int) []T {
	if list == nil {
		return nil
	}
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = list[i]
	}
	return picked
}

// A Book is what the claims of a listing, or of one of its lines, came to.
type Book struct {
	// Name is a line's.
	Name   string  `json:"name,omitempty"`
	Claims int     `json:"claims"`
	Total  float64 `json:"total"`
	// Capped counts the claims at their limits.
	Capped int        `json:"capped,omitempty"`
	Fits   []fit.Fit  `json:"fits"`
	Chosen fit.Choice `json:"chosen"`
	// Arrivals and Frequency are nil without dates or a period.
	Arrivals  *fit.Form      `json:"arrivals,omitempty"`
	Frequency *fit.Frequency `json:"frequency,omitempty"`
	Notes     []string       `json:"notes,omitempty"`

	selection *fit.Selection
	// amounts ascend.
	amounts []float64
	// limit is the one that the scenario has: the highest, or infinity.
	limit float64
	// file holds the claims, if the scenario refers to it.
	file      string
	needsFile bool
}

// newBook fits the sizes of some claims. limit is that of the policies today.
func newBook(c claims, options Options, limit float64, file string) (*Book, error) {
	selection, err := fit.Select(c.amounts, c.limits, options.Options, file)
	if err != nil {
		return nil, err
	}
	b := &Book{
		Claims: len(c.amounts), Fits: append([]fit.Fit{}, selection.Fits...), Chosen: selection.Choice,
		selection: selection, amounts: slices.Sorted(slices.Values(c.amounts)), limit: limit, file: file,
	}
	b.Total = floats.SumCompensated(b.amounts)
	b.countCapped(c)
	offered := b.remarkOnTies(c)
	b.Notes = append(b.Notes, selection.Notes...)
	b.needsFile = b.Chosen.UsesClaims || offered || !b.Chosen.Adequate
	return b, nil
}

func (b *Book) notef(format string, args ...any) {
	b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
}

func (c claims) isCapped(i int) bool { return c.limits != nil && c.amounts[i] >= c.limits[i]*(1-1e-9) }

func (b *Book) countCapped(c claims) {
	beyond := 0
	for i, limit := range c.limits {
		if c.isCapped(i) {
			b.Capped++
		}
		if c.amounts[i] > limit*(1+1e-9) {
			beyond++
		}
	}
	if beyond > 0 {
		b.notef("%s above the limit, and taken only to have reached it; check the limit", were(beyond))
	}
}

func were(claims int) string {
	if claims == 1 {
		return "1 claim is"
	}
	return text.Count(claims, "claim") + " are"
}

// remarkOnTies tells of a pile of claims at the largest amount, and of heavy ties
// elsewhere. It reports whether it offered the claims' own law.
func (b *Book) remarkOnTies(c claims) bool {
	var listed []float64
	for i, x := range c.listed {
		if !c.isCapped(i) {
			listed = append(listed, x)
		}
	}
	slices.Sort(listed)
	type pile struct {
		amount float64
		claims int
	}
	var piles []pile
	tied := 0
	for i, next := 0, 0; i < len(listed); i = next {
		for next < len(listed) && listed[next] == listed[i] {
			next++
		}
		switch p := (pile{listed[i], next - i}); {
		case next == len(listed) && (p.claims >= 5 || p.claims >= 3 && 100*p.claims >= b.Claims) && i > 0:
			amount := text.Number(p.amount, 12)
			b.notef("%s at the largest amount, %s, as if capped there, and every fit takes them at face value; if that is a limit, give --limit %s",
				were(p.claims), amount, strings.ReplaceAll(amount, ",", ""))
		case p.claims >= 5 && 100*p.claims >= b.Claims:
			piles, tied = append(piles, p), tied+p.claims
		}
	}
	slices.SortStableFunc(piles, func(p, q pile) int { return q.claims - p.claims })
	if len(piles) == 0 || 20*piles[0].claims < b.Claims && 10*tied < b.Claims {
		return false
	}
	var shown []string
	for _, p := range piles[:min(len(piles), 3)] {
		shown = append(shown, fmt.Sprintf("%s at %s", text.Fixed(float64(p.claims), 0), text.Number(p.amount, 12)))
	}
	b.notef("the claims have heavy ties (%s), which no continuous law can match; an empirical severity keeps them, and the scenario offers one. "+
		"If they are policy limits, give --limit-column", text.List(shown))
	return true
}

// fitArrivals does nothing without dates or a period.
func (b *Book) fitArrivals(dates []time.Time, options Options) (err error) {
	if dates == nil {
		dates = make([]time.Time, b.Claims)
	}
	if b.Frequency, err = frequency(dates, options); err != nil {
		return err
	}
	f := b.Frequency
	if options.Trend && (f == nil || f.Trending == nil) {
		return errNoTrend
	}
	if f == nil {
		return nil
	}
	switch b.Arrivals = &f.Arrivals; {
	case options.Trend:
		b.Arrivals = f.Trending
	case f.Trend != nil && f.Trend.Found && f.Exposure != nil:
		b.notef("the claims for each unit of exposure have a trend, and the arrivals are at their average over the period; --trend carries it forward")
	case f.Trend != nil && f.Trend.Found:
		b.notef("the claim rate has a trend, and the arrivals are at its average over the period; --trend carries it forward, " +
			"and --exposure tells it from a change in the size of the book")
	}
	return nil
}

var errNoTrend = errors.New("--trend needs dated claims over at least 24 months, or three years if the dates have no months; leave it out")

func isDated(dates []time.Time) bool {
	return slices.ContainsFunc(dates, func(t time.Time) bool { return !t.IsZero() })
}

func frequency(dates []time.Time, options Options) (*fit.Frequency, error) {
	if options.Period == (fit.Period{}) && !isDated(dates) {
		return nil, nil
	}
	f, err := fit.ArrivalsPerExposure(dates, options.Period, options.Exposure)
	switch {
	case err != nil && options.Exposure != nil:
		return nil, fmt.Errorf("%w (--exposure, --from, --to)", err)
	case err != nil:
		return nil, fmt.Errorf("%w (--from, --to)", err)
	}
	return f, nil
}

// rate returns the claims a year. Without a period, the listing is taken as one year's.
func (b *Book) rate() float64 {
	if b.Frequency == nil {
		return float64(b.Claims)
	}
	return b.Frequency.Rate.Value
}

func (b *Book) mean() float64 { return b.Total / float64(b.Claims) }

// expected returns the mean claim of a law, up to the scenario's limit.
func (b *Book) expected(law severity.Law) float64 { return severity.LimitedMoment(law, 1, b.limit) }

// highest returns the limit for a scenario whose claims had these.
func highest(limits []float64) float64 {
	if limits == nil {
		return num.Inf
	}
	return slices.Max(limits)
}

// remarkOnLimits tells what one limit for all does to claims that had several.
func (b *Book) remarkOnLimits(limits []float64) {
	if limits == nil || slices.Min(limits) == b.limit || len(b.Fits) == 0 {
		return
	}
	has := "no limit, as some claims have none"
	if !math.IsInf(b.limit, 1) {
		has = "the highest, " + text.Number(b.limit, 12)
	}
	b.notef("the claims have several limits, and the scenario has %s; so its mean claim is %s, and the listing's %s. "+
		"To keep them apart, give the column of limits to --line-column too", has, meanText(b.expected(b.Chosen.Law)), text.Number(b.mean(), 5))
}

func meanText(mean float64) string {
	if !num.Finite(mean) {
		return "none"
	}
	return text.Number(mean, 5)
}

func (b *Book) notes() []string {
	if b.Frequency == nil {
		return b.Notes
	}
	return slices.Concat(b.Notes, b.Frequency.Notes)
}
