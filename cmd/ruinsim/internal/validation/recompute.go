package validation

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// A Verdict is what became of a printed figure.
type Verdict string

// The verdicts.
const (
	Reproduced  Verdict = "reproduced"
	Erratum     Verdict = "erratum"
	Unexplained Verdict = "unexplained"
)

// A Row is a printed figure beside ours.
type Row struct {
	Case     string          `json:"case,omitempty"`
	Program  string          `json:"program"`
	Point    scenarios.Point `json:"point,omitempty"`
	Quantity string          `json:"quantity"`
	Printed  json.Number     `json:"printed"`
	Analytic *float64        `json:"analytic,omitempty"`
	// Simulated estimates SimulatedQuantity: the row's own, or the one that it
	// bounds or approximates. For a treaty's term there is none.
	Simulated         *sim.Estimate `json:"simulated,omitempty"`
	SimulatedQuantity quantity.Name `json:"simulated_quantity,omitempty"`
	Verdict           Verdict       `json:"verdict"`
	Erratum           string        `json:"erratum,omitempty"`
	Reason            string        `json:"reason,omitempty"`
}

// An Outcome is a table recomputed.
type Outcome struct {
	Name        string `json:"name"`
	Title       string `json:"title"`
	Reproduced  int    `json:"reproduced"`
	Errata      int    `json:"errata"`
	Unexplained int    `json:"unexplained"`
	// CrossChecks counts our formulas that our simulation confirmed.
	CrossChecks int   `json:"cross_checks"`
	Rows        []Row `json:"rows"`
}

// Recompute solves and simulates the table's models. Each setting overrides a
// value of their scenarios.
func (t Table) Recompute(ctx context.Context, options campaign.Options, settings ...string) (*Outcome, error) {
	results := make([]*campaign.Result, len(t.Cases))
	err := parallel.Try(options.Workers, len(t.Cases), func(i int) (err error) {
		results[i], err = t.Cases[i].run(ctx, t.Name, options, settings)
		return err
	})
	if err != nil {
		return nil, err
	}
	o := &Outcome{Name: t.Name, Title: t.Title}
	for i, c := range t.Cases {
		agree, _ := results[i].Verdicts()
		o.CrossChecks += agree
		for _, printed := range c.Rows {
			row := printed.compare(results[i])
			row.Case = c.Name
			o.Rows = append(o.Rows, row)
			*map[Verdict]*int{Reproduced: &o.Reproduced, Erratum: &o.Errata, Unexplained: &o.Unexplained}[row.Verdict]++
		}
	}
	return o, nil
}

func (c tableCase) run(ctx context.Context, name string, options campaign.Options, settings []string) (*campaign.Result, error) {
	scenario, err := scenarios.Read(name, bytes.NewReader(c.Scenario), "", settings...)
	if err != nil {
		return nil, err
	}
	options.Formulas = []quantity.Name{quantity.TerminalMean, quantity.TerminalSD}
	for _, row := range c.Rows {
		if q, ok := source(row.Quantity); ok && !slices.Contains(options.Formulas, q.Name) {
			options.Formulas = append(options.Formulas, q.Name)
		}
	}
	prepared, err := campaign.Prepare(ctx, scenario, options)
	if err != nil {
		return nil, err
	}
	return prepared.Run(ctx)
}

func (p printedRow) compare(r *campaign.Result) Row {
	row := Row{Program: p.Program, Point: p.Point, Quantity: p.Quantity, Printed: json.Number(p.Printed), Verdict: Unexplained, Reason: "there is no analytic value"}
	i := slices.IndexFunc(r.Results, func(e *campaign.Entry) bool {
		return (p.Program == "" || e.Program == p.Program) && maps.Equal(e.Point, p.Point)
	})
	if i < 0 {
		return row
	}
	e := r.Results[i]
	if row.Program, row.Analytic = e.Program, value(e, p.Quantity); row.Analytic == nil {
		return row
	}
	row.Simulated, row.SimulatedQuantity = estimate(e, p.Quantity)
	printed, _ := strconv.ParseFloat(p.Printed, 64) // a test reads them all
	_, decimals, _ := strings.Cut(p.Printed, ".")
	_, disagreements := (&campaign.Result{Results: r.Results[i : i+1]}).Verdicts()
	switch ours := *row.Analytic; {
	case disagreements > 0:
		row.Reason = "our own formulas and simulation disagree for this model"
	case math.Abs(ours-printed) <= 0.5000001*math.Pow10(-len(decimals)):
		row.Verdict, row.Reason = Reproduced, ""
	case p.Erratum == "":
		row.Reason = "it does not round to the printed figure"
	case math.Abs(ours-p.Corrected) <= p.Tolerance:
		row.Verdict, row.Erratum, row.Reason = Erratum, p.Erratum, errata[p.Erratum]
	default:
		row.Reason = fmt.Sprintf("the printed figure has a known fault, but ours is not the corrected %.8g either", p.Corrected)
	}
	return row
}
