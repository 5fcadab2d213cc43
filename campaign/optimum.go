package campaign

import (
	"fmt"
	"strings"

	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// An Optimum is the choice of a program's free numbers.
type Optimum struct {
	// Goal has the method that was used.
	Goal scenarios.Goal   `json:"goal"`
	Free []scenarios.Free `json:"free"`
	// Found is false if no point will do, for the Reason given.
	Found  bool   `json:"found"`
	Reason string `json:"reason,omitempty"`
	// Values go with Free. If none was Found they are the nearest miss, if any.
	Values []float64 `json:"values,omitempty"`
	// AtEnd has the paths of the numbers that lie at an end of their range.
	AtEnd []string `json:"at_end,omitempty"`
	// BuysNothing is set if the treaties then cede nothing.
	BuysNothing bool `json:"buys_nothing,omitempty"`
	// Rival, if not nil, is a distant choice that is as good.
	Rival []float64 `json:"rival,omitempty"`
	// Truth is the simulated quantity that the goal's is, or stands for. It may be empty.
	Truth quantity.Name `json:"truth,omitempty"`
	// Curves has one for each of Free. A large sweep keeps none.
	Curves []Curve `json:"curves,omitempty"`
	// Surface is there for two free numbers.
	Surface      *Surface      `json:"surface,omitempty"`
	Confirmation *Confirmation `json:"confirmation,omitempty"`
}

// A Curve varies one free number, with the others at their best.
type Curve struct {
	// Objective is the goal's quantity by formula, where it has a value.
	Objective []Sample `json:"objective,omitempty"`
	// Simulated is the optimum's Truth.
	Simulated []SimulatedPoint `json:"simulated,omitempty"`
}

// A Sample is the objective at a value of a free number.
type Sample struct {
	At       float64 `json:"at"`
	Value    float64 `json:"value"`
	Feasible bool    `json:"feasible"`
}

// A SimulatedPoint is an estimate at a value of a free number. All those of an
// optimum are on the same claims. Estimate is nil where there is none.
type SimulatedPoint struct {
	At       float64       `json:"at"`
	Feasible bool          `json:"feasible"`
	Paths    int64         `json:"paths"`
	Estimate *sim.Estimate `json:"estimate,omitempty"`
}

// A Surface is the objective on a grid, Y varying fastest. A value is nil where
// there is none, or where the point is infeasible.
type Surface struct {
	X      []float64  `json:"x"`
	Y      []float64  `json:"y"`
	Values []*float64 `json:"values"`
}

// A Confirmation compares an optimum with the best simulated point of its curves.
// It Differs where that point is better and the goal only stands for the Truth,
// or was itself found by simulation.
type Confirmation struct {
	// Path and At say where the best point is.
	Path string  `json:"path"`
	At   float64 `json:"at"`
	// Z is by how many standard errors it beats the optimum.
	Z       float64 `json:"z"`
	Verdict Verdict `json:"verdict"`
}

// spell returns values of the free numbers in words.
func (o *Optimum) spell(values []float64) string {
	parts := make([]string, len(values))
	for i, x := range values {
		parts[i] = fmt.Sprintf("%s = %.6g", o.Free[i].Path, x)
	}
	return strings.Join(parts, ", ")
}

// remarks says what is unusual about the optimum.
func (o *Optimum) remarks() string {
	var parts []string
	if o.Reason != "" {
		parts = append(parts, o.Reason)
	}
	if o.BuysNothing {
		parts = append(parts, "the best is to buy no reinsurance")
	}
	for _, path := range o.AtEnd {
		parts = append(parts, path+" is at an end of its range")
	}
	if o.Rival != nil {
		parts = append(parts, "it is one of many: "+o.spell(o.Rival)+" is as good")
	}
	if o.Found && o.Goal.By == scenarios.BySimulation {
		parts = append(parts, fmt.Sprintf("found by simulation, on %d paths for each candidate, so it is the best only within their noise, and a constraint may be missed by as much; its figures come from fresh paths", o.Goal.Paths))
	}
	return strings.Join(parts, "; ")
}
