package analytic

import (
	"cmp"
	"maps"

	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/quantity"
)

// costly are the quantities that take most of a plain book's time. Each has a method of its own.
var costly = []quantity.Name{quantity.RuinProbability, quantity.RequiredCapital, quantity.ValueAtRisk}

// solveAhead works out the costly quantities side by side, where the models are too few to keep
// every worker busy. Each is left to a solver of its own, which gives what the model's would.
func solveAhead(options Options, solvers []*solver) {
	workers := parallel.Workers(options.Workers)
	if workers == 1 || len(solvers) >= 4*workers || len(options.Only) > 0 || options.Exhibits != nil {
		return
	}
	helpers := make([]*solver, len(costly)*len(solvers))
	parallel.Each(workers, len(helpers), func(i int) {
		// A company's quantities share their distributions, and one budget.
		if helper := *solvers[i%len(solvers)]; helper.Book.Plain() && !helper.LossModel {
			helper.result = newResult()
			_, _ = helper.get(costly[i/len(solvers)]) // the result holds both
			helpers[i] = &helper
		}
	})
	for i, helper := range helpers {
		if helper != nil {
			solvers[i%len(solvers)].adopt(helper)
		}
	}
}

// adopt takes over what another solver of the same model has found.
func (s *solver) adopt(other *solver) {
	maps.Copy(s.result.Values, other.result.Values)
	maps.Copy(s.result.Absent, other.result.Absent)
	s.tail = cmp.Or(s.tail, other.tail)
	for i, outcome := range other.outcomes {
		s.outcomes[i] = cmp.Or(s.outcomes[i], outcome)
	}
}
