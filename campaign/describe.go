package campaign

import (
	"fmt"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
	"github.com/ruinsim/ruinsim/treaty"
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
	for i, t := range terms.Treaties {
		var own []treaty.Cession
		for _, c := range j.model.Cessions {
			if c.Treaty == i {
				own = append(own, c)
				e.note(Topic(fmt.Sprintf("treaties.%d.expected_payments", i)), c.Unknown)
			}
		}
		described := worth(t, own)
		for k, layer := range terms.Layers[i] {
			described.Layers = append(described.Layers, worth(layer, own[k:k+1]))
		}
		e.Treaties = append(e.Treaties, described)
	}
	for _, w := range j.model.Warnings {
		e.note(Topic(w.Topic), w.Text)
	}
	return e
}

// worth adds up the cessions of a treaty or a layer.
func worth(terms scenarios.Terms, cessions []treaty.Cession) Treaty {
	t, payments := Treaty{Terms: terms}, 0.0
	t.ExpectedPayments = &payments
	for _, c := range cessions {
		t.Premium, payments = t.Premium+c.Premium, payments+c.Payments
		t.ExpectedPaymentsError += c.Error
		t.ExpectedReinstatementPremium += c.Reinstatements
		if c.Unknown != "" {
			t.ExpectedPayments = nil
		}
	}
	return t
}
