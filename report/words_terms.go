package report

import (
	"fmt"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/scenarios"
)

// of writes a share that is one of a group of terms.
func (s slip) of(x float64) string { return s.ratio(new(scenarios.Number(x))) }

// scope says which lines and events a treaty sees, and is empty if it sees all.
func scope(t scenarios.Terms) string {
	var words []string
	if t.Covers != nil {
		words = append(words, "on "+text.List(t.Covers))
	}
	if t.Excludes != nil {
		words = append(words, "excluding "+text.List(t.Excludes))
	}
	return text.Printable(strings.Join(words, " "))
}

// aggregateClauses gives the terms of a layer that run over a period.
func (s slip) aggregateClauses(t scenarios.Terms) (clauses []string) {
	if t.AggregateDeductible != nil {
		clauses = append(clauses, "aggregate deductible "+s.amount(t.AggregateDeductible))
	}
	if t.AggregateLimit != nil {
		clauses = append(clauses, "aggregate limit "+s.amount(t.AggregateLimit))
	}
	if t.Reinstatements != nil {
		clauses = append(clauses, s.reinstatements(t))
	}
	if t.Indexation != nil {
		clauses = append(clauses, "indexed by "+s.ratio(t.Indexation)+" a period")
	}
	if w := t.Swing; w != nil {
		clauses = append(clauses, fmt.Sprintf("swing-rated at %s of losses, from %s to %s of subject premium",
			s.of(w.Factor), s.of(w.Min), s.of(w.Max)))
	}
	return clauses
}

// proportionalClauses gives the commissions of a share, and the terms that limit what it pays.
func (s slip) proportionalClauses(t scenarios.Terms) (clauses []string) {
	if t.EventLimit != nil {
		clauses = append(clauses, "event limit "+s.amount(t.EventLimit))
	}
	switch {
	case t.SlidingCommission != nil:
		clauses = append(clauses, s.slidingScale(t))
	case t.Commission != nil && *t.Commission != 0:
		clauses = append(clauses, "commission "+s.ratio(t.Commission))
	}
	if p := t.ProfitCommission; p != nil {
		clause := fmt.Sprintf("profit commission %s after a margin of %s", s.of(p.Share), s.of(p.Margin))
		if p.CarryForward {
			clause += " with deficits carried forward"
		}
		clauses = append(clauses, clause)
	}
	if c := t.LossCorridor; c != nil {
		clause := fmt.Sprintf("loss corridor from %s to %s", s.of(c.From), s.of(c.To))
		if c.Retained != nil && *c.Retained != 1 {
			clause += " (" + s.of(*c.Retained) + " retained)"
		}
		clauses = append(clauses, clause)
	}
	if t.LossRatioCap != nil {
		clauses = append(clauses, "loss ratio cap "+s.ratio(t.LossRatioCap))
	}
	return clauses
}

func (s slip) slidingScale(t scenarios.Terms) string {
	var points []string
	for i, p := range t.SlidingCommission {
		at := " at "
		if i == 0 {
			at = " at a loss ratio of "
		}
		points = append(points, s.of(p.Commission)+at+s.of(p.LossRatio))
	}
	return fmt.Sprintf("commission sliding from %s (provisional %s)", strings.Join(points, " to "),
		s.of(valueOr(t.Commission, 0)))
}
