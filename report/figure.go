package report

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

// The marks that follow a figure.
const (
	agreesMark    = " ✓"
	doubtfulMark  = " ?"
	disagreesMark = " DISAGREES"
)

// A source is where a figure comes from, which decides how it is written.
type source int

const (
	absent source = iota
	simulated
	// bounded is a simulation that tells only between which ends the value lies.
	bounded
	solved
	approximated
)

// A figure is a value for a reader. Probabilities are written as decimals, as the
// result has them, so that 0.14 and 3e-9 can stand in one column.
type figure struct {
	source source
	// err is a standard error, or a formula's numerical error.
	value, err float64
	low, high  float64
	// doubtful is set if err and the interval cannot be trusted.
	doubtful bool
	verdict  campaign.Verdict
}

func describe(name quantity.Name) quantity.Info {
	q, _ := quantity.Describe(name)
	return q
}

// own returns an entry's own values, in the form of its exhibits. Its bounds are among
// the estimates, with NaN for the value that they do not have.
func own(e *campaign.Entry) *campaign.Exhibit {
	x := &campaign.Exhibit{Simulated: e.Simulated, Analytic: e.Analytic, Checks: e.Checks, Notes: e.Notes}
	if len(e.Bounds) > 0 {
		x.Simulated = map[quantity.Name]sim.Estimate{}
		maps.Copy(x.Simulated, e.Simulated)
		for name, b := range e.Bounds {
			x.Simulated[name] = sim.Estimate{Value: math.NaN(), Low: b.Low, High: b.High, Method: b.Method}
		}
	}
	return x
}

// checkOf returns the check of a quantity, which has no verdict if there is none.
func checkOf(x *campaign.Exhibit, name quantity.Name) campaign.Check {
	if i := slices.IndexFunc(x.Checks, func(c campaign.Check) bool { return c.Quantity == name }); i >= 0 {
		return x.Checks[i]
	}
	return campaign.Check{}
}

func simulatedFigure(x *campaign.Exhibit, name quantity.Name) figure {
	s, ok := x.Simulated[name]
	if !ok {
		return figure{}
	}
	f := figure{source: simulated, value: s.Value, err: s.Stderr, low: s.Low, high: s.High, verdict: checkOf(x, name).Verdict}
	// Earlier releases had no flag and no bounds, but a note and a cut-off.
	f.doubtful = s.Unreliable || strings.Contains(x.Notes[campaign.Topic(name)], "interval cannot be trusted")
	switch {
	case math.IsNaN(s.Value) || s.Cutoff > 2*s.Stderr && s.Cutoff > 1e-4*math.Abs(s.Value):
		f.source = bounded
		f.value = (s.Low + s.High) / 2 // only to rank it by
	case (s.Value == 0 || s.Value == 1) && s.Low < s.High && describe(name).Unit == quantity.Probability:
		f.source = bounded // it happened on no path, or on all
	}
	return f
}

func solvedFigure(x *campaign.Exhibit, name quantity.Name) figure {
	a, ok := x.Analytic[name]
	if !ok {
		return figure{}
	}
	f := figure{source: solved, value: a.Value, err: a.Error, low: a.Value, high: a.Value, verdict: checkOf(x, name).Verdict}
	if a.Kind != analytic.Exact && describe(name).Simulated {
		f.source = approximated
	}
	return f
}

// leading returns the figure that stands for a quantity where only one is shown:
// the simulated one, unless that says little and there is an exact one.
func leading(x *campaign.Exhibit, name quantity.Name) figure {
	s, a := simulatedFigure(x, name), solvedFigure(x, name)
	weak := s.source == bounded || s.doubtful
	if s.source == absent || weak && a.source == solved && s.verdict != campaign.Disagrees {
		return a
	}
	return s
}

// figureOf returns the leading figure of an entry's own quantity.
func figureOf(e *campaign.Entry, name quantity.Name) figure { return leading(own(e), name) }

func (f figure) known() bool { return f.source != absent }

// point reports whether the figure has a value to reckon with.
func (f figure) point() bool { return f.known() && f.source != bounded }

// times returns the figure multiplied by a factor above 0.
func (f figure) times(factor float64) figure {
	f.value *= factor
	f.err *= factor
	f.low *= factor
	f.high *= factor
	return f
}

// minus returns the difference of two figures. Their errors are taken as
// independent, which overstates that of two programs on the same claims.
func (f figure) minus(g figure) figure {
	return combined(f.value-g.value, math.Hypot(f.err, g.err), f, g)
}

// over returns the ratio of two figures, likewise.
func (f figure) over(g figure) figure {
	ratio := f.value / g.value
	return combined(ratio, math.Hypot(f.err, ratio*g.err)/math.Abs(g.value), f, g)
}

// combined returns a figure that is reckoned from two. A formula agrees with it if
// one does with each of them that was simulated.
func combined(value, err float64, f, g figure) figure {
	if !f.point() || !g.point() {
		return figure{}
	}
	c := figure{source: max(f.source, g.source), value: value, err: err, doubtful: f.doubtful || g.doubtful}
	c.low, c.high = value-1.96*err, value+1.96*err
	if f.source == simulated || g.source == simulated {
		c.source = simulated
	}
	unconfirmed := func(part figure) bool { return part.source != solved && part.verdict != campaign.Agrees }
	switch {
	case f.verdict == campaign.Disagrees || g.verdict == campaign.Disagrees:
		c.verdict = campaign.Disagrees
	case !unconfirmed(f) && !unconfirmed(g) && (f.verdict == campaign.Agrees || g.verdict == campaign.Agrees):
		c.verdict = campaign.Agrees
	}
	return c
}

// given returns a figure that has no error.
func given(x float64) figure { return figure{source: solved, value: x, low: x, high: x} }

// differs reports whether two figures are further apart than their errors explain.
func (f figure) differs(g figure) bool {
	if f.source == bounded || g.source == bounded {
		return f.high < g.low || g.high < f.low
	}
	return math.Abs(f.value-g.value) > 2*math.Hypot(f.err, g.err)+1e-9*math.Abs(f.value)
}

// String writes the figure with its standard error, or a formula's to the digits that hold.
func (f figure) String() string {
	switch f.source {
	case absent:
		return ""
	case simulated:
		return withError(f.value, f.err)
	case bounded:
		return f.ends()
	case approximated:
		return "about " + text.Number(f.value, 3)
	case solved:
	}
	if f.err > 1e-6*math.Abs(f.value) {
		return text.Supported(f.value, 10*f.err)
	}
	return number(f.value)
}

// withError writes a value and its error in one notation.
func withError(x, err float64) string {
	value := text.Supported(x, err)
	switch {
	case err <= 1e-8*math.Abs(x): // it is only rounding
		return number(x)
	case strings.Contains(value, "e") || x == 0:
		return text.WithError(x, err)
	}
	return value + " ± " + text.Fixed(err, 1-int(math.Floor(math.Log10(err))))
}

func (f figure) ends() string {
	switch {
	case f.value == 0 && f.low == 0:
		return "below " + text.Number(f.high, 2)
	case f.value == 1 && f.high == 1:
		return "above " + text.Supported(f.low, 1-f.low)
	}
	end := func(x float64) string { // to two digits, or to those in which the ends differ
		more := math.Log10(max(math.Abs(x)/max(f.high-f.low, 1e-300), 1))
		return text.Number(x, 2+int(min(more, 8)))
	}
	return "from " + end(f.low) + " to " + end(f.high)
}

// rounded writes the figure for a sentence: without its error, and no further than that allows.
func (f figure) rounded() string {
	if !f.point() {
		return f.String()
	}
	s := text.Number(f.value, 4)
	if f.source == simulated && f.err > 0 {
		s = text.Supported(f.value, f.err)
	}
	if f.doubtful || f.source == approximated {
		return "about " + s
	}
	return s
}

// marked writes the figure with the mark of its cross-check, or of doubt.
func (f figure) marked() string {
	switch {
	case f.verdict == campaign.Disagrees:
		return f.String() + disagreesMark
	case f.doubtful:
		return f.String() + doubtfulMark
	case f.verdict == campaign.Agrees:
		return f.String() + agreesMark
	}
	return f.String()
}

// interval writes a simulated figure's 95% interval.
func (f figure) interval() string {
	if f.source != simulated {
		return ""
	}
	return text.Supported(f.low, f.err) + " to " + text.Supported(f.high, f.err)
}

// present returns those of some quantities that any of the places has.
func present(of []quantity.Info, places ...*campaign.Exhibit) []quantity.Info {
	return slices.DeleteFunc(slices.Clone(of), func(q quantity.Info) bool {
		return !slices.ContainsFunc(places, func(x *campaign.Exhibit) bool { return leading(x, q.Name).known() })
	})
}
