package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// chosen writes the best value of a free number. A search by simulation finds it only
// roughly, so it gets two digits: of the value, or of a range that is narrower than that.
func chosen(o *campaign.Optimum, d int) string {
	x, f := o.Values[d], o.Free[d]
	if o.Goal.By != scenarios.BySimulation || x == 0 || x == f.Low || x == f.High {
		return number(x)
	}
	decimals := 1 - int(math.Floor(math.Log10(min(math.Abs(x), f.High-f.Low))))
	if f.Whole {
		decimals = min(decimals, 0)
	}
	return "about " + text.Fixed(x, decimals)
}

// freeTerm names a free number in words, unless they would not tell it from one of the others.
func (v *view) freeTerm(path string, others []string) string {
	label, _ := v.term(path)
	if slices.ContainsFunc(others, func(other string) bool {
		alike, _ := v.term(other)
		return other != path && alike == label
	}) {
		return path
	}
	return label
}

func (v *view) goal(g scenarios.Goal) string {
	s := "the least " + inText(g.Quantity)
	if g.Maximize {
		s = "the greatest " + inText(g.Quantity)
	}
	var limits []string
	for _, c := range g.SubjectTo {
		per := ""
		if u := describe(c.Quantity).Unit; u == quantity.MoneyRate || u == quantity.MoneySquared {
			per = " " + v.unit(u)
		}
		if c.Min != nil {
			limits = append(limits, fmt.Sprintf("%s at least %s%s", inText(c.Quantity), number(*c.Min), per))
		}
		if c.Max != nil {
			limits = append(limits, fmt.Sprintf("%s at most %s%s", inText(c.Quantity), number(*c.Max), per))
		}
	}
	if limits != nil {
		s += " with " + text.List(limits)
	}
	return s
}

// optimum says what was chosen, and for what.
func (v *view) optimum(o *campaign.Optimum) string {
	if !o.Found {
		return "no choice gives " + v.goal(o.Goal)
	}
	var paths, values []string
	for _, f := range o.Free {
		paths = append(paths, f.Path)
	}
	for d, path := range paths {
		values = append(values, setting(v.freeTerm(path, paths), chosen(o, d)))
	}
	return fmt.Sprintf("%s is at %s, by %s", v.goal(o.Goal), text.List(values), o.Goal.By)
}

// optima has a sentence for each program that was optimised. A sweep has them in its table.
func (v *view) optima() (sentences []string) {
	for _, e := range v.entries {
		switch o := e.Optimum; {
		case o == nil || len(sentences) == mostPrograms:
		case v.points() == 1:
			sentences = append(sentences, fmt.Sprintf("For %s, %s.", quoted(e.Program), v.optimum(o)))
		default:
			s := fmt.Sprintf("For %s, the best choice is that of %s.", quoted(e.Program), v.goal(o.Goal))
			if !slices.Contains(sentences, s) {
				sentences = append(sentences, s)
			}
		}
	}
	return sentences
}

// programInFull describes an entry's treaties, dividends and optimum, a line each.
func (v *view) programInFull(e *campaign.Entry) []string {
	lines := v.program(e, true)
	if o := e.Optimum; o != nil {
		parts := []string{v.optimum(o)}
		if c := o.Confirmation; c != nil && c.Verdict == campaign.Agrees {
			parts = append(parts, "no simulated neighbour has a better "+inText(o.Truth)+" beyond noise")
		}
		lines = append(lines, strings.Join(parts, "; "))
	}
	return lines
}
