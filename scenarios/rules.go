package scenarios

import (
	"cmp"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/treaty"
)

var injectionsForm = &form{name: "injections", doc: "the owners at once restore a surplus below the ruin level to it", keys: []key{
	{"discount", atLeastZero, "0", "the force at which injections are discounted"},
	{"cost", atLeastZero, "1", "of each unit injected, in `shareholder_value`"},
}}

// penaltyNames are the arguments of a process.Penalty, in order.
var penaltyNames = []string{"time", "deficit", "surplus_before"}

// readRules compiles the penalty, and checks that the scenario's injections are used.
func (s *Scenario) readRules(programs []*program) error {
	shared := s.root.get("injections")
	used := shared == nil
	for _, p := range programs {
		p.injections = cmp.Or(p.node.get("injections"), shared)
		used = used || p.injections == shared
	}
	if !used {
		return shared.errorf("every program has injections of its own, so these are never used; remove them")
	}
	if s.root.get("penalty") == nil {
		return nil
	}
	e, err := s.compile(s.root, "penalty", "penalty", penaltyNames)
	s.penalty = func(time, deficit, surplusBefore float64) float64 {
		return e.Eval([]float64{time, deficit, surplusBefore})
	}
	return err
}

// addRules gives a plan the case's penalty, grace, injections and random returns.
func (c *Case) addRules(plan *treaty.Plan, top fields) {
	surplus := top.child("surplus")
	plan.Penalty = c.from.penalty
	plan.Surplus.ReturnVolatility = surplus.number("return_volatility")
	if surplus.has("grace") {
		plan.Surplus.Grace = new(surplus.number("grace"))
	}
	if n := c.program.injections; n != nil {
		f := fields{n, injectionsForm, top.values, c.from}
		plan.Injections = process.Inject(f.number("discount"), f.number("cost"))
	}
}
