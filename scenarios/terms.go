package scenarios

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
)

// Terms are those of a treaty, a tower's layer or a dividend rule, as a scenario
// gives them. A term that does not apply, or is left to its default, is nil.
type Terms struct {
	Type                string   `json:"type,omitempty"`
	Retained            *Number  `json:"retained,omitempty"`
	Retention           *Number  `json:"retention,omitempty"`
	LossRatio           *Number  `json:"loss_ratio,omitempty"`
	Limit               *Number  `json:"limit,omitempty"`
	LimitRatio          *Number  `json:"limit_ratio,omitempty"` // a stop loss's limit as a share of the premium
	AggregateDeductible *Number  `json:"aggregate_deductible,omitempty"`
	AggregateLimit      *Number  `json:"aggregate_limit,omitempty"`
	Reinstatements      []Number `json:"reinstatements,omitzero"`
	Share               *Number  `json:"share,omitempty"`
	Line                *Number  `json:"line,omitempty"`
	Lines               *Number  `json:"lines,omitempty"`
	Count               *Number  `json:"count,omitempty"`
	Period              *Number  `json:"period,omitempty"`
	Level               *Number  `json:"level,omitempty"`
	Rate                *Number  `json:"rate,omitempty"`
	Discount            *Number  `json:"discount,omitempty"`
	// Pricing is the premium's principle in words.
	Pricing string `json:"pricing,omitempty"`

	Covers     []string `json:"covers,omitempty"`
	Excludes   []string `json:"excludes,omitempty"`
	Per        string   `json:"per,omitempty"`
	EventLimit *Number  `json:"event_limit,omitempty"`
	// Commission, RateOnLine and OfPremium are those of a premium of that form.
	Commission *Number `json:"commission,omitempty"`
	RateOnLine *Number `json:"rate_on_line,omitempty"`
	OfPremium  *Number `json:"of_premium,omitempty"`

	ProRataTime       bool           `json:"pro_rata_time,omitempty"`
	Indexation        *Number        `json:"indexation,omitempty"`
	Swing             *SwingTerms    `json:"swing,omitempty"`
	LossCorridor      *CorridorTerms `json:"loss_corridor,omitempty"`
	LossRatioCap      *Number        `json:"loss_ratio_cap,omitempty"`
	SlidingCommission []ScalePoint   `json:"sliding_commission,omitempty"`
	ProfitCommission  *ProfitTerms   `json:"profit_commission,omitempty"`
}

// Described is what a case's scenario says, with every number settled.
type Described struct {
	// Book is the gross risk as written. The model's may have a policy's terms within its severity.
	Book *process.Book
	// Pricing is the gross premium's principle in words, and LinePricing that of each line. They are empty without one.
	Pricing     string
	LinePricing []string
	// Treaties has the terms of each treaty, and Layers those of its layers, if it is a tower.
	Treaties []Terms
	Layers   [][]Terms
	// Dividends is nil without a rule.
	Dividends *Terms
	// Penalty is its expression, or empty.
	Penalty string
	// Exhibits is nil without them.
	Exhibits *Exhibits
}

// Describe returns the case's terms, with a value for each of its Free numbers.
func (c *Case) Describe(chosen ...float64) Described {
	top, program := c.at(chosen)
	d := Described{Book: c.risk.written, Exhibits: c.from.Simulation.Exhibits, Pricing: top.pricing(top.node.get("premium")), Penalty: top.text("penalty")}
	for _, line := range top.children("lines") {
		d.LinePricing = append(d.LinePricing, top.pricing(line.node.get("premium")))
	}
	for _, t := range program.children("treaties") {
		var layers []Terms
		if listed := t.node.get("layers"); listed != nil {
			for _, layer := range listed.items {
				layers = append(layers, top.terms(layer))
			}
		}
		d.Treaties, d.Layers = append(d.Treaties, top.terms(t.node)), append(d.Layers, layers)
	}
	if rule := c.program.dividends; rule != nil && rule.get("type").text != "none" {
		d.Dividends = new(top.terms(rule))
	}
	return d
}

func (f fields) terms(n *node) (t Terms) {
	var b bytes.Buffer
	n.appendJSON(&b, f.values)
	_ = json.Unmarshal(b.Bytes(), &t) // a checked node has the types that Terms has
	if retention := n.get("retention"); retention != nil && retention.ofPremium {
		t.Retention, t.LossRatio = nil, t.Retention
	}
	if limit := n.get("limit"); limit != nil && limit.ofPremium && num.Finite(float64(*t.Limit)) {
		t.Limit, t.LimitRatio = nil, t.Limit
	}
	if premium := n.get("premium"); premium != nil {
		t.Pricing = f.pricing(premium)
		own := f.terms(premium)
		t.Commission, t.RateOnLine, t.OfPremium = own.Commission, own.RateOnLine, own.OfPremium
	}
	return t
}

func (f fields) pricing(n *node) string {
	if n == nil {
		return ""
	}
	m, _ := grossPremiums.member(n)
	var parts []string
	if !slices.Contains(untaggedPremiums, m.name) {
		parts = append(parts, m.name+" principle")
	}
	for i, key := range n.keys {
		if item := n.items[i]; item.kind != word {
			parts = append(parts, fmt.Sprintf("%s %.10g", key, f.valueOf(item)))
		} else if key != "principle" {
			parts = append(parts, item.text+" "+key)
		}
	}
	return strings.ReplaceAll(strings.Join(parts, ", "), "_", " ")
}
