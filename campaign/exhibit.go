package campaign

import (
	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

// An Exhibit holds the values of one place within an entry, in the form of the entry's own.
type Exhibit struct {
	Simulated map[quantity.Name]sim.Estimate   `json:"simulated"`
	Analytic  map[quantity.Name]analytic.Value `json:"analytic"`
	Checks    []Check                          `json:"checks"`
	Notes     map[Topic]string                 `json:"notes"`
}

// A Line is the exhibit of one line, with the quantities of quantity.OfLine.
type Line struct {
	Name string `json:"name"`
	// Claims describes its ordinary claims, and is empty if only events hit it.
	Claims         string  `json:"claims,omitempty"`
	ExpectedClaims float64 `json:"expected_claims"`
	// Pricing is the principle of the GrossPremium, which is an average rate.
	Pricing      string  `json:"pricing,omitempty"`
	GrossPremium float64 `json:"gross_premium"`
	Exhibit
}

// A Loss is the exhibit of one return period, with the quantities of quantity.OfReturnPeriod.
type Loss struct {
	ReturnPeriod float64 `json:"return_period"`
	Exhibit
}

// Exceedance holds the simulated curves of the quantities of a Loss, for charts.
type Exceedance struct {
	// ReturnPeriods ascend, as far as the paths can tell. Each curve has an amount for each.
	ReturnPeriods []float64                   `json:"return_periods"`
	Curves        map[quantity.Name][]float64 `json:"curves"`
}

// A Company describes, a sentence each, what a model has besides claims of one kind.
type Company struct {
	// Lines has the names of the lines.
	Lines   []string `json:"lines,omitempty"`
	Events  []string `json:"events,omitempty"`
	Factors []string `json:"factors,omitempty"`
	// Dependence gives the factors' copula and how often they are drawn.
	Dependence string `json:"dependence,omitempty"`
}

// Exhibits returns those of the entry's lines, treaties, layers and return periods.
func (e *Entry) Exhibits() (all []*Exhibit) {
	for i := range e.Lines {
		all = append(all, &e.Lines[i].Exhibit)
	}
	for _, t := range e.Treaties {
		for _, part := range append([]Treaty{t}, t.Layers...) {
			if part.Exhibit != nil {
				all = append(all, part.Exhibit)
			}
		}
	}
	for i := range e.Losses {
		all = append(all, &e.Losses[i].Exhibit)
	}
	return all
}
