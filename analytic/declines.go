package analytic

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/quantity"
)

// A feature of a model is known only to some formulas, and has some of its own. The others decline.
type feature struct {
	present func(*solver) bool
	reason  string
	known   []quantity.Name
	own     map[quantity.Name]formula
}

var (
	premiums  = []quantity.Name{quantity.NetPremium, quantity.ReinsurancePremium, quantity.Drift}
	reinsurer = []quantity.Name{quantity.VarianceRate, quantity.CededMean, quantity.CededSD, quantity.ReinsurerSurvivalProbability}
	// selective formulas say themselves which models they cannot take.
	selective = []quantity.Name{
		quantity.RuinProbability, quantity.UltimateRuinProbability, quantity.RuinTimeMean, quantity.DeficitMean,
		quantity.RequiredCapital, quantity.UltimateRequiredCapital, quantity.DividendsValue, quantity.UltimateDividendsValue,
		quantity.ExpectedPenalty, quantity.UltimateExpectedPenalty,
		quantity.ParisianRuinProbability, quantity.UltimateParisianRuinProbability,
		quantity.InjectionsValue, quantity.UltimateInjectionsValue, quantity.ShareholderValue, quantity.UltimateShareholderValue,
	}
	// longRun need only the long-run growth of the claims and of their spread.
	longRun = []quantity.Name{
		quantity.AdjustmentCoefficient, quantity.DiffusionRuinProbability, quantity.DiffusionUltimateRuinProbability,
	}
	// classicalBounds are bounds on ruin and approximations of it.
	classicalBounds = []quantity.Name{
		quantity.LundbergBound, quantity.AdjustmentCoefficientBound, quantity.FiniteTimeBound,
		quantity.DeVylderRuinProbability, quantity.HeavyTailRuinProbability,
	}
)

// features is filled in init, like formulas.
var features []feature

func listFeatures() []feature {
	return []feature{
		{
			present: func(s *solver) bool { return s.Pattern().Dependent },
			reason:  "the arrivals are not Poisson",
			known:   slices.Concat(premiums, selective, longRun),
			own: map[quantity.Name]formula{
				quantity.TerminalMean:     (*solver).drivenMean,
				quantity.TerminalSD:       (*solver).drivenSD,
				quantity.TerminalSkewness: (*solver).drivenSkewness,
				quantity.CededMean:        (*solver).drivenCededMean,
				quantity.CededSD:          (*solver).drivenCededSD,
				quantity.VarianceRate:     (*solver).dependentVarianceRate,
				quantity.LundbergBound:    (*solver).dependentLundberg,
			},
		},
		{
			present: func(s *solver) bool { return s.Surplus.ReturnVolatility > 0 },
			reason:  "returns are random",
			known:   slices.Concat(premiums, reinsurer, selective, []quantity.Name{quantity.TerminalMean}),
			own: map[quantity.Name]formula{
				quantity.TerminalSD:       (*solver).drivenSD,
				quantity.TerminalSkewness: (*solver).drivenSkewness,
			},
		},
		{
			present: func(s *solver) bool { return s.Injections.Active },
			reason:  "injections make the surplus depend on its whole path",
			known:   slices.Concat(premiums, reinsurer, selective, longRun, classicalBounds),
		},
		companyFeature(), // last, since the other features' own formulas need a plain book
	}
}

// formulaFor returns the formula that gives a quantity for this model, or says why none does.
// It is nil for a name that is no quantity.
func (s *solver) formulaFor(name quantity.Name) formula {
	chosen := formulas[name]
	if chosen == nil {
		return claimsFormulas(priced.AllLines)[name]
	}
	for _, f := range features {
		switch {
		case !f.present(s) || slices.Contains(f.known, name):
		case f.own[name] != nil:
			chosen = f.own[name]
		default:
			return simulatedOnly(f.reason)
		}
	}
	return chosen
}
