package scenarios

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A numeric is the shape of a number.
type numeric struct {
	// min and max are its range; an open end is left out of it.
	min, max         float64
	openMin, openMax bool
	whole            bool
	// endless allows inf. fixed forbids a sweep; free allows between.
	endless, fixed, free bool
}

// largest keeps the powers of any amount within the range of a float.
const largest = 1e30

var (
	anyNumber   = numeric{min: -largest, max: largest}
	atLeastZero = numeric{max: largest}
	aboveZero   = numeric{max: largest, openMin: true}
	fraction    = numeric{max: 1}
	chance      = numeric{max: 1, openMin: true}
	limit       = numeric{max: largest, endless: true}
)

func wholeNumber(least, most float64) numeric { return numeric{min: least, max: most, whole: true} }

func (s numeric) choosable() numeric {
	s.free = true
	return s
}

func (s numeric) unswept() numeric {
	s.fixed = true
	return s
}

func (s numeric) describe() string {
	var parts []string
	if s.min > -largest {
		parts = append(parts, fmt.Sprintf("%s %g", map[bool]string{false: "at least", true: "above"}[s.openMin], s.min))
	}
	if s.max < largest {
		parts = append(parts, fmt.Sprintf("%s %g", map[bool]string{false: "at most", true: "below"}[s.openMax], s.max))
	}
	words := "a number"
	if s.whole {
		words = "a whole number"
	}
	if words = strings.TrimSpace(words + " " + strings.Join(parts, " and ")); s.endless {
		words += ", or inf"
	}
	return words
}

var (
	numberPattern = regexp.MustCompile(`^[+-]?(\d+(_\d+)*\.?(\d+(_\d+)*)?|\.\d+)([eE][+-]?\d+)?$`)
	commaPattern  = regexp.MustCompile(`^[+-]?[\d.]+(,[\d.]+)+ ?%?$`)
)

// parseNumber reads 1.5, 1e6, 1_000_000, 10%, 1/12 and inf.
func parseNumber(written string) (float64, bool) {
	written = strings.Replace(strings.TrimSpace(written), "−", "-", 1)
	if slices.Contains([]string{"inf", "+inf", ".inf", "+.inf", "infinity", "unlimited", "∞"}, strings.ToLower(written)) {
		return num.Inf, true
	}
	digits, percent := strings.CutSuffix(written, "%")
	if above, below, fraction := strings.Cut(digits, "/"); fraction {
		return parseFraction(strings.TrimSpace(above), strings.TrimSpace(below), percent)
	}
	if digits = strings.TrimSpace(digits); !numberPattern.MatchString(digits) {
		return 0, false
	}
	if percent { // in the exponent, so that 7% is the very number 0.07
		digits += "e-2"
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(digits, "_", ""), 64)
	return x, err == nil
}

func parseFraction(above, below string, percent bool) (float64, bool) {
	if !numberPattern.MatchString(above) || !numberPattern.MatchString(below) {
		return 0, false
	}
	x, xOK := parseNumber(above)
	y, yOK := parseNumber(below)
	if percent {
		y *= 100
	}
	return x / y, xOK && yOK && y > 0 && num.Finite(x/y)
}

func (s numeric) admits(x float64, at place, path string) error {
	switch {
	case x == num.Inf && s.endless:
	case x < s.min || x > s.max || x == s.min && s.openMin || x == s.max && s.openMax || s.whole && x != math.Floor(x):
		advice := ""
		if s.max == 1 && x > 1 && x <= 100 {
			advice = fmt.Sprintf("; for %g per cent write %g%%", x, x)
		} else if math.Abs(x) > largest && s.max == largest {
			advice = fmt.Sprintf(", and within %g of 0", largest)
		}
		return at.errorf("%s is %g; it must be %s%s", path, x, s.describe(), advice)
	case x != 0 && math.Abs(x) < 1/largest/largest:
		return at.errorf("%s is %g, too near 0 to compute with; write 0, or change the unit", path, x)
	}
	return nil
}

func (s numeric) check(n *node, path string) error {
	n.path = path
	if n.kind == table && !s.fixed {
		return s.checkRange(n, path)
	}
	x, ok := parseNumber(n.text)
	switch {
	case n.kind == word && ok:
		n.kind, n.value = number, x
		return s.admits(x, n.place, path)
	case commaPattern.MatchString(n.text):
		return n.errorf("%s: %s", path, commaAdvice(n.text))
	case n.kind == list && !s.fixed:
		return n.errorf("%s is a list; it must be %s; to try several values write {each: [...]}", path, s.describe())
	case n.kind == table:
		return n.errorf("%s cannot be swept or optimised; it must be %s", path, s.describe())
	}
	return n.errorf("%s is %s; it must be %s", path, n.describe(), s.describe())
}

// ranges returns the form of a sweep or a free number.
func (s numeric) ranges() *form {
	one, end := s.unswept(), s.unswept()
	end.endless = false
	f := &form{
		keys: []key{
			{name: "each", shape: listOf{one, 1}}, {name: "from", shape: end}, {name: "to", shape: end}, {name: "step", shape: anyNumber.unswept()},
		},
		either: [][]string{{"each"}, {"from", "to", "step"}},
	}
	if s.free {
		f.keys = append(f.keys, key{name: "between", shape: listOf{end, 2}}, key{name: "whole", shape: flag{}, fallback: "false"})
		f.either = append(f.either, []string{"between"})
	}
	return f
}

func (s numeric) checkRange(n *node, path string) error {
	if n.get("between") != nil && !s.free {
		return n.errorf("%s cannot be optimised: between is for the terms of a program's treaties and dividends; to try several values write {each: [...]}", path)
	}
	if err := s.ranges().check(n, path); err != nil {
		return err
	}
	if n.get("between") != nil {
		return s.checkBetween(n, path)
	}
	if whole := n.get("whole"); whole != nil {
		return whole.errorf("%s: whole goes with between; remove it", path)
	}
	n.kind = sweep
	if each := n.get("each"); each != nil {
		seen := map[float64]bool{}
		for _, item := range each.items {
			if seen[item.value] {
				return item.errorf("%s lists %g twice; remove one", path, item.value)
			}
			seen[item.value], n.values = true, append(n.values, item.value)
		}
		return nil
	}
	from, to, step := n.get("from").value, n.get("to").value, n.get("step").value
	steps := (to - from) / step
	switch {
	case step == 0 || steps < 0:
		return n.errorf("%s: a step of %g does not lead from %g to %g; change its size or sign", path, step, from, to)
	case steps >= mostEntries:
		return n.errorf("%s: the sweep has %.3g points, and the limit is %d; take a larger step", path, steps+1, mostEntries)
	}
	for i := range int(steps+1e-9) + 1 {
		// Rounded, so that three steps of 0.1 make 0.3.
		x := from + float64(i)*step
		if math.Abs(x) < 1e-9*math.Abs(step) {
			x = 0
		}
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 14, 64), 64)
		if err := s.admits(x, n.place, path); err != nil {
			return err
		}
		n.values = append(n.values, x)
	}
	return nil
}

func (s numeric) checkBetween(n *node, path string) error {
	ends := n.get("between").items
	n.kind, n.values = free, []float64{ends[0].value, ends[1].value}
	if n.whole = s.whole || n.get("whole") != nil && n.get("whole").text == "true"; n.whole {
		n.values = []float64{math.Ceil(ends[0].value), math.Floor(ends[1].value)}
	}
	if len(ends) != 2 || ends[0].value >= ends[1].value || n.values[0] > n.values[1] {
		return n.errorf("%s: between needs [low, high], with low below high and, for whole numbers, one within", path)
	}
	return nil
}
