package campaign

import (
	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

// describe returns a job's entry, as yet without values.
func describe(j *job, chosen []float64) *Entry {
	e := &Entry{
		Program: j.Program, Treaties: []Treaty{}, Checks: []Check{}, Notes: map[Topic]string{},
		Simulated: map[quantity.Name]sim.Estimate{}, Analytic: map[quantity.Name]analytic.Value{},
	}
	if e.Optimum = j.optimum; j.optimum != nil {
		e.note(OptimumTopic, j.optimum.remarks())
	}
	if j.model == nil {
		return e
	}
	terms, plan := j.Describe(chosen...), j.model.Plan
	e.Dividends, e.Model = terms.Dividends, &Model{
		Pricing: terms.Pricing, GrossPremium: priced.Of(j.model).Gross.Total(0, plan.Horizon) / plan.Horizon,
		Initial: plan.Surplus.Initial, RuinLevel: plan.Surplus.RuinLevel, Interest: plan.Surplus.Interest, Volatility: plan.Surplus.Volatility,
		ReinsurerInitial: plan.ReinsurerInitial, RiskAversion: plan.RiskAversion, Horizon: plan.Horizon, Level: plan.Level,
	}
	e.Model.ReturnVolatility = plan.Surplus.ReturnVolatility
	e.Model.Grace = plan.Surplus.Grace
	e.Model.Penalty = terms.Penalty
	if plan.Injections.Active {
		e.Injections = &Injections{Discount: plan.Injections.Discount, Cost: plan.Injections.Cost}
	}
	e.describeClaims(priced.Of(j.model), terms)
	e.describeTreaties(j.model, terms)
	if terms.Exhibits != nil {
		e.addExhibits(terms.Exhibits.ReturnPeriods)
	}
	for _, w := range j.model.Warnings {
		e.note(Topic(w.Topic), w.Text)
	}
	return e
}
