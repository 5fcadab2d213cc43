package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/sim"
)

// A subject is a part of the model, and what is said of it for an entry: a text for each line.
type subject struct {
	label string
	say   func(e *campaign.Entry, full bool) []string
}

// facts describes the model, in brief or in full. What a sweep changes is given at its first point.
func (v *view) facts(full bool) (facts []fact) {
	entries := modelled(v.entries)
	if len(entries) > 0 {
		facts = append(facts, fact{"Amounts", v.basis()})
	}
	for _, s := range []subject{
		{"Claims", arrivalWords}, {"Claim size", sizeWords}, {"Lines", lineWords}, {"Events", eventWords},
		{"Factors", factorWords}, {"Premium", premiumWords}, {"Surplus", surplusWords},
	} {
		if len(entries) == 0 {
			break
		}
		said := s.say(entries[0], full)
		varies := slices.ContainsFunc(entries, func(e *campaign.Entry) bool { return !slices.Equal(s.say(e, full), said) })
		for i, line := range said {
			if i == len(said)-1 && varies && len(v.Swept) > 0 {
				line += " (at the sweep's first point)"
			}
			facts = append(facts, fact{s.label, line})
			s.label = ""
		}
	}
	facts = append(facts, v.poolingFact(full)...)
	var sweeps []string
	for _, path := range v.Swept {
		values := v.sweptValues(path)
		sweeps = append(sweeps, fmt.Sprintf("%s: %s from %s to %s", path, text.Count(len(values), "value"),
			number(values[0]), number(values[len(values)-1])))
	}
	if sweeps != nil {
		facts = append(facts, fact{"Sweep", strings.Join(sweeps, "; ")})
	}
	return facts
}

// basis says what every amount is given in, and for.
func (v *view) basis() string {
	if v.Currency == "" {
		return "totals " + v.period()
	}
	return "in " + v.Currency + ", as totals " + v.period()
}

func hasLines(m *campaign.Model) bool { return m.Company != nil && len(m.Company.Lines) > 0 }

func arrivalWords(e *campaign.Entry, _ bool) []string {
	if hasLines(e.Model) {
		return nil
	}
	return []string{text.Number(e.Model.ExpectedClaims, 4) + " expected; " + e.Model.Arrivals}
}

func sizeWords(e *campaign.Entry, _ bool) []string {
	m := e.Model
	if hasLines(m) {
		return nil
	}
	mean := "mean " + number(float64(m.MeanClaim))
	if m.MeanClaim > 1e308 {
		mean = "no finite mean"
	}
	return []string{fmt.Sprintf("%s; from %s to %s; %s", m.Severity, number(float64(m.Support[0])),
		number(float64(m.Support[1])), mean)}
}

func lineWords(e *campaign.Entry, full bool) (lines []string) {
	m := e.Model
	if !hasLines(m) {
		return nil
	}
	lines = []string{fmt.Sprintf("%s; %s claims and events expected", text.List(m.Company.Lines),
		text.Number(m.ExpectedClaims, 4))}
	if !full {
		return lines
	}
	for _, l := range e.Lines {
		s := l.Name + ": only events hit it"
		if l.Claims != "" {
			s = fmt.Sprintf("%s: %s claims expected; %s", l.Name, text.Number(l.ExpectedClaims, 4), l.Claims)
		}
		if l.Pricing != "" {
			s += fmt.Sprintf("; premium %s (%s)", money(l.GrossPremium*m.Horizon), l.Pricing)
		}
		lines = append(lines, s)
	}
	return lines
}

// joined returns some sentences, as one line unless they are wanted in full.
func joined(sentences []string, full bool) []string {
	if full || sentences == nil {
		return sentences
	}
	return []string{strings.Join(sentences, "; ")}
}

func eventWords(e *campaign.Entry, full bool) []string {
	if e.Model.Company == nil {
		return nil
	}
	return joined(slices.Clone(e.Model.Company.Events), full)
}

func factorWords(e *campaign.Entry, full bool) []string {
	c := e.Model.Company
	if c == nil || c.Factors == nil {
		return nil
	}
	sentences := slices.Clone(c.Factors)
	if c.Dependence != "" {
		sentences = append(sentences, c.Dependence)
	}
	return joined(sentences, full)
}

func premiumWords(e *campaign.Entry, _ bool) []string {
	m := e.Model
	switch {
	case m.LossModel:
		return []string{"none: this is a loss model, which says nothing of surplus or ruin"}
	case m.Pricing == "" || hasLines(m):
		return []string{money(m.GrossPremium * m.Horizon)}
	}
	return []string{fmt.Sprintf("%s (%s)", money(m.GrossPremium*m.Horizon), m.Pricing)}
}

func surplusWords(e *campaign.Entry, full bool) []string {
	m := e.Model
	if m.LossModel {
		return nil
	}
	s := "starts at " + number(m.Initial) + "; ruin below " + number(m.RuinLevel)
	for _, term := range []struct {
		name  string
		value float64
	}{
		{"force of interest", m.Interest}, {"volatility of its return", m.ReturnVolatility}, {"volatility", m.Volatility},
		{"the reinsurer starts at", m.ReinsurerInitial}, {"risk aversion", m.RiskAversion},
	} {
		if term.value != 0 {
			s += "; " + term.name + " " + number(term.value)
		}
	}
	if m.Grace != nil {
		s += "; Parisian ruin after a time of " + number(*m.Grace) + " below that level"
	}
	if m.Penalty != "" {
		s += "; the penalty at ruin is " + m.Penalty
	}
	if full {
		s += "; risk measures at the level " + number(m.Level)
	}
	return []string{s}
}

// poolingFact says which claims were not drawn singly, and the largest error that this brings to any entry.
func (v *view) poolingFact(full bool) []fact {
	var most *sim.Pooling
	least := math.Inf(1)
	for _, e := range v.entries {
		if p := e.Pooling; p != nil {
			most = cmp.Or(most, new(*p))
			most.Below = max(most.Below, p.Below)
			most.ClaimsDrawn = max(most.ClaimsDrawn, p.ClaimsDrawn)
			most.RuinError = max(most.RuinError, p.RuinError)
			most.ValueAtRiskError = max(most.ValueAtRiskError, p.ValueAtRiskError)
			least = min(least, p.Below)
		}
	}
	switch {
	case most == nil:
		return nil
	case most.Below == 0:
		return []fact{{"Pooled", "nothing: every claim is drawn"}}
	}
	below := number(most.Below)
	if least < most.Below {
		below = "at most " + below
	}
	words := fmt.Sprintf("claims below %s; bias up to %s in ruin and %s in value at risk",
		below, text.Number(most.RuinError, 2), text.Supported(most.ValueAtRiskError, most.ValueAtRiskError))
	if full {
		words += "; " + text.Number(most.ClaimsDrawn, 3) + " claims a path are drawn singly"
	}
	return []fact{{"Pooled", words}}
}
