package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/scenarios"
)

// A slip puts the terms of an entry's contracts as a broker's slip does.
type slip struct {
	v *view
	e *campaign.Entry
}

// searched returns the words for a term that was found by simulation, if it was.
func (s slip) searched(n *scenarios.Number) (words string, ok bool) {
	if o := s.e.Optimum; o != nil && o.Found {
		if d := slices.Index(o.Values, float64(*n)); d >= 0 {
			words = chosen(o, d)
		}
	}
	return words, strings.HasPrefix(words, "about")
}

// amount writes a term, which is unlimited if it is nil.
func (s slip) amount(n *scenarios.Number) string {
	if n == nil || math.IsInf(float64(*n), 1) {
		return "unlimited"
	}
	if words, ok := s.searched(n); ok {
		return words
	}
	return number(float64(*n))
}

// share writes a share that follows from a term.
func (s slip) share(x float64, from *scenarios.Number) string {
	if _, ok := s.searched(from); ok {
		return "about " + text.Number(100*x, 2) + "%"
	}
	return percent(x)
}

func (s slip) ratio(n *scenarios.Number) string { return s.share(float64(*n), n) }

// cover names a contract in a few words.
func (s slip) cover(t scenarios.Terms) string {
	switch {
	case t.Type == "quota_share" && t.Retained != nil:
		return "quota share of " + s.share(1-float64(*t.Retained), t.Retained)
	case t.Type == "surplus_share" && t.Line != nil:
		return fmt.Sprintf("surplus share, %s lines of %s", s.amount(t.Lines), s.amount(t.Line))
	case t.Type == "largest_claims" && t.Count != nil && *t.Count == 1:
		return "the largest claim"
	case t.Type == "largest_claims" && t.Count != nil:
		return "the " + s.amount(t.Count) + " largest claims"
	case t.Type == "stop_loss":
		return "stop loss, " + s.band(t)
	case t.Type == "excess_of_loss" || t.Type == "":
		return s.band(t)
	}
	return strings.ReplaceAll(t.Type, "_", " ")
}

// covers names each of the entry's treaties and layers, and its dividends.
func (s slip) covers() (names []string) {
	for _, c := range cessionsOf(s.e) {
		if c.Layers == nil {
			names = append(names, s.cover(c.Terms))
		}
	}
	if s.e.Dividends != nil {
		names = append(names, s.dividends(*s.e.Dividends))
	}
	return names
}

// band writes a limit in excess of a retention.
func (s slip) band(t scenarios.Terms) string {
	limit, retention := s.amount(t.Limit), s.amount(cmp.Or(t.Retention, new(scenarios.Number)))
	if t.LossRatio != nil {
		retention = s.ratio(t.LossRatio) + " of premium"
	}
	if t.LimitRatio != nil {
		limit = s.ratio(t.LimitRatio)
		if t.LossRatio == nil {
			limit += " of premium"
		}
	}
	return limit + " xs " + retention
}

// terms writes a treaty or a layer.
func (s slip) terms(t scenarios.Terms) string { return s.named(s.cover(t), t) }

// named writes the terms of a treaty after its name.
func (s slip) named(name string, t scenarios.Terms) string {
	if t.Type == "excess_of_loss" {
		name = "excess of loss, " + name
	}
	if t.Per == "event" {
		name += " each event"
	}
	clauses := slices.Concat([]string{strings.TrimSpace(name + " " + scope(t))}, s.aggregateClauses(t),
		s.proportionalClauses(t))
	if t.Share != nil && *t.Share != 1 {
		clauses = append(clauses, s.ratio(t.Share)+" placed")
	}
	if t.Period != nil {
		clauses = append(clauses, "for each period of "+strings.TrimPrefix(s.v.duration(float64(*t.Period)), "a time of "))
	}
	return strings.Join(clauses, ", ")
}

func (s slip) reinstatements(t scenarios.Terms) string {
	var rates []string
	for _, rate := range t.Reinstatements {
		rates = append(rates, s.ratio(&rate))
	}
	count, when := text.Count(len(rates), "reinstatement"), ""
	if t.ProRataTime {
		when = " pro rata as to time"
	}
	switch alike := slices.Compact(slices.Clone(rates)); {
	case len(rates) == 0:
		return "no reinstatement"
	case slices.Equal(alike, []string{"0%"}):
		return count + " free"
	case len(alike) == 1:
		return count + " at " + rates[0] + when
	}
	return count + " at " + text.List(rates) + when
}

// worth says what a treaty or a layer costs by the horizon and, in full, what it pays.
func (s slip) worth(t campaign.Treaty, full bool) string {
	horizon := s.e.Model.Horizon
	if s.e.Model.LossModel && t.Premium == 0 && t.Pricing == "" {
		return ""
	}
	words := "premium "
	switch {
	case t.Swing != nil:
		words = "deposit premium "
	case t.Commission != nil && *t.Commission != 0:
		words = "premium less commission "
	}
	if t.PremiumError > 0 {
		words += withError(t.Premium*horizon, t.PremiumError*horizon) + " by a pilot"
	} else {
		words += money(t.Premium * horizon)
	}
	if !full {
		return words
	}
	if t.PilotPaths > 0 {
		words += " of " + text.Count(t.PilotPaths, "path")
	}
	switch {
	case t.RateOnLine != nil:
		words += " (rate on line " + s.ratio(t.RateOnLine) + ")"
	case t.OfPremium != nil:
		words += " (" + s.ratio(t.OfPremium) + " of subject premium)"
	case t.Pricing != "" && t.Commission == nil:
		words += " (" + t.Pricing + ")"
	}
	if t.ExpectedPayments != nil {
		payments := given(*t.ExpectedPayments)
		payments.err = t.ExpectedPaymentsError
		words += "; expected to pay " + payments.String()
	}
	if t.ExpectedReinstatementPremium != 0 {
		words += " and to charge " + money(t.ExpectedReinstatementPremium) + " for reinstatements"
	}
	if due := t.ExpectedSettlements; due != nil && *due > 0 {
		words += "; expected to be settled for " + money(*due) + " more"
	} else if due != nil && *due < 0 {
		words += "; expected to refund " + money(-*due) + " on settlement"
	}
	return words
}

// line ends the terms of a treaty with its worth.
func (s slip) line(terms string, t campaign.Treaty, full bool) string {
	return strings.TrimSuffix(terms+", "+s.worth(t, full), ", ")
}

func (s slip) dividends(d scenarios.Terms) string {
	words := "dividends of all above " + s.amount(d.Level)
	if d.Rate != nil {
		words = fmt.Sprintf("dividends of %s per %s from a surplus of %s", s.amount(d.Rate),
			cmp.Or(s.v.TimeUnit, "unit of time"), s.amount(d.Level))
	}
	if d.Discount != nil {
		words += ", discounted at " + s.amount(d.Discount)
	}
	return words
}

// program describes an entry's treaties and dividends, a line each.
func (v *view) program(e *campaign.Entry, full bool) (lines []string) {
	if e.Model == nil {
		return nil
	}
	s := slip{v, e}
	for _, t := range e.Treaties {
		if full || t.Layers == nil {
			lines = append(lines, s.line(s.terms(t.Terms), t, full))
		}
		var layers []string
		for i, layer := range t.Layers {
			if layers = append(layers, s.cover(layer.Terms)); full {
				lines = append(lines, s.line(fmt.Sprintf("layer %d: %s", i+1, s.terms(layer.Terms)), layer, true))
			}
		}
		if layers != nil && !full {
			lines = append(lines, s.line(s.named("tower of "+text.List(layers), t.Terms), t, false))
		}
	}
	if lines == nil {
		lines = []string{"no reinsurance"}
	}
	if e.Dividends != nil {
		lines = append(lines, s.dividends(*e.Dividends))
	}
	if i := e.Injections; i != nil {
		lines = append(lines, fmt.Sprintf("the owners make good any deficit, at a cost of %s a unit, discounted at %s",
			number(i.Cost), number(i.Discount)))
	}
	return lines
}
