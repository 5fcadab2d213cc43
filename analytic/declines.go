package analytic

import (
	"slices"

	"github.com/ruinsim/ruinsim/quantity"
)

// A feature of a model is known only to some formulas. The others decline.
type feature struct {
	present func(*solver) bool
	reason  string
	known   []quantity.Name
}

var (
	premiums  = []quantity.Name{quantity.NetPremium, quantity.ReinsurancePremium, quantity.Drift}
	reinsurer = []quantity.Name{quantity.VarianceRate, quantity.CededMean, quantity.CededSD, quantity.ReinsurerSurvivalProbability}
	// byEquation come from the general solver, which says itself what it cannot take.
	byEquation = []quantity.Name{
		quantity.RuinProbability, quantity.UltimateRuinProbability, quantity.RuinTimeMean, quantity.DeficitMean,
		quantity.RequiredCapital, quantity.DividendsValue, quantity.UltimateDividendsValue,
	}
	// untilRuin depend on nothing that follows ruin.
	untilRuin = []quantity.Name{
		quantity.RuinProbability, quantity.UltimateRuinProbability, quantity.RuinTimeMean, quantity.DeficitMean, quantity.RequiredCapital,
		quantity.AdjustmentCoefficient, quantity.LundbergBound, quantity.AdjustmentCoefficientBound, quantity.FiniteTimeBound,
		quantity.DiffusionRuinProbability, quantity.DiffusionUltimateRuinProbability, quantity.DeVylderRuinProbability,
		quantity.HeavyTailRuinProbability,
	}
)

var features = []feature{
	{
		func(s *solver) bool { return !s.Book.Plain() }, "the claims are not one compound process", premiums,
	},
	{
		func(s *solver) bool { return s.Pattern().Dependent }, "the arrivals are not Poisson",
		slices.Concat(premiums, byEquation, []quantity.Name{quantity.AdjustmentCoefficient}),
	},
	{
		func(s *solver) bool { return s.Surplus.ReturnVolatility > 0 }, "returns are random",
		slices.Concat(premiums, reinsurer, byEquation, []quantity.Name{quantity.TerminalMean}),
	},
	{
		func(s *solver) bool { return s.Injections.Active }, "injections make the surplus depend on its whole path",
		slices.Concat(premiums, reinsurer, byEquation, untilRuin),
	},
}

// declines says why a quantity's formula does not apply to the model, if it does not.
func (s *solver) declines(name quantity.Name) error {
	for _, f := range features {
		if !f.present(s) || slices.Contains(f.known, name) {
			continue
		}
		if name == quantity.UltimateRuinProbability {
			if _, certain := s.Fate(); certain != "" {
				continue
			}
		}
		return absent(NoFormula, f.reason)
	}
	return nil
}
